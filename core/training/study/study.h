#pragma once

#include "core/analysis/agreement.h"
#include "core/analysis/statistics.h"
#include "core/support/progress.h"
#include "core/training/hmm_training.h"

namespace pollex {

/// A piece with all the fingerings that there are of it.
struct AnnotatedPiece {
    std::string name;
    std::string subset; ///< Such as a composer; may be empty.
    Piece piece;
    std::vector<Fingering> fingerings;
    std::vector<std::string> players; ///< A name for each fingering.
};

struct SubsetAgreement {
    std::string subset;
    std::size_t pieces = 0;
    Agreement agreement;
};

/// For each named subset, and then for all pieces. Pieces with a single fingering do not count.
[[nodiscard]] std::vector<SubsetAgreement> agreementBySubset(std::span<const AnnotatedPiece> pieces);

/// The experiments of the paper's sections 4 and 6.
struct Study {
    struct Options {
        std::size_t samples = 100; ///< Random training sets for each point of a learning curve.
        int epochs = 0;            ///< 0 for each network's usual number.
        std::uint64_t seed = 1;
    };

    struct Method {
        std::string name;
        std::vector<MatchRates> rates; ///< For each test piece.
    };

    struct Architecture {
        PitchRepresentation pitches = PitchRepresentation::Lattice;
        bool chordRule = true;
        MatchRates rates;
    };

    struct Curve {
        std::size_t order = 1;
        Symmetries symmetries;
        std::vector<double> notes; ///< The mean number of fingered notes that were trained on.
        std::vector<double> general;
        std::optional<Line> fit; ///< Against 1/√N: the intercept is a, and the slope is -b.
    };

    Options options;
    std::size_t trainingFingerings = 0;
    std::size_t trainingMarks = 0;
    bool completed = false; ///< The training pieces were partly fingered, and the CRF completed them for the HMMs.
    std::vector<std::string> testPieces;
    std::vector<Method> methods;
    std::vector<MatchRates> human; ///< For each test piece with several fingerings.
    std::vector<Architecture> architectures;
    std::vector<Curve> curves;
    std::vector<SubsetAgreement> agreement; ///< Of the test pieces or, if none has several fingerings, of the others.
};

/// Every model is trained on `training` alone, and the HMMs have the paper's weights. The same seed gives the same
/// result. Throws `Error` where either side has no fingers.
[[nodiscard]] Study runStudy(std::span<const AnnotatedPiece> training, std::span<const AnnotatedPiece> test,
                             const Study::Options& options, const Progress& progress = {});

} // namespace pollex
