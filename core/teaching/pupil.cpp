#include "core/teaching/pupil.h"

#include "core/music/hand/fingered_hand.h"
#include "core/music/recurrences.h"

#include <algorithm>

namespace pollex {
namespace {

/// The keys over which the fingers still lie.
class RestingFingers {
public:
    [[nodiscard]] std::optional<Finger> on(int key) const
    {
        const auto* found = std::ranges::find(m_keys, key);
        return found == m_keys.end() ? std::nullopt : std::optional(allFingers[std::size_t(found - m_keys.begin())]);
    }

    /// Fingers that would now be crossed or out of reach leave their keys.
    void strike(Finger struck, int key)
    {
        for (const Finger finger : allFingers) {
            std::optional<int>& resting = m_keys[indexOf(finger)];
            const int outward = finger > struck ? resting.value_or(key) - key : key - resting.value_or(key);
            if (outward < std::abs(numberOf(finger) - numberOf(struck)) || outward > HandSize().reach(finger, struck))
                resting.reset();
        }
        m_keys[indexOf(struck)] = key;
    }

private:
    PerFinger<std::optional<int>> m_keys;
};

class PupilsHand {
public:
    PupilsHand(std::span<const Note> notes, const FingeredHand& hand, Pupil pupil) : m_notes(notes), m_hand(hand)
    {
        if (pupil == Pupil::Advanced)
            m_figures.emplace(hand.strokes(), Surroundings{Likeness::Shape, 1, 1});
    }

    /// Whether it finds all of the chord's fingers by itself. The chords come in order.
    bool play(IndexRange chord)
    {
        bool finds = chord.first > 0;
        for (std::size_t n = chord.first; n < chord.last && finds; ++n)
            finds = guess(n) == numberOf(m_hand.touchOf(n).finger());
        for (std::size_t n = chord.first; n < chord.last; ++n)
            m_resting.strike(m_hand.touchOf(n).last().finger, m_hand.strokes()[n].key);
        return finds;
    }

private:
    /// A finger's number, or one that no finger has.
    [[nodiscard]] int guess(std::size_t n) const
    {
        if (const auto copied = copy(n))
            return numberOf(*copied);
        if (const auto resting = m_resting.on(m_hand.strokes()[n].key))
            return numberOf(*resting);
        const std::size_t from = m_hand.strokeBefore(n);
        const Note& note = m_notes[m_hand.noteOf(n)];
        const int steps = note.pitch.staffStep() - m_notes[m_hand.noteOf(from)].pitch.staffStep();
        return numberOf(m_hand.touchOf(from).last().finger) + (note.hand == Hand::Right ? steps : -steps);
    }

    [[nodiscard]] std::optional<Finger> copy(std::size_t n) const
    {
        constexpr std::size_t remembered = 48;
        const std::size_t earlier = m_figures ? m_figures->previous()[n] : Recurrences::none;
        if (earlier == Recurrences::none || earlier == 0 || n - earlier > remembered ||
            m_hand.touchOf(earlier - 1) != m_hand.touchOf(n - 1))
            return std::nullopt;
        return m_hand.touchOf(earlier).finger();
    }

    std::span<const Note> m_notes;
    const FingeredHand& m_hand;
    RestingFingers m_resting;
    std::optional<Recurrences> m_figures;
};

} // namespace

std::vector<bool> findMisreadings(std::span<const Note> notes, const Fingering& fingering, Pupil pupil)
{
    std::vector<bool> misread(notes.size());
    for (const Hand side : bothHands) {
        const FingeredHand hand(notes, fingering, side);
        PupilsHand reader(notes, hand, pupil);
        for (const IndexRange chord : hand.strokes().chords)
            if (!reader.play(chord))
                for (std::size_t stroke = chord.first; stroke < chord.last; ++stroke)
                    for (const std::size_t note : hand.notesOf(stroke))
                        misread[note] = true;
    }
    return misread;
}

} // namespace pollex
