#include "core/models/crf/playable_paths.h"

#include "core/models/crf/finger_row.h"
#include "core/models/crf/terms/shares.h"
#include "core/models/hmm/chord_shapes.h"
#include "core/music/intervals.h"
#include "core/music/keyboard.h"

#include <algorithm>

namespace pollex {
namespace {

constexpr unsigned slotBits = 3;
constexpr unsigned slotMask = (1U << slotBits) - 1;

// Letting go of a held key early is a lesser evil than a chord that cannot be struck.
constexpr float holdFault = -1;
constexpr float chordFault = -8;
constexpr float closed = -std::numeric_limits<float>::infinity();
constexpr float ruledOut = -1000; ///< The fault of a finger that the constraints do not allow.

/// A wide chord can be rolled, so it only costs; but far more than any preference of the model's.
float wideChordStrain(int excess)
{
    return 60.0F + 8.0F * static_cast<float>(excess);
}

/// Whether a stroke and the one before are single notes, too quick for one finger to move from key to key. In a leap
/// the whole hand moves, whichever fingers play.
bool isInRun(const Strokes& strokes, std::size_t n)
{
    return strokes[n].onset - strokes[n - 1].onset < quickPace && strokes.isAlone(n) && strokes.isAlone(n - 1) &&
           std::abs(strokes[n].key - strokes[n - 1].key) < interval::octave;
}

/// A long hand's scores outgrow the caches, and are read in no order that the processor foresees.
void prefetch(const StepScores& scores)
{
    constexpr std::size_t cacheLine = 64;
    for (std::size_t byte = 0; byte < sizeof scores; byte += cacheLine)
        __builtin_prefetch(reinterpret_cast<const char*>(&scores) + byte); // Platform: GCC and Clang.
}

} // namespace

PlayablePaths::PlayablePaths(const ScoredStrokes& hand, const Constraints& constraints,
                             std::vector<PerFinger<float>> bonus)
    : m_hand(hand), m_constraints(constraints), m_bonus(std::move(bonus)), m_allowed(steps(), FingerSet::all()),
      m_highest(steps(), Finger::Little), m_layers{Layer{.states = 1}}, m_keys{0},
      m_familyAfterKey(std::size_t{1} << (slotBits * (mostSlots - 1)))
{
    for (std::size_t stroke = 0; stroke < steps(); ++stroke) {
        if (const Pin pin = pinOf(stroke))
            m_allowed[stroke] = FingerSet::only(pin.finger());
        else
            for (const std::uint32_t note : hand.strokes.notesOf(stroke))
                if (constraints.allowed(note) != FingerSet::all())
                    m_allowed[stroke] = constraints.allowed(note);
    }
    for (const IndexRange chord : hand.strokes.chords)
        limitChord(chord);
    for (std::size_t finger = 0; finger < fingerCount; ++finger) {
        m_costsOfRestrike.scores[finger].fill(-hand.costOfRefingering);
        m_costsOfRestrike.scores[finger][finger] = 0;
    }
    m_layers.reserve(steps() + 1);
    m_keys.reserve(32 * steps());
}

void PlayablePaths::limitChord(IndexRange chord)
{
    const std::span<FingerSet> allowed = std::span(m_allowed).subspan(chord.first, chord.size());
    if (chord.size() > fingerCount) {
        std::ranges::transform(chordShapes(Hand::Right, allowed).fingers, allowed.begin(), FingerSet::only);
        return;
    }
    std::size_t room = fingerCount;
    for (std::size_t stroke = chord.last; stroke-- > chord.first;) {
        while (room > 1 && !m_allowed[stroke].contains(allFingers[room - 1]))
            --room;
        m_highest[stroke] = allFingers[room - 1];
        room = std::max<std::size_t>(room - 1, 1);
    }
    // Rather than start a chord with a finger that leaves its far end well out of reach, the hand lets a held key go.
    const int span = m_hand.strokes[chord.last - 1].key - m_hand.strokes[chord.first].key;
    for (Finger& first = m_highest[chord.first];
         chord.size() > 1 && first != Finger::Thumb && span > m_hand.size.reach(first, Finger::Little) + 1;)
        first = allFingers[indexOf(first) - 1];
}

Pin PlayablePaths::pinOf(std::size_t stroke) const
{
    if (!m_constraints.pins.empty())
        for (const std::uint32_t note : m_hand.strokes.notesOf(stroke))
            if (const Pin pin = m_constraints.pin(note))
                return pin;
    return {};
}

std::size_t PlayablePaths::restrikeOf(std::size_t stroke) const
{
    return m_hand.restrikes.empty() ? 0 : m_hand.restrikes[stroke];
}

PlayablePaths::Layer PlayablePaths::layerAfter(const Layer& before, std::size_t step) const
{
    Layer layer{.firstKey = m_keys.size(), .strokes = {static_cast<std::uint32_t>(step), before.strokes[0]}};
    if (step + 1 == steps())
        return layer;
    // A chord's strokes are in order of pitch, so a later one may have the earliest onset.
    const std::size_t chordEnd = m_hand.strokes.chords[m_hand.strokes[step + 1].chord].last;
    const auto isDown = [&](std::size_t stroke) {
        bool down = false;
        for (std::size_t later = step + 1; later < chordEnd && !down; ++later)
            down = m_hand.strokes.overlap(stroke, later) >= Overlap::Held;
        return down;
    };
    const auto older = std::span(before.strokes).first(std::clamp<std::size_t>(step, 1, before.slots)).subspan(1);
    auto spare = std::ptrdiff_t{mostSlots} - layer.slots - std::ranges::count_if(older, isDown);
    for (const std::uint32_t stroke : older)
        if (layer.slots < mostSlots && (isDown(stroke) || (restrikeOf(stroke) > step && spare-- > 0)))
            layer.strokes[layer.slots++] = stroke;
    return layer;
}

const PlayablePaths::Costs& PlayablePaths::costsOf(const Meeting& meeting)
{
    const auto [overlap, heldThrough, earlierKey, key, substitute] = meeting;
    // Each part is a digit of one number.
    const int situation = 10'000 * (key - earlierKey) + 1000 * int(heldThrough) +
                          100 * int(areNeighbours(earlierKey, key)) + 10 * static_cast<int>(overlap) +
                          (substitute ? numberOf(*substitute) : 0);
    const auto [known, isNew] = m_knownCosts.try_emplace(situation);
    Costs& costs = known->second;
    if (!isNew)
        return costs;

    const HandSize size = m_hand.size;
    const int distance = std::abs(key - earlierKey);
    for (const Finger struck : allFingers) {
        const Finger holding = substitute.value_or(struck);
        for (const Finger finger : allFingers) {
            float strain = 0;
            const Fault fault = faultOf(overlap, earlierKey, holding, key, finger, size);
            if (fault == Fault::WideChord)
                strain = wideChordStrain(distance - size.reach(holding, finger));
            else if (fault != Fault::None)
                costs.faults[indexOf(struck)][indexOf(finger)] = fault == Fault::BusyFinger ? holdFault : chordFault;
            else if (overlap == Overlap::Brief)
                strain = holding == finger ? 8 : 0;
            else if (overlap == Overlap::Held && distance <= size.reach())
                strain = 0.5F * static_cast<float>(std::clamp(distance - size.reach(holding, finger), 0, 4));
            if (heldThrough)
                strain += m_hand.costOfTangle * shareOfTangle(key - earlierKey, holding, finger, size);
            costs.scores[indexOf(struck)][indexOf(finger)] = -strain;
        }
    }
    return costs;
}

void PlayablePaths::findClashes(const Layer& before, std::size_t step)
{
    const int key = m_hand.strokes[step].key;
    m_clashes.clear();
    for (unsigned slot = 0; slot < std::min<std::size_t>(before.slots, step); ++slot) {
        const std::size_t earlier = before.strokes[slot];
        if (restrikeOf(earlier) == step)
            m_clashes.push_back({slot * slotBits, &m_costsOfRestrike});
        const Overlap overlap = std::max(m_hand.strokes.overlap(earlier, step),
                                         slot == 0 && isInRun(m_hand.strokes, step) ? Overlap::Brief : Overlap::None);
        const int earlierKey = m_hand.strokes[earlier].key;
        if (overlap == Overlap::None || earlierKey == key)
            continue;
        const Pin pin = pinOf(earlier);
        const bool changed = pin.size() > 1 && overlap != Overlap::Chord;
        const bool heldThrough =
            overlap == Overlap::Held && !m_hand.holdEnds.empty() && step < m_hand.holdEnds[earlier];
        const Meeting meeting{overlap, heldThrough, earlierKey, key,
                              changed ? std::optional(pin.last().finger) : std::nullopt};
        m_clashes.push_back({slot * slotBits, &costsOf(meeting)});
    }
}

float PlayablePaths::spreadFans(const Layer& before, const Layer& after, std::size_t step)
{
    std::array<unsigned, mostSlots> keptShift{};
    for (unsigned slot = 2, source = 1; slot < after.slots; ++source)
        if (before.strokes[source] == after.strokes[slot])
            keptShift[slot++] = source * slotBits;

    // After a substitution the hand goes on from the finger that took over.
    const auto rowsAfter = [&](std::size_t lag) {
        PerFinger<std::size_t> rows{0, fingerCount, 2 * fingerCount, 3 * fingerCount, 4 * fingerCount};
        const Pin pin = step >= lag ? pinOf(step - lag) : Pin();
        if (pin.size() > 1 && m_hand.strokes[step - lag].chord != m_hand.strokes[step].chord)
            rows.fill(indexOf(pin.last().finger) * fingerCount);
        return rows;
    };
    const PerFinger<std::size_t> near = rowsAfter(1);
    const PerFinger<std::size_t> far = rowsAfter(2);

    PerFinger<float> ownFaults{};
    for (const Finger finger : allFingers)
        ownFaults[indexOf(finger)] = !m_allowed[step].contains(finger) ? ruledOut
                                     : finger > m_highest[step]        ? chordFault
                                                                       : 0;

    const StepScores& own = m_hand.scores[step];
    prefetch(m_hand.scores[std::min(step + 2, steps() - 1)]);
    const float* triples = &m_hand.weights[own.triples];
    FingerRow least = FingerRow::of(closed);
    m_fans.resize(std::max<std::size_t>(m_fans.size(), before.states));
    m_families.clear();
    for (State from = 0; from < before.states; ++from) {
        const Key key = m_keys[before.firstKey + from];
        const std::size_t b = near[key & slotMask];
        const std::size_t a = far[(key >> slotBits) & slotMask];
        FingerRow scores =
            FingerRow::at(&own.near[b]) + FingerRow::at(&own.far[a]) + FingerRow::at(&triples[fingerCount * a + b]);
        FingerRow faults = FingerRow::at(ownFaults.data());
        for (const Clash& clash : m_clashes) {
            const std::size_t other = (key >> clash.shift) & slotMask;
            scores = scores + FingerRow::at(clash.costs->scores[other].data());
            faults = faults + FingerRow::at(clash.costs->faults[other].data());
        }
        least = least.orHigher(faults);

        Key kept = key & slotMask;
        for (unsigned slot = 2; slot < after.slots; ++slot)
            kept |= ((key >> keptShift[slot]) & slotMask) << ((slot - 1) * slotBits);
        State& family = m_familyAfterKey[kept];
        if (family == 0) {
            Family& added = m_families.emplace_back();
            added.kept = kept;
            added.scores.fill(closed);
            family = static_cast<State>(m_families.size());
        }
        Fan& fan = m_fans[from];
        scores.put(fan.scores.data());
        faults.put(fan.faults.data());
        fan.family = family - 1;
    }
    for (const Family& family : m_families)
        m_familyAfterKey[family.kept] = 0;
    return least.highest();
}

double PlayablePaths::enter(std::size_t step, std::span<const double> before)
{
    const bool firstVisit = step + 1 == m_layers.size();
    if (firstVisit)
        m_layers.push_back(layerAfter(m_layers[step], step));
    Layer& after = m_layers[step + 1];
    findClashes(m_layers[step], step);
    const float least = spreadFans(m_layers[step], after, step);

    const FingerRow bonus = FingerRow::at(m_bonus[step].data());
    for (State from = 0; from < m_layers[step].states; ++from) {
        Fan& fan = m_fans[from];
        Family& family = m_families[fan.family];
        const FingerRow open = FingerRow::of(least).choose(FingerRow::at(fan.faults.data()), FingerRow::of(closed),
                                                           FingerRow::at(fan.scores.data()) + bonus);
        open.put(fan.scores.data());
        const FingerRow offer = open + FingerRow::of(before.empty() ? 0 : static_cast<float>(before[from] - before[0]));
        const FingerRow best = FingerRow::at(family.scores.data());
        offer.choose(best, FingerRow::of(from), FingerRow::at(family.sources.data())).put(family.sources.data());
        offer.orHigher(best).put(family.scores.data());
    }

    after.states = 0;
    for (Family& family : m_families) {
        for (unsigned finger = 0; finger < fingerCount; ++finger) {
            if (family.scores[finger] == closed)
                continue;
            family.states[finger] = after.states++;
            if (firstVisit)
                m_keys.push_back(family.kept << slotBits | finger);
        }
    }
    // Most steps have the same states as the one before.
    const auto keysOf = [&](const Layer& layer) { return std::span(m_keys).subspan(layer.firstKey, layer.states); };
    if (firstVisit && std::ranges::equal(keysOf(after), keysOf(m_layers[step]))) {
        m_keys.resize(after.firstKey);
        after.firstKey = m_layers[step].firstKey;
    }
    return -forbidden * least;
}

std::size_t PlayablePaths::expand(std::size_t step, std::vector<Arc>& arcs)
{
    const double costOfFaults = enter(step, {});
    for (State from = 0; from < m_layers[step].states; ++from) {
        const Fan& fan = m_fans[from];
        for (std::size_t finger = 0; finger < fingerCount; ++finger)
            if (fan.scores[finger] != closed)
                arcs.push_back({from, m_families[fan.family].states[finger], fan.scores[finger] - costOfFaults});
    }
    return m_layers[step + 1].states;
}

void PlayablePaths::advance(std::size_t step, std::span<const double> before, BestArcs& best)
{
    const double base = before[0] - enter(step, before);
    best.keep(m_layers[step + 1].states);
    for (const Family& family : m_families) {
        for (std::size_t finger = 0; finger < fingerCount; ++finger) {
            if (family.scores[finger] == closed)
                continue;
            best.scores[family.states[finger]] = base + family.scores[finger];
            best.sources[family.states[finger]] = static_cast<State>(family.sources[finger]);
        }
    }
}

void PlayablePaths::decide(std::size_t step, State state, std::vector<Choice>& choices) const
{
    const Finger finger = allFingers[m_keys[m_layers[step + 1].firstKey + state] & slotMask];
    for (const std::uint32_t note : m_hand.strokes.notesOf(step)) {
        const Pin pin = m_constraints.pin(note);
        choices.push_back({note, pin ? pin.finger() : finger});
    }
}

} // namespace pollex
