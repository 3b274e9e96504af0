#include "core/formats/musicxml/write/hand_copyist.h"

#include "core/formats/musicxml/write/note_ends.h"
#include "core/music/chords.h"
#include "core/music/intervals.h"
#include "core/music/tempo_map.h"
#include "core/rhythm/trills.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace pollex {
namespace {

using Ticks = QuantisedPiece::Ticks;

bool isOnGrid(double time)
{
    return std::abs(std::remainder(time, 3)) < 0.15 || std::abs(std::remainder(time, 4)) < 0.15;
}

/// The coarsest division of a beat that fits the times, which count from its start.
Ticks bestStep(std::span<const double> times, Ticks length, int shortestNote)
{
    struct Division {
        Ticks step;
        double cost;
        int shortestNote;
    };
    const std::array<Division, 7> divisions{
        {{6, 0, 16}, {12, 0, 8}, {length, 0, 4}, {8, 0.5, 8}, {3, 0.9, 32}, {4, 1.1, 32}, {2, 1.9, 32}}};
    const auto misfit = [&](const Division& division) {
        // A whole beat is no division, and the last resort.
        const bool isNeedless = division.shortestNote < std::min(shortestNote, 16) && division.step != 8;
        if (length % division.step != 0 || division.shortestNote > shortestNote || isNeedless)
            return division.step == length ? std::numeric_limits<double>::max()
                                           : std::numeric_limits<double>::infinity();
        const auto step = static_cast<double>(division.step);
        double sum = division.cost / 100;
        double before = -1;
        for (const double time : times) {
            const double slot = std::round(time / step);
            sum += division.cost + std::abs(time - slot * step) + (slot == std::exchange(before, slot) ? 6 : 0);
        }
        return sum;
    };
    return std::ranges::min(divisions, {}, misfit).step;
}

class HandCopyist {
public:
    HandCopyist(const Piece& piece, Hand hand, QuantisedPiece& grid)
        : m_piece(piece), m_hand(hand), m_grid(grid), m_map(piece.tempi)
    {
    }

    void copy()
    {
        gatherChords(headsOf(indicesOf(m_piece.notes, m_hand)));
        divideBeats();
        placeChords();
        m_grid.voices[m_hand] = endChords(m_placed, m_piece, m_hand, m_grid);
    }

private:
    [[nodiscard]] double ticksAt(double seconds) const
    {
        return std::max((m_map.quarters(seconds) - m_grid.origin) * QuantisedPiece::quarter, 0.0);
    }

    [[nodiscard]] const Note& noteOf(const PlayedHead& head) const { return m_piece.notes[head.note]; }

    /// A trill has one head, that of its lower key.
    [[nodiscard]] std::vector<PlayedHead> headsOf(std::span<const std::size_t> indices) const
    {
        std::vector<Note> notes = gather(m_piece.notes, indices);
        measureShakes(notes, m_map); // An older project's notes have no written places.
        std::vector<PlayedHead> heads;
        heads.reserve(notes.size());
        for (std::size_t n = 0; n < notes.size(); ++n)
            heads.push_back({indices[n], ticksAt(notes[n].beat()),
                             ticksAt(notes[n].beat() + notes[n].duration()) - ticksAt(notes[n].beat())});
        constexpr std::size_t gone = std::numeric_limits<std::size_t>::max();
        for (const std::vector<std::size_t>& trill : findPlayedTrills(notes, m_map)) {
            const double time = heads[trill.front()].time;
            const auto [lower, upper] =
                std::ranges::minmax({trill[0], trill[1]}, {}, [&](std::size_t n) { return notes[n].key(); });
            const PlayedHead whole{indices[lower], time, heads[trill.back()].time + heads[trill.back()].length - time,
                                   indices[upper]};
            for (const std::size_t n : trill)
                heads[n].note = gone;
            heads[trill.front()] = whole;
        }
        std::erase_if(heads, [](const PlayedHead& head) { return head.note == gone; });
        std::ranges::stable_sort(heads, {}, [](const PlayedHead& head) { return std::llround(4 * head.time); });
        return heads;
    }

    /// Whether a note is part of a ragged or a rolled chord, though it comes late.
    [[nodiscard]] bool blendsWith(const PlayedHead& earlier, const PlayedHead& head) const
    {
        constexpr double longestLag = 0.12;
        const double lag = noteOf(head).onset - noteOf(earlier).onset;
        return lag < longestLag && noteOf(head).key() != noteOf(earlier).key() &&
               noteOf(earlier).offset - noteOf(head).onset > std::max(2 * lag, longestLag);
    }

    void gatherChords(std::span<const PlayedHead> heads)
    {
        std::vector<std::size_t> graces;
        for (auto head = heads.begin(); head != heads.end(); ++head) {
            if (noteOf(*head).marks.has(NoteMark::Grace) && head + 1 != heads.end() && head[1].time - head->time < 2) {
                graces.push_back(head->note);
                continue;
            }
            const PlayedHead* before = m_played.empty() ? nullptr : &m_played.back().heads.back();
            const bool joins = before != nullptr &&
                               (head->time - before->time < 0.5 ||
                                (!(isOnGrid(head->time) && isOnGrid(before->time)) &&
                                 (noteOf(*head).beat() - noteOf(m_played.back().heads.front()).beat() < chordWindow ||
                                  blendsWith(*before, *head))));
            PlayedChord& chord = joins ? m_played.back() : m_played.emplace_back();
            chord.heads.push_back(*head);
            std::ranges::copy(std::exchange(graces, {}), std::back_inserter(chord.graces));
        }
    }

    void divideBeats()
    {
        std::map<std::size_t, std::vector<double>> onsets;
        for (const PlayedChord& chord : m_played) {
            const double time = chord.heads.front().time;
            const std::size_t beat = m_grid.beatAt(std::llround(time + 0.5));
            onsets[beat].push_back(time - double(m_grid.beats[beat].start));
        }
        for (std::size_t n = 0; n < m_grid.beats.size(); ++n) {
            const auto times = onsets.find(n);
            m_grid.beats[n].step[m_hand] = bestStep(times == onsets.end() ? std::span<const double>() : times->second,
                                                    m_grid.beats[n].length, m_piece.shortestNote);
        }
    }

    [[nodiscard]] Ticks slotOf(const PlayedChord& chord) const
    {
        const double time = chord.heads.front().time;
        const auto& beat = m_grid.beats[m_grid.beatAt(static_cast<Ticks>(time))];
        return beat.start + std::llround((time - double(beat.start)) / double(beat.step[m_hand])) * beat.step[m_hand];
    }

    /// A crushed note is struck almost with its neighbour, and let go at once.
    void takeGracesFrom(PlayedChord& chord) const
    {
        constexpr double longestCrush = 0.13;
        const std::vector<PlayedHead> all = chord.heads;
        std::erase_if(chord.heads, [&](const PlayedHead& head) {
            const Note& note = noteOf(head);
            const bool isCrushed = note.duration() < longestCrush &&
                                   std::ranges::any_of(
                                       all,
                                       [&](const PlayedHead& other) {
                                           const int distance = std::abs(noteOf(other).key() - note.key());
                                           return distance > 0 && distance <= interval::second &&
                                                  noteOf(other).onset > note.onset &&
                                                  noteOf(other).duration() > 1.5 * note.duration();
                                       });
            if (isCrushed)
                chord.graces.push_back(head.note);
            return isCrushed;
        });
    }

    /// Of chords that fall on one slot, the nearest takes it. The others sound with it, or become grace notes.
    void placeChords()
    {
        std::vector<std::size_t> waiting;
        for (auto first = m_played.begin(), last = first; first != m_played.end(); first = last) {
            const Ticks slot = slotOf(*first);
            last = std::find_if(first, m_played.end(), [&](const PlayedChord& chord) { return slotOf(chord) > slot; });
            const auto main = last == m_played.end()
                                  ? last - 1
                                  : std::ranges::min_element(first, last, {}, [&](const PlayedChord& chord) {
                                        return std::abs(chord.heads.front().time - double(slot));
                                    });
            PlayedChord& placed = m_placed.emplace_back(PlayedChord{.start = slot});
            for (auto chord = first; chord != last; ++chord) {
                std::ranges::copy(chord->graces, std::back_inserter(waiting));
                const bool sounds =
                    chord == main || blendsWith(std::min(chord, main)->heads[0], std::max(chord, main)->heads[0]);
                for (const PlayedHead& head : chord->heads)
                    sounds ? placed.heads.push_back(head) : waiting.push_back(head.note);
                if (chord == main)
                    placed.graces = std::exchange(waiting, {});
            }
            takeGracesFrom(placed);
            // A key that two tracks have gets the longer one's head.
            const auto keyOf = [&](const PlayedHead& head) { return noteOf(head).key(); };
            std::ranges::stable_sort(placed.heads, {},
                                     [&](const PlayedHead& head) { return std::pair(keyOf(head), -head.length); });
            placed.heads.erase(std::ranges::unique(placed.heads, {}, keyOf).begin(), placed.heads.end());
        }
    }

    const Piece& m_piece;
    Hand m_hand;
    QuantisedPiece& m_grid;
    TempoMap m_map;
    std::vector<PlayedChord> m_played;
    std::vector<PlayedChord> m_placed;
};

} // namespace

void copyHand(const Piece& piece, Hand hand, QuantisedPiece& grid)
{
    HandCopyist(piece, hand, grid).copy();
}

} // namespace pollex
