#include "core/formats/musicxml/write/note_ends.h"

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

using Ticks = QuantisedPiece::Ticks;
using Chord = QuantisedPiece::Chord;

/// The share of its value for which this player holds an ordinary note.
struct Articulation {
    double share = 0.95;
    double spread = 0.05;

    explicit Articulation(std::span<const PlayedChord> chords)
    {
        std::vector<double> shares;
        for (std::size_t c = 0; c + 1 < chords.size(); ++c)
            if (const double own = chords[c].heads[0].length / double(chords[c + 1].start - chords[c].start);
                own > 0.7 && own < 1.15)
                shares.push_back(own);
        if (shares.size() < 3)
            return;
        std::ranges::sort(shares);
        share = std::min(shares[shares.size() / 2], 1.0);
        spread = std::clamp(0.7 * (shares[3 * shares.size() / 4] - shares[shares.size() / 4]), 0.04, 0.15);
    }

    [[nodiscard]] double costOf(double length, Ticks value) const
    {
        const double usual = std::clamp(length, share * double(value), double(value));
        const double error = (length - usual) / (spread * double(value) + 0.3);
        return (error > 0 ? 2.5 : 1.5) * std::log1p(error * error);
    }
};

class NoteEnds {
public:
    NoteEnds(std::span<const PlayedChord> chords, const Piece& piece, Hand hand, const QuantisedPiece& grid)
        : m_chords(chords), m_piece(piece), m_hand(hand), m_grid(grid), m_articulation(chords),
          m_shares(chords.size(), 1)
    {
        for (std::size_t c = 0; c < chords.size(); ++c)
            add(c);
        dotShortNotes();
    }

    std::array<std::vector<Chord>, 2> voices;

private:
    static constexpr Ticks never = std::numeric_limits<Ticks>::max() / 4;

    [[nodiscard]] Ticks startOf(std::size_t chord) const
    {
        return chord < m_chords.size() ? m_chords[chord].start : never;
    }

    /// Legato alone keeps a key down for a moment of the next.
    [[nodiscard]] bool isHeldOn(const PlayedHead& head, std::size_t chord) const
    {
        constexpr double longestLegato = 0.11;
        const double overlap = head.length - double(startOf(chord + 1) - startOf(chord));
        if (overlap <= 0)
            return false;
        const double nextLength = std::min({double(startOf(chord + 2) - startOf(chord + 1)),
                                            m_chords[chord + 1].heads[0].length, double(QuantisedPiece::quarter)});
        const double seconds = overlap / head.length * m_piece.notes[head.note].duration();
        return overlap > 0.5 * nextLength && (seconds > longestLegato || head.trill);
    }

    [[nodiscard]] bool isUnderPedal(const Note& note) const
    {
        const auto down = std::ranges::upper_bound(m_piece.pedal, note.offset, {}, &TimeSpan::end);
        return down != m_piece.pedal.end() && down->start <= note.offset;
    }

    /// The pedal holds what a finger lets go until the next chord, but is no cause to tie a note over a beat.
    [[nodiscard]] Ticks endUnderPedal(std::size_t chord) const
    {
        const auto& beat = m_grid.beats[m_grid.beatAt(startOf(chord))];
        return std::min(startOf(chord + 1), startOf(chord) == beat.start ? never : beat.start + beat.length);
    }

    [[nodiscard]] double costOfEnding(Ticks end) const
    {
        const std::size_t beat = m_grid.beatAt(end);
        const Ticks within = end - m_grid.beats[beat].start;
        const auto firstBeat = [](const QuantisedPiece::Measure& measure) { return measure.beats.first; };
        return std::ranges::binary_search(m_chords, end, {}, &PlayedChord::start) ? 0
               : within % 12 != 0                                                 ? 3
               : within != 0                                                      ? 1.5
               : std::ranges::binary_search(m_grid.measures, beat, {}, firstBeat) ? 0
                                                                                  : 0.6;
    }

    /// The best end after `after` and up to `latest`.
    [[nodiscard]] Ticks endOf(Ticks start, double length, Ticks after, Ticks latest) const
    {
        constexpr double costOfStaccato = 1.8;
        constexpr Ticks reach = 4 * QuantisedPiece::quarter;
        const auto& first = m_grid.beats[m_grid.beatAt(start)];
        const auto& final = m_grid.beats.back();
        if (latest <= first.start + first.length)
            return latest;
        std::pair<double, Ticks> best{std::numeric_limits<double>::infinity(), 0};
        const Ticks played = start + static_cast<Ticks>(length);
        latest = std::min({latest, std::max(played, after) + reach, final.start + final.length});
        Ticks end = m_grid.beats[m_grid.beatAt(std::min(played, latest) - reach / 4)].start;
        while (end < latest) {
            end += m_grid.beats[m_grid.beatAt(end)].step[m_hand];
            if (end <= after)
                continue;
            const double misfit = m_articulation.costOf(length, end - start);
            const bool mayBeDotted =
                end == first.start + first.length && end > played && end - start <= QuantisedPiece::quarter;
            best = std::min(best, {costOfEnding(end) + (mayBeDotted ? std::min(misfit, costOfStaccato) : misfit), end});
        }
        return best.second;
    }

    void add(std::size_t c)
    {
        const Ticks start = startOf(c);
        const Ticks next = startOf(c + 1);
        std::array<Chord, 2> parts{Chord{start}, Chord{start}};
        std::array<double, 2> lengths{};
        for (const PlayedHead& head : m_chords[c].heads) {
            const std::size_t voice = isHeldOn(head, c) ? 1 : 0;
            parts[voice].notes.push_back(head.note);
            parts[voice].trill = head.trill ? head.trill : parts[voice].trill;
            const bool sounds = next - start <= 4 * QuantisedPiece::quarter && isUnderPedal(m_piece.notes[head.note]);
            lengths[voice] = std::max(
                {lengths[voice], head.length, sounds ? m_articulation.share * double(endUnderPedal(c) - start) : 0});
        }
        parts[parts[0].notes.empty() ? 1 : 0].graces = m_chords[c].graces;
        if (!parts[0].notes.empty()) {
            parts[0].end = endOf(start, lengths[0], start, next);
            if (const Ticks value = parts[0].end - start; m_grid.beatAt(start) == m_grid.beatAt(parts[0].end - 1))
                m_shares[c] = std::min(lengths[0] / double(value), 1.0);
            voices[0].push_back(std::move(parts[0]));
        }
        if (!parts[1].notes.empty()) {
            parts[1].end = endOf(start, lengths[1], next, never);
            if (!voices[1].empty())
                voices[1].back().end = std::min(voices[1].back().end, start);
            voices[1].push_back(std::move(parts[1]));
        }
    }

    /// A note's neighbours have a say, so that one touch is written in one way. Quick notes are short by nature.
    void dotShortNotes()
    {
        constexpr double longestStaccato = 0.6;
        constexpr double quickest = 0.16;
        for (Chord& chord : voices[0]) {
            const auto c = std::size_t(std::ranges::lower_bound(m_chords, chord.start, {}, &PlayedChord::start) -
                                       m_chords.begin());
            const double around = std::min(m_shares[c > 0 ? c - 1 : c], m_shares[std::min(c + 1, m_shares.size() - 1)]);
            chord.staccato = 0.7 * m_shares[c] + 0.3 * around < longestStaccato &&
                             m_piece.notes[chord.notes[0]].duration() > quickest * m_shares[c];
        }
    }

    std::span<const PlayedChord> m_chords;
    const Piece& m_piece;
    Hand m_hand;
    const QuantisedPiece& m_grid;
    Articulation m_articulation;
    std::vector<double> m_shares; ///< Of its value, for which each short chord is held.
};

} // namespace

std::array<std::vector<Chord>, 2> endChords(std::span<const PlayedChord> chords, const Piece& piece, Hand hand,
                                            const QuantisedPiece& grid)
{
    return NoteEnds(chords, piece, hand, grid).voices;
}

} // namespace pollex
