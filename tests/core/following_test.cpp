#include "core/formats/formats.h"
#include "core/formats/musicxml/musicxml.h"
#include "core/live/beat.h"
#include "core/live/score_follower.h"
#include "core/live/trips.h"
#include "core/music/chords.h"
#include "core/rhythm/transcription.h"
#include "core/support/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/data.h"
#include "tests/support/performances.h"
#include "tests/support/pieces.h"
#include "tests/support/scores.h"

#include <numeric>

using namespace pollex;
using namespace pollex::test;

namespace {

/// The bar of each key, struck half a second apart. A 0 is a pause.
std::string barsOfKeys(const Piece& piece, const std::vector<int>& keys)
{
    ScoreFollower follower(piece);
    std::string bars;
    for (double time = 0; const int key : keys) {
        time += key == 0 ? 3 : 0.5;
        bars += key == 0 ? " " : std::to_string(barOf(follower.press(time, key).value(), piece));
    }
    return bars;
}

/// Runs `measure` on each score of `playing` with its performance, on all cores.
template <typename Result>
std::vector<Result> onConcerts(const std::function<Result(const Piece&, const Performance&, Random&)>& measure)
{
    std::vector<std::filesystem::path> scores = dataFiles("playing");
    std::erase_if(scores, [](const std::filesystem::path& file) { return file.extension() != ".mxl"; });
    std::vector<Result> results(scores.size());
    forEachInParallel(scores.size(), [&](std::size_t place) {
        Random random(place);
        results[place] =
            measure(loadScore(scores[place]).piece,
                    readPerformance(std::filesystem::path(scores[place]).replace_extension(".tsv")), random);
    });
    return results;
}

template <std::size_t Count>
std::array<double, Count> sumOf(const std::vector<std::array<double, Count>>& rows)
{
    std::array<double, Count> sum{};
    for (const auto& row : rows)
        std::ranges::transform(sum, row, sum.begin(), std::plus());
    return sum;
}

} // namespace

TEST_CASE("the follower bears wrong, missed and extra keys, repeats taken or not, and a start anywhere")
{
    const Piece piece = readMusicXml(pianoXml("[: C4 D4 E4 F4 | G4 E4 D4 G3 :] | A4 C5 B4 D5 | C5 E5 F5 A5")).piece;
    CHECK(barsOfKeys(piece, {60, 62, 64, 65, 67, 64, 62, 55, 60, 62, 64, 65, 67, 64, 62, 55, 69}) ==
          "11112222111122223");
    CHECK(barsOfKeys(piece, {60, 62, 64, 65, 67, 64, 62, 55, 69, 72, 71, 74}) == "111122223333");
    CHECK(barsOfKeys(piece, {60, 62, 63, 65, 67, 62, 55, 69, 72}) == "111122233");
    CHECK(barsOfKeys(piece, {60, 62, 64, 30, 65, 67}) == "111012");
    CHECK(barsOfKeys(piece, {69, 72, 71, 74, 72, 76, 0, 69, 72, 71}) == "333344 333");
    CHECK_FALSE(ScoreFollower(Piece()).press(0, 60));
}

TEST_CASE("a repeat of the last bars draws nobody there")
{
    const Piece piece =
        readMusicXml(pianoXml("[: C4 D4 E4 F4 & C3*4 | G4 E4 D4 G3 :] | [: C4 Eb4 D4 F4 & C3*4 | G4 F4 D4 C4 :]"))
            .piece;
    Random random(1);
    const Performance played = perform(piece, {}, random);
    CHECK(shareInRightBar(piece, played, true) == 1);
    CHECK(barsOfKeys(piece, {48, 60, 62, 64, 65, 67, 64}) == "1111122");
}

TEST_CASE("every real score is followed through its own notes, with its repeats and without", "[accuracy-data]")
{
    for (const std::filesystem::path& file : dataFiles("musicxml-piano")) {
        CAPTURE(file);
        Random random(1);
        const Piece piece = loadScore(file).piece;
        Piece once = piece;
        once.order.clear();
        CHECK(shareInRightBar(piece, perform(piece, {}, random), false) > 0.97);
        CHECK(shareInRightBar(piece, perform(once, {}, random), false) > 0.93);
    }
}

TEST_CASE("a beginner, who is slow and uneven, stops, misses keys and plays one hand, is followed")
{
    Random random(GENERATE(1U, 2U, 3U));
    const Piece piece = loadScore(fixturePath("../../resources/samples/bach_invention.pollex")).piece;
    const Performance played = perform(piece, Player::beginner(random), random);
    CHECK(shareInRightBar(piece, played, false) > 0.93);
    CHECK(shareInRightBar(piece, played, true) > 0.97);
}

TEST_CASE("concert performances are followed, also when they are cut up as in practice", "[accuracy-data]")
{
    using Shares = std::array<double, 4>;
    const auto shares = onConcerts<Shares>([](const Piece& piece, const Performance& played, Random& random) {
        return Shares{shareInRightBar(piece, played, false), shareInRightBar(piece, played, true),
                      shareInRightBar(piece, cutUpAsInPractice(played), false),
                      shareInRightBar(piece, perform(piece, Player::beginner(random), random), false)};
    });
    const auto [live, whole, cut, beginner] = sumOf(shares);
    const auto pieces = double(shares.size());
    CHECK(live / pieces >= 0.985);
    CHECK(std::ranges::min(shares)[0] >= 0.93);
    CHECK(whole / pieces >= 0.993);
    CHECK(cut / pieces >= 0.95);
    CHECK(beginner / pieces >= 0.97);
}

TEST_CASE("the cursor that is shown stays with concert performances", "[accuracy-data]")
{
    using Shares = std::array<double, 3>;
    const auto shares = onConcerts<Shares>([](const Piece& piece, const Performance& played, Random& random) {
        return Shares{shareShownInRightBar(piece, played), shareShownInRightBar(piece, cutUpAsInPractice(played)),
                      shareShownInRightBar(piece, perform(piece, Player::beginner(random), random))};
    });
    const auto [live, cut, beginner] = sumOf(shares);
    const auto pieces = double(shares.size());
    CHECK(live / pieces >= 0.985);
    CHECK(std::ranges::min(shares)[0] >= 0.95);
    CHECK(cut / pieces >= 0.94);
    CHECK(beginner / pieces >= 0.97);
}

TEST_CASE("a recurring trip is told from a slip, with its cause and its trend")
{
    const Score scale =
        rightHand("C4:1 D4:2 E4:3 F4:1 G4:2 A4:3 B4:4 C5:5 B4:4 A4:3 G4:2 F4:1 E4:3 D4:2 C4:1 E4:2 G4:3 C5:5");
    Random random(1);
    std::vector<std::vector<Attempt>> takes;
    const auto play = [&](const std::vector<std::size_t>& fumbles, const std::vector<std::size_t>& hesitations) {
        takes.push_back(attemptsIn(
            scale.piece,
            perform(scale.piece, {.pace = 2, .fumbles = fumbles, .hesitations = hesitations}, random).notes));
        std::string text;
        for (const Trip& trip : findTrips(scale.piece, scale.fingering, takes))
            text += std::to_string(trip.note) + ": " + explain(trip) + '\n';
        return text;
    };
    CHECK(play({}, {}).empty());
    CHECK(play({16}, {3}) == "3: A hesitation in the latest take, which may be just a slip.\n16: A wrong key in the "
                             "latest take, which may be just a slip.\n");
    play({}, {3});
    CHECK(play({}, {3}) == "3: A hesitation in 3 of 4 tries, where the thumb is to pass under. Getting worse.\n");
    play({}, {});
    play({}, {});
    CHECK(play({}, {}) ==
          "3: A hesitation in 3 of 7 tries, where the thumb is to pass under. The last three were clean.\n");
}

TEST_CASE("planted trips are found and few are invented, and a concert has next to none", "[accuracy-data]")
{
    static constexpr std::size_t planted = 6;
    using Counts = std::array<double, 5>;
    const auto counts = onConcerts<Counts>([](const Piece& whole, const Performance& concert, Random& random) {
        const std::vector<Attempt> attempts = attemptsIn(whole, concert.notes);
        const std::vector<Trip> ofConcert = findTrips(whole, Fingering(whole.notes.size()), std::array{attempts});

        Piece piece{.notes = {whole.notes.begin(), whole.notes.begin() + 400}};
        const std::vector<IndexRange> chords = findChords(piece.notes);
        std::array<IndexRange, planted> places;
        for (std::size_t part = 0; part < planted; ++part)
            places[part] = chords[part * chords.size() / planted + 4 + random.below(chords.size() / planted - 8)];
        std::vector<std::vector<Attempt>> takes;
        for (std::size_t take = 0; take < 5; ++take) {
            Player pupil{.pace = 1.5, .unevenness = 0.15, .wrongKeys = 0.01, .stops = 0.005};
            for (std::size_t part = 0; part < planted; ++part)
                if ((part + take) % 5 != 0)
                    (part % 2 == 0 ? pupil.hesitations : pupil.fumbles).push_back(places[part].first);
            takes.push_back(attemptsIn(piece, perform(piece, pupil, random).notes));
        }
        Counts found{0, 0, double(attempts.size()), double(ofConcert.size()),
                     double(std::ranges::count_if(ofConcert, &Trip::recurring))};
        for (const Trip& trip : findTrips(piece, Fingering(piece.notes.size()), takes))
            if (trip.recurring)
                ++found[std::ranges::any_of(places, [&](IndexRange place) { return place.contains(trip.note); }) ? 0
                                                                                                                 : 1];
        return found;
    });
    const auto [found, invented, chords, marks, recurring] = sumOf(counts);
    CAPTURE(found, invented, chords, marks, recurring);
    CHECK(found / double(planted * counts.size()) >= 0.9);
    CHECK(invented / found < 0.08);
    CHECK(marks / chords < 0.005);
    CHECK(recurring / chords < 0.0005);
}

TEST_CASE("a take that was played to the metronome gets its bars, however late the click is heard")
{
    Random random(2);
    const Beat beat{90, 3};
    Piece take;
    for (int place = 0; place < 20; ++place) {
        const double onset = 0.02 + place * beat.seconds() + random.uniform(-0.02, 0.02);
        take.notes.push_back({onset, onset + 0.5, Pitch::fromKey(60 + place % 5)});
    }
    fitToBeat(take, beat, -5 * beat.seconds() - 0.06);
    CHECK(take.notes[0].onset == Approx(2 * beat.seconds()).margin(0.04));
    CHECK(take.bars.size() == 8);
    CHECK(take.bars[0].beats == 3);
    CHECK(keepsToABeat(take));
    CHECK(Beat::of({.bars = {{0, "1", 6, 8}}, .tempi = {{0, 90}}}, 0).perMinute == 60);
}
