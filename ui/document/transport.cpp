#include "ui/document/transport.h"

#include "ui/document/document.h"
#include "ui/document/navigation.h"

#include <utility>

namespace pollex {

Transport::Transport(Document& document, QObject* parent) : QObject(parent), m_document(document)
{
    connect(&document, &Document::notesAboutToChange, this, [this] {
        setPlaying(false);
        m_down.clear();
        setGuidance({});
    });
    connect(&document, &Document::wasReset, this, [this] {
        setLoop({});
        forgetCursor();
    });
    connect(&document.selection(), &Selection::changed, this, [this] {
        if (!m_playing && !isRecording())
            forgetCursor();
    });
}

Transport::Mode Transport::mode() const
{
    if (isRecording())
        return Mode::Recording;
    return m_playing ? Mode::Playing : m_following ? Mode::Following : Mode::Editing;
}

void Transport::setPlaying(bool playing)
{
    switchTo(playing, m_following);
}

void Transport::setFollowing(bool following)
{
    switchTo(m_playing && !following, following);
}

void Transport::switchTo(bool playing, bool following)
{
    if (isRecording() || (playing == m_playing && following == m_following))
        return;
    m_playing = playing;
    m_following = following;
    m_down.clear();
    emit modeChanged();
}

void Transport::beginTake(const Take& take, const Fingering& fingering)
{
    switchTo(false, false);
    m_document.selection().clear();
    m_take = &take;
    m_takeFingering = &fingering;
    emit modeChanged();
}

void Transport::endTake()
{
    m_take = nullptr;
    m_takeFingering = nullptr;
    m_down.clear();
    m_cursor.reset();
    emit modeChanged();
}

const Piece& Transport::piece() const
{
    return isRecording() ? m_take->piece() : m_document.piece();
}

const Fingering& Transport::fingering() const
{
    return isRecording() ? *m_takeFingering : m_document.working();
}

void Transport::seek(double time)
{
    if (isRecording())
        return;
    advance(time, {});
    emit sought(time);
}

void Transport::advance(double time, std::vector<std::size_t> notesDown)
{
    m_cursor = time;
    m_down = std::move(notesDown);
    emit cursorMoved();
}

void Transport::forgetCursor()
{
    if (std::exchange(m_cursor, std::nullopt))
        emit cursorMoved();
}

void Transport::setLoop(std::optional<TimeSpan> loop)
{
    if (std::exchange(m_loop, loop) != loop)
        emit loopChanged();
}

void Transport::loopOver(std::span<const std::size_t> notes)
{
    constexpr double shortest = 0.2;
    const std::vector<Note> looped = gather(m_document.notes(), notes);
    const double start = looped.size() > 1 ? looped.front().onset : 0;
    const double end =
        looped.size() > 1 ? std::ranges::max(looped, {}, &Note::offset).offset : m_document.piece().end();
    setLoop(TimeSpan{start, std::max(end, start + shortest)});
}

void Transport::loopOverBars(IndexRange notes)
{
    const Piece& piece = m_document.piece();
    const auto [first, last] = navigation::wholeBars(piece, notes);
    const double start =
        piece.bars.empty() ? piece.notes[first].onset : piece.bars[barAt(piece.bars, piece.notes[first].beat())].start;
    const std::size_t next = piece.bars.empty() ? 0 : barAt(piece.bars, piece.notes[last - 1].beat()) + 1;
    const double end =
        last == piece.notes.size()
            ? piece.end()
            : std::min(piece.notes[last].onset, next < piece.bars.size() ? piece.bars[next].start : piece.end());
    setLoop(TimeSpan{std::min(start, piece.notes[first].onset), end});
}

void Transport::setGuidance(Guidance guidance)
{
    if (guidance != m_guidance) {
        m_guidance = std::move(guidance);
        emit guidanceChanged();
    }
}

void Transport::setHands(PerHand<bool> hands)
{
    if (std::exchange(m_hands, hands) != hands)
        emit handsChanged();
}

} // namespace pollex
