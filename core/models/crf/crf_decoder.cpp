// A fingering's score is that of `ScoredHand`, plus a bonus for single fingers from each term that looks further than
// a stroke's neighbours. The probabilities follow from that. The consensus and the terms for music that comes again are
// worked out from those and from a draft, so they settle the choice but leave the probabilities, and with them the
// doubt.
#include "core/models/crf/crf_decoder.h"

#include "core/models/crf/scored_hand.h"
#include "core/models/crf/terms/joining.h"
#include "core/models/crf/terms/sharing.h"
#include "core/models/crf/terms/substitutions.h"

#include <algorithm>

namespace pollex {
namespace {

using Weight = float Preferences::*;

/// What some terms add for each finger of each stroke.
class Bonuses {
public:
    /// `itemised` keeps each term's share beside the sum.
    Bonuses(std::size_t strokes, bool itemised) : m_sum(strokes), m_itemised(itemised) {}

    /// `fill` adds the term to a table.
    void add(std::string_view name, const std::function<void(StrokeTable&)>& fill)
    {
        fill(m_sum);
        if (m_itemised)
            fill(m_items.emplace_back(name, StrokeTable(m_sum.size())).second);
    }

    void add(std::string_view name, float weight, const StrokeTable& values)
    {
        add(name, [&](StrokeTable& table) {
            for (std::size_t n = 0; n < table.size(); ++n)
                for (std::size_t finger = 0; finger < fingerCount; ++finger)
                    table[n][finger] += weight * values[n][finger];
        });
    }

    [[nodiscard]] const StrokeTable& sum() const { return m_sum; }
    [[nodiscard]] const auto& items() const { return m_items; }

private:
    StrokeTable m_sum;
    bool m_itemised;
    std::vector<std::pair<std::string_view, StrokeTable>> m_items;
};

std::string_view nameOf(Weight weight)
{
    return std::ranges::find(allTerms(), weight, &Term::weight)->name;
}

bool hasAny(const PinsByStroke& pins)
{
    return std::ranges::any_of(pins, [](auto pin) { return pin.has_value(); });
}

bool isFree(const Constraints& constraints, const PinsByStroke& pins)
{
    return !hasAny(pins) && constraints.leanings.empty();
}

class ItemisedPaths final : public Trellis {
public:
    /// `all` starts with the items of `inArcs`.
    ItemisedPaths(const ScoredHand& hand, const Constraints& constraints, const Bonuses& inArcs, Bonuses all)
        : m_hand(hand), m_bonuses(std::move(all)), m_inArcs(inArcs.items().size()),
          m_paths(hand.scored(), constraints, inArcs.sum())
    {
    }

    [[nodiscard]] std::size_t steps() const override { return m_paths.steps(); }
    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override { return m_paths.expand(step, arcs); }

    void decide(std::size_t step, State state, std::vector<Choice>& choices) const override
    {
        m_paths.decide(step, state, choices);
    }

    [[nodiscard]] std::vector<TermScore> terms(std::span<const Finger> fingers, IndexRange range) const override
    {
        constexpr std::size_t reach = 5;
        range = {range.first - std::min(range.first, reach), std::min(range.last + reach, steps())};
        const auto fingerOf = [&](std::size_t stroke) { return fingers[m_hand.strokes().notesOf(stroke).front()]; };
        std::vector<TermScore> parts = m_hand.terms(fingerOf, range);
        for (std::size_t item = 0; const auto& [name, table] : m_bonuses.items()) {
            auto part = std::ranges::find(parts, name, &TermScore::name);
            if (part == parts.end())
                part = parts.insert(part, {name});
            part->isInArcs = item++ < m_inArcs;
            for (std::size_t n = range.first; n < range.last; ++n)
                part->score += table[n][indexOf(fingerOf(n))];
        }
        return parts;
    }

private:
    const ScoredHand& m_hand;
    Bonuses m_bonuses;
    std::size_t m_inArcs;
    PlayablePaths m_paths;
};

class CrfDecoder final : public Decoder {
public:
    CrfDecoder(const Crf& model, const HandPart& part, std::stop_token stop)
        : Decoder(part.notes.size(), model.parameters().temperature), m_model(model.parameters()),
          m_hand(model, part, StrokeFeatures(part, StrokeFeatures::Origin::Piece, m_model.featureVersion), stop),
          m_strokes(m_hand.strokes()), m_preferences(m_hand.preferences())
    {
        for (const auto& [weight, alike] :
             {std::pair(&Preferences::samePassage, samePassage), {&Preferences::sameFigure, sameFigure}})
            if (m_preferences.*weight > 0)
                m_sharings.emplace_back(weight, Sharing(m_strokes, alike));
    }

    [[nodiscard]] HandEstimate best(const Constraints& constraints, std::stop_token stop) const override
    {
        const PinsByStroke pins = pinsOfStrokes(m_strokes, constraints.pins);
        Bonuses bonuses = withLeanings(ofPins(constraints, pins, false), constraints);
        addConsensus(constraints, pins, bonuses, stop);
        HandEstimate estimate;
        if (m_sharings.empty() || !constraints.candidates.empty()) {
            draftAndShare(constraints, pins, bonuses, stop);
            estimate = decode(constraints, bonuses.sum(), stop);
        } else {
            // Far from any dispute the draft stands, which spares most of the second pass.
            const auto candidates = isFree(constraints, pins) ? conceivableFingers() : std::vector<FingerSet>();
            estimate = decode({constraints.pins, candidates}, bonuses.sum(), stop);
            const std::vector<bool> disputed = addSharing(estimate, pins, bonuses);
            if (std::ranges::find(disputed, true) != disputed.end())
                estimate = decode({constraints.pins, openNear(disputed, estimate)}, bonuses.sum(), stop);
        }
        if (m_preferences.substitution > 0)
            proposeSubstitutions(pins, estimate);
        return estimate;
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        const PinsByStroke pins = pinsOfStrokes(m_strokes, constraints.pins);
        return std::make_unique<PlayablePaths>(m_hand.scored(), constraints, ofPins(constraints, pins, false).sum());
    }

    [[nodiscard]] std::unique_ptr<Trellis> leaningTrellis(const Constraints& constraints,
                                                          std::stop_token stop) const override
    {
        const PinsByStroke pins = pinsOfStrokes(m_strokes, constraints.pins);
        const Bonuses inArcs = withLeanings(ofPins(constraints, pins, true), constraints);
        Bonuses all = inArcs;
        addConsensus(constraints, pins, all, stop);
        draftAndShare(constraints, pins, all, stop);
        return std::make_unique<ItemisedPaths>(m_hand, constraints, inArcs, std::move(all));
    }

private:
    [[nodiscard]] HandEstimate decode(const Constraints& constraints, const StrokeTable& bonus,
                                      std::stop_token stop) const
    {
        PlayablePaths paths(m_hand.scored(), constraints, bonus);
        return bestPath(paths, m_strokes.notes.size(), stop);
    }

    [[nodiscard]] std::vector<Finger> byStroke(const HandEstimate& estimate) const
    {
        std::vector<Finger> fingers(m_strokes.size());
        for (std::size_t stroke = 0; stroke < fingers.size(); ++stroke)
            fingers[stroke] = estimate.fingers[m_strokes.notesOf(stroke).front()];
        return fingers;
    }

    /// The terms that depend on the pins alone.
    [[nodiscard]] Bonuses ofPins(const Constraints& constraints, const PinsByStroke& pins, bool itemised) const
    {
        Bonuses bonuses(pins.size(), itemised);
        bonuses.add(nameOf(&Preferences::strongFingers), [&](StrokeTable& table) {
            m_hand.positions().favourStrongFingers(pins, m_preferences.strongFingers, table);
        });
        if (!hasAny(pins))
            return bonuses;
        if (m_preferences.join > 0)
            bonuses.add(nameOf(&Preferences::join), [&](StrokeTable& table) {
                joinPins(m_strokes, pins, constraints, m_hand.sharesWithoutPins(), m_preferences.join, table);
            });
        const Echoes& echoes = m_hand.echoes();
        if (m_preferences.echo > 0)
            bonuses.add(nameOf(&Preferences::echo), m_preferences.echo, echoes.bonus(pins, m_model.echo));
        if (m_preferences.habit > 0)
            bonuses.add(nameOf(&Preferences::habit), m_preferences.habit,
                        echoes.surprises(pins, m_hand.sharesWithoutPins()));
        bonuses.add(nameOf(&Preferences::ostinato), [&](StrokeTable& table) {
            echoes.addCarried(pins, table, static_cast<std::size_t>(m_preferences.ostinatoLength),
                              m_preferences.ostinato);
        });
        return bonuses;
    }

    [[nodiscard]] Bonuses withLeanings(Bonuses bonuses, const Constraints& constraints) const
    {
        if (!constraints.leanings.empty()) {
            bonuses.add("jump", [&](StrokeTable& table) {
                for (std::size_t stroke = 0; stroke < table.size(); ++stroke)
                    for (const std::uint32_t note : m_strokes.notesOf(stroke))
                        for (std::size_t finger = 0; finger < fingerCount; ++finger)
                            table[stroke][finger] += float(m_model.temperature) * constraints.leanings[note][finger];
            });
        }
        return bonuses;
    }

    void addConsensus(const Constraints& constraints, const PinsByStroke& pins, Bonuses& bonuses,
                      std::stop_token stop) const
    {
        if (m_preferences.consensus == 0)
            return;
        bonuses.add(nameOf(&Preferences::consensus), m_preferences.consensus,
                    isFree(constraints, pins) ? m_hand.sharesWithoutPins()
                                              : m_hand.shares(constraints, pins, bonuses.sum(), stop));
    }

    /// Returns the strokes whose finger in the draft is not the one to share.
    std::vector<bool> addSharing(const HandEstimate& draft, const PinsByStroke& pins, Bonuses& bonuses) const
    {
        const std::vector<Finger> fingers = byStroke(draft);
        std::vector<bool> disputed(fingers.size());
        std::vector<SharedFingers> choices;
        choices.reserve(m_sharings.size());
        for (const auto& [weight, sharing] : m_sharings)
            choices.push_back(sharing.choose(fingers, pins, [&] { return std::span(m_hand.sharesWithoutPins()); }));
        freeSplices(m_strokes, fingers, choices);
        for (std::size_t level = 0; level < choices.size(); ++level) {
            const Weight weight = m_sharings[level].first;
            const SharedFingers& shared = choices[level];
            for (std::size_t n = 0; n < shared.size(); ++n)
                if (shared[n] && shared[n] != fingers[n])
                    disputed[n] = true;
            bonuses.add(nameOf(weight), [&, gain = m_preferences.*weight](StrokeTable& table) {
                for (std::size_t n = 0; n < shared.size(); ++n)
                    if (shared[n])
                        table[n][indexOf(*shared[n])] += gain;
            });
        }
        return disputed;
    }

    /// The draft heeds no candidates, so that scores can be compared from one set of them to another.
    void draftAndShare(const Constraints& constraints, const PinsByStroke& pins, Bonuses& bonuses,
                       std::stop_token stop) const
    {
        if (!m_sharings.empty())
            addSharing(decode({constraints.pins}, bonuses.sum(), stop), pins, bonuses);
    }

    /// Spares the search those that have no chance without pins, where no other key is down to force one on a note.
    [[nodiscard]] std::vector<FingerSet> conceivableFingers() const
    {
        constexpr float noChance = 1e-4F;
        const StrokeTable& shares = m_hand.sharesWithoutPins();
        std::vector<FingerSet> candidates(m_strokes.notes.size(), FingerSet::all());
        double release = 0;
        for (std::size_t n = 0; n + 1 < m_strokes.size(); ++n) {
            const bool comesAlone = m_strokes.isAlone(n) && release <= m_strokes[n].onset + holdTolerance;
            release = std::max(release, m_strokes[n].offset);
            if (!comesAlone || m_strokes.overlap(n, n + 1) == Overlap::Held)
                continue;
            FingerSet& fingers = candidates[m_strokes.notesOf(n).front()];
            for (const Finger finger : allFingers)
                if (shares[n][indexOf(finger)] < noChance)
                    fingers = fingers.without(finger);
        }
        return candidates;
    }

    [[nodiscard]] std::vector<FingerSet> openNear(const std::vector<bool>& disputed, const HandEstimate& draft) const
    {
        constexpr std::size_t reach = 12;
        const std::vector<bool> open = widened(disputed, reach);
        std::vector<FingerSet> candidates(draft.fingers.size(), FingerSet::all());
        for (std::size_t stroke = 0; stroke < open.size(); ++stroke)
            for (const std::uint32_t note : m_strokes.notesOf(stroke))
                if (!open[stroke])
                    candidates[note] = FingerSet::only(draft.fingers[note]);
        return candidates;
    }

    void proposeSubstitutions(const PinsByStroke& pins, HandEstimate& estimate) const
    {
        for (const auto [stroke, finger] : findSubstitutions(m_strokes, byStroke(estimate), m_hand.scored().size))
            for (const std::uint32_t note : m_strokes.notesOf(stroke))
                if (!pins[stroke])
                    estimate.substitutions.push_back({note, finger});
    }

    const CrfParameters& m_model;
    ScoredHand m_hand;
    const Strokes& m_strokes;
    const Preferences& m_preferences;
    std::vector<std::pair<Weight, Sharing>> m_sharings;
};

} // namespace

std::unique_ptr<Decoder> makeCrfDecoder(const Crf& model, const HandPart& part, std::stop_token stop)
{
    return std::make_unique<CrfDecoder>(model, part, stop);
}

} // namespace pollex
