#include "core/analysis/playability.h"
#include "core/hands/hand_separator.h"
#include "core/live/live_fingering.h"
#include "core/models/alternatives.h"
#include "core/teaching/essentials.h"
#include "core/training/drills.h"
#include "tests/support/catch.h"
#include "tests/support/pieces.h"

using namespace pollex;
using namespace pollex::test;

TEST_CASE("scales have the fingers that the books give")
{
    CHECK(fingersOf(suggest(rightHand("C4 D4 E4 F4 G4 A4 B4 C5"))) == "1 2 3 1 2 3 4 5");
    CHECK(fingersOf(suggest(oneHand(Hand::Left, "G2 A2 B2 C3 D3 E3 F#3 G3"))) == "5 4 3 2 1 3 2 1");
    CHECK(fingersOf(suggest(rightHand("F4 G4 A4 Bb4 C5 D5 E5 F5"))) == "1 2 3 4 1 2 3 4");
    CHECK(fingersOf(suggest(rightHand("C4 E4 G4 C5 E5 G5 C6"))) == "1 2 3 1 2 3 5");
}

TEST_CASE("all scales and arpeggios are conventional, in any octave and at any ordinary tempo", "[training]")
{
    std::size_t wrong = 0;
    std::string examples;
    for (int kind = 0; kind < 4; ++kind)
        for (const Hand hand : bothHands)
            for (int key = 24; key <= 96; ++key)
                for (int octaves = 1; octaves <= 4 && key + 12 * octaves <= 108; ++octaves)
                    for (int course = 0; course < 3; ++course) {
                        const double pace = std::array{
                            0.08, 0.125, 0.2, 0.33, 0.5, 0.75, 1.0}[std::size_t(key + octaves + 2 * course) % 7];
                        const FingeredPiece drill =
                            play({Drill::Kind(kind), hand, key, octaves, Drill::Course(course), pace});
                        const Fingering found = suggest(model("crf"), drill.piece);
                        if (found != drill.fingering && ++wrong < 10)
                            examples += outline(drill) + fingersOf(found) + '\n';
                    }
    INFO(examples);
    CHECK(wrong == 0);
}

TEST_CASE("a pinned thumb moves the crossing in a scale")
{
    CHECK(fingersOf(suggest(rightHand("C4 D4 E4 F4 G4:1 A4 B4 C5"))) == "1 2 3 4 1 2 3 4");
}

TEST_CASE("a correction carries over to the repeats of its figure")
{
    const Fingering working = suggest(rightHand("E4:2 G4:4 F4:3 E4:2 r r r r E4 G4 F4 E4 r r r r E4 G4 F4 E4"));
    CHECK(fingersOf(working) == "2 4 3 2 2 4 3 2 2 4 3 2");
}

TEST_CASE("the fingers of an accompaniment's first figure hold for those that follow it")
{
    CHECK(fingersOf(suggest(rightHand("G#3:1 C#4:2 E4:4 G#3 C#4 E4 G#3 C#4 E4 G#3 C#4 E4"))) ==
          "1 2 4 1 2 4 1 2 4 1 2 4");
    CHECK(fingersOf(suggest(rightHand("G#3:1 C#4:3 E4:5 G#3 C#4 E4 G#3 C#4 E4 G#3 C#4 E4"))) ==
          "1 3 5 1 3 5 1 3 5 1 3 5");
}

TEST_CASE("nothing is unplayable where a playable fingering exists")
{
    // A hand plays at random, within the rules; the model must then find some lawful fingering of those notes.
    Random random(GENERATE(range(0U, 30U)));
    Score score;
    for (int step = 0; step < 60; ++step) {
        const double onset = 0.25 * std::floor(step * 0.6);
        const Finger finger = allFingers[random.below(5)];
        score.piece.notes.push_back({onset, onset + 0.25 * random.between(1, 5),
                                     Pitch::fromKey(58 + 2 * numberOf(finger) + random.between(-1, 1))});
        score.fingering.emplace_back(Hand::Right, finger);
        const auto sameKey = [&](const Note& note) {
            return note.key() == score.piece.notes.back().key() && note.offset > onset;
        };
        if (std::ranges::count_if(score.piece.notes, sameKey) > 1 ||
            !checkPlayability(score.piece.notes, score.fingering).empty()) {
            score.piece.notes.pop_back();
            score.fingering.pop_back();
        }
    }
    for (Touch& touch : score.fingering)
        touch = random.chance(0.15) ? touch : Touch();
    CHECK(checkPlayability(score.piece.notes, suggest(score)).empty());
}

TEST_CASE("notes that cannot be played get the least bad fingers and are flagged")
{
    const Score wide = rightHand("C4+C6");
    CHECK(fingersOf(suggest(wide)) == "1 5");
    CHECK(checkPlayability(wide.piece.notes, suggest(wide)).at(0).fault == Fault::WideChord);
    const Score held = rightHand("C4*9 D4*9 E4*9 F4*9 G4*9 A4");
    CHECK(checkPlayability(held.piece.notes, suggest(held)).size() == 1);
}

TEST_CASE("an octave that cannot be held is still struck with fingers that span it")
{
    Score score = rightHand("F5+F6 Eb5+Bb5+Eb6");
    score.piece.notes[0].offset = score.piece.notes[1].offset = score.piece.end();
    for (const Finding& finding : checkPlayability(score.piece.notes, suggest(score)))
        CHECK(finding.fault != Fault::WideChord);
}

TEST_CASE("a substitution frees the finger that struck")
{
    const Score score = rightHand("C4:2_1*4 D4:2 E4:3");
    CHECK(checkPlayability(score.piece.notes, score.fingering).empty());
    CHECK(fingersOf(suggest(rightHand("C4:4_1*5 D4+E4+F4+G4"))) == "4-1 2 3 4 5");
}

TEST_CASE("alternatives are distinct, best first, and keep the pins")
{
    const Score score = rightHand("C4 E4 D4 F4:3 E4 G4 C5 B4");
    const auto found = findAlternatives(*model(GENERATE("crf", "hmm2", "chord")), score.piece.notes, score.fingering,
                                        {Hand::Right, {1, 6}, 5});
    REQUIRE(found.size() == 5);
    CHECK(found[0].shortfall == 0);
    CHECK(std::ranges::is_sorted(found, {}, &Alternative::shortfall));
    for (const Alternative& alternative : found) {
        CHECK(std::ranges::count(found, alternative.fingers, &Alternative::fingers) == 1);
        CHECK(alternative.fingers[2] == Finger::Middle);
    }
}

TEST_CASE("the essential fingers of a scale are its start and its crossing")
{
    const Score score = rightHand("C4:1 D4:2 E4:3 F4:1 G4:2 A4:3 B4:4 C5:5");
    CHECK(fingersOf(essentialFingers(Suggester(model("crf"), score.piece.notes), score.piece.notes, score.fingering)) ==
          "1 - - 1 - - - -");
}

TEST_CASE("the separator finds the hands, and leaves those that are set")
{
    const Score score = bothHandsOf("C5*2 r E5 G5 B4*2 r C5 D5", "C4 G4 E4 G4 D4 G4 F4 G4");
    const HandSeparator separator = HandSeparator::bundled();
    std::vector<Note> notes = score.piece.notes;
    for (Note& note : notes)
        note.hand = Hand::Right;
    separator.separate(notes);
    CHECK(notes == score.piece.notes);

    notes[0].hand = Hand::Left;
    notes[0].handFixed = true;
    Fingering pins(notes.size());
    pins[1] = Touch(Hand::Right, Finger::Thumb);
    separator.separate(notes, pins);
    CHECK(notes[0].hand == Hand::Left);
    CHECK(notes[1].hand == Hand::Right);
}

TEST_CASE("a lone scale from middle C stays in one hand")
{
    const auto form = GENERATE(HandSeparator::Form::Whole, HandSeparator::Form::Streaming);
    const Score score = rightHand("C4 D4 E4 F4 G4 A4 B4 C5 B4 A4 G4 F4 E4 D4 C4");
    std::vector<Note> notes = score.piece.notes;
    HandSeparator::bundled().separate(notes, {}, form);
    CHECK(notes == score.piece.notes);
}

TEST_CASE("the streaming separator knows nothing of what comes after 100 ms")
{
    Random random(5);
    std::vector<Note> whole;
    for (double onset = 0; whole.size() < 120; onset += random.uniform(0, 0.12))
        whole.push_back({onset, onset + random.uniform(0.05, 1), Pitch::fromKey(random.between(50, 72))});
    const HandSeparator separator = HandSeparator::bundled();
    separator.separate(whole, {}, HandSeparator::Form::Streaming);
    for (std::size_t n = 0; n < whole.size(); ++n) {
        const double now = whole[n].onset + 0.1;
        std::vector<Note> heard;
        for (const Note& note : whole)
            if (note.onset <= now)
                heard.push_back({note.onset, std::min(note.offset, now), note.pitch});
        separator.separate(heard, {}, HandSeparator::Form::Streaming);
        REQUIRE(heard[n].hand == whole[n].hand);
    }
}

TEST_CASE("live fingers come with each key and settle as more is played")
{
    LiveFingering live(model("crf"), nullptr, {HandRule::Kind::Split, 55}, {});
    Take take;
    for (const Note& note : rightHand("C4 D4 E4 F4 G4 A4 B4 C5 r r C3").piece.notes) {
        take.receive({note.onset, 0x90, std::uint8_t(note.key()), 64});
        live.update(take);
        REQUIRE(countMarked(live.fingering()) == take.piece().notes.size());
        take.receive({note.offset, 0x80, std::uint8_t(note.key()), 0});
    }
    CHECK(fingersOf(live.fingering()).starts_with("1 2 3 1 2 3 4 5"));
    CHECK(live.fingering().back().hand() == Hand::Left);
}
