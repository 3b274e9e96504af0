#pragma once

#include "core/music/recurrences.h"

#include <functional>
#include <optional>

namespace pollex {

using SharedFingers = std::vector<std::optional<Finger>>;

/// Chooses one whole fingering for each passage that comes again, from those that its places have in a draft.
class Sharing {
public:
    /// Each stroke's probability for each finger, which takes in the ways into its place and out of it.
    using Shares = std::function<std::span<const PerFinger<float>>()>;

    Sharing(const Strokes& strokes, Surroundings alike);

    /// For the strokes in and near the passages whose places disagree in `draft`, the finger to share. A place with
    /// pins leads; else the one whose fingers are likeliest in all places together.
    [[nodiscard]] SharedFingers choose(std::span<const Finger> draft, std::span<const std::optional<Finger>> pins,
                                       const Shares& shares) const;

private:
    /// Strokes in a row that recur in just the same places.
    struct Passage {
        IndexRange places; ///< In `m_starts`.
        std::size_t length = 0;
    };

    [[nodiscard]] std::span<const std::uint32_t> startsOf(const Passage& passage) const;
    [[nodiscard]] std::size_t leaderOf(const Passage& passage, std::span<const Finger> draft,
                                       std::span<const std::optional<Finger>> pins, const Shares& shares) const;

    std::vector<Passage> m_passages;
    std::vector<std::uint32_t> m_starts;
};

/// Passages that overlap may follow different places. Where their fingers would meet in a hop or a crossing without the
/// thumb that the draft does not have, this leaves the two strokes at the seam to comfort alone.
void freeSplices(const Strokes& strokes, std::span<const Finger> draft, std::span<SharedFingers> choices);

/// `marked`, widened by `reach` places on either side of each.
[[nodiscard]] std::vector<bool> widened(const std::vector<bool>& marked, std::size_t reach);

} // namespace pollex
