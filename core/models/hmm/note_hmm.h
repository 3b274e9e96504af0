#pragma once

#include "core/models/estimator.h"
#include "core/models/hmm/tables.h"

namespace pollex {

struct NoteHmmParameters {
    struct Tables {
        Table initial;
        std::vector<Table> transitions; ///< Unsmoothed, for each order from 1 up.
        std::vector<Table> outputs;     ///< For each lag from 1 up.
    };

    std::vector<double> alpha;  ///< The weight of each lag's output table; there are as many as the order.
    std::vector<double> lambda; ///< The share of each lower order in the transitions.
    PitchRepresentation pitches = PitchRepresentation::Lattice;
    bool chordRule = true; ///< No crossed fingers within a chord (section 5.2.3).
    double temperature = 1;
    PerHand<Tables> tables;

    /// The weights of the paper's Table 3, with no tables yet.
    [[nodiscard]] static NoteHmmParameters published(std::size_t order);

    [[nodiscard]] std::size_t order() const { return alpha.size(); }
};

/// The paper's first-, second- and third-order HMMs (sections 5.2 and 5.3).
class NoteHmm final : public Estimator {
public:
    static constexpr std::size_t maxOrder = 3;

    /// Throws `Error` where the parameters do not fit together.
    explicit NoteHmm(NoteHmmParameters parameters);

    [[nodiscard]] static Model fromJson(const nlohmann::json& json);

    [[nodiscard]] const NoteHmmParameters& parameters() const { return m_parameters; }
    [[nodiscard]] std::unique_ptr<Decoder> prepare(const HandPart& part, std::stop_token stop) const override;
    [[nodiscard]] std::string_view kind() const override { return "hmm"; }
    [[nodiscard]] nlohmann::json toJson() const override;

private:
    class HandDecoder;

    struct Scores {
        std::vector<Table> transitions; ///< Smoothed logs, by the number of earlier notes from none up.
        std::vector<std::vector<PairScores>> outputs;
    };

    NoteHmmParameters m_parameters;
    PerHand<Scores> m_scores;
};

} // namespace pollex
