#include "core/live/trips.h"

#include "core/music/chords.h"
#include "core/music/hand/fingered_hand.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <map>
#include <set>

namespace pollex {
namespace {

/// Of at least `failures` in `attempts`, where each fails with the chance `rate`.
double chanceOfAsMany(int failures, int attempts, double rate)
{
    double sum = 0;
    for (int count = failures; count <= attempts; ++count)
        sum += std::exp(std::lgamma(attempts + 1.0) - std::lgamma(count + 1.0) - std::lgamma(attempts - count + 1.0) +
                        count * std::log(rate) + (attempts - count) * std::log1p(-rate));
    return sum;
}

Trip::Trend trendOf(std::span<const Attempt> attempts)
{
    constexpr std::size_t cleanToMend = 3;
    constexpr double plainChange = 0.4;
    const auto rate = [](std::span<const Attempt> part) {
        return double(std::ranges::count_if(part, &Attempt::failed)) / double(part.size());
    };
    if (attempts.size() <= cleanToMend)
        return Trip::Trend::Steady;
    if (rate(attempts.last(cleanToMend)) == 0)
        return Trip::Trend::Mended;
    const double change = rate(attempts.last(attempts.size() / 2)) - rate(attempts.first(attempts.size() / 2));
    return change < -plainChange  ? Trip::Trend::Better
           : change > plainChange ? Trip::Trend::Worse
                                  : Trip::Trend::Steady;
}

/// By note. A player who trips at a chord may do so for any note of it.
std::vector<Move> movesOf(const Piece& piece, const Fingering& fingering, HandSize size)
{
    std::vector<Move> moves(piece.notes.size(), Move::InPosition);
    for (const Hand side : bothHands) {
        const FingeredHand hand(piece.notes, fingering, side, size);
        for (std::size_t stroke = 0; stroke < hand.size(); ++stroke)
            for (const std::size_t note : hand.notesOf(stroke))
                moves[note] = hand.startsAfresh(stroke) ? Move::InPosition : hand.moveTo(stroke);
    }
    return moves;
}

/// The note that most often got a wrong key or none, or else, in the hands that played, the one with the largest move.
std::size_t culpritOf(IndexRange chord, std::span<const Attempt> attempts, std::span<const Note> notes,
                      std::span<const Move> moves)
{
    const auto blame = [&](std::size_t note) {
        return std::tuple(
            std::ranges::count_if(
                attempts, [&](const Attempt& each) { return each.wrong + each.missed > 0 && each.note == note; }),
            std::ranges::any_of(attempts,
                                [&](const Attempt& each) { return notes[each.note].hand == notes[note].hand; }),
            moves[note]);
    };
    std::size_t culprit = chord.first;
    for (std::size_t note = chord.first; note < chord.last; ++note)
        culprit = blame(note) > blame(culprit) ? note : culprit;
    return culprit;
}

std::string_view causeOf(Move move)
{
    switch (move) {
    case Move::ThumbUnder:
        return ", where the thumb is to pass under";
    case Move::FingerOver:
        return ", where a finger is to cross over";
    case Move::Leap:
        return ", at a leap";
    case Move::Stretch:
        return ", at a stretch";
    case Move::Closing:
    case Move::ChangeOnKey:
    case Move::SameFinger:
        return ", where the hand is to move";
    case Move::InPosition:
        break;
    }
    return {};
}

Trip::Kind kindOf(const Attempt& attempt)
{
    using enum Trip::Kind;
    if (attempt.wrong > 0)
        return attempt.slip % interval::octave == 0 ? WrongOctave : WrongKey;
    return attempt.missed > 0 ? LeftOut : attempt.stuttered ? Stutter : attempt.brokeOff ? BreakingOff : Hesitation;
}

Trip::Kind commonestKind(std::span<const Attempt> attempts)
{
    std::map<Trip::Kind, int> counts;
    for (const Attempt& attempt : attempts)
        counts[kindOf(attempt)] += attempt.failed() ? 1 : 0;
    return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
}

struct History {
    std::vector<Attempt> attempts;
    bool failedLately = false;
    std::string habit;
};

std::size_t chordOf(std::size_t note, std::span<const IndexRange> chords)
{
    return std::size_t(std::ranges::upper_bound(chords, note, {}, &IndexRange::last) - chords.begin());
}

std::string nameWithoutOctave(Pitch pitch)
{
    return pitch.letter() +
           std::string(std::array{"♭♭", "♭", "", "♯", "♯♯"}.at(std::size_t(std::clamp(pitch.alteration() + 2, 0, 4))));
}

/// Finds the notes of one name that mostly get the same wrong key, in several places of a take.
void findHabits(std::span<const Attempt> take, std::span<const Note> notes, std::span<const IndexRange> chords,
                std::map<std::size_t, History>& histories)
{
    constexpr std::size_t fewestPlaces = 3;
    PerHand<bool> plays;
    std::map<std::pair<std::string, int>, std::vector<std::size_t>> slips;
    for (const Attempt& attempt : take) {
        plays[notes[attempt.note].hand] = true;
        if (attempt.wrong > 0 && std::abs(attempt.slip) <= interval::second)
            slips[{nameWithoutOctave(notes[attempt.note].pitch), attempt.slip}].push_back(attempt.note);
    }
    for (const auto& [slip, wrongNotes] : slips) {
        const Note& example = notes[wrongNotes.front()];
        const auto hasThatName = [&](const Attempt& attempt) {
            const IndexRange chord = chords[chordOf(attempt.note, chords)];
            return std::ranges::any_of(notes.subspan(chord.first, chord.size()), [&](const Note& note) {
                return note.isPlayedBy(plays) && nameWithoutOctave(note.pitch) == nameWithoutOctave(example.pitch);
            });
        };
        if (std::set(wrongNotes.begin(), wrongNotes.end()).size() < fewestPlaces ||
            2 * std::ssize(wrongNotes) <= std::ranges::count_if(take, hasThatName))
            continue;
        const Pitch struck =
            Pitch::spelled(example.pitch.letter(), example.pitch.alteration() + slip.second, example.pitch.octave())
                .value_or(Pitch::fromKey(example.key() + slip.second));
        const std::string habit = fmt::format(
            "{} is played as {}", slip.first,
            nameWithoutOctave(std::abs(struck.alteration()) > 1 || !isBlack(struck.key()) ? Pitch::fromKey(struck.key())
                                                                                          : struck));
        for (const std::size_t note : wrongNotes)
            histories[chordOf(note, chords)].habit = habit;
    }
}

} // namespace

std::vector<Trip> findTrips(const Piece& piece, const Fingering& fingering, std::span<const std::vector<Attempt>> takes,
                            HandSize size)
{
    // So many recurring trips in the whole piece may be mere chance.
    constexpr double inventions = 0.4;
    constexpr double usualRate = 0.005;
    constexpr double usualWeight = 100;
    constexpr double leastShare = 0.25; // Of the tries. Chance alone makes no place this bad, however many there are.

    const std::vector<IndexRange> chords = findChords(piece.notes);
    std::map<std::size_t, History> histories;
    // Slips fall on keys, so a chord of many gets more.
    const auto keysOf = [](const Attempt& attempt) {
        return std::max(attempt.right + attempt.wrong + attempt.missed, 1);
    };
    double keys = usualWeight;
    double attemptsInAll = usualWeight;
    double failures = usualWeight * usualRate;
    for (const std::vector<Attempt>& take : takes) {
        for (const Attempt& attempt : take) {
            History& history = histories[chordOf(attempt.note, chords)];
            history.attempts.push_back(attempt);
            history.failedLately =
                history.failedLately || (&take == &takes.back() && attempt.failed() && !attempt.fleeting);
            keys += keysOf(attempt);
            ++attemptsInAll;
            failures += attempt.failed() ? 1 : 0;
        }
    }
    if (histories.empty())
        return {};
    findHabits(takes.back(), piece.notes, chords, histories);

    const std::vector<Move> moves = movesOf(piece, fingering, size);
    std::vector<Trip> trips;
    for (const auto& [chord, history] : histories) {
        const auto count = [&](auto test) { return static_cast<int>(std::ranges::count_if(history.attempts, test)); };
        const int attempts = static_cast<int>(history.attempts.size());
        const int own = count(&Attempt::failed);
        const int ownKeys = keysOf(std::ranges::max(history.attempts, {}, keysOf));
        const double rate = std::min((failures - own) / keys * std::max(double(ownKeys), keys / attemptsInAll), 0.9);
        const bool recurring =
            !history.habit.empty() || (own > 1 && own >= std::max(leastShare, std::min(2 * rate, 0.8)) * attempts &&
                                       chanceOfAsMany(own, attempts, rate) * double(histories.size()) < inventions);
        if (!recurring && !history.failedLately)
            continue;
        const std::size_t note = culpritOf(chords[chord], history.attempts, piece.notes, moves);
        const int wrong = count([](const Attempt& attempt) { return attempt.wrong + attempt.missed > 0; });
        trips.push_back({note, attempts, wrong, own - wrong, recurring,
                         recurring ? trendOf(history.attempts) : Trip::Trend::Steady, moves[note],
                         commonestKind(history.attempts), history.habit});
    }
    return trips;
}

std::string explain(const Trip& trip)
{
    constexpr std::array trends{"", " Getting worse.", " Getting better.", " The last three were clean."};
    constexpr std::array kinds{"A wrong key", "A wrong octave", "A note left out",
                               "A stutter",   "Breaking off",   "A hesitation"};
    const std::string what = kinds[static_cast<std::size_t>(trip.kind)] +
                             std::string(trip.wrong > 0 && trip.hesitations > 0 ? " or another slip" : "");
    if (!trip.habit.empty())
        return trip.habit + " throughout.";
    if (!trip.recurring)
        return fmt::format("{} in the latest take, which may be just a slip.", what);
    return fmt::format("{} in {} of {} tries{}.{}", what, trip.wrong + trip.hesitations, trip.attempts,
                       causeOf(trip.move), trends[static_cast<std::size_t>(trip.trend)]);
}

std::vector<Trip> findingsAmong(std::vector<Trip> trips)
{
    std::set<std::string> told;
    std::erase_if(trips, [&](const Trip& trip) { return !trip.habit.empty() && !told.insert(trip.habit).second; });
    return trips;
}

} // namespace pollex
