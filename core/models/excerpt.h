#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// A passage of one hand with a little music on either side, for work that must not take longer in a longer piece.
struct Excerpt {
    HandPart part;
    std::vector<std::size_t> indices; ///< For each note of the part, its place in the piece.

    /// The hand's notes within `passage`, and `context` more of them before and after.
    Excerpt(std::span<const Note> notes, Hand hand, IndexRange passage, std::size_t context, HandSize size);
};

} // namespace pollex
