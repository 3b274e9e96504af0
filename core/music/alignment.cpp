#include "core/music/alignment.h"

#include "core/music/chords.h"
#include "core/music/keyboard.h"
#include "core/support/errors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

using NotesByKey = std::array<std::vector<std::size_t>, highestKey + 1>;

/// Unisons are ordered by hand, so that each finds the partner in its own hand.
NotesByKey notesByKey(const std::vector<Note>& notes)
{
    NotesByKey byKey;
    for (std::size_t n = 0; n < notes.size(); ++n)
        byKey[static_cast<std::size_t>(notes[n].key())].push_back(n);
    for (auto& indices : byKey)
        std::ranges::stable_sort(indices, {}, [&](std::size_t n) { return std::pair(notes[n].onset, notes[n].hand); });
    return byKey;
}

} // namespace

Fingering alignFingering(const Piece& piece, const FingeredPiece& other)
{
    const NotesByKey ours = notesByKey(piece.notes);
    const NotesByKey theirs = notesByKey(other.piece.notes);
    // Where every key is struck equally often, order alone pairs the notes, whatever the tempo.
    const auto size = [](const auto& indices) { return indices.size(); };
    const bool sameKeys = std::ranges::equal(ours, theirs, {}, size, size);

    Fingering fingering(piece.notes.size());
    std::size_t paired = 0;
    for (std::size_t key = 0; key < ours.size(); ++key) {
        auto mine = ours[key].begin();
        auto partner = theirs[key].begin();
        while (mine != ours[key].end() && partner != theirs[key].end()) {
            const double lag = other.piece.notes[*partner].onset - piece.notes[*mine].onset;
            if (sameKeys || std::abs(lag) <= chordWindow) {
                fingering[*mine++] = other.fingering[*partner++];
                ++paired;
            } else {
                ++(lag < 0 ? partner : mine);
            }
        }
    }

    const std::size_t shorter = std::min(piece.notes.size(), other.piece.notes.size());
    if (4 * paired < 3 * shorter)
        throw Error(fmt::format("it is another piece: only {} of its {} notes have the key and time of a note here",
                                paired, other.piece.notes.size()));
    return fingering;
}

} // namespace pollex
