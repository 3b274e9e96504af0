#include "tests/support/method_book.h"

#include "core/models/suggester.h"
#include "core/music/keyboard.h"
#include "tests/support/pieces.h"

#include <fmt/format.h>

#include <sstream>

namespace pollex::test {
namespace {

struct Lesson {
    std::string kind;
    std::string notes; ///< As `oneHand` reads them.
    /// For each hand, a digit for each note, or several in brackets where books differ; empty if it is not for that
    /// hand.
    std::string right;
    std::string left;
    std::vector<int> shifts{-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6};
};

/// From the places of a five-finger position, with a dash for a longer note.
Lesson tune(const std::string& places, const std::string& keys = "C4 D4 E4 F4 G4")
{
    Lesson lesson{"five-finger tunes"};
    for (std::size_t at = 0; at < places.size(); ++at) {
        if (places[at] == '-') {
            lesson.notes += "r ";
            continue;
        }
        const std::size_t length = std::min(places.find_first_not_of('-', at + 1), places.size()) - at;
        const int place = places[at] - '1';
        std::istringstream names(keys);
        std::string name;
        for (int skip = 0; skip <= place; ++skip)
            names >> name;
        lesson.notes += fmt::format("{}*{} ", name, length);
        lesson.right += char('1' + place);
        lesson.left += char('5' - place);
    }
    lesson.notes.pop_back();
    return lesson;
}

std::vector<Lesson> lessons()
{
    const std::string minor = "C4 D4 Eb4 F4 G4";
    return {
        tune("3345543211233-22-3345543211232-11-"), // Beethoven's Ode to Joy
        tune("3212333-222-355-3212333322321---"),   // Mary Had a Little Lamb
        tune("533-422-1234555-533-422-13553---"),   // Lightly Row
        tune("333-333-35123---44444333322-32-5-"),  // Jingle Bells
        tune("1345---1345---1345-3-1-3-2---"),      // When the Saints
        tune("3-321-1-2-24321-5-543-3-21231---"),   // Go Tell Aunt Rhody
        tune("5-4-3---2342-1---3-4-5-5-2-3-4-4-"),  // Summ, summ, summ
        tune("1-5-4323-1-2-3-4-5---4-3-2-1---", minor),
        {"repeated notes",
         "C4 C4 G4 G4 A4 A4 G4*2 r F4 F4 E4 E4 D4 D4 C4*2",
         "114455[34]4433221",
         "552211[12][23][23][34][34]445",
         {-5, -3, 0, 2, 4, 5}},
        {"triads", "C4+E4+G4 E4+G4+C5 G4+C5+E5 C5+E5+G5", "135125135135", "531531521531"},
        {"triads", "G4+C5+Eb5 r Eb4+G4+C5 r C4+Eb4+G4 r G3+C4+Eb4", "135125135135", "521531531521"},
        {"broken triads", "C4 E4 G4 E4 G4 C5 G4 C5 E5 C5*3", "135125135[1-5]", "531531521[1-5]"},
        {"broken triads", "C4 Eb4 G4 C5 Eb4 G4 C5 Eb5 G4 C5 Eb5 G5", "123512[34]512[34]5", "54215[34]215321"},
        {"seventh chords", "G3+B3+D4+F4 B3+D4+F4+G4 D4+F4+G4+B4 F4+G4+B4+D5", "12[34]5124512351245",
         "5[34]215[34]2153215421"},
        {"cadences", "C4+E4+G4 C4+F4+A4 C4+E4+G4 B3+F4+G4 C4+E4+G4*2", "135135135145135", "531521531521531"},
        {"cadences", "E4+G4+C5 F4+A4+C5 E4+G4+C5 D4+G4+B4 E4+G4+C5*2", "125135125135125", "531531531521531"},
        {"Alberti basses", "C4 G4 E4 G4 C4 G4 E4 G4 C4 A4 F4 A4 C4 G4 E4 G4 B3 G4 D4 G4 C4 G4 E4 G4", "",
         "51315131512151315131[45]1[23]1"},
        {"waltz basses", "C4 E4+G4 E4+G4 B3 F4+G4 F4+G4 B3 F4+G4 F4+G4 C4 Eb4+G4 Eb4+G4", "", "53131521215212153131"},
        {"chromatic scales", "E4 F4 F#4 G4 G#4 A4 Bb4 B4 C5 C#5 D5 Eb5 E5", "1231313123131", "2131313213131", {0}},
        {"chromatic scales",
         "D5 C#5 C5 B4 Bb4 A4 G#4 G4 F#4 F4 E4 Eb4 D4 C#4 D4*2",
         "132131313213131",
         "131231313123131",
         {0, 12}},
        {"chromatic scales",
         "F#4 G4 G#4 A4 Bb4 B4 C5 C#5 D5 C#5 C5 B4 Bb4 A4 G#4 G4*2",
         "[23]131312313213131",
         "[34][13][23]1321313123131",
         {0, 12}},
        {"melodic minor scales",
         "A3 B3 C4 D4 E4 F#4 G#4 A4*2 r G4 F4 E4 D4 C4 B3 A3*2",
         "123123454321321",
         "543213212312345",
         {0, 3, 5, 7, 10}},
        {"melodic minor scales",
         "F4 G4 Ab4 Bb4 C5 D5 E5 F5*2 r Eb5 Db5 C5 Bb4 Ab4 G4 F4*2",
         "123412343214321",
         "543213212312345",
         {0}},
        {"thirds", "C4+E4 D4+F4 E4+G4 D4+F4 C4+E4 E4+G4 C4+E4*2", "13243524133513", "53423142533153"},
        {"thirds",
         "C4+E4 D4+F4 E4+G4 F4+A4 G4+B4 A4+C5 B4+D5 C5+E5*2",
         "13243513241324[13][35]",
         "53423142314231[45][23]",
         {0}},
        {"thirds", "G4+B4 A4+C5 B4+D5 C5+E5 D5+F#5 E5+G5 F#5+A5 G5+B5*2", "13243513241324[13][35]", "", {-5, -3, 0, 2}},
        {"sixths", "E4+C5 F4+D5 G4+E5 F4+D5 E4+C5 D4+B4 E4+C5*2", "1[45][12][45][12]5[12][45]1[45]1[45]1[45]",
         "5[12][45][12][45]1[45][12][45][12]5[12][45][12]"},
        {"octaves", "C4+C5 E4+E5 G4+G5 F4+F5 D4+D5 B3+B4 C4+C5*2", "1[45]1[45]1[45]1[45]1[45]1[45]1[45]",
         "[45]1[45]1[45]1[45]1[45]1[45]1[45]1"},
        {"sequences",
         "C4 E4 F4 G4 A4 G4 F4 E4 D4 F4 G4 A4 B4 A4 G4 F4 E4 G4 A4 B4 C5 B4 A4 G4 F4 A4 B4 C5 D5 C5 B4 A4 G4",
         "123454321234543212345432123454321",
         "543212345432123454321234543212345",
         {0, 12}},
        {"sequences",
         "G5 E5 F5 D5 C5 F5 D5 E5 C5 B4 E5 C5 D5 B4 A4 D5 B4 C5 A4 G4",
         "53421534215342153421",
         "13245132451324513245",
         {0, -12}},
    };
}

bool matches(const Fingering& fingering, std::string_view wanted)
{
    for (const Touch& touch : fingering) {
        const std::string_view choices = wanted.substr(0, wanted.starts_with('[') ? wanted.find(']') + 1 : 1);
        if (choices.find(touch.label()) == std::string_view::npos && choices != "[1-5]")
            return false;
        wanted.remove_prefix(choices.size());
    }
    return wanted.empty();
}

} // namespace

std::map<std::string, LessonResult> takeLessons(const Model& model)
{
    std::map<std::string, LessonResult> results;
    for (const Lesson& lesson : lessons()) {
        for (const Hand hand : bothHands) {
            const std::string& wanted = hand == Hand::Right ? lesson.right : lesson.left;
            for (std::size_t round = 0; round < 2 * lesson.shifts.size() && !wanted.empty(); ++round) {
                Piece piece = oneHand(hand, lesson.notes).piece;
                const double slowness = round % 2 == 0 ? 1.2 : 2.6;
                for (Note& note : piece.notes)
                    note = {note.onset * slowness, note.offset * slowness,
                            Pitch::fromKey(note.key() + lesson.shifts[round / 2] - (hand == Hand::Left ? 12 : 0)),
                            hand};
                const Fingering fingering = pollex::suggest(model, piece);
                LessonResult& result = results[lesson.kind];
                ++result.all;
                if (matches(fingering, wanted))
                    ++result.right;
                else if (result.firstWrong.size() < 200)
                    result.firstWrong += fmt::format(" [{} from {}: {}]", nameOf(hand), piece.notes[0].pitch.name(),
                                                     fingersOf(fingering));
            }
        }
    }
    return results;
}

} // namespace pollex::test
