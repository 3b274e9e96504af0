#pragma once

#include "core/analysis/difficulty.h"
#include "core/analysis/match_rates.h"
#include "core/analysis/review.h"
#include "core/formats/score.h"
#include "core/models/suggester.h"
#include "core/teaching/essentials.h"
#include "core/teaching/stretches.h"
#include "ui/document/latest_job.h"
#include "ui/document/model_shelf.h"

namespace pollex {

/// What follows from the working fingering, and takes longer. Lists by note are empty until they are known.
struct Analysis {
    std::shared_ptr<const Suggester> suggester; ///< The selected model, bound to the piece.
    Fingering estimate;                         ///< The selected model's, with no pins.
    Fingering compared;
    Fingering essential; ///< Empty unless a density was asked for.
    std::vector<FingerProbabilities> probabilities;
    std::vector<Finding> findings;
    std::vector<PedalledNote> pedalled;
    std::vector<Stretch> stretches;
    PerHand<std::vector<DifficultyPoint>> difficulty;
    std::optional<MatchRates> estimateRates; ///< Against the visible references.
    std::optional<MatchRates> comparedRates;
    std::optional<MatchRates> workingRates;
    std::size_t keptAgainstModel = 0; ///< How many kept suggestions the model would now change.
};

/// Fingers a piece in the background. Only the results of the newest request are announced.
class Estimation : public QObject {
    Q_OBJECT

public:
    struct Request {
        std::shared_ptr<const Piece> piece;
        Fingering pins;
        Fingering fixed; ///< The pins and the kept suggestions.
        std::shared_ptr<const std::vector<Fingering>> references;
        std::string model;
        std::string compared;
        HandSize size;
        std::optional<std::size_t> edited; ///< A note whose surroundings should come first.
        Fingering shown;                   ///< What those surroundings must join up with.
        std::optional<Density> density;
    };

    explicit Estimation(ModelShelf& shelf, QObject* parent = nullptr);

    void request(Request request);
    void cancel() { m_job.cancel(); }
    [[nodiscard]] bool isBusy() const { return m_job.isBusy(); }

signals:
    /// In a long piece, first for the notes around the edit alone, with `whole` false.
    void suggested(const pollex::Fingering& working, bool whole);
    void analysed(const pollex::Analysis& analysis);
    void progressed(double share);
    void busyChanged(bool busy);
    void failed(const QString& reason);

private:
    /// A model bound to a piece, which is kept from edit to edit. Only the job's thread touches these.
    struct Binding {
        std::shared_ptr<const Piece> piece;
        Model model;
        HandSize size;
        std::shared_ptr<const Suggester> suggester;
        Fingering estimate;
    };

    void run(const Request& request, std::stop_token stop, const LatestJob::Deliver& deliver);
    void bind(Binding& binding, const Request& request, const std::string& model, std::stop_token stop);

    ModelShelf& m_shelf;
    Binding m_selected;
    Binding m_compared;
    LatestJob m_job;
};

} // namespace pollex
