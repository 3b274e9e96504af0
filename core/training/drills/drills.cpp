#include "core/training/drills.h"

#include "core/models/suggester.h"
#include "core/music/keyboard.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <numeric>

namespace pollex {
namespace {

/// For each tonic from C up: the finger on the lowest note, on each degree in between from the tonic up, and on the
/// highest note.
using Patterns = std::array<std::string_view, 12>;

struct Convention {
    std::vector<int> degrees;
    PerHand<Patterns> patterns;
};

const Convention& conventionOf(Drill::Kind kind)
{
    constexpr std::string_view right = "1 1231234 5";
    constexpr std::string_view left = "5 1432132 1";
    constexpr std::string_view leftFlat = "3 3214321 3";
    constexpr std::string_view white = "1 123 5";
    constexpr std::string_view black = "2 412 4";
    constexpr std::string_view fourth = "5 142 1";
    constexpr std::string_view third = "5 132 1";
    constexpr std::string_view leftBlack = "2 214 2";
    static const std::array<Convention, 4> all{{
        {{0, 2, 4, 5, 7, 9, 11},
         {{right, "2 2312341 2", right, "3 3123412 3", right, "1 1234123 4", "2 2341231 2", right, "3 3412312 3", right,
           "4 4123123 4", right},
          {left, leftFlat, left, leftFlat, left, left, "4 4321321 4", left, leftFlat, left, leftFlat, "4 1321432 1"}}},
        {{0, 2, 3, 5, 7, 8, 11},
         {{right, "3 3412312 3", right, "3 3123412 3", right, "1 1234123 4", "3 3412312 3", right, "3 3412312 3", right,
           "4 4123123 4", right},
          {left, leftFlat, left, "2 2143213 2", left, left, "4 4321321 4", left, leftFlat, left, "2 2132143 2",
           "4 1321432 1"}}},
        {{0, 4, 7},
         {{white, black, white, black, white, white, white, white, black, white, black, white},
          {fourth, leftBlack, third, leftBlack, third, fourth, third, fourth, leftBlack, third, "3 321 3", third}}},
        {{0, 3, 7},
         {{white, black, white, white, white, white, black, white, black, white, "2 231 2", white},
          {fourth, leftBlack, fourth, fourth, fourth, fourth, leftBlack, fourth, leftBlack, fourth, "3 321 3",
           fourth}}},
    }};
    return all[static_cast<std::size_t>(kind)];
}

void append(FingeredPiece& music, const FingeredPiece& more, double start)
{
    for (Note note : more.piece.notes) {
        note.onset += start;
        note.offset += start;
        music.piece.notes.push_back(note);
    }
    music.fingering.insert(music.fingering.end(), more.fingering.begin(), more.fingering.end());
}

/// Every kind of drill in every key and hand, in random order.
Corpus roundOfDrills(Random& random)
{
    using enum Drill::Kind;
    std::vector<Drill> drills;
    for (const Drill::Kind kind :
         {MajorScale, MajorScale, HarmonicMinorScale, HarmonicMinorScale, MajorArpeggio, MinorArpeggio})
        for (int tonic = 0; tonic < 12; ++tonic)
            for (const Hand hand : bothHands) {
                const int octaves = std::array{1, 1, 2, 2, 2, 3, 4}[random.below(7)];
                const int octave = random.between(2, (highestPianoKey - tonic) / 12 - octaves);
                drills.push_back({kind, hand, 12 * octave + tonic, octaves, static_cast<Drill::Course>(random.below(4)),
                                  random.logUniform(0.07, 1.1)});
            }
    random.shuffle(drills);

    Corpus corpus;
    for (const Drill& drill : drills) {
        if (corpus.empty() || random.chance(0.8))
            corpus.emplace_back();
        FingeredPiece& music = corpus.back();
        const double start = music.piece.notes.empty() ? 0 : music.piece.end() + random.uniform(0.6, 3);
        FingeredPiece played = play(drill);
        if (random.chance(0.3))
            played.piece.notes.back().offset += 3 * drill.secondsPerNote;
        append(music, played, start);
        if (random.chance(0.4)) {
            Drill other = drill;
            other.hand = opposite(drill.hand);
            other.lowestKey += (drill.hand == Hand::Right ? -12 : 12) * (random.chance(0.7) ? 1 : 2);
            if (other.lowestKey + 12 * other.octaves <= highestKey)
                append(music, play(other), start);
        }
        sortByOnset(music);
    }
    return corpus;
}

} // namespace

FingeredPiece play(const Drill& drill)
{
    const Convention& convention = conventionOf(drill.kind);
    const std::string_view pattern = convention.patterns[drill.hand][static_cast<std::size_t>(drill.lowestKey % 12)];
    const auto degrees = static_cast<int>(convention.degrees.size());
    const int top = degrees * drill.octaves;
    const bool returns = drill.course == Drill::Course::UpAndDown || drill.course == Drill::Course::DownAndUp;
    const bool rises = drill.course == Drill::Course::Up || drill.course == Drill::Course::UpAndDown;

    FingeredPiece music;
    for (int n = 0; n <= (returns ? 2 * top : top); ++n) {
        const int step = rises ? top - std::abs(top - n) : std::abs(top - n);
        const auto degree = static_cast<std::size_t>(step % degrees);
        const char digit = step == 0 ? pattern.front() : step == top ? pattern.back() : pattern[2 + degree];
        const int key = drill.lowestKey + 12 * (step / degrees) + convention.degrees[degree];
        music.piece.notes.push_back(
            {n * drill.secondsPerNote, (n + 1) * drill.secondsPerNote, Pitch::fromKey(key), drill.hand});
        music.fingering.emplace_back(drill.hand, static_cast<Finger>(digit - '0'));
    }
    return music;
}

Corpus randomDrills(std::size_t count, Random& random)
{
    Corpus drills;
    while (drills.size() < count)
        std::ranges::move(roundOfDrills(random), std::back_inserter(drills));
    drills.resize(count);
    return drills;
}

Corpus unsureDrills(const Corpus& drills, const Model& model, std::size_t count)
{
    std::vector<float> certainty(drills.size(), 1);
    forEachInParallel(drills.size(), [&](std::size_t index) {
        const auto& [piece, fingering] = drills[index];
        const std::vector<FingerProbabilities> probabilities = Suggester(model, piece.notes).probabilities({});
        for (std::size_t n = 0; n < fingering.size(); ++n)
            if (fingering[n])
                certainty[index] = std::min(certainty[index], probabilities[n][indexOf(fingering[n].finger())]);
    });
    std::vector<std::size_t> order(drills.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return certainty[index]; });
    return gather(drills, std::span(order).first(std::min(count, order.size())));
}

} // namespace pollex
