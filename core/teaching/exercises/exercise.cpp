#include "core/teaching/exercises/exercise.h"

#include "core/formats/musicxml/musicxml.h"
#include "core/formats/musicxml/plain_score.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"
#include "core/music/spelling.h"
#include "core/support/text.h"
#include "core/teaching/exercises/book_fingers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

constexpr auto minorNames = std::to_array<std::string_view>({"harmonic minor", "melodic minor", "natural minor"});
constexpr double exerciseTempo = 60; ///< So a second is a quarter note.
constexpr int exerciseBeats = 4;

bool isContrary(const Exercise& exercise)
{
    return exercise.contrary && exercise.hands.right && exercise.hands.left &&
           (exercise.kind == Exercise::Kind::Scale || exercise.kind == Exercise::Kind::Chromatic);
}

/// The key that a hand starts on, so that it stays around the middle of the keyboard.
int firstKeyOf(const Exercise& exercise, Hand hand)
{
    const bool isWide = exercise.octaves > 1 && exercise.kind < Exercise::Kind::Cadence;
    const int lowest = exercise.contrary ? 57 : !isWide ? 60 : exercise.octaves == 2 ? 55 : 48;
    const int key = lowest + (exercise.key.tonic.key() - lowest + 60) % interval::octave;
    return hand == Hand::Left && !exercise.contrary ? key - interval::octave : key;
}

Pitch pitchOf(const BookNote& note, const Exercise& exercise, Hand hand)
{
    const int key = firstKeyOf(exercise, hand) + note.semitones;
    const auto letter = static_cast<char>('A' + (exercise.key.tonic.letter() - 'A' + note.degree + 70) % 7);
    // A chromatic scale is easier to read without signs on white keys.
    const int most = exercise.kind == Exercise::Kind::Chromatic ? int(isBlack(key)) : 2;
    for (int alteration = -most; alteration <= most; ++alteration)
        if (const auto pitch = Pitch::spelled(letter, alteration, (key - alteration) / interval::octave - 1);
            pitch && pitch->key() == key)
            return *pitch;
    return Pitch::fromKey(key);
}

/// Returns where its last bar ends.
double addExercise(FingeredPiece& music, const Exercise& exercise, double start)
{
    constexpr std::array lengths{0.5, 0.5, 1.0 / 3, 1.0 / 3, 2.0, 1.0};
    const double length = lengths[static_cast<std::size_t>(exercise.kind)];
    double end = start;
    for (const Hand hand : bothHands) {
        const auto chords = bookNotesOf(exercise, hand);
        const double last = start + length * double(chords.size() - 1);
        end = exerciseBeats * (std::floor(last / exerciseBeats + 1e-6) + 1);
        for (std::size_t n = 0; n < chords.size() && exercise.hands[hand]; ++n) {
            const double onset = start + length * double(n);
            for (const BookNote& note : chords[n]) {
                music.piece.notes.push_back(
                    {onset, n + 1 < chords.size() ? onset + length : end, pitchOf(note, exercise, hand), hand});
                music.fingering.emplace_back(hand, allFingers[std::size_t(note.finger - 1)]);
            }
        }
    }
    music.piece.keys.push_back({start, exercise.key.sharps(), exercise.key.minor.has_value()});
    return end;
}

} // namespace

ExerciseKey ExerciseKey::parse(std::string_view text)
{
    text = trim(text);
    const std::size_t gap = std::min(text.find(' '), text.size());
    const std::optional<Pitch> tonic =
        gap > 0 && text[0] > '9' ? Pitch::parse(std::string(text.substr(0, gap)) + '4') : std::nullopt;
    const std::string mode = lowerCase(std::string(trim(text.substr(gap))));
    const auto* form = std::ranges::find(minorNames, mode == "minor" ? minorNames[0] : mode);
    if (!tonic || (form == minorNames.end() && mode != "major" && !mode.empty()))
        throw Error(fmt::format("{} is not a key such as “Eb major”, “F# minor” or “A melodic minor”", quote(text)));
    const ExerciseKey key{*tonic, form == minorNames.end() ? std::nullopt
                                                           : std::optional(MinorForm(form - minorNames.begin()))};
    if (std::abs(key.sharps()) > 7)
        throw Error(fmt::format("{} would need more than seven sharps or flats", quote(text)));
    return key;
}

int ExerciseKey::sharps() const
{
    return fifthsOf(tonic) - (minor ? 3 : 0);
}

std::string Exercise::name() const
{
    constexpr std::array kinds{"scale", "", "arpeggio", "broken chord", "cadence", "five-finger pattern"};
    const std::string tonic = key.tonic.letter() + std::string(key.tonic.alteration() > 0   ? "♯"
                                                               : key.tonic.alteration() < 0 ? "♭"
                                                                                            : "");
    const std::string_view mode = !key.minor            ? "major"
                                  : kind == Kind::Scale ? minorNames[std::size_t(*key.minor)]
                                                        : "minor";
    return (kind == Kind::Chromatic ? "Chromatic scale on " + tonic
                                    : fmt::format("{} {} {}", tonic, mode, kinds[std::size_t(kind)])) +
           (isContrary(*this) ? ", contrary motion" : "");
}

Score writeExercises(std::span<const Exercise> exercises)
{
    if (exercises.empty())
        throw Error("choose at least one kind of exercise and one key");
    FingeredPiece music{
        {.title = exercises.size() == 1 ? exercises[0].name() : "Exercises", .tempi = {{0, exerciseTempo}}}};
    std::vector<Comment> headings;
    double time = 0;
    for (Exercise exercise : exercises) {
        exercise.contrary = isContrary(exercise);
        if (const int most = Exercise::mostOctaves - (exercise.contrary ? 1 : 0);
            exercise.octaves < 1 || exercise.octaves > most)
            throw Error(fmt::format("there is room for 1 to {} octaves{}", most,
                                    exercise.contrary ? " in contrary motion" : ""));
        if (exercises.size() > 1)
            headings.push_back({{time, time}, {}, exercise.name()});
        time = addExercise(music, exercise, time);
    }
    for (int bar = 0; bar * exerciseBeats < time; ++bar)
        music.piece.bars.push_back({double(bar * exerciseBeats), std::to_string(bar + 1), exerciseBeats});
    sortByOnset(music);
    Score score = readMusicXml(writePlainScore(music));
    score.comments = std::move(headings);
    return score;
}

} // namespace pollex
