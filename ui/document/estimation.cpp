#include "ui/document/estimation.h"

#include "core/models/excerpt.h"

namespace pollex {
namespace {

/// Above this many notes, fingering the whole piece again takes longer than half a frame.
constexpr std::size_t longPiece = 2000;

/// The shown fingering, with the notes near the edit chosen afresh between edges that stay as they are.
Fingering mendAround(const Estimator& model, const Estimation::Request& request, std::stop_token stop)
{
    constexpr std::size_t context = 96;
    constexpr std::size_t edge = 24;
    const std::vector<Note>& notes = request.piece->notes;
    const Hand hand = notes[*request.edited].hand;
    const Excerpt excerpt(notes, hand, {*request.edited, *request.edited + 1}, context, request.size);
    const std::vector<Pin> pins = gather(request.fixed, excerpt.indices);
    std::vector<FingerSet> open(pins.size(), FingerSet::all());
    for (std::size_t n = 0; n < open.size(); ++n) {
        const std::size_t note = excerpt.indices[n];
        const bool atEdge =
            n < edge ? note + edge < *request.edited : n + edge >= open.size() && note > *request.edited + edge;
        if (atEdge && request.shown[note])
            open[n] = FingerSet::only(request.shown[note].finger());
    }
    const HandEstimate best = model.prepare(excerpt.part, stop)->best({pins, open}, stop);
    Fingering working = request.shown;
    for (std::size_t n = 0; n < pins.size(); ++n)
        working[excerpt.indices[n]] = pins[n] ? pins[n] : Touch(hand, best.fingers[n]);
    for (const auto [n, finger] : best.substitutions)
        working[excerpt.indices[n]].append({hand, finger});
    return working;
}

} // namespace

Estimation::Estimation(ModelShelf& shelf, QObject* parent) : QObject(parent), m_shelf(shelf)
{
    connect(&m_job, &LatestJob::busyChanged, this, &Estimation::busyChanged);
    connect(&m_job, &LatestJob::failed, this, &Estimation::failed);
}

void Estimation::request(Request request)
{
    m_job.start([this, request = std::move(request)](std::stop_token stop, const LatestJob::Deliver& deliver) {
        run(request, stop, deliver);
    });
}

void Estimation::bind(Binding& binding, const Request& request, const std::string& choice, std::stop_token stop)
{
    const Model model = m_shelf.model(choice);
    if (binding.piece == request.piece && binding.model == model && binding.size == request.size)
        return;
    auto suggester = std::make_shared<const Suggester>(Suggester::of(model, *request.piece, request.size, stop));
    binding = {request.piece, model, request.size, std::move(suggester), {}};
}

void Estimation::run(const Request& request, std::stop_token stop, const LatestJob::Deliver& deliver)
{
    const std::vector<Note>& notes = request.piece->notes;
    if (request.edited && notes.size() > longPiece)
        deliver(
            [this, near = mendAround(*m_shelf.model(request.model), request, stop)] { emit suggested(near, false); });

    // The shares are roughly those of the default model's time.
    const auto reach = [&](double share) {
        if (!request.edited)
            deliver([this, share] { emit progressed(share); });
    };
    reach(0);
    bind(m_selected, request, request.model, stop);
    reach(0.35);
    const Suggester& suggester = *m_selected.suggester;
    const Fingering working = suggester.complete(request.fixed, stop);
    deliver([this, working] { emit suggested(working, true); });
    reach(0.55);

    const auto estimateOf = [&](Binding& binding) {
        if (binding.estimate.empty())
            binding.estimate = binding.suggester->complete({}, stop);
        return binding.estimate;
    };
    auto [findings, pedalled] = review(*request.piece, working, request.size);
    Analysis analysis{.suggester = m_selected.suggester,
                      .estimate = estimateOf(m_selected),
                      .probabilities = suggester.probabilities(request.pins, stop),
                      .findings = std::move(findings),
                      .pedalled = std::move(pedalled),
                      .stretches = findStretches(notes, working, request.size)};
    for (const Hand hand : bothHands)
        analysis.difficulty[hand] = difficultyCurve(notes, working, hand, request.size);
    reach(0.85);
    if (request.density)
        analysis.essential = essentialFingers(suggester, notes, working, *request.density, stop);
    if (request.fixed != request.pins) {
        const Fingering fresh = suggester.complete(request.pins, stop);
        for (std::size_t note = 0; note < notes.size(); ++note)
            analysis.keptAgainstModel += request.fixed[note] && request.fixed[note] != fresh[note] ? 1 : 0;
    }
    if (!request.compared.empty()) {
        bind(m_compared, request, request.compared, stop);
        analysis.compared = estimateOf(m_compared);
        analysis.comparedRates = matchRates(analysis.compared, *request.references);
    }
    analysis.estimateRates = matchRates(analysis.estimate, *request.references);
    analysis.workingRates = matchRates(working, *request.references);
    deliver([this, analysis = std::move(analysis)] { emit analysed(analysis); });
}

} // namespace pollex
