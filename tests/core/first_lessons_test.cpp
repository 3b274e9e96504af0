// Tunes on a few keys. All expected fingers are model-labelled.
#include "core/formats/formats.h"
#include "core/models/suggester.h"
#include "core/support/random.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

using namespace pollex;
using namespace pollex::test;

namespace {

/// A song in the form A A' B A', made of bars of four beats as a composer of first lessons would: each phrase is an
/// arch or a fall toward its last, long note. `keys` ascend.
std::vector<Note> firstLesson(std::span<const int> keys, Hand hand, Random& random)
{
    const std::vector<std::vector<int>> bars{{2, 2, 2, 2}, {2, 2, 4},          {4, 2, 2},
                                             {3, 1, 2, 2}, {1, 1, 2, 1, 1, 2}, {4, 4}};
    const double eighth = random.uniform(0.22, 0.45);
    const auto phrase = [&](double from, double to, double arch) {
        std::vector<int> lengths = bars[random.below(bars.size())];
        lengths.insert(lengths.end(), {2, 2, 4});
        std::vector<std::pair<int, int>> notes;
        for (const int length : lengths) {
            const double done = double(notes.size()) / double(lengths.size() - 1);
            const double height = std::lerp(from, to, done) + 4 * arch * done * (1 - done) + random.uniform(-0.2, 0.2);
            notes.emplace_back(keys[std::size_t(std::lround(std::clamp(height, 0.0, 1.0) * double(keys.size() - 1)))],
                               length);
        }
        return notes;
    };
    const auto answer = phrase(1.2, -0.2, 0);
    std::vector<Note> notes;
    double time = 0;
    for (const auto& each : {phrase(random.uniform(), 0.5, 0.5), answer, phrase(0.5, 1, -0.6), answer}) {
        for (const auto& [key, length] : each) {
            notes.push_back({time, time + length * eighth, Pitch::fromKey(key), hand});
            time += length * eighth;
        }
        notes.back().offset -= random.chance(0.3) ? 2 * eighth : 0;
    }
    return notes;
}

} // namespace

TEST_CASE("a narrow tune keeps one position, under the strong fingers", "[training]")
{
    constexpr std::array whiteKeys{48, 50, 52, 53, 55, 57, 59, 60, 62, 64, 65, 67, 69, 71, 72, 74, 76, 77};
    constexpr int tunes = 400;
    Random random(7);
    int taught = 0;
    for (int tune = 0; tune < tunes; ++tune) {
        const Hand hand = bothHands[random.below(2)];
        const auto keys =
            std::span(whiteKeys).subspan(random.below(7) + (hand == Hand::Right ? 7 : 0), 3 + random.below(2));
        const Piece piece{.notes = firstLesson(keys, hand, random)};
        const Fingering fingering = suggest(model("crf"), piece, {}, HandSize(tune % 2 == 0 ? 14 : 7));
        bool right = true;
        for (std::size_t n = 0; n < fingering.size(); ++n) {
            const auto place = std::ranges::find(keys, piece.notes[n].key()) - keys.begin();
            right = right &&
                    numberOf(fingering[n].finger()) == (hand == Hand::Right ? place + 1 : std::ssize(keys) - place);
        }
        taught += right ? 1 : 0;
    }
    CHECK(taught >= 0.98 * tunes);
}

TEST_CASE("a narrow tune keeps its position through a repeat")
{
    CHECK(fingersOf(suggest(readScore(pianoXml("[: E4 D4 C4 D4 | E4 E4 E4*2 :] | D4 D4 E4 D4 | C4*4")))) ==
          "3 2 1 2 3 3 3 2 2 3 2 1");
}

TEST_CASE("a pin moves the whole position of a narrow tune")
{
    CHECK(fingersOf(suggest(readScore(pianoXml("E4:4 D4 C4 D4 | E4 E4 E4*2 | D4 D4 E4 D4 | C4*4")))) ==
          "4 3 2 3 4 4 4 3 3 4 3 2");
}
