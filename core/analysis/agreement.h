#pragma once

#include "core/analysis/match_rates.h"

namespace pollex {

/// How far several people's fingerings of a piece agree (section 4 of the paper). Where they are partial, each measure
/// takes the notes that all those who are compared have marked.
struct Agreement {
    /// The match rate among j players, averaged over all choices of j, from j = 2 up.
    std::vector<double> amongPlayers;

    /// The share of notes, and of pairs of consecutive notes of a hand, with 1, 2, 3... different fingerings.
    std::vector<double> noteChoices;
    std::vector<double> pairChoices;

    /// Each player against all the others: the paper's "Human" row. Nothing for one who shares no mark with them.
    std::vector<std::optional<MatchRates>> players;
};

/// Nothing where no two of the fingerings mark the same note.
[[nodiscard]] std::optional<Agreement> measureAgreement(std::span<const Fingering> fingerings);

/// The mean over pieces. A number of players counts the pieces that have as many; `players` has each piece's mean.
[[nodiscard]] Agreement meanOf(std::span<const Agreement> pieces);

/// The mean of the players' rates.
[[nodiscard]] MatchRates humanRates(const Agreement& agreement);

/// M_j = scale × j^exponent.
struct PowerLaw {
    double scale = 0;
    double exponent = 0;

    [[nodiscard]] double at(double players) const;
};

/// By least squares on the logarithms; nothing with fewer than two positive rates.
[[nodiscard]] std::optional<PowerLaw> fitPowerLaw(std::span<const double> amongPlayers);

/// The match rate of `players` who each pick one of two fingers independently, such that two agree at `ofTwo`
/// (the paper's footnote to Fig. 2). Nothing for a rate below one half, which that model cannot give.
[[nodiscard]] std::optional<double> independentRate(double ofTwo, std::size_t players);

} // namespace pollex
