#include "core/training/hmm_training.h"

#include "core/models/hmm/sounding_chords.h"

#include <cmath>
#include <numeric>

namespace pollex {
namespace {

/// Turns rows of counts into probabilities, rounded so that a model file is short and reads back exactly.
Table normalised(Table counts, std::size_t columns, double added)
{
    for (std::size_t first = 0; first < counts.size(); first += columns) {
        const std::span<double> row = std::span(counts).subspan(first, columns);
        const double total = std::accumulate(row.begin(), row.end(), added * static_cast<double>(columns));
        for (double& count : row)
            count = std::max(std::round((count + added) / total * 1e8), 1.0) / 1e8;
    }
    return counts;
}

Table transitionTable(Table counts)
{
    return normalised(std::move(counts), fingerCount, 0.1);
}

/// The output tables of both hands.
class OutputCounts {
public:
    OutputCounts(PitchRepresentation pitches, Symmetries symmetries) : m_pitches(pitches), m_symmetries(symmetries)
    {
        m_counts.right = m_counts.left = Table(fingerPairs * intervalCount(pitches));
    }

    void add(Hand hand, int fromKey, Finger from, int toKey, Finger to)
    {
        const std::size_t interval = intervalIndex(m_pitches, fromKey, toKey);
        addEitherWay(hand, from, to, interval);
        if (m_symmetries.reflection)
            addEitherWay(opposite(hand), from, to, reflected(interval));
    }

    [[nodiscard]] Table table(Hand hand) const { return normalised(m_counts[hand], intervalCount(m_pitches), 0.05); }

private:
    void addEitherWay(Hand hand, Finger from, Finger to, std::size_t interval)
    {
        const std::size_t intervals = intervalCount(m_pitches);
        ++m_counts[hand][(indexOf(from) * fingerCount + indexOf(to)) * intervals + interval];
        if (m_symmetries.timeInversion)
            ++m_counts[hand][(indexOf(to) * fingerCount + indexOf(from)) * intervals + intervals - 1 - interval];
    }

    /// Turns Δx round and keeps Δy.
    [[nodiscard]] std::size_t reflected(std::size_t interval) const
    {
        const std::size_t rows = m_pitches == PitchRepresentation::Lattice ? 3 : 1;
        return (std::size_t{2} * maxLeap - interval / rows) * rows + interval % rows;
    }

    PitchRepresentation m_pitches;
    Symmetries m_symmetries;
    PerHand<Table> m_counts;
};

/// Calls `count` with each hand of each piece, its notes and its marks.
template <typename Count>
void forEachHand(const Corpus& corpus, Count count)
{
    for (const auto& [piece, fingering] : corpus) {
        for (const Hand hand : bothHands) {
            const std::vector<std::size_t> indices = indicesOf(piece.notes, hand);
            count(hand, gather(piece.notes, indices), gather(fingering, indices));
        }
    }
}

} // namespace

NoteHmmParameters countTables(NoteHmmParameters parameters, const Corpus& corpus, Symmetries symmetries)
{
    const std::size_t order = parameters.order();
    std::vector outputs(order, OutputCounts(parameters.pitches, symmetries));
    std::vector<PerHand<Table>> sequences; // By the number of earlier fingers.
    for (std::size_t history = 0; history <= order; ++history)
        sequences.push_back({Table(fingerSequences(history + 1)), Table(fingerSequences(history + 1))});

    forEachHand(corpus, [&](Hand hand, const std::vector<Note>& notes, const Fingering& marks) {
        for (std::size_t n = 0; n < notes.size(); ++n) {
            if (!marks[n])
                continue;
            std::size_t sequence = indexOf(marks[n].finger());
            sequences[0][hand][sequence] += n == 0 ? 1 : 0;
            bool unbroken = true;
            for (std::size_t lag = 1; lag <= std::min(n, order); ++lag) {
                const Touch& earlier = marks[n - lag];
                unbroken = unbroken && earlier;
                if (earlier)
                    outputs[lag - 1].add(hand, notes[n - lag].key(), earlier.finger(), notes[n].key(),
                                         marks[n].finger());
                if (unbroken)
                    ++sequences[lag][hand][sequence += indexOf(earlier.finger()) * fingerSequences(lag)];
            }
        }
    });

    for (const Hand hand : bothHands) {
        auto& tables = parameters.tables[hand] = {.initial = transitionTable(sequences[0][hand])};
        for (std::size_t lag = 1; lag <= order; ++lag) {
            tables.transitions.push_back(transitionTable(sequences[lag][hand]));
            tables.outputs.push_back(outputs[lag - 1].table(hand));
        }
    }
    return parameters;
}

ChordHmmParameters countTables(ChordHmmParameters parameters, const Corpus& corpus, Symmetries symmetries)
{
    struct Counts {
        OutputCounts outputs;
        PerHand<Table> transitions{Table(fingerPairs), Table(fingerPairs)};
    };
    Counts horizontal{{PitchRepresentation::Lattice, symmetries}};
    Counts vertical = horizontal;

    forEachHand(corpus, [&](Hand hand, const std::vector<Note>& notes, const Fingering& marks) {
        const auto add = [&](Counts& counts, const SoundingChord::Voice& from, const SoundingChord::Voice& to) {
            if (!marks[from.note] || !marks[to.note])
                return;
            const Finger earlier = marks[from.note].finger();
            const Finger later = marks[to.note].finger();
            counts.outputs.add(hand, from.key, earlier, to.key, later);
            ++counts.transitions[hand][indexOf(earlier) * fingerCount + indexOf(later)];
        };
        std::vector<SoundingChord::Voice> before;
        for (const SoundingChord& chord : findSoundingChords(notes)) {
            for (std::size_t high = 0; high < chord.voices.size(); ++high) {
                for (std::size_t low = 0; low < high; ++low)
                    add(vertical, chord.voices[low], chord.voices[high]);
                for (const SoundingChord::Voice& earlier : before)
                    add(horizontal, earlier, chord.voices[high]);
            }
            before = chord.voices;
        }
    });

    for (const Hand hand : bothHands)
        parameters.tables[hand] = {transitionTable(horizontal.transitions[hand]), horizontal.outputs.table(hand),
                                   transitionTable(vertical.transitions[hand]), vertical.outputs.table(hand)};
    return parameters;
}

} // namespace pollex
