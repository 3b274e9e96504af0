#pragma once

#include "core/rhythm/bar_lattice.h"

namespace pollex {

/// What is known of the bars beforehand. What is not given is found.
struct BarSearch {
    Steps steps = Steps::Certain;
    std::optional<double> scale;
    std::vector<TimeSignature> metres{commonMetres.begin(), commonMetres.end()};
    std::optional<double> pickup; ///< In the notes that the metre counts.
};

struct Candidate {
    Barring barring;
    double score = 0;
};

/// The barrings that the network thinks most of, before they are tried on the moments.
[[nodiscard]] std::vector<Candidate> candidatesOf(std::span<const Moment> moments, const Answers& answers,
                                                  const BarSearch& search);

struct FoundBars {
    Barring barring;
    std::vector<Placing> path; ///< For each moment.
    // Each is the share of moments that are expected to be at their right place in the bar. A short piece, which is
    // soon corrected, has the benefit of the doubt.
    double confidence = 1; ///< If the pickup is right. It tells of the faults that no single choice can mend.
    double clarity = 1;    ///< If each few bars are heard by themselves, with no count of the beats before them.
};

/// The likeliest bar lines. `moments` are the piece's, and must not be none.
[[nodiscard]] FoundBars findBars(const Piece& piece, std::span<const Moment> moments, const BarSearch& search);

struct UnmarkedPickup {
    int ticks = 0;
    bool isSure = false;
};

/// Where bars of this metre seem not to start with the first note.
[[nodiscard]] std::optional<UnmarkedPickup> findUnmarkedPickup(const Piece& piece, TimeSignature metre);

} // namespace pollex
