#include "core/models/crf/playable_paths.h"

#include "core/models/hmm/chord_shapes.h"

#include "core/models/crf/comfort.h"
#include <algorithm>

namespace pollex {
namespace {

constexpr unsigned slotBits = 3;
constexpr unsigned slotMask = (1U << slotBits) - 1;

// Letting go of a held key early is a lesser evil than a chord that cannot be struck.
constexpr int holdFault = 1;
constexpr int chordFault = 8;
constexpr int closed = 1000; ///< For a finger that the constraints rule out.

/// A wide chord can be rolled, so it only costs; but far more than any preference of the model's.
float wideChordStrain(int excess)
{
    return 60.0F + 8.0F * static_cast<float>(excess);
}

/// Whether a stroke and the one before are single notes, too quick for one finger to move from key to key.
bool isInRun(const Strokes& strokes, std::size_t n)
{
    return strokes[n].onset - strokes[n - 1].onset < quickPace && strokes.isAlone(n) && strokes.isAlone(n - 1);
}

} // namespace

PlayablePaths::PlayablePaths(const ScoredStrokes& hand, const Constraints& constraints,
                             std::vector<PerFinger<float>> bonus)
    : m_hand(hand), m_constraints(constraints), m_bonus(std::move(bonus)), m_allowed(steps(), FingerSet::all()),
      m_highest(steps(), Finger::Little), m_layers{Layer{.states = 1}}, m_keys{0},
      m_stateAfterKey(std::size_t{1} << (slotBits * mostSlots))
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
        m_costsOfRestrike.strain[finger].fill(hand.costOfRefingering);
        m_costsOfRestrike.strain[finger][finger] = 0;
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
            float& strain = costs.strain[indexOf(struck)][indexOf(finger)];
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
        const Meeting meeting{overlap, isHeldThrough(m_hand.strokes[earlier], m_hand.strokes[step]), earlierKey, key,
                              changed ? std::optional(pin.last().finger) : std::nullopt};
        m_clashes.push_back({slot * slotBits, &costsOf(meeting)});
    }
}

void PlayablePaths::spreadFans(const Layer& before, const Layer& after, std::size_t step)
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

    PerFinger<int> ownFaults{};
    for (const Finger finger : allFingers)
        ownFaults[indexOf(finger)] = !m_allowed[step].contains(finger) ? closed
                                     : finger > m_highest[step]        ? chordFault
                                                                       : 0;

    const StepScores& scores = m_hand.scores[step];
    m_fans.resize(std::max<std::size_t>(m_fans.size(), before.states));
    for (State from = 0; from < before.states; ++from) {
        const Key key = m_keys[before.firstKey + from];
        const std::size_t b = near[key & slotMask];
        const std::size_t a = far[(key >> slotBits) & slotMask];
        Fan fan{.faults = ownFaults, .kept = (key & slotMask) << slotBits};
        for (unsigned slot = 2; slot < after.slots; ++slot)
            fan.kept |= ((key >> keptShift[slot]) & slotMask) << (slot * slotBits);
        for (std::size_t c = 0; c < fingerCount; ++c)
            fan.scores[c] = scores.near[b + c] + scores.far[a + c] + m_hand.weights[scores.triples + 5 * a + b + c];
        for (const Clash& clash : m_clashes) {
            const std::size_t other = (key >> clash.shift) & slotMask;
            for (std::size_t c = 0; c < fingerCount; ++c) {
                fan.scores[c] -= clash.costs->strain[other][c];
                fan.faults[c] += clash.costs->faults[other][c];
            }
        }
        m_fans[from] = fan;
    }
}

template <typename Visit>
std::size_t PlayablePaths::forEachArc(std::size_t step, Visit visit)
{
    const bool firstVisit = step + 1 == m_layers.size();
    if (firstVisit)
        m_layers.push_back(layerAfter(m_layers[step], step));
    const Layer& before = m_layers[step];
    Layer& after = m_layers[step + 1];
    findClashes(before, step);
    spreadFans(before, after, step);

    int least = closed;
    for (State from = 0; from < before.states && least > 0; ++from)
        least = std::min(least, std::ranges::min(m_fans[from].faults));

    const PerFinger<float> bonus = m_bonus[step];
    const double costOfFaults = forbidden * least;
    State states = 0;
    for (State from = 0; from < before.states; ++from) {
        const Fan& fan = m_fans[from];
        for (unsigned c = 0; c < fingerCount; ++c) {
            if (fan.faults[c] != least)
                continue;
            State& known = m_stateAfterKey[fan.kept | c];
            if (known == 0) {
                known = ++states;
                if (firstVisit)
                    m_keys.push_back(fan.kept | c);
            }
            visit(Arc{from, static_cast<State>(known - 1), fan.scores[c] + bonus[c] - costOfFaults});
        }
    }
    for (State state = 0; state < states; ++state)
        m_stateAfterKey[m_keys[after.firstKey + state]] = 0;
    return after.states = states;
}

std::size_t PlayablePaths::expand(std::size_t step, std::vector<Arc>& arcs)
{
    return forEachArc(step, [&](const Arc& arc) { arcs.push_back(arc); });
}

void PlayablePaths::advance(std::size_t step, std::span<const double> before, BestArcs& best)
{
    best.reset(fingerCount * before.size());
    best.keep(forEachArc(step, [&](const Arc& arc) { best.offer(arc, before[arc.from]); }));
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
