#include "core/training/drills/method_drills.h"

#include "core/music/keyboard.h"
#include "core/training/drills.h"

#include <algorithm>

namespace pollex {
namespace {

using Keys = std::vector<int>;
using Digits = std::vector<int>;

/// Writes one exercise. Keys and digits are listed from low to high, and a digit of 0 is none.
class Exercise {
public:
    explicit Exercise(Random& random)
        : m_random(random), m_hand(bothHands[random.below(2)]),
          m_tonic(random.between(0, 11) + 12 * (m_hand == Hand::Right ? random.between(4, 6) : random.between(3, 4))),
          m_minor(random.chance(0.3)), m_pace(random.logUniform(0.13, 0.9))
    {
    }

    /// On three to five keys. The thumb lies on the nearest, unless that is black and a finger is to spare.
    void fiveFingerTune()
    {
        const int highest = std::array{2, 3, 4, 4, 4}[m_random.below(5)];
        const int lowest =
            m_random.chance(highest == 4 ? 0.7 : 0.3) || m_minor ? 0 : std::array{1, 2, 4, 5}[m_random.below(4)];
        Keys places = walk(m_random.between(7, 48), highest);
        for (const int edge : {0, highest})
            if (std::ranges::count(places, edge) == 0)
                places.insert(places.begin() + std::ptrdiff_t(m_random.below(places.size() + 1)), edge);
        const int nearest = m_hand == Hand::Right ? 0 : highest;
        const int firstDigit = highest < 4 && isBlack(degree(lowest + nearest)) ? 2 : 1;
        m_pace = std::max(m_pace, 0.22);
        for (const int place : places) {
            strike({degree(lowest + place)}, {firstDigit + std::abs(place - nearest)},
                   std::array{1, 1, 1, 1, 2, 2, 3, 4}[m_random.below(8)]);
            m_time += m_random.chance(0.04) ? 2 * m_pace : 0;
        }
    }

    /// A tune that spans a sixth. It reaches out from the thumb, and the whole hand moves in again after a long note.
    void tuneOfASixth()
    {
        m_minor = false;
        m_pace = std::max(m_pace, 0.25);
        const bool right = m_hand == Hand::Right;
        for (int phrases = m_random.between(2, 4), reaching = m_random.between(0, 1); phrases-- > 0; reaching ^= 1) {
            Keys places = walk(m_random.between(4, 8), reaching == 1 ? 2 : 3);
            if (reaching == 1) {
                std::ranges::transform(places, places.begin(), [](int place) { return place + 3; });
                places.insert(places.begin(), {0, m_random.between(3, 4), 5});
                places.push_back(4);
            } else {
                places.insert(places.begin(), {3, 2, 1});
                places.push_back(0);
            }
            for (std::size_t n = 0; n < places.size(); ++n) {
                const bool last = n + 1 == places.size();
                const int digit = reaching == 1 && places[n] > 0 ? places[n] : places[n] + 1;
                for (int again = !last && m_random.chance(0.5) ? 2 : 1; again-- > 0;)
                    strike({degree(right ? places[n] : 4 - places[n])}, {digit}, last ? 2 : 1);
            }
        }
    }

    void blockChords()
    {
        const int size = m_random.between(3, 5);
        const bool oneHarmony = m_random.chance(0.5);
        m_pace = m_random.logUniform(0.35, 1.5);
        int root = m_random.chance(0.5) ? 0 : 4;
        for (int count = m_random.between(2, 8), bottom = m_random.between(0, 2), course = 1; count-- > 0;) {
            const Keys chord = chordOf(root, bottom, size);
            strike(chord, shapeOf(chord), 1);
            course = bottom >= 3 ? -1 : bottom <= 0 ? 1 : course;
            bottom += course;
            root = oneHarmony ? root : m_random.between(0, 5);
        }
    }

    /// Primary chords around one position, as in a cadence; struck together, or as an Alberti or a waltz bass.
    void progression()
    {
        const int style = m_hand == Hand::Left ? m_random.between(0, 3) : m_random.between(0, 1);
        const int position = m_random.chance(0.6) ? 0 : m_random.between(1, 2);
        static const std::array<std::vector<Keys>, 3> chords{{{{0, 2, 4}, {0, 3, 5}, {-1, 1, 4}, {-1, 3, 4}},
                                                              {{2, 4, 7}, {3, 5, 7}, {1, 4, 6}, {3, 4, 6}},
                                                              {{4, 7, 9}, {5, 7, 10}, {4, 6, 8}, {4, 6, 10}}}};
        m_pace = style == 0 ? m_random.logUniform(0.4, 1.5) : m_pace;
        for (int count = m_random.between(3, 7); count-- > 0;) {
            Keys chord = chords[std::size_t(position)][m_random.chance(0.4) ? 0 : m_random.below(4)];
            std::ranges::transform(chord, chord.begin(), [&](int step) { return degree(step); });
            const Digits digits = shapeOf(chord);
            for (int again = style == 0 ? 1 : m_random.between(1, 2); again-- > 0;) {
                if (style == 0)
                    strike(chord, digits, 1);
                else if (style == 3)
                    waltz(chord, digits);
                else
                    for (const std::size_t place : style == 2 || m_hand == Hand::Right
                                                       ? std::vector<std::size_t>{0, 2, 1, 2}
                                                       : std::vector<std::size_t>{0, 1, 2})
                        strike({chord[place]}, {digits[place]}, 1);
            }
        }
    }

    /// Each inversion in turn, up and perhaps down again, with the fingers of its block chord.
    void brokenChords()
    {
        const int size = m_random.between(3, 5);
        const int root = size == 5 ? 4 : 0;
        const int groups = m_random.between(3, 6);
        for (const bool down : m_random.chance(0.5) ? std::vector{false, true} : std::vector{m_random.chance(0.4)}) {
            for (int group = 0; group < groups; ++group) {
                const Keys chord = chordOf(root, down ? groups - 1 - group : group, size);
                const Digits digits = shapeOf(chord);
                for (std::size_t n = 0; n < chord.size(); ++n)
                    strike({chord[down ? chord.size() - 1 - n : n]}, {digits[down ? chord.size() - 1 - n : n]}, 1);
            }
        }
    }

    /// The third finger on the black keys and the thumb on the white, with the second where two of those meet.
    void chromaticScale()
    {
        const int length = m_random.between(8, 26);
        Keys steps = course(length);
        if (m_random.chance(0.5)) // It may end soon after it has turned.
            steps.resize(std::min(steps.size(), std::size_t(length) + 2 + m_random.below(5)));
        for (const int step : steps) {
            const int key = m_tonic + step;
            const int seen = asRightHand(key, m_hand);
            const bool outermost = step == (m_hand == Hand::Right ? 0 : length);
            strike({key}, {isBlack(key) ? 3 : isBlack(seen - 1) || outermost ? 1 : 2}, 1);
        }
    }

    void melodicMinorScale()
    {
        const int octaves = m_random.between(1, 3);
        const int tonic = m_tonic % 12;
        const FingeredPiece harmonic =
            play({Drill::Kind::HarmonicMinorScale, m_hand, m_tonic, octaves, Drill::Course::UpAndDown});
        const int top = 7 * octaves;
        for (int n = 0; n <= 2 * top; ++n) {
            const int step = top - std::abs(top - n);
            const int change = n < top && step % 7 == 5 ? 1 : n > top && step % 7 == 6 ? -1 : 0;
            int digit = numberOf(harmonic.fingering[std::size_t(n)].finger());
            // Three scales would put the thumb on a black key.
            if (m_hand == Hand::Right && (tonic == 1 || tonic == 6) && n <= top)
                digit = step == top ? 0 : "2312341"[step % 7] - '0';
            else if (m_hand == Hand::Left && tonic == 8 && n >= top)
                digit = step == top ? 0 : "3213214"[step % 7] - '0';
            strike({harmonic.piece.notes[std::size_t(n)].key() + change}, {digit}, 1);
        }
    }

    /// In a scale, the little finger comes once in an octave, on the key that the books give.
    void thirds()
    {
        constexpr PerHand<std::array<int, 12>> keyOfLittleFinger{{7, 6, 9, 7, 11, 7, 6, 2, 7, 4, 7, 6},
                                                                 {0, 10, 9, 0, 9, 5, 10, 2, 5, 9, 7, 10}};
        m_minor = false;
        if (m_random.chance(0.3)) {
            for (const int place : walk(m_random.between(6, 14), 2))

                strike({degree(place), degree(place + 2)}, {fromLow(place + 1), fromLow(place + 3)}, 1);
            for (const int place : {1, 0, 1, 2, 1, 0})
                strike({degree(place), degree(place + 2)}, {fromLow(place + 1), fromLow(place + 3)}, 1);
            return;
        }
        const bool right = m_hand == Hand::Right;
        int anchor = 0;
        while (degree(anchor + (right ? 2 : 0)) % 12 != keyOfLittleFinger[m_hand][std::size_t(m_tonic % 12)])
            ++anchor;
        for (const int step : course(7 * m_random.between(1, 2))) {
            const int inner = "3121212"[(right ? step - anchor + 14 : anchor - step + 14) % 7] - '0';
            strike({degree(step), degree(step + 2)}, right ? Digits{inner, inner + 2} : Digits{inner + 2, inner}, 1);
        }
    }

    /// The hand keeps its shape, but for the fourth finger on the black keys of octaves, where books differ.
    void sixthsOrOctaves()
    {
        const int apart = m_random.chance(0.5) ? 5 : 7;
        m_minor = false;
        for (const int step :
             m_random.chance(0.5) ? course(m_random.between(4, 14)) : walk(m_random.between(6, 16), 7)) {
            const int outer = apart == 7 && isBlack(degree(step)) ? 0 : 5;
            strike({degree(step), degree(step + apart)}, m_hand == Hand::Right ? Digits{1, outer} : Digits{outer, 1},
                   1);
        }
    }

    /// A figure that uses the whole hand, moved by steps.
    void sequence()
    {
        Keys figure{0};
        for (const int place : walk(m_random.between(3, 7), 4))
            if (place != figure.back())
                figure.push_back(place);
        if (std::ranges::count(figure, 4) == 0)
            figure.insert(figure.begin() + 1 + std::ptrdiff_t(m_random.below(figure.size())), 4);
        while (figure.size() > 2 && figure.back() != 4 && (figure.back() <= 1 || figure.back() == figure.end()[-2]))
            figure.pop_back();
        // It starts on the edge of the hand that it moves away from, and a sixth is taken between thumb and second.
        const bool rising = m_random.chance(0.6);
        const bool sixth = m_random.chance(0.5);
        m_tonic -= m_tonic % 12 - (m_random.chance(0.7) ? 0 : 7);
        m_minor = false;
        for (int shift = 0, first = m_random.between(0, 6), count = m_random.between(4, 8);
             shift < count && figure.size() > 2; ++shift) {
            for (const int place : figure) {
                const int steps = place + (sixth && place > 0 ? 1 : 0) + shift;
                strike({degree(first + (rising ? steps : 7 - steps))}, {fromLow(rising ? place + 1 : 5 - place)}, 1);
            }
        }
    }

    FingeredPiece music;

private:
    [[nodiscard]] int fromLow(int place) const { return m_hand == Hand::Right ? place : 6 - place; }

    [[nodiscard]] int degree(int step) const
    {
        const auto& scale = m_minor ? std::array{0, 2, 3, 5, 7, 8, 11} : std::array{0, 2, 4, 5, 7, 9, 11};
        return m_tonic + 12 * ((step + 70) / 7 - 10) + scale[std::size_t((step + 70) % 7)];
    }

    /// Up, down, or there and back.
    Keys course(int length)
    {
        const int kind = m_random.between(0, 3);
        Keys steps;
        for (int n = 0; n <= (kind < 2 ? length : 2 * length); ++n)
            steps.push_back(kind % 2 == 0 ? length - std::abs(length - n) : std::abs(length - n));
        return steps;
    }

    /// Mostly by steps, with repeats and skips.
    Keys walk(int length, int highest)
    {
        Keys places{m_random.between(0, highest)};
        while (std::ssize(places) < length)
            if (const int next =
                    places.back() + std::array{0, 0, 1, 1, 1, -1, -1, -1, 2, -2, 3, -3, 4, -4}[m_random.below(14)];
                next >= 0 && next <= highest)
                places.push_back(next);
        return places;
    }

    /// An inversion of a triad, of a triad with its octave (size 4) or of a seventh chord (size 5).
    [[nodiscard]] Keys chordOf(int root, int inversion, int size) const
    {
        const int tones = size == 5 ? 4 : 3;
        Keys keys;
        for (int tone = inversion; tone < inversion + std::min(size, 4); ++tone)
            keys.push_back(degree(root + 7 * (tone / tones) + 2 * (tone % tones)) - (root > 3 ? 12 : 0));
        return keys;
    }

    /// The books' fingers for a chord, which follow from the gap between its two keys furthest from the thumb.
    [[nodiscard]] Digits shapeOf(const Keys& chord) const
    {
        const bool right = m_hand == Hand::Right;
        const int outer = right ? chord.back() - chord.end()[-2] : chord[1] - chord[0];
        const int inner = right ? chord[1] - chord[0] : chord.back() - chord.end()[-2];
        const int span = chord.back() - chord.front();
        Digits digits{1, outer >= 5 ? 2 : outer <= 2 ? 4 : 3, 5};
        if (chord.size() == 4 && span == 12) // A major third with a black key lies as wide as a fourth.
            digits = {1, 2,
                      outer >= 5                                                                     ? 3
                      : outer == 4 && isBlack(chord[right ? 2 : 1]) != isBlack(chord[right ? 3 : 0]) ? 0
                                                                                                     : 4,
                      5};
        else if (chord.size() == 4)
            digits = {1, 2, outer <= 2 || inner <= 2 ? 4 : span - outer - inner <= 2 ? 3 : 0, 5};
        if (!right)
            std::ranges::reverse(digits);
        return digits;
    }

    void waltz(const Keys& chord, const Digits& digits)
    {
        strike({chord[0]}, {digits[0]}, 1);
        for (int beat = 0; beat < 2; ++beat)
            strike({chord[1], chord[2]}, {digits[1], digits[2]}, 1);
    }

    void strike(const Keys& keys, const Digits& digits, int beats)
    {
        for (std::size_t n = 0; n < keys.size(); ++n) {
            music.piece.notes.push_back(
                {m_time, m_time + beats * m_pace, Pitch::fromKey(std::clamp(keys[n], 0, highestKey)), m_hand});
            music.fingering.push_back(digits[n] == 0 ? Touch() : Touch(m_hand, static_cast<Finger>(digits[n])));
        }
        m_time += beats * m_pace;
    }

    Random& m_random;
    Hand m_hand;
    int m_tonic;
    bool m_minor;
    double m_pace;
    double m_time = 0;
};

} // namespace

FingeredPiece methodDrill(Random& random)
{
    constexpr std::array kinds{&Exercise::fiveFingerTune,    &Exercise::fiveFingerTune, &Exercise::fiveFingerTune,
                               &Exercise::tuneOfASixth,      &Exercise::blockChords,    &Exercise::blockChords,
                               &Exercise::progression,       &Exercise::progression,    &Exercise::progression,
                               &Exercise::brokenChords,      &Exercise::chromaticScale, &Exercise::melodicMinorScale,
                               &Exercise::melodicMinorScale, &Exercise::thirds,         &Exercise::thirds,
                               &Exercise::sixthsOrOctaves,   &Exercise::sequence};
    Exercise exercise(random);
    (exercise.*kinds[random.below(kinds.size())])();
    return std::move(exercise.music);
}

} // namespace pollex
