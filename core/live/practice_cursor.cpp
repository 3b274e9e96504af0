#include "core/live/practice_cursor.h"

#include "core/music/chords.h"

#include <algorithm>
#include <utility>

namespace pollex {
namespace {

// The follower's confidence.
constexpr double sureAbove = 0.8;
constexpr double likelyAbove = 0.5;
constexpr double doubtfulBelow = 0.4;

// So many keys in a row.
constexpr int keysToDoubt = 3;
constexpr std::size_t keysToFollowElsewhere = 2;
constexpr std::size_t keysToStopWaiting = 3;

} // namespace

PracticeCursor::PracticeCursor(const Piece& piece, Manner manner, PerHand<bool> hands, std::optional<TimeSpan> loop)
    : m_piece(piece), m_manner(manner), m_hands(hands), m_loop(loop), m_follower(piece, hands, loop),
      m_waiter(piece.notes, hands)
{
    putAt(loop ? loop->start : 0);
}

void PracticeCursor::putAt(double time)
{
    m_place.reset();
    m_elsewhere.clear();
    m_doubts = 0;
    m_dueInRound.clear();
    m_follower.expect(time - chordWindow);
    m_awaited = m_follower.awaited();
    if (m_manner == Manner::Waiting)
        waitAt(dueTime());
}

std::optional<PracticeCursor::Step> PracticeCursor::press(double time, int key)
{
    const auto placement = m_follower.press(time, key);
    if (!placement)
        return std::nullopt;
    m_down[key] = {};
    countRound(*placement);
    return m_manner == Manner::Waiting ? wait(key, *placement) : follow(key, *placement);
}

/// A round runs from the loop's first chord to its last. It is clean if it has all its notes and no others.
void PracticeCursor::countRound(const Placement& placement)
{
    if (!m_loop)
        return;
    const std::vector<Note>& notes = m_piece.notes;
    const auto from = [&](double time) {
        return std::size_t(std::ranges::lower_bound(notes, time - 1e-4, {}, &Note::onset) - notes.begin());
    };
    const bool startsAgain = placement.jumped || placement.restarted;
    if (m_dueInRound.empty() || startsAgain) {
        if (placement.role != KeyRole::Written)
            return;
        const bool wasCutShort = !m_dueInRound.empty();
        m_dueInRound.clear();
        for (std::size_t n = from(m_loop->start); n < from(m_loop->end); ++n)
            if (notes[n].isPlayedBy(m_hands) && !notes[n].marks.hasAny({NoteMark::Grace, NoteMark::Hidden}))
                m_dueInRound.insert(n);
        m_roundHasSlip = false;
        m_cleanRounds = wasCutShort ? 0 : m_cleanRounds;
        m_rounds += wasCutShort ? 1 : 0;
    }
    const Note& struck = notes[placement.note];
    if (placement.role == KeyRole::Written || placement.role == KeyRole::Wrong)
        std::erase_if(m_dueInRound, [&](std::size_t n) {
            return notes[n].key() == struck.key() && std::abs(notes[n].onset - struck.onset) <= chordWindow;
        });
    m_roundHasSlip = m_roundHasSlip || (placement.role != KeyRole::Written && placement.role != KeyRole::Ornament);
    if (m_dueInRound.empty()) {
        ++m_rounds;
        m_cleanRounds = m_roundHasSlip ? 0 : m_cleanRounds + 1;
    }
}

std::vector<std::size_t> PracticeCursor::missing() const
{
    std::vector<std::size_t> notes = m_awaited;
    if (m_manner == Manner::Waiting)
        std::erase_if(notes, [this](std::size_t note) { return m_waiter.isPlayed(m_piece.notes[note].key()); });
    return notes;
}

bool PracticeCursor::isUnsure() const
{
    return m_doubts >= keysToDoubt;
}

std::optional<PracticeCursor::Step> PracticeCursor::follow(int key, const Placement& placement)
{
    const bool goesOn = placement.time == m_place || isJustAhead(placement);
    m_doubts = placement.confidence < doubtfulBelow ? m_doubts + 1 : 0;
    if (goesOn || placement.confidence < sureAbove)
        m_elsewhere.clear();
    else if (placement.role == KeyRole::Written)
        m_elsewhere.push_back({key, placement.time});

    // A repeat, the loop or a few bars back are taken at once, but a start elsewhere must prove itself.
    const bool isLikely = placement.role == KeyRole::Written && placement.confidence > likelyAbove;
    const bool takesJump = isLikely && (placement.jumped || isShortlyBefore(placement));
    const bool hasStartedElsewhere = m_elsewhere.size() >= keysToFollowElsewhere;
    const bool believed = goesOn ? !isUnsure() : takesJump || hasStartedElsewhere;
    if (!believed)
        return std::nullopt;

    const bool fitsNoNote = placement.role == KeyRole::Wrong || placement.role == KeyRole::Extra;
    if (placement.role == KeyRole::Written)
        m_down[key].note = placement.note;
    else
        m_down[key].isWrong = fitsNoNote && !isOtherHands(key, placement.time);
    m_elsewhere.clear();
    m_awaited = m_follower.awaited();
    return stepTo(placement.time, placement.pace);
}

std::optional<PracticeCursor::Step> PracticeCursor::wait(int key, const Placement& placement)
{
    if (m_awaited.empty())
        return std::nullopt;
    const auto keyFor = [&](std::size_t n) { return m_piece.notes[n].key() + shift()[m_piece.notes[n].hand]; };
    const auto note = std::ranges::find(m_awaited, key, keyFor);
    const bool isAwaited = note != m_awaited.end();
    m_down[key] = {isAwaited ? std::optional(*note) : std::nullopt,
                   !isAwaited && placement.role != KeyRole::Ornament && !isOtherHands(key, dueTime())};

    const bool fitsHere = isAwaited && std::abs(placement.time - dueTime()) <= chordWindow;
    if (placement.role == KeyRole::Written && !fitsHere && placement.confidence > doubtfulBelow)
        m_elsewhere.push_back({m_piece.notes[placement.note].key(), placement.time});
    else if (placement.role == KeyRole::Written)
        m_elsewhere.clear();
    std::vector<int> keys;
    if (!isAwaited && placement.role == KeyRole::Written && m_elsewhere.size() >= keysToStopWaiting) {
        m_down[key] = {placement.note};
        keys = catchUpWith(placement);
    } else if (isAwaited) {
        keys = {m_piece.notes[*note].key()};
    }

    const double struck = dueTime();
    if (std::ranges::none_of(keys, [this](int each) { return m_waiter.press(each); }))
        return std::nullopt;
    m_awaited = m_waiter.awaited();
    Step step = stepTo(struck, placement.pace);
    step.endsPiece = m_awaited.empty() && !m_loop;
    const bool endsLoop = m_loop && (m_awaited.empty() || dueTime() >= m_loop->end - chordWindow);
    waitAt(endsLoop ? m_loop->start : step.endsPiece ? 0 : dueTime());
    return step;
}

std::vector<int> PracticeCursor::catchUpWith(const Placement& placement)
{
    waitAt(placement.time);
    std::vector<int> keys;
    for (const KeyElsewhere& earlier : std::exchange(m_elsewhere, {}))
        if (earlier.written == placement.time)
            keys.push_back(earlier.key);
    return keys;
}

void PracticeCursor::waitAt(double time)
{
    const std::vector<Note>& notes = m_piece.notes;
    m_waiter.goTo(
        static_cast<std::size_t>(std::ranges::lower_bound(notes, time - 1e-6, {}, &Note::onset) - notes.begin()));
    if (m_waiter.awaited().empty())
        m_waiter.goTo(0);
    m_awaited = m_waiter.awaited();
}

PracticeCursor::Step PracticeCursor::stepTo(double time, double pace)
{
    m_place = time;
    const double end = m_loop && time < m_loop->end ? m_loop->end : m_piece.end();
    return {{time, dueTime() > time ? std::min(dueTime(), end) : end}, pace};
}

/// Of the awaited chord; after the last, the end of the piece.
double PracticeCursor::dueTime() const
{
    return m_awaited.empty() ? m_piece.end() : m_piece.notes[m_awaited.front()].onset;
}

/// At the awaited chord, or a few notes on.
bool PracticeCursor::isJustAhead(const Placement& placement) const
{
    constexpr std::size_t notesToSkip = 12;
    return !m_awaited.empty() && placement.time + chordWindow >= dueTime() &&
           placement.note <= m_awaited.back() + notesToSkip;
}

bool PracticeCursor::isShortlyBefore(const Placement& placement) const
{
    constexpr std::size_t fewBars = 8;
    return m_place && placement.time < *m_place &&
           (m_piece.bars.empty() ? *m_place - placement.time < 2 * fewBars
                                 : barAt(m_piece.bars, *m_place) - barAt(m_piece.bars, placement.time) <= fewBars);
}

/// A hand that is not listened to may play along.
bool PracticeCursor::isOtherHands(int key, double time) const
{
    constexpr double nearby = 2;
    const std::vector<Note>& notes = m_piece.notes;
    return std::any_of(std::ranges::lower_bound(notes, time - nearby, {}, &Note::onset),
                       std::ranges::upper_bound(notes, time + nearby, {}, &Note::onset),
                       [&](const Note& note) { return note.key() == key && !m_hands[note.hand]; });
}

} // namespace pollex
