#pragma once

#include "core/models/suggester.h"

namespace pollex {

/// How many of the fingers are printed.
enum class Density : std::uint8_t { Beginner, Edition, Sparse };

inline constexpr std::array<std::string_view, 3> densityNames{"beginner", "edition", "sparse"};

/// The part of `fingering` that an edition would print: where editors put their digits and a pupil needs them, each
/// hand's start and the substitutions, and then whatever else it takes for `suggester`, with only these pinned, to give
/// back the rest. A chord has all its digits or none.
[[nodiscard]] Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes,
                                         const Fingering& fingering, std::stop_token stop = {});

/// The same for any density. A beginner is told of every finger that does not lie under the hand.
[[nodiscard]] Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes,
                                         const Fingering& fingering, Density density, std::stop_token stop = {});

} // namespace pollex
