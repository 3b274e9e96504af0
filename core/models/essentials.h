#pragma once

#include "core/models/suggester.h"

namespace pollex {

/// The part of `fingering` that an edition would print: starts, crossings, shifts and substitutions, and then whatever
/// else it takes for `suggester`, with only these pinned, to give back the rest.
[[nodiscard]] Fingering essentialFingers(const Suggester& suggester, std::span<const Note> notes,
                                         const Fingering& fingering, std::stop_token stop = {});

} // namespace pollex
