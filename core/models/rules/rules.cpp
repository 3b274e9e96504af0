#include "core/models/rules/rules.h"

#include "core/models/hmm/chord_paths.h"
#include "core/models/hmm/tables.h"
#include "core/models/model_file.h"
#include "core/music/faults.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace pollex {
namespace {

using Press = RuleCosts::Press;
using Voice = SoundingChord::Voice;

/// Every way to put different fingers on the keys, crossed or not; where there is none, the least bad shapes.
ChordShapes distinctShapes(Hand hand, std::span<const FingerSet> allowed)
{
    ChordShapes shapes{allowed.size(), {}};
    for (PerFinger<Finger> order = allFingers; allowed.size() <= fingerCount;) {
        const auto unused = order.begin() + std::ssize(allowed);
        if (std::equal(allowed.begin(), allowed.end(), order.begin(), std::mem_fn(&FingerSet::contains)))
            shapes.fingers.insert(shapes.fingers.end(), order.begin(), unused);
        std::reverse(unused, order.end()); // Skips the orders that differ in the unused fingers alone.
        if (!std::ranges::next_permutation(order).found)
            break;
    }
    return shapes.fingers.empty() ? chordShapes(hand, allowed) : shapes;
}

/// Where two single notes follow each other, a state also tells the shape of the first, for the rules over three notes.
class RulePaths final : public ChordPaths {
public:
    RulePaths(const RuleCosts& costs, std::span<const Note> notes, std::span<const SoundingChord> slices, Hand hand,
              const Constraints& constraints)
        : ChordPaths(notes, slices, hand, constraints, distinctShapes), m_costs(costs), m_hand(hand)
    {
    }

    std::size_t expand(std::size_t step, std::vector<Arc>& arcs) override
    {
        const std::size_t shapes = shapesAt(step).size();
        std::vector<double> own(shapes);
        for (std::size_t to = 0; to < shapes; ++to)
            own[to] = ownCost(step, to);
        for (std::size_t from = 0; from < (step == 0 ? 1 : statesAt(step - 1)); ++from) {
            const std::size_t before = step == 0 ? 0 : from % shapesAt(step - 1).size();
            const std::vector<PerFinger<double>> moves = moveCosts(step, before);
            for (std::size_t to = 0; to < shapes; ++to) {
                double cost = own[to];
                for (std::size_t voice = 0; voice < moves.size(); ++voice)
                    cost += moves[voice][indexOf(shapesAt(step)[to][voice])];
                if (continuesLine(step))
                    cost += m_costs.ofPair(release(step - 1, before), press(step, to));
                if (continuesLine(step) && continuesLine(step - 1))
                    cost += m_costs.ofTriple(release(step - 2, from / shapesAt(step - 1).size()),
                                             release(step - 1, before), press(step, to));
                arcs.push_back({static_cast<State>(from),
                                static_cast<State>(continuesLine(step) ? before * shapes + to : to), -cost});
            }
        }
        return statesAt(step);
    }

private:
    [[nodiscard]] bool continuesLine(std::size_t step) const
    {
        return step > 0 && voicesAt(step).size() == 1 && voicesAt(step - 1).size() == 1;
    }

    [[nodiscard]] std::size_t statesAt(std::size_t step) const
    {
        return shapesAt(step).size() * (continuesLine(step) ? shapesAt(step - 1).size() : 1);
    }

    [[nodiscard]] Press press(std::size_t step, std::size_t shape, std::size_t voice = 0) const
    {
        return {asRightHand(voicesAt(step)[voice].key, m_hand), shapesAt(step)[shape][voice]};
    }

    [[nodiscard]] Press release(std::size_t step, std::size_t shape, std::size_t voice = 0) const
    {
        return {press(step, shape, voice).key, leaving(step, shape, voice)};
    }

    [[nodiscard]] double ownCost(std::size_t step, std::size_t shape) const
    {
        const std::size_t voices = voicesAt(step).size();
        double cost = voices == 1 ? m_costs.ofSingle(press(step, shape)) : 0;
        for (std::size_t high = 1; high < voices; ++high)
            for (std::size_t low = 0; low < high; ++low)
                cost += m_costs.ofChordPair(press(step, shape, low), press(step, shape, high));
        return cost;
    }

    /// What each finger on each voice costs after the slice before had the shape `before`.
    [[nodiscard]] std::vector<PerFinger<double>> moveCosts(std::size_t step, std::size_t before) const
    {
        const std::vector<Voice>& voices = voicesAt(step);
        std::vector<PerFinger<double>> costs(voices.size());
        if (step == 0)
            return costs;
        const std::vector<Voice>& earlier = voicesAt(step - 1);
        const bool repeated = std::ranges::equal(voices, earlier, {}, &Voice::key, &Voice::key);
        for (std::size_t to = 0; to < voices.size(); ++to) {
            for (std::size_t from = 0; from < earlier.size(); ++from) {
                const Press start = release(step - 1, before, from);
                for (const Finger finger : allFingers) {
                    double& cost = costs[to][indexOf(finger)];
                    if (!voices[to].held)
                        cost += m_costs.ofMove(start, {asRightHand(voices[to].key, m_hand), finger});
                    if (finger != start.finger && earlier[from].key == voices[to].key)
                        cost += voices[to].held ? 100 * forbidden : repeated ? m_costs.ofChangedFinger() : 0;
                }
            }
        }
        return costs;
    }

    const RuleCosts& m_costs;
    Hand m_hand;
};

class RulesDecoder final : public Decoder {
public:
    RulesDecoder(const RuleCosts::Weights& weights, double temperature, const HandPart& part)
        : Decoder(part.notes.size(), temperature), m_costs(weights, part.size), m_hand(part.hand), m_notes(part.notes),
          m_slices(findSoundingChords(m_notes, holdTolerance))
    {
    }

    [[nodiscard]] std::unique_ptr<Trellis> trellis(const Constraints& constraints) const override
    {
        return std::make_unique<RulePaths>(m_costs, m_notes, m_slices, m_hand, constraints);
    }

private:
    RuleCosts m_costs;
    Hand m_hand;
    std::vector<Note> m_notes;
    std::vector<SoundingChord> m_slices;
};

} // namespace

Rules::Rules(const RuleCosts::Weights& weights, double temperature) : m_weights(weights), m_temperature(temperature)
{
    checkWeights(weights);
    requireInModel(temperature >= 0.01, "the temperature is not positive");
}

std::unique_ptr<Decoder> Rules::prepare(const HandPart& part, std::stop_token /*stop*/) const
{
    return std::make_unique<RulesDecoder>(m_weights, m_temperature, part);
}

Model Rules::fromJson(const nlohmann::json& json)
{
    return std::make_shared<Rules>(json.at("weights"), json.at("temperature"));
}

nlohmann::json Rules::toJson() const
{
    return {{"weights", m_weights}, {"temperature", m_temperature}};
}

} // namespace pollex
