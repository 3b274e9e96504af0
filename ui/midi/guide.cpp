#include "ui/midi/guide.h"

#include "core/music/chords.h"
#include "ui/document/document.h"
#include "ui/document/transport.h"

#include <QScopedValueRollback>

namespace pollex {
namespace {

constexpr double sure = 0.8;
constexpr double doubtful = 0.4;
/// So many keys in a row must say so before the place jumps, or is called unsure.
constexpr int keysToConvince = 3;

} // namespace

Guide::Guide(Document& document, Transport& transport, Manner manner, QObject* parent)
    : QObject(parent), m_document(document), m_transport(transport), m_manner(manner),
      m_follower(document.piece(), transport.hands(), transport.loop()), m_waiter(document.notes(), transport.hands())
{
    const Selection& selection = document.selection();
    connect(&transport, &Transport::sought, this, &Guide::startAt);
    connect(&selection, &Selection::changed, this, [&] {
        if (selection.current() && !m_selecting &&
            (m_manner == Manner::Following || !std::ranges::binary_search(m_awaited, *selection.current())))
            putAt(m_document.notes()[selection.notes().front()].onset);
    });
    const double start =
        transport.cursor().value_or(selection.current() ? document.notes()[selection.notes().front()].onset : 0);
    const auto loop = transport.loop();
    startAt(loop && (start < loop->start || start >= loop->end) ? loop->start : start);
}

void Guide::putAt(double time)
{
    m_home = time;
    m_place.reset();
    m_elsewhere.clear();
    m_doubts = 0;
    m_follower.expect(time - chordWindow);
    m_awaited = m_follower.awaited();
    m_waiter.goTo(m_awaited.empty() ? 0 : m_awaited.front());
    if (m_manner == Manner::Waiting)
        m_awaited = m_waiter.awaited();
    show();
}

void Guide::startAt(double time)
{
    putAt(time);
    if (m_manner == Manner::Waiting)
        waitAt(m_awaited.empty() ? time : m_document.notes()[m_awaited.front()].onset);
}

void Guide::startOver()
{
    m_transport.seek(m_transport.loop() ? m_transport.loop()->start : m_home);
}

void Guide::receive(const MidiMessage& message)
{
    if (message.releasesKey() && m_down.erase(message.first) > 0)
        show();
    const auto placement = message.pressesKey() ? m_follower.press(message.time, message.first) : std::nullopt;
    if (!placement)
        return;
    if (m_manner == Manner::Waiting)
        wait(message.first, *placement);
    else
        follow(message.first, *placement);
    show();
}

/// A hand that is not listened to may play along.
bool Guide::isOtherHands(int key, double time) const
{
    constexpr double near = 2;
    const std::vector<Note>& notes = m_document.notes();
    return std::any_of(std::ranges::lower_bound(notes, time - near, {}, &Note::onset),
                       std::ranges::upper_bound(notes, time + near, {}, &Note::onset),
                       [&](const Note& note) { return note.key() == key && !m_transport.hands()[note.hand]; });
}

void Guide::follow(int key, const Placement& placement)
{
    constexpr std::size_t notesToSkip = 12;
    const bool written = placement.role == KeyRole::Written;
    const std::size_t next = m_awaited.empty() ? m_document.notes().size() : m_awaited.back();
    const bool near =
        (placement.time == m_place ||
         (!m_awaited.empty() && placement.time + chordWindow >= m_document.notes()[m_awaited.front()].onset &&
          placement.note <= next + notesToSkip));
    m_doubts = placement.confidence < doubtful ? m_doubts + 1 : 0;
    if (near || placement.confidence < sure)
        m_elsewhere.clear();
    else if (written)
        m_elsewhere.emplace_back(key, placement.time);
    // A repeat or the loop is taken at once, but a start elsewhere must prove itself.
    const bool byJump = written && placement.confidence >= sure && placement.jumped;
    if (near ? m_doubts < keysToConvince : byJump || std::ssize(m_elsewhere) >= keysToConvince - 1) {
        m_elsewhere.clear();
        m_awaited = m_follower.awaited();
        announce(placement.time, placement.pace);
        if (written)
            m_down[key] = placement.note;
        else if ((placement.role == KeyRole::Wrong || placement.role == KeyRole::Extra) &&
                 !isOtherHands(key, placement.time))
            m_down[key] = std::nullopt;
    }
}

void Guide::wait(int key, const Placement& placement)
{
    const std::vector<Note>& notes = m_document.notes();
    if (m_awaited.empty())
        return;
    const double time = notes[m_awaited.front()].onset;
    const auto note = std::ranges::find(m_awaited, key, [&](std::size_t each) { return notes[each].key(); });
    if (note != m_awaited.end())
        m_down[key] = *note;
    else if (placement.role != KeyRole::Ornament && !isOtherHands(key, time))
        m_down[key] = std::nullopt;

    if (placement.role == KeyRole::Written && placement.confidence >= sure &&
        std::abs(placement.time - time) > chordWindow)
        m_elsewhere.emplace_back(key, placement.time);
    else if (placement.role == KeyRole::Written)
        m_elsewhere.clear();
    std::vector keys{key};
    if (std::ssize(m_elsewhere) >= keysToConvince && note == m_awaited.end()) { // The player has gone on.
        waitAt(placement.time);
        m_down[key] = placement.note;
        for (const auto& [earlier, at] : std::exchange(m_elsewhere, {}))
            if (at == placement.time && earlier != key)
                keys.insert(keys.begin(), earlier);
    }
    const double struck = notes[m_awaited.front()].onset;
    if (std::ranges::none_of(keys, [&](int each) { return m_waiter.press(each); }))
        return;

    m_awaited = m_waiter.awaited();
    announce(struck, placement.pace);
    const auto loop = m_transport.loop();
    if (m_awaited.empty() && !loop)
        emit reachedEnd();
    const bool over = m_awaited.empty() || (loop && notes[m_awaited.front()].onset >= loop->end - chordWindow);
    waitAt(!over ? notes[m_awaited.front()].onset : loop ? loop->start : 0);
}

void Guide::waitAt(double time)
{
    const std::vector<Note>& notes = m_document.notes();
    m_waiter.goTo(
        static_cast<std::size_t>(std::ranges::lower_bound(notes, time - 1e-6, {}, &Note::onset) - notes.begin()));
    if (m_waiter.awaited().empty())
        m_waiter.goTo(0);
    m_awaited = m_waiter.awaited();
    const QScopedValueRollback selecting(m_selecting, true);
    if (!m_awaited.empty())
        m_document.selection().select(m_awaited, std::ranges::min(m_awaited, {}, [&](std::size_t n) {
                                          return std::pair(notes[n].hand, notes[n].key());
                                      }));
}

void Guide::announce(double time, double pace)
{
    m_place = time;
    const auto loop = m_transport.loop();
    const double next = m_awaited.empty() ? m_document.piece().end() : m_document.notes()[m_awaited.front()].onset;
    const double end = loop && time < loop->end ? loop->end : m_document.piece().end();
    emit moved({time, next > time ? std::min(next, end) : end}, pace);
}

void Guide::show()
{
    Transport::Guidance guidance{m_awaited, {}, m_doubts >= keysToConvince};
    std::vector<std::size_t> notes;
    for (const auto& [key, note] : m_down) {
        if (note)
            notes.push_back(*note);
        else
            guidance.wrongKeys.push_back(key);
    }
    m_transport.setGuidance(std::move(guidance));
    if (m_manner == Manner::Following && m_place)
        m_transport.advance(*m_place, std::move(notes));
}

} // namespace pollex
