#include "tests/support/textbook.h"

#include "core/models/hmm/chord_shapes.h"
#include "core/models/hmm/sounding_chords.h"
#include "core/music/chords.h"

#include <cmath>
#include <limits>
#include <map>

namespace pollex::test {
namespace {

constexpr double never = -std::numeric_limits<double>::infinity();
using Fingers = std::vector<Finger>;

double output(const Table& table, PitchRepresentation pitches, int fromKey, Finger from, int toKey, Finger to)
{
    return safeLog(
        table[(5 * indexOf(from) + indexOf(to)) * intervalCount(pitches) + intervalIndex(pitches, fromKey, toKey)]);
}

/// The term of note `n`, whose finger is the last of `recent`.
double noteTerm(const NoteHmmParameters& model, std::span<const Note> notes, std::size_t n,
                std::span<const Finger> recent)
{
    const auto& tables = model.tables[notes[n].hand];
    const std::size_t history = std::min(n, model.order());
    const auto unsmoothed = [&](std::size_t order) {
        std::size_t row = 0;
        for (const Finger finger : recent.last(order + 1))
            row = 5 * row + indexOf(finger);
        return order == 0 ? tables.initial[row] : tables.transitions[order - 1][row];
    };
    double transition = 0;
    double rest = 1;
    for (std::size_t order = 1; order < history; ++order) {
        transition += model.lambda[order - 1] * unsmoothed(order);
        rest -= model.lambda[order - 1];
    }
    double term = safeLog(transition + rest * unsmoothed(history));
    for (std::size_t lag = 1; lag <= history; ++lag) {
        const Note& earlier = notes[n - lag];
        const Finger from = recent[recent.size() - 1 - lag];
        term += model.alpha[lag - 1] *
                output(tables.outputs[lag - 1], model.pitches, earlier.key(), from, notes[n].key(), recent.back());
        if (model.chordRule && struckTogether(earlier, notes[n]) &&
            areCrossed(earlier.hand, earlier.key(), from, notes[n].key(), recent.back()))
            term -= forbidden;
    }
    return term;
}

double chordTerm(const ChordHmmParameters& model, Hand hand, const SoundingChord& before,
                 std::span<const Finger> earlier, const SoundingChord& chord, std::span<const Finger> fingers)
{
    constexpr auto lattice = PitchRepresentation::Lattice;
    const auto& tables = model.tables[hand];
    double term = 0;
    double changed = 0;
    for (std::size_t to = 0; to < fingers.size(); ++to) {
        const int key = chord.voices[to].key;
        for (std::size_t low = 0; low < to; ++low)
            term += model.verticalTransition *
                        safeLog(tables.verticalTransition[5 * indexOf(fingers[low]) + indexOf(fingers[to])]) +
                    model.verticalOutput *
                        output(tables.verticalOutput, lattice, chord.voices[low].key, fingers[low], key, fingers[to]);
        for (std::size_t from = 0; from < earlier.size(); ++from) {
            term += model.horizontalTransition *
                        safeLog(tables.horizontalTransition[5 * indexOf(earlier[from]) + indexOf(fingers[to])]) +
                    model.horizontalOutput * output(tables.horizontalOutput, lattice, before.voices[from].key,
                                                    earlier[from], key, fingers[to]);
            changed += before.voices[from].note == chord.voices[to].note && earlier[from] != fingers[to] ? 1 : 0;
        }
    }
    return term * std::pow(double(fingers.size()), -model.zeta) - forbidden * changed;
}

double bestOf(const std::map<Fingers, double>& scores)
{
    return std::ranges::max_element(scores, {}, [](const auto& entry) { return entry.second; })->second;
}

void keepBetter(std::map<Fingers, double>& scores, const Fingers& state, double score)
{
    double& known = scores.try_emplace(state, never).first->second;
    known = std::max(known, score);
}

} // namespace

double textbookScore(const NoteHmmParameters& model, std::span<const Note> notes, std::span<const Finger> fingers)
{
    double score = 0;
    for (std::size_t n = 0; n < notes.size(); ++n)
        score += noteTerm(model, notes, n, fingers.first(n + 1));
    return score;
}

double textbookScore(const ChordHmmParameters& model, std::span<const Note> notes, std::span<const Finger> fingers)
{
    double score = 0;
    SoundingChord before;
    Fingers earlier;
    for (const SoundingChord& chord : findSoundingChords(notes)) {
        const Hand hand = notes.front().hand;
        Fingers shape;
        for (const SoundingChord::Voice& voice : chord.voices) {
            if (!shape.empty() &&
                (hand == Hand::Right ? shape.back() >= fingers[voice.note] : shape.back() <= fingers[voice.note]))
                return never;
            shape.push_back(fingers[voice.note]);
        }
        score += chordTerm(model, hand, before, earlier, chord, shape);
        before = chord;
        earlier = shape;
    }
    return score;
}

double textbookViterbi(const NoteHmmParameters& model, std::span<const Note> notes)
{
    std::map<Fingers, double> scores{{{}, 0}};
    for (std::size_t n = 0; n < notes.size(); ++n) {
        std::map<Fingers, double> next;
        for (const auto& [state, score] : scores) {
            for (const Finger finger : allFingers) {
                Fingers recent = state;
                recent.push_back(finger);
                const double total = score + noteTerm(model, notes, n, recent);
                if (recent.size() > model.order())
                    recent.erase(recent.begin());
                keepBetter(next, recent, total);
            }
        }
        scores = std::move(next);
    }
    return bestOf(scores);
}

double textbookViterbi(const ChordHmmParameters& model, std::span<const Note> notes)
{
    std::map<Fingers, double> scores{{{}, 0}};
    SoundingChord before;
    for (const SoundingChord& chord : findSoundingChords(notes)) {
        const ChordShapes shapes = chordShapes(notes.front().hand, std::vector(chord.voices.size(), FingerSet::all()));
        std::map<Fingers, double> next;
        for (const auto& [earlier, score] : scores)
            for (std::size_t shape = 0; shape < shapes.size(); ++shape)
                keepBetter(next, {shapes[shape].begin(), shapes[shape].end()},
                           score + chordTerm(model, notes.front().hand, before, earlier, chord, shapes[shape]));
        scores = std::move(next);
        before = chord;
    }
    return bestOf(scores);
}

void forEachFingering(std::span<const Pin> pins, const std::function<void(const std::vector<Finger>&)>& visit)
{
    Fingers fingers(pins.size());
    for (std::size_t code = 0; code < fingerSequences(pins.size()); ++code) {
        bool keeps = true;
        for (std::size_t n = 0, rest = code; n < pins.size(); ++n, rest /= 5) {
            fingers[n] = allFingers[rest % 5];
            keeps = keeps && (!pins[n] || pins[n].finger() == fingers[n]);
        }
        if (keeps)
            visit(fingers);
    }
}

} // namespace pollex::test
