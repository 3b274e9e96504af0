#include "core/formats/musicxml/musicxml.h"
#include "core/live/practice_cursor.h"
#include "core/live/take_result.h"
#include "core/music/chords.h"
#include "core/support/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/learners.h"
#include "tests/support/scores.h"

#include <atomic>
#include <numeric>

using namespace pollex;
using namespace pollex::test;

namespace {

Piece studyInG()
{
    return readMusicXml(
               pianoXml("G4 A4 B4 F#4 & G3*4 | G4 B4 D5 C5 & B2*4 | B4 A4 F#4 D4 & D3*4 | E4 F#4 G4 B4 & C3*4 | "
                        "A4 C5 E5 C5 & A2*4 | D5 F#5 E5 A4 & D3*4 | B4 G4 F#4 A4 & D3*2 D2*2 | G4*4 & G2*4"))
        .piece;
}

std::vector<Trip> tripsOf(const Piece& piece, const Learner& learner, int takes, Random& random)
{
    std::vector<std::vector<Attempt>> attempts(static_cast<std::size_t>(takes));
    std::ranges::generate(attempts, [&] { return attemptsIn(piece, practise(piece, learner, random).notes); });
    return findTrips(piece, Fingering(piece.notes.size()), attempts);
}

/// Strikes keys half a second apart. A 0 is a stop.
void strikeKeys(PracticeCursor& cursor, double& time, const std::vector<int>& keys)
{
    for (const int key : keys)
        if (time += key == 0 ? 5 : 0.5; key != 0)
            cursor.press(time, key);
}

} // namespace

TEST_CASE("a shifted keyboard or hand is followed and named")
{
    const auto [shift, told] =
        GENERATE(table<PerHand<int>, std::string>({{{12, 12}, "Your keyboard seems to be an octave up."},
                                                   {{-2, -2}, "Your keyboard seems to be a tone down."},
                                                   {{0, -12}, "Your left hand seems to be an octave too low."},
                                                   {{0, 0}, ""}}));
    const Piece piece = studyInG();
    Random random(1);
    const Learner learner{.shift = shift};
    const Practice practice = practise(piece, learner, random);
    PracticeCursor cursor(piece, GENERATE(PracticeCursor::Manner::Following, PracticeCursor::Manner::Waiting));
    for (const Note& note : practice.notes)
        cursor.press(note.onset, note.key());
    CHECK(describe(cursor.shift()) == told);
    CHECK(cursor.place() == piece.notes.back().onset);
    CHECK(follow(piece, learner, practice).inRightBar > 0.9);
}

TEST_CASE("after a stop, the passage at hand wins over its twins")
{
    const std::string twin = "C4 E4 G4 E4 | D4 F4 A4 F4 | ";
    std::string middle;
    for (int bar = 0; bar < 5; ++bar)
        middle += "B4 C5 D5 B4 | E5 D5 C5 A4 | ";
    const Piece piece = readMusicXml(pianoXml(twin + middle + twin + "C4*4")).piece;
    PracticeCursor cursor(piece, GENERATE(PracticeCursor::Manner::Following, PracticeCursor::Manner::Waiting));
    double time = 0;
    for (std::size_t n = 0; n < piece.notes.size(); ++n) {
        strikeKeys(cursor, time,
                   n == 48 || n == 20 ? std::vector{0, piece.notes[n].key()} : std::vector{piece.notes[n].key()});
        CHECK((cursor.place() == piece.notes[n].onset && !cursor.isUnsure()));
    }
}

TEST_CASE("waiting shows the key that a chord lacks, and lets go after three further keys")
{
    const Piece piece = studyInG();
    PracticeCursor cursor(piece, PracticeCursor::Manner::Waiting);
    double time = 0;
    strikeKeys(cursor, time, {67});
    REQUIRE(cursor.missing().size() == 1);
    CHECK(piece.notes[cursor.missing()[0]].key() == 55);
    strikeKeys(cursor, time, {69, 71});
    CHECK_FALSE(cursor.place());
    CHECK(cursor.keysDown().size() == 3);
    strikeKeys(cursor, time, {66});
    CHECK(barAt(piece.bars, piece.notes[cursor.awaited()[0]].onset) == 1);
}

TEST_CASE("a loop counts its clean rounds")
{
    const Piece piece = studyInG();
    PracticeCursor cursor(piece, PracticeCursor::Manner::Following, {true, false},
                          TimeSpan{piece.bars[1].start, piece.bars[2].start});
    double time = 0;
    strikeKeys(cursor, time, {67, 71, 74, 72, 67, 71, 74, 72});
    CHECK(cursor.cleanRounds() == 2);
    strikeKeys(cursor, time, {67, 70, 74, 72});
    CHECK(cursor.cleanRounds() == 0);
    strikeKeys(cursor, time, {67, 71, 74, 72});
    CHECK(std::pair(cursor.rounds(), cursor.cleanRounds()) == std::pair(4, 1));
}

TEST_CASE("a forgotten sharp rings its own notes, and is one finding after one take")
{
    const Piece piece = studyInG();
    Random random(1);
    const std::vector<Trip> trips = tripsOf(piece, {.forgetsSharps = true}, 1, random);
    CHECK(trips.size() == 5);
    CHECK(std::ranges::all_of(trips, [&](const Trip& trip) { return piece.notes[trip.note].key() % 12 == 6; }));
    REQUIRE(findingsAmong(trips).size() == 1);
    CHECK(explain(trips[0]) == "F♯ is played as F throughout.");
}

TEST_CASE("each round of a loop is a try, and slips that fall evenly never recur")
{
    const Piece piece = studyInG();
    Random random(1);
    const std::vector<Trip> looped =
        tripsOf(piece, {.barsAgain = 1, .times = 3, .planted = {{12, Trouble::Neighbour}}}, 1, random);
    REQUIRE(looped.size() == 1);
    CHECK_THAT(explain(looped[0]), containing("A wrong key in 4 of 4 tries"));
    CHECK(std::ranges::count_if(tripsOf(piece, {.wrongKeys = 0.04, .stops = 0.02}, 120, random), &Trip::recurring) ==
          0);
}

TEST_CASE("a take's result counts its keys and tells its tempo")
{
    const Piece piece = studyInG();
    Random random(1);
    const Learner learner{.pace = 2, .unevenness = 0, .planted = {{7, Trouble::Third}, {12, Trouble::LeftOut}}};
    const std::vector<Attempt> take = attemptsIn(piece, practise(piece, learner, random).notes);
    const TakeResult result = resultOf(take, {0, piece.notes.size()}).value();
    CHECK(std::tuple(result.right, result.wrong, result.missed) == std::tuple(int(piece.notes.size()) - 2, 1, 1));
    CHECK(result.speed == Approx(0.5).margin(0.02));
    CHECK(resultOf(take, {20, 30}).value().accuracy() == 1);
    CHECK_FALSE(resultOf({}, {0, 10}));
}

TEST_CASE("learners of every habit are followed through unseen pieces", "[accuracy-data]")
{
    const std::vector<Piece> pieces = easyPieces();
    const std::vector<Learner> learners = allLearners();
    std::vector<Followed> results(learners.size());
    forEachInParallel(learners.size(), [&](std::size_t n) {
        Random random(n);
        for (const Piece& piece : pieces) {
            const auto [share, keys] = follow(piece, learners[n], practise(piece, learners[n], random));
            results[n].inRightBar += share / double(pieces.size());
            results[n].keysToFind.insert(results[n].keysToFind.end(), keys.begin(), keys.end());
        }
    });
    double mean = 0;
    for (std::size_t n = 0; auto& [share, keys] : results) {
        CAPTURE(learners[n].name, pieces.size());
        std::ranges::sort(keys);
        CHECK(share >= 0.85);
        CHECK((keys.empty() ? 0 : keys[keys.size() / 2]) <= 3);
        mean += share / double(learners.size());
        ++n;
    }
    CHECK(mean >= 0.95);
}

TEST_CASE("faultless practice gets next to no marks", "[accuracy-data]")
{
    const std::vector<Piece> pieces = easyPieces();
    std::vector<Learner> learners = allLearners();
    std::erase_if(learners, [](const Learner& each) {
        return each.forgetsSharps || each.wrongKeys + each.leftOut + each.stutters + each.stops + each.noodling > 0 ||
               each.unevenness > 0.2;
    });
    std::atomic<std::size_t> keys = 0;
    std::atomic<std::size_t> marks = 0;
    forEachInParallel(pieces.size(), [&](std::size_t n) {
        Random random(n);
        for (const Learner& learner : learners) {
            const std::vector<Note> notes = practise(pieces[n], learner, random).notes;
            keys += notes.size();
            marks += findTrips(pieces[n], Fingering(pieces[n].notes.size()), std::array{attemptsIn(pieces[n], notes)})
                         .size();
        }
    });
    CAPTURE(marks, keys);
    CHECK(2000 * marks <= keys);
}

TEST_CASE("each kind of trip is found among learners who go back, and few marks are false", "[accuracy-data]")
{
    const std::vector<Piece> pieces = easyPieces();
    std::array<std::atomic<int>, troubles> found{};
    std::atomic<int> invented = 0;
    forEachInParallel(pieces.size(), [&](std::size_t n) {
        const Piece& piece = pieces[n];
        Random random(n);
        std::vector<IndexRange> chords = findChords(piece.notes);
        std::erase_if(chords,
                      [&](IndexRange chord) { return barAt(piece.bars, piece.notes[chord.first].onset) >= 23; });
        // Breaking off at the start of a bar cannot be told from a loop.
        const auto suits = [&](std::size_t at, Trouble trouble) {
            const auto barOfChord = [&](std::size_t chord) {
                return barAt(piece.bars, piece.notes[chords[chord].first].onset);
            };
            return !piece.notes[chords[at].first].marks.hasAny({NoteMark::Grace, NoteMark::Rolled, NoteMark::Trill}) &&
                   (trouble != Trouble::BreakingOff || barOfChord(at) == barOfChord(at - 2));
        };
        Learner learner{.wrongKeys = 0.004,
                        .beatsAgain = 0.01,
                        .barsAgain = 0.12,
                        .barsBack = random.between(1, 2),
                        .breath = random.uniform(0, 1)};
        std::array<IndexRange, troubles> places;
        for (std::size_t part = 0; part < troubles; ++part) {
            const std::size_t kind = (part + n) % troubles;
            std::size_t at = 3 + part * (chords.size() - 6) / troubles + random.below(2);
            for (int tries = 0; tries < 3 && !suits(at, Trouble(kind)); ++tries)
                ++at;
            places[kind] = chords[at];
            learner.planted.emplace_back(chords[at].first, Trouble(kind));
        }
        for (const Trip& trip : tripsOf(piece, learner, 4, random)) {
            const auto* place =
                std::ranges::find_if(places, [&](IndexRange chord) { return chord.contains(trip.note); });
            if (trip.recurring)
                ++(place == places.end() ? invented : found[std::size_t(place - places.begin())]);
        }
    });
    const std::vector<int> byKind(found.begin(), found.end());
    const int all = std::accumulate(byKind.begin(), byKind.end(), 0);
    CAPTURE(pieces.size(), byKind, invented);
    CHECK(all >= 0.9 * double(troubles * pieces.size()));
    CHECK(20 * invented <= all + invented);
}
