#pragma once

#include "core/models/estimator.h"

namespace pollex {

/// One way to finger a passage.
struct Alternative {
    std::vector<std::size_t> notes; ///< The hand's notes in the passage.
    std::vector<Finger> fingers;
    double shortfall = 0; ///< How far its log score is below the best one's.
};

struct AlternativesQuery {
    Hand hand = Hand::Right;
    IndexRange passage;
    std::size_t count = 4;
    HandSize size;
};

/// The best distinct fingerings of a passage, best first. Each keeps the pins, and the notes around the passage are
/// free to adapt. Fingerings with more faults than the best are left out, so there may be fewer than asked for.
[[nodiscard]] std::vector<Alternative> findAlternatives(const Estimator& model, std::span<const Note> notes,
                                                        std::span<const Pin> pins, const AlternativesQuery& query,
                                                        std::stop_token stop = {});

} // namespace pollex
