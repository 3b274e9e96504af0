#include "ui/practice/guide.h"

#include "ui/document/document.h"
#include "ui/document/transport.h"

#include <QScopedValueRollback>

#include <algorithm>

namespace pollex {

Guide::Guide(Document& document, Transport& transport, Manner manner, KeyRange keys, QObject* parent)
    : QObject(parent), m_document(document), m_transport(transport), m_manner(manner),
      m_piece(keys.limit(document.piece())), m_cursor(m_piece, manner, transport.hands(), transport.loop())
{
    const Selection& selection = document.selection();
    connect(&transport, &Transport::sought, this, &Guide::startAt);
    connect(&selection, &Selection::changed, this, &Guide::followSelection);
    const double start =
        transport.cursor().value_or(selection.current() ? m_piece.notes[selection.notes().front()].onset : 0);
    const auto loop = transport.loop();
    startAt(loop && (start < loop->start || start >= loop->end) ? loop->start : start);
}

void Guide::putAt(double time)
{
    m_home = time;
    m_cursor.putAt(time);
    show();
}

void Guide::startAt(double time)
{
    putAt(time);
    selectAwaited();
    emit placed();
}

TimeSpan Guide::introduction() const
{
    return {m_home,
            m_cursor.awaited().empty() ? m_home : std::max(m_piece.notes[m_cursor.awaited().front()].onset, m_home)};
}

void Guide::startOver()
{
    m_transport.seek(m_transport.loop() ? m_transport.loop()->start : m_home);
}

/// Typing fingers moves the selection within the awaited chord, which is no wish to go elsewhere.
void Guide::followSelection()
{
    const Selection& selection = m_document.selection();
    if (!selection.current() || m_selecting)
        return;
    if (m_manner == Manner::Following || !std::ranges::binary_search(m_cursor.awaited(), *selection.current()))
        putAt(m_piece.notes[selection.notes().front()].onset);
}

void Guide::receive(const MidiMessage& message)
{
    if (message.releasesKey() && m_cursor.release(message.first))
        show();
    if (!message.pressesKey())
        return;
    const std::vector<std::size_t> awaited = m_cursor.awaited();
    const KeyShift shift = m_cursor.shift();
    const int rounds = m_cursor.rounds();
    const auto step = m_cursor.press(message.time, message.first);
    if (step)
        emit moved(step->written, step->pace);
    if (step && step->endsPiece)
        emit reachedEnd();
    if (step || m_cursor.awaited() != awaited)
        selectAwaited();
    show();
    if (m_cursor.shift() != shift)
        emit shiftNoticed(m_cursor.shift());
    if (m_cursor.rounds() != rounds)
        emit roundEnded(m_cursor.cleanRounds());
}

void Guide::selectAwaited()
{
    const std::vector<std::size_t>& awaited = m_cursor.awaited();
    if (m_manner != Manner::Waiting || awaited.empty())
        return;
    const auto orderOfTyping = [&notes = m_piece.notes](std::size_t n) {
        return std::pair(notes[n].hand, notes[n].key());
    };
    const QScopedValueRollback selecting(m_selecting, true);
    m_document.selection().select(awaited, std::ranges::min(awaited, {}, orderOfTyping));
}

void Guide::show()
{
    Transport::Guidance guidance{
        .awaited = m_cursor.awaited(), .missing = m_cursor.missing(), .unsure = m_cursor.isUnsure()};
    std::vector<std::size_t> notes;
    for (const auto& [key, down] : m_cursor.keysDown()) {
        guidance.pressedKeys.push_back(down.note ? m_piece.notes[*down.note].key() : key);
        if (down.note)
            notes.push_back(*down.note);
        else if (down.isWrong)
            guidance.wrongKeys.push_back(key);
    }
    m_transport.setGuidance(std::move(guidance));
    if (const auto place = m_cursor.place(); place && m_manner == Manner::Following)
        m_transport.advance(*place, std::move(notes));
}

} // namespace pollex
