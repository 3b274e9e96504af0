#pragma once

#include "core/music/piece.h"

namespace pollex {

/// A chord as the chord HMM sees it (section 5.4): the keys struck together and those still held from before.
struct SoundingChord {
    struct Voice {
        std::size_t note = 0;
        int key = 0;
        bool held = false;
    };

    std::vector<Voice> voices; ///< From low to high, one for each key.
    IndexRange struck;         ///< With the notes in unison that have no voice of their own.
};

/// A note is carried into a later chord while it lasts more than `leastCarry` seconds beyond that chord's last onset,
/// its key is not struck again and a finger is free for it; the oldest notes are let go first.
[[nodiscard]] std::vector<SoundingChord> findSoundingChords(std::span<const Note> notes, double leastCarry = 0.2);

} // namespace pollex
