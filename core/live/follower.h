#pragma once

#include "core/music/piece.h"

#include <set>

namespace pollex {

/// Waits at each chord of the chosen hands until its keys have been played, in any order. Wrong keys are ignored.
class Follower {
public:
    Follower(std::span<const Note> notes, PerHand<bool> hands);

    /// Goes to the first chord that does not lie before `note`.
    void goTo(std::size_t note);

    /// Returns whether that key completed the chord, so that the next is now awaited.
    bool press(int key);

    /// The notes of the chord that it waits at; empty after the last.
    [[nodiscard]] std::vector<std::size_t> awaited() const;
    [[nodiscard]] bool isPlayed(int key) const { return m_played.contains(key); }

private:
    std::vector<std::size_t> m_indices;
    std::vector<int> m_keys;
    std::vector<IndexRange> m_chords;
    std::size_t m_chord = 0;
    std::set<int> m_played;
};

} // namespace pollex
