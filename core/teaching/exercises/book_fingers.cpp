#include "core/teaching/exercises/book_fingers.h"

#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>

namespace pollex {
namespace {

using BookLine = std::vector<BookNote>;
using Cycles = std::array<std::string_view, 12>;

// The finger of each degree within a scale of several octaves, for the tonics from C up.
constexpr PerHand<Cycles> majorCycles{{"1231234", "2312341", "1231234", "3123412", "1231234", "1234123", "2341231",
                                       "1231234", "3412312", "1231234", "4123123", "1231234"},
                                      {"1432132", "3214321", "1432132", "3214321", "1432132", "1432132", "4321321",
                                       "1432132", "3214321", "1432132", "3214321", "1321432"}};
constexpr PerHand<Cycles> minorCycles{{"1231234", "3412312", "1231234", "3123412", "1231234", "1234123", "3412312",
                                       "1231234", "3412312", "1231234", "4123123", "1231234"},
                                      {"1432132", "3214321", "1432132", "2143213", "1432132", "1432132", "4321321",
                                       "1432132", "3214321", "1432132", "2132143", "1321432"}};

/// A scale's notes in one direction.
struct ScaleForm {
    std::array<int, 7> semitones{0, 2, 4, 5, 7, 9, 11};
    int tonic = 0;

    ScaleForm(const ExerciseKey& key, bool rises) : tonic(key.tonic.key())
    {
        if (!key.minor)
            return;
        const bool raisesSixth = key.minor == MinorForm::Melodic && rises;
        --semitones[2];
        semitones[5] -= raisesSixth ? 0 : 1;
        semitones[6] -= raisesSixth || key.minor == MinorForm::Harmonic ? 0 : 1;
    }

    [[nodiscard]] BookNote at(int degree, int finger) const
    {
        const int octaves = (degree + 70) / 7 - 10;
        return {degree, interval::octave * octaves + semitones[std::size_t(degree - 7 * octaves)], finger};
    }
    [[nodiscard]] bool isBlackAt(int degree) const { return isBlack(tonic + at(degree, 0).semitones); }
};

/// Where a raised or lowered note would put the thumb on a black key, the books shift the pattern.
std::string_view cycleOf(const ExerciseKey& key, const ScaleForm& form, Hand hand)
{
    const std::string_view usual = (key.minor ? minorCycles : majorCycles)[hand][std::size_t(form.tonic % 12)];
    if (!form.isBlackAt(int(usual.rfind('1'))))
        return usual;
    return hand == Hand::Right ? "2312341" : "3213214";
}

int fingerAt(std::string_view cycle, int place)
{
    return cycle[std::size_t(place + 10 * int(cycle.size())) % cycle.size()] - '0';
}

/// From one end to the other and back. `noteAt` is told whether the line rises there; the top counts as falling.
BookLine thereAndBack(int steps, bool downward, const auto& noteAt)
{
    BookLine line;
    for (int n = 0; n <= 2 * steps; ++n) {
        const int away = std::min(n, 2 * steps - n);
        line.push_back(noteAt(downward ? -away : away, downward ? n >= steps && n < 2 * steps : n < steps));
    }
    return line;
}

/// At the hand's outer end there is nothing to cross for, so the thumb gives way to the next free finger.
void openOuterEnds(BookLine& line, Hand hand, bool takesFifth)
{
    const auto [low, high] = std::ranges::minmax(line, {}, &BookNote::semitones);
    for (std::size_t n = 0; n < line.size(); ++n)
        if (line[n].finger == 1 && line[n].semitones == (hand == Hand::Right ? high : low).semitones)
            line[n].finger = takesFifth ? 5 : line[n > 0 ? n - 1 : 1].finger + 1;
}

BookLine scaleLine(const Exercise& exercise, Hand hand, bool downward)
{
    BookLine line = thereAndBack(7 * exercise.octaves, downward, [&](int degree, bool rises) {
        const ScaleForm form(exercise.key, rises);
        return form.at(degree, fingerAt(cycleOf(exercise.key, form, hand), degree));
    });
    openOuterEnds(line, hand, false);
    return line;
}

BookLine chromaticLine(const Exercise& exercise, Hand hand, bool downward)
{
    const ScaleForm form({exercise.key.tonic, exercise.key.minor ? std::optional(MinorForm::Natural) : std::nullopt},
                         true);
    return thereAndBack(interval::octave * exercise.octaves, downward, [&](int semitones, bool rises) {
        int degree = -7 * exercise.octaves;
        while (form.at(degree, 0).semitones < semitones)
            ++degree;
        const int key = form.tonic + semitones + 5 * interval::octave;
        // Of two white keys in a row, the thumb takes the one on its own side.
        const bool followsThumb = !isBlack(hand == Hand::Right ? key - 1 : key + 1);
        const bool raisesLower = rises && form.at(degree, 0).semitones > semitones;
        return BookNote{degree - (raisesLower ? 1 : 0), semitones, isBlack(key) ? 3 : followsThumb ? 2 : 1};
    });
}

/// The note at a place among those of the tonic triad.
BookNote ofTriad(const ScaleForm& form, int place, int finger)
{
    return form.at(7 * (place / 3) + 2 * (place % 3), finger);
}

BookLine arpeggioLine(const Exercise& exercise, Hand hand)
{
    const ScaleForm form(exercise.key, true);
    const bool third = form.isBlackAt(2);
    const bool fifth = form.isBlackAt(4);
    // The thumb takes the root, unless that is black and another note is white.
    const PerHand<std::string_view> cycles =
        !form.isBlackAt(0) || (third && fifth)
            ? PerHand<std::string_view>{"123", third && !exercise.key.minor ? "132" : "142"}
            : PerHand<std::string_view>{third ? "231" : "412", fifth ? "214" : "321"};
    BookLine line = thereAndBack(3 * exercise.octaves, false,
                                 [&](int place, bool) { return ofTriad(form, place, fingerAt(cycles[hand], place)); });
    openOuterEnds(line, hand, true);
    return line;
}

/// The triad and its inversions, each from the bottom on the way up and from the top on the way down.
BookLine brokenChordLine(const Exercise& exercise, Hand hand)
{
    constexpr PerHand<std::array<std::string_view, 3>> grips{{"135", "125", "135"}, {"531", "531", "521"}};
    const ScaleForm form(exercise.key, true);
    BookLine line;
    for (int lowest = 0; lowest <= 3 * exercise.octaves; ++lowest)
        for (int n = 0; n < 3; ++n)
            line.push_back(ofTriad(form, lowest + n, fingerAt(grips[hand][std::size_t(lowest % 3)], n)));
    const BookLine rising = line;
    line.insert(line.end(), rising.rbegin(), rising.rend());
    return line;
}

/// I, IV, I, V and I, in close position.
std::vector<BookLine> cadenceChords(const Exercise& exercise, Hand hand)
{
    struct Grip {
        std::array<int, 3> degrees;
        PerHand<std::string_view> fingers;
    };
    constexpr Grip tonic{{0, 2, 4}, {"135", "531"}};
    const ScaleForm form({exercise.key.tonic, exercise.key.minor ? std::optional(MinorForm::Harmonic) : std::nullopt},
                         true);
    std::vector<BookLine> chords;
    for (const Grip& grip : {tonic, Grip{{0, 3, 5}, {"135", "521"}}, tonic, Grip{{-1, 1, 4}, {"125", "531"}}, tonic}) {
        BookLine& chord = chords.emplace_back();
        for (int n = 0; const int degree : grip.degrees)
            chord.push_back(form.at(degree, fingerAt(grip.fingers[hand], n++)));
    }
    return chords;
}

BookLine lineOf(const Exercise& exercise, Hand hand)
{
    const bool downward = exercise.contrary && hand == Hand::Left;
    switch (exercise.kind) {
    case Exercise::Kind::Scale:
        return scaleLine(exercise, hand, downward);
    case Exercise::Kind::Chromatic:
        return chromaticLine(exercise, hand, downward);
    case Exercise::Kind::Arpeggio:
        return arpeggioLine(exercise, hand);
    case Exercise::Kind::BrokenChord:
        return brokenChordLine(exercise, hand);
    default:
        return thereAndBack(4, false, [&](int degree, bool) {
            return ScaleForm(exercise.key, true).at(degree, hand == Hand::Right ? 1 + degree : 5 - degree);
        });
    }
}

} // namespace

std::vector<std::vector<BookNote>> bookNotesOf(const Exercise& exercise, Hand hand)
{
    if (exercise.kind == Exercise::Kind::Cadence)
        return cadenceChords(exercise, hand);
    std::vector<BookLine> chords;
    for (const BookNote& note : lineOf(exercise, hand))
        chords.push_back({note});
    return chords;
}

} // namespace pollex
