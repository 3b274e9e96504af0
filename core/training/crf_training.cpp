#include "core/training/crf_training.h"

#include "core/models/crf/chain.h"
#include "core/models/crf/echo.h"
#include "core/models/crf/stroke_features.h"
#include "core/models/crf/terms/comfort.h"
#include "core/training/accuracy.h"
#include "core/training/descent.h"
#include "core/training/drills.h"
#include "core/training/drills/method_drills.h"
#include "core/training/echo_training.h"
#include "core/training/variation.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace pollex {
namespace {

/// One hand of a piece, as it is played in one epoch.
struct Lesson {
    Lesson(const HandPart& part, StrokeFeatures::Origin origin, int version)
        : features(part, origin, version), comfort(features.strokes(), part.hand, part.size)
    {
    }

    StrokeFeatures features;
    Comfort comfort;
    std::vector<std::optional<Finger>> marks;
    float weight = 1;
    const Preferences* preferences = nullptr;
};

/// A lesson refers to itself, so it must stay where it is.
using Lessons = std::deque<Lesson>;

/// Knowing the terms of comfort, the network does not explain a mark by absurd fingers between the marks. Knowing them
/// in full, it would learn to cancel them.
Preferences preferencesInTraining(Preferences preferences)
{
    constexpr float share = 0.55F;
    for (const Term& term : allTerms())
        preferences.*term.weight *= share;
    // These only tip the balance between good fingerings.
    preferences.passing = preferences.ease = preferences.weakTurn = 0;
    return preferences;
}

/// Marked strokes of a lesson, and the context that is read with them.
struct Window {
    const Lesson* lesson = nullptr;
    IndexRange marked;
    IndexRange read;
};

/// Keeps a few long or fully fingered pieces, exercises above all, from drowning the others.
float weightOf(const FingeredPiece& music)
{
    const auto marks = static_cast<double>(countMarked(music.fingering));
    const double density = marks / static_cast<double>(music.fingering.size() + 1);
    return static_cast<float>(std::min(1.0, std::sqrt(300 / (marks + 1))) * (1 - 0.4 * density));
}

/// One for every 400 marks, so that they cannot drown a small corpus.
std::size_t countDrills(const Corpus& corpus)
{
    std::size_t marks = 0;
    for (const FingeredPiece& music : corpus)
        marks += countMarked(music.fingering);
    return std::min<std::size_t>(marks / 400, 200);
}

std::vector<Window> cutWindows(const Lessons& lessons, Random& random)
{
    constexpr std::size_t margin = 10;
    std::vector<Window> windows;
    for (const Lesson& lesson : lessons) {
        const std::size_t count = lesson.marks.size();
        for (std::size_t first = 0; first < count; ++first) {
            if (!lesson.marks[first])
                continue;
            const std::size_t limit = std::min(count, first + 32 + random.below(48));
            std::size_t last = first;
            for (std::size_t next = first + 1; next < limit && next <= last + 2 * margin; ++next)
                last = lesson.marks[next] ? next : last;
            windows.push_back(
                {&lesson, {first, last + 1}, {first - std::min(first, margin), std::min(count, last + 1 + margin)}});
            first = last;
        }
    }
    random.shuffle(windows);
    return windows;
}

struct Plan {
    int epochs = 0;
    double rate = 0;
    double decay = 0;
    bool fromScratch = true;
};

class Trainer {
public:
    Trainer(const CrfParameters& shape, std::vector<float> weights, Plan plan, std::uint64_t seed)
        : m_featureVersion(shape.featureVersion),
          m_preferencesInUse(shape.preferences.value_or(Preferences::ofOlderFile(shape.featureVersion))),
          m_preferences(preferencesInTraining(m_preferencesInUse)), m_potentials(shape.encoder),
          m_descent(std::move(weights), plan.decay, !plan.fromScratch), m_plan(plan), m_random(seed)
    {
        constexpr double eighths = 8;
        constexpr int longPlan = 30; // In a short one, the earlier steps are still far off.
        if (plan.fromScratch && plan.epochs >= longPlan)
            m_descent.averageOverLastOf(eighths);
    }

    std::vector<float> train(const Corpus& corpus, const Progress& progress)
    {
        constexpr double untilRateFades = 1.1; // To a hundredth, at which the last drills settle.
        for (int epoch = 0; epoch < m_plan.epochs; ++epoch) {
            Lessons lessons = piecesAsLessons(corpus);
            if (m_plan.fromScratch)
                addDrills(corpus, 2 * epoch >= m_plan.epochs, lessons);
            const std::vector<Window> windows = cutWindows(lessons, m_random);
            // From scratch, a small corpus needs more steps than full batches would give it.
            const std::size_t batchSize =
                m_plan.fromScratch ? std::clamp(windows.size() / 8, fullBatch / 4, fullBatch) : fullBatch;
            for (std::size_t first = 0; first < windows.size(); first += batchSize) {
                const double done = (epoch + double(first) / double(windows.size())) / m_plan.epochs;
                progress.reach(done);
                learn(std::span(windows).subspan(first, std::min(batchSize, windows.size() - first)),
                      scheduledRate(m_plan.rate, m_plan.fromScratch ? done * untilRateFades : done));
            }
        }
        return m_descent.averaged();
    }

    /// Mends what the averaged weights still get wrong in the drills. The pieces, played forward, hold the rest in
    /// place.
    std::vector<float> settle(const Corpus& corpus, const Progress& progress)
    {
        const std::size_t count = countDrills(corpus);
        for (int epoch = 0; epoch < m_plan.epochs; ++epoch) {
            progress.reach(double(epoch) / m_plan.epochs);
            Lessons lessons = piecesAsLessons(corpus);
            addUnsure(randomDrills(3 * count, m_random), count / 7, 1, lessons);
            addUnsure(methodDrills(8 * count, corpus), count, 1, lessons);
            const std::vector<Window> windows = cutWindows(lessons, m_random);
            for (std::size_t first = 0; first < windows.size(); first += fullBatch)
                learn(std::span(windows).subspan(first, std::min(fullBatch, windows.size() - first)), m_plan.rate);
        }
        return m_descent.averaged();
    }

private:
    static constexpr std::size_t fullBatch = 24;

    struct Workspace {
        Encoder::Trace trace;
        Chain chain;
    };

    void addLessons(const FingeredPiece& music, StrokeFeatures::Origin origin, float weight,
                    const Preferences& preferences, Lessons& lessons)
    {
        const std::vector<Note> notes = replayed(music.piece.notes, m_random);
        for (const Hand hand : bothHands) {
            const Fingering marks = gather(music.fingering, indicesOf(notes, hand));
            if (countMarked(marks) == 0)
                continue;
            Lesson& lesson = lessons.emplace_back(handPart(notes, hand), origin, m_featureVersion);
            lesson.marks = pinsOfStrokes(lesson.features.strokes(), marks);
            lesson.weight = weight;
            lesson.preferences = &preferences;
        }
    }

    /// Music played backward is mostly fingered backward too, which makes for more to learn from.
    Lessons piecesAsLessons(const Corpus& corpus)
    {
        using enum StrokeFeatures::Origin;
        Lessons lessons;
        for (const FingeredPiece& music : corpus) {
            if (m_plan.fromScratch && m_random.chance(0.3))
                addLessons(backward(music), Backward, weightOf(music), m_preferences, lessons);
            else
                addLessons(music, Piece, weightOf(music), m_preferences, lessons);
        }
        return lessons;
    }

    /// Some of them stand between passages of real pieces.
    Corpus methodDrills(std::size_t count, const Corpus& corpus)
    {
        Corpus drills(count);
        for (FingeredPiece& drill : drills) {
            drill = methodDrill(m_random);
            if (m_random.chance(0.3))
                drill = amongPassages(std::move(drill), corpus[m_random.below(corpus.size())].piece.notes, m_random);
        }
        return drills;
    }

    /// Scales or arpeggios, and as many other exercises. When `polishing`, also some more of which the model is unsure.
    void addDrills(const Corpus& corpus, bool polishing, Lessons& lessons)
    {
        // Drills cost accuracy on real music, so they weigh as little as they can be learned with.
        constexpr float weightOfScales = 0.5F;
        constexpr float weightOfExercises = 1;
        constexpr float weightOfUnsure = 2;
        const std::size_t count = countDrills(corpus);
        for (const FingeredPiece& drill : randomDrills(count, m_random))
            addLessons(drill, StrokeFeatures::Origin::Piece, weightOfScales, m_preferences, lessons);
        for (const FingeredPiece& drill : methodDrills(count, corpus))
            addLessons(drill, StrokeFeatures::Origin::Piece, weightOfExercises, m_preferences, lessons);
        if (!polishing)
            return;
        addUnsure(randomDrills(4 * count, m_random), count / 2, weightOfUnsure, lessons);
        addUnsure(methodDrills(3 * count, corpus), count / 3, weightOfUnsure, lessons);
    }

    /// They are learned with the terms at their full weights, since those may be just what tips them.
    void addUnsure(const Corpus& drills, std::size_t count, float weight, Lessons& lessons)
    {
        const Model model = std::make_shared<Crf>(CrfParameters{m_potentials.encoder(), m_descent.averaged(),
                                                                std::vector<float>(Echoes::weightCount), 1,
                                                                m_featureVersion, m_preferencesInUse});
        for (const FingeredPiece& drill : unsureDrills(drills, model, count))
            addLessons(drill, StrokeFeatures::Origin::Piece, weight, m_preferencesInUse, lessons);
    }

    void learn(std::span<const Window> batch, double rate)
    {
        const std::vector<float> transposed = m_potentials.encoder().transposed(m_descent.weights());
        const std::uint64_t seed = m_random.bits();
        // Each window goes to the shard that has least to do so far.
        std::array<std::vector<Window>, Descent::shards> parts;
        std::array<std::size_t, Descent::shards> loads{};
        for (const Window& window : batch) {
            const auto lightest = static_cast<std::size_t>(std::ranges::min_element(loads) - loads.begin());
            parts[lightest].push_back(window);
            loads[lightest] += window.read.size();
        }
        m_descent.step(rate, [&](std::size_t shard, std::span<float> gradient) {
            Random random(mix(seed, shard));
            for (const Window& window : parts[shard])
                addGradient(window, transposed, random, m_workspaces[shard], gradient);
        });
    }

    void addGradient(const Window& window, std::span<const float> transposed, Random& random, Workspace& workspace,
                     std::span<float> gradient) const
    {
        constexpr std::size_t outputs = Potentials::outputs;
        const auto& [features, comfort, marks, weight, preferences] = *window.lesson;
        const std::span<const float> weights = m_descent.weights();
        const IndexRange read = window.read;
        auto& [trace, chain] = workspace;
        m_potentials.encoder().forward(weights, features.describe(read), trace,
                                       {.features = 0.5, .units = 0.3, .random = &random});

        std::vector<StepScores> scores;
        std::vector<std::optional<Finger>> known(read.size());
        for (std::size_t row = 0; row < read.size(); ++row) {
            scores.push_back(m_potentials.score(weights, features.strokes(), read.first + row,
                                                std::span(trace.output).subspan(row * outputs, outputs)));
            comfort.charge(*preferences, read.first + row, scores.back());
            if (window.marked.contains(read.first + row))
                known[row] = marks[read.first + row];
        }

        std::vector<StepScores> byScore(read.size());
        Chain::Evidence evidence(read.size(), {1, 1, 1, 1, 1});
        chain.load(scores, weights, read.first == 0);
        chain.addExpected(evidence, weight, byScore, gradient);
        Chain::impose(known, evidence);
        chain.addExpected(evidence, -weight, byScore, gradient);

        std::vector<float> byOutput(read.size() * outputs);
        for (std::size_t row = 0; row < read.size(); ++row)
            m_potentials.backward(byScore[row], features.strokes(), read.first + row,
                                  std::span(byOutput).subspan(row * outputs, outputs), gradient);
        m_potentials.encoder().backward(transposed, trace, byOutput, gradient);
    }

    int m_featureVersion;
    Preferences m_preferencesInUse;
    Preferences m_preferences;
    Potentials m_potentials;
    Descent m_descent;
    Plan m_plan;
    Random m_random;
    std::array<Workspace, Descent::shards> m_workspaces;
};

} // namespace

CrfParameters trainCrf(const Corpus& corpus, const CrfTraining& options, const Progress& progress)
{
    requireMarks(corpus);
    constexpr int version = StrokeFeatures::latestVersion;
    CrfParameters model{.encoder = {StrokeFeatures::countOf(version), 64, Potentials::outputs, {1, 2, 4, 8}},
                        .echo = std::vector<float>(Echoes::weightCount),
                        .featureVersion = version,
                        .preferences = Preferences::usual()};
    Random random(options.seed);
    model.weights = model.encoder.initialWeights(random);
    model.weights.resize(Potentials(model.encoder).weightCount());
    const std::vector<float> start = model.weights;
    const Plan plan{options.epochs > 0 ? options.epochs : 140, 0.003, 0.5};

    // The temperature and the echo need pieces that the network has not seen, so it is trained twice: first without
    // some.
    if (const auto [kept, setAside] = splitCorpus(corpus, 0.3, options.seed); !setAside.empty()) {
        const Plan brief{(plan.epochs + 2) / 3, plan.rate, plan.decay};
        model.weights = Trainer(model, start, brief, random.bits()).train(kept, progress.part(0, 0.2));
        model.temperature = fitTemperature(Crf(model), setAside, progress.stop);
        model.echo = fitEcho(model, setAside, progress.stop);
    }
    model.weights = Trainer(model, start, plan, random.bits()).train(corpus, progress.part(0.25, 0.95));
    const Plan gentle{plan.epochs / 16, plan.rate / 100, 1, false};
    model.weights = Trainer(model, model.weights, gentle, options.seed).settle(corpus, progress.part(0.95, 1));
    return model;
}

CrfParameters adaptCrf(CrfParameters model, const Corpus& corpus, const CrfTraining& options, const Progress& progress)
{
    requireMarks(corpus);
    if (model.preferences) // Where to place the hand is now for the pianist to say.
        model.preferences->strongFingers = 0;
    const Plan plan{options.epochs > 0 ? options.epochs : 30, 0.001, 1, false};
    const std::vector<float> start = model.weights;
    const std::vector<float> end = Trainer(model, start, plan, options.seed).train(corpus, progress);
    const auto matchedAt = [&](float share) {
        std::ranges::transform(start, end, model.weights.begin(),
                               [=](float from, float to) { return std::lerp(from, to, share); });
        return shareMatched(std::make_shared<Crf>(model), corpus, progress.stop);
    };
    // Going all the way learns a few pieces by heart and fingers others worse. So it stops where half of the gain is
    // made and, for a style that is far from the model's, most of the marks are matched.
    const double best = matchedAt(1);
    const double goal = std::max(std::midpoint(matchedAt(0), best), 0.85 * best);
    for (const float share : {0.2F, 0.35F, 0.5F, 0.75F, 1.0F})
        if (matchedAt(share) >= goal)
            break;
    return model;
}

} // namespace pollex
