#pragma once

#include "core/music/hand_size.h"
#include "core/music/piece.h"

#include <optional>

namespace pollex {

/// For each of some keys, the fingers that it can have while all are down.
using Grip = std::vector<FingerSet>;

/// `keys` are distinct, ascending and through `asRightHand`. Nothing where the hand cannot hold them all.
[[nodiscard]] std::optional<Grip> gripOf(std::span<const int> keys, HandSize size);

/// The same question for any keys of `hand`, in any order.
[[nodiscard]] bool canHold(Hand hand, std::vector<int> keys, HandSize size);

/// Ends each note of one hand where its finger plainly has to leave it to the pedal: where the keys that come next
/// cannot be reached, or leave no finger for it.
void leaveToPedal(std::span<Note> notes, Hand hand, HandSize size);

/// The same, but a key is left a moment before that, and also before quick or distant notes that it would hamper.
void leaveToPedalInGoodTime(std::span<Note> notes, Hand hand, HandSize size);

} // namespace pollex
