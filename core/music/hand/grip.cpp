#include "core/music/hand/grip.h"

#include "core/music/chords.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"
#include "core/music/strokes.h"

#include <algorithm>
#include <bitset>
#include <utility>

namespace pollex {
namespace {

constexpr std::size_t mostKeys = fingerCount + 1;

/// Tries each finger on the key at `place`, and adds every way that reaches the last key to `grip`.
bool extendGrip(std::span<const int> keys, HandSize size, std::array<Finger, mostKeys>& fingers, std::size_t place,
                Grip& grip)
{
    if (place >= std::min(keys.size(), mostKeys))
        return true;
    bool found = false;
    for (const Finger finger : allFingers) {
        bool fits = true;
        for (std::size_t below = 0; below < place && fits; ++below)
            fits = faultOf(Overlap::Chord, keys[below], fingers[below], keys[place], finger, size) == Fault::None;
        fingers[place] = finger;
        if (fits && extendGrip(keys, size, fingers, place + 1, grip)) {
            grip[place] = grip[place].with(finger);
            found = true;
        }
    }
    return found;
}

/// The keys that one hand has down, from chord to chord.
class Holding {
public:
    Holding(std::span<Note> notes, Hand hand, HandSize size) : m_notes(notes), m_strokes(notes, hand), m_size(size)
    {
        for (const IndexRange chord : m_strokes.chords)
            strike(chord);
    }

private:
    struct Key {
        std::size_t stroke = 0;
        FingerSet fingers = FingerSet::all(); ///< Those that every chord since its own leaves it.
    };

    void strike(IndexRange chord)
    {
        std::erase_if(m_down,
                      [&](const Key& held) { return m_strokes.overlap(held.stroke, chord.first) < Overlap::Held; });
        letGo(chord, [&](const Key& held) {
            return std::max(m_strokes[chord.last - 1].key - keyOf(held), keyOf(held) - m_strokes[chord.first].key) >
                   m_size.reach();
        });
        while (!m_down.empty() && !joined(m_down, chord)) {
            const auto mends = [&](const Key& held) {
                std::vector<Key> others = m_down;
                std::erase_if(others, [&](const Key& other) { return other.stroke == held.stroke; });
                return joined(others, chord).has_value();
            };
            const auto found = std::ranges::find_if(m_down, mends);
            letGo(chord, [oldest = (found != m_down.end() ? *found : m_down.front()).stroke](const Key& held) {
                return held.stroke == oldest;
            });
        }
        const bool outlasts =
            chord.last < m_strokes.size() &&
            std::any_of(
                &m_strokes[chord.first], &m_strokes[chord.last],
                [&](const Stroke& stroke) { return stroke.offset > m_strokes[chord.last].onset + holdTolerance; });
        if (outlasts || !m_down.empty())
            m_down = joined(m_down, chord).value_or(withChord(m_down, chord));
    }

    static std::vector<Key> withChord(std::vector<Key> keys, IndexRange chord)
    {
        for (std::size_t stroke = chord.first; stroke < chord.last; ++stroke)
            keys.push_back({stroke});
        return keys;
    }

    /// The held keys and the chord's, oldest first, with the fingers that are left to each.
    [[nodiscard]] std::optional<std::vector<Key>> joined(const std::vector<Key>& held, IndexRange chord) const
    {
        constexpr int widestCrossing = 5;
        std::vector<Key> all = withChord(held, chord);
        std::vector<int> keys(all.size());
        std::ranges::transform(all, keys.begin(), [&](const Key& key) { return keyOf(key); });
        std::ranges::sort(keys);
        auto grip = gripOf(keys, m_size);
        // The thumb takes two keys only if it strikes them together.
        const auto isStruck = [&](int key) {
            return std::ranges::none_of(held, [&](const Key& each) { return keyOf(each) == key; });
        };
        if (grip && keys.size() > 1 && isStruck(keys[0]) != isStruck(keys[1]))
            (*grip)[1] = (*grip)[1].without(Finger::Thumb);
        for (std::size_t place = 0; grip && place < all.size(); ++place) {
            Key& key = all[place];
            const bool crossed = place < held.size() && chord.size() == 1 &&
                                 std::abs(m_strokes[chord.first].key - keyOf(key)) <= widestCrossing;
            if (!crossed)
                key.fingers =
                    key.fingers & (*grip)[static_cast<std::size_t>(std::ranges::find(keys, keyOf(key)) - keys.begin())];
            if (key.fingers.empty())
                return std::nullopt;
        }
        return grip ? std::optional(all) : std::nullopt;
    }

    template <typename Test>
    void letGo(IndexRange chord, Test test)
    {
        const double time =
            std::ranges::min(std::span(m_strokes.all).subspan(chord.first, chord.size()), {}, &Stroke::onset).onset;
        for (const Key& held : m_down)
            if (test(held))
                for (const std::uint32_t note : m_strokes.notesOf(held.stroke))
                    m_notes[note].offset = std::min(m_notes[note].offset, time);
        std::erase_if(m_down, test);
    }

    [[nodiscard]] int keyOf(const Key& key) const { return m_strokes[key.stroke].key; }

    std::span<Note> m_notes;
    Strokes m_strokes;
    HandSize m_size;
    std::vector<Key> m_down;
};

/// The onset of the first of the `later` notes for which the hand would rather let the held one go.
std::optional<double> timeOfStrain(const Note& held, std::span<const Note> later, Hand hand, HandSize size)
{
    std::bitset<interval::octave + 1> keysOfRun;
    for (int widthBefore = 0; const Note& note : later) {
        const int rise = asRightHand(note.key(), hand) - asRightHand(held.key(), hand);
        // Quick notes leave no time to stretch, and a run needs the thumb once the other fingers are spent.
        const bool isQuick = note.duration() < quickPace;
        if (std::abs(rise) > (isQuick ? std::min(size.semitones(), interval::octave) : size.reach()))
            return note.onset;
        if (isQuick && rise > 0 && keysOfRun.set(std::size_t(rise)).count() >= fingerCount)
            return note.onset;
        // One finger would have to hop between two keys so far off.
        const auto [nearer, further] = std::minmax({std::abs(rise), std::exchange(widthBefore, std::abs(rise))});
        if (nearer != further && nearer >= interval::octave - 1 && further > interval::octave)
            return note.onset;
    }
    return std::nullopt;
}

} // namespace

std::optional<Grip> gripOf(std::span<const int> keys, HandSize size)
{
    if (keys.size() > mostKeys || (!keys.empty() && keys.back() - keys.front() > size.reach()))
        return std::nullopt;
    Grip grip(keys.size(), FingerSet::none());
    std::array<Finger, mostKeys> fingers{};
    return extendGrip(keys, size, fingers, 0, grip) ? std::optional(grip) : std::nullopt;
}

bool canHold(Hand hand, std::vector<int> keys, HandSize size)
{
    for (int& key : keys)
        key = asRightHand(key, hand);
    std::ranges::sort(keys);
    keys.erase(std::ranges::unique(keys).begin(), keys.end());
    return keys.size() < 2 || gripOf(keys, size).has_value();
}

void leaveToPedal(std::span<Note> notes, Hand hand, HandSize size)
{
    const Holding holding(notes, hand, size);
}

void leaveToPedalInGoodTime(std::span<Note> notes, Hand hand, HandSize size)
{
    // In seconds.
    constexpr double moment = 1.2;
    constexpr double margin = 2 * chordWindow;
    std::vector<double> written(notes.size());
    std::ranges::transform(notes, written.begin(), &Note::offset);
    leaveToPedal(notes, hand, size);
    for (std::size_t n = 0; n < notes.size(); ++n) {
        Note& note = notes[n];
        const double end = std::min(note.offset + margin, written[n] - margin);
        std::size_t first = n + 1;
        while (first < notes.size() && notes[first].onset <= note.onset + margin && first < n + longestHold)
            ++first;
        std::size_t last = first;
        while (last < notes.size() && notes[last].onset <= end && last < n + longestHold)
            ++last;
        const std::span<const Note> later = notes.subspan(first, last - first);
        if (const std::optional<double> time = timeOfStrain(note, later, hand, size))
            note.offset =
                std::min(note.offset, std::ranges::upper_bound(later, *time - moment, {}, &Note::onset)->onset);
    }
}

} // namespace pollex
