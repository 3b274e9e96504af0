#pragma once

#include "core/models/estimator.h"
#include "core/models/hmm/tables.h"

namespace pollex {

/// The defaults are the published weights, each on the term that the authors' program gives it, which is not the term
/// that the paper's symbols say.
struct ChordHmmParameters {
    struct Tables {
        Table horizontalTransition;
        Table horizontalOutput;
        Table verticalTransition; ///< Vertical pairs run from the lower note to the higher.
        Table verticalOutput;
    };

    double horizontalTransition = 7.53; ///< β1
    double verticalTransition = 0.94;   ///< β2
    double horizontalOutput = 5.29;     ///< γ1
    double verticalOutput = 4.70;       ///< γ2
    double zeta = 0.10;                 ///< All terms of a chord of K notes are scaled by K^-ζ.
    double temperature = 10;
    PerHand<Tables> tables;
};

/// The paper's chord HMM (section 5.4), on the lattice. A held note keeps its finger wherever it can.
class ChordHmm final : public Estimator {
public:
    /// Throws `Error` where the parameters do not fit together.
    explicit ChordHmm(ChordHmmParameters parameters);

    [[nodiscard]] static Model fromJson(const nlohmann::json& json);

    [[nodiscard]] const ChordHmmParameters& parameters() const { return m_parameters; }
    [[nodiscard]] std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop) const override;
    [[nodiscard]] std::string_view kind() const override { return "chord-hmm"; }
    [[nodiscard]] nlohmann::json toJson() const override;

private:
    class HandDecoder;

    /// Transition and output terms together, by interval.
    struct Scores {
        std::vector<PairScores> horizontal;
        std::vector<PairScores> vertical;
    };

    ChordHmmParameters m_parameters;
    PerHand<Scores> m_scores;
};

} // namespace pollex
