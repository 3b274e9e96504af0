#include "core/models/digit_chooser.h"

#include "core/models/model_file.h"
#include "core/support/errors.h"
#include "core/support/random.h"
#include "embedded/models.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <unordered_map>
#include <utility>

namespace pollex {
namespace {

/// Strokes are alike if their neighbours in this range have the same fingers, and perhaps the same keys.
struct Neighbours {
    int before;
    int after;
    bool sameKeys;
};

constexpr std::array neighbourhoods{Neighbours{0, 0, true},  Neighbours{1, 0, true}, Neighbours{1, 1, true},
                                    Neighbours{0, 3, true},  Neighbours{3, 3, true}, Neighbours{8, 8, true},
                                    Neighbours{1, 2, false}, Neighbours{4, 4, false}};

std::vector<std::uint32_t> strokesSinceSeen(const FingeredHand& hand, Neighbours alike)
{
    std::vector<std::uint32_t> since(hand.size());
    std::unordered_map<std::uint64_t, std::uint32_t> latest;
    for (std::uint32_t n = 0; n < since.size(); ++n) {
        std::uint64_t hash = 0;
        for (int lag = -alike.before; lag <= alike.after; ++lag)
            if (const std::size_t near = n + static_cast<std::size_t>(lag); near < since.size()) // Wraps around.
                hash = mix(hash,
                           indexOf(hand.touchOf(near).finger()) +
                               fingerCount * static_cast<std::size_t>(alike.sameKeys ? hand.strokes()[near].key : 0));
        since[n] = n - std::exchange(latest.emplace(hash, n).first->second, n);
    }
    return since;
}

HandPart fingeredPart(std::span<const Note> notes, std::span<const Touch> fingering, Hand hand)
{
    HandPart part{.hand = hand};
    for (std::size_t note = 0; note < notes.size(); ++note)
        if (notes[note].hand != hand || fingering[note])
            (notes[note].hand == hand ? part.notes : part.otherHand).push_back(notes[note]);
    return part;
}

} // namespace

DigitFeatures::DigitFeatures(std::span<const Note> notes, std::span<const Touch> fingering, Hand hand)
    : m_hand(notes, fingering, hand), m_music(fingeredPart(notes, fingering, hand))
{
    for (std::size_t stroke = 0; stroke < m_hand.size(); ++stroke)
        m_moves.push_back(m_hand.moveTo(stroke));
    for (const Neighbours alike : neighbourhoods)
        m_sinceSeen.push_back(strokesSinceSeen(m_hand, alike));
}

std::size_t DigitFeatures::count()
{
    return DigitFeatures(std::array{Note()}, std::array{Touch(Hand::Right, Finger::Thumb)}, Hand::Right)
        .describe({0, 1})
        .featureCount();
}

FeatureRows DigitFeatures::describe(IndexRange range) const
{
    constexpr int fingers = fingerCount;
    constexpr int distances = 8;
    const FeatureRows music = m_music.describe(range);
    FeatureRows rows;
    for (std::size_t n = range.first; n < range.last; ++n) {
        const std::span<const std::uint16_t> ofMusic = music[n - range.first];
        rows.addEach(std::vector<int>(ofMusic.begin(), ofMusic.end()), static_cast<int>(music.featureCount()));

        const auto fingerAt = [&](std::size_t stroke) {
            return static_cast<int>(indexOf(m_hand.touchOf(stroke).finger()));
        };
        const int move = static_cast<int>(m_moves[n]);
        const int texture = std::min(static_cast<int>(m_hand.chordOf(n).size()), 3) - 1;
        rows.add(fingerAt(n), fingers);
        rows.add(move, moveCount);
        rows.add((texture * moveCount + move) * fingers + fingerAt(n), 3 * moveCount * fingers);
        rows.addIf(n > 0, fingerAt(n > 0 ? n - 1 : n) * fingers + fingerAt(n), fingers * fingers);
        rows.addIf(m_hand.startsAfresh(n), 0, 1);
        rows.add(bucket(double(n), {0.5, 4, 16, 48, 128, 320, 800}), distances);
        rows.add(bucket(double(m_hand.size()), {60, 120, 250, 500, 1000}), distances);
        for (const std::vector<std::uint32_t>& since : m_sinceSeen) {
            const int distance = bucket(since[n], {0.5, 2.5, 4.5, 8.5, 16.5, 48, 200});
            rows.add(distance, distances);
            rows.addIf(shiftsTheHand(m_moves[n]), distance, distances);
        }
        rows.endRow();
    }
    return rows;
}

DigitChooser::DigitChooser(Encoder encoder, std::vector<float> weights)
    : m_encoder(std::move(encoder)), m_weights(std::move(weights))
{
}

const DigitChooser& DigitChooser::bundled()
{
    static const DigitChooser chooser = read(embedded::essentials);
    return chooser;
}

DigitChooser DigitChooser::read(std::string_view modelFile)
{
    std::optional<DigitChooser> chooser;
    readModelFile(modelFile, [&](std::string_view found, const nlohmann::json& json) {
        if (found != kind)
            throw Error("this model does not choose which fingers to print");
        static_cast<void>(featureVersionOf(json, 1));
        const Encoder encoder = Encoder::fromJson(json.at("encoder"), DigitFeatures::count(), outputs);
        chooser.emplace(encoder, unpackWeights(json.at("weights"), encoder.weightCount()));
    });
    return std::move(*chooser);
}

std::string DigitChooser::write() const
{
    return writeModelFile(kind, {{"encoder", m_encoder.toJson()}, {"weights", packWeights(m_weights)}});
}

std::vector<float> DigitChooser::chances(std::span<const Note> notes, const Fingering& fingering,
                                         std::stop_token stop) const
{
    std::vector<float> result(notes.size());
    for (const Hand hand : bothHands) {
        const DigitFeatures features(notes, fingering, hand);
        m_encoder.run(
            m_weights, features.hand().size(), [&](IndexRange range) { return features.describe(range); },
            [&](std::size_t stroke, std::span<const float> output) {
                for (const std::size_t note : features.hand().notesOf(stroke))
                    result[note] = 1 / (1 + std::exp(-output[0]));
            },
            stop);
    }
    return result;
}

Fingering landmarksOf(std::span<const Note> notes, const Fingering& fingering)
{
    Fingering landmarks(notes.size());
    for (const Hand side : bothHands) {
        const FingeredHand hand(notes, fingering, side);
        for (std::size_t stroke = 0; stroke < hand.size(); ++stroke)
            if (hand.startsAfresh(stroke) ||
                (hand.chordOf(stroke).size() == 1 && hand.chordOf(stroke - 1).size() == 1 &&
                 shiftsTheHand(hand.moveTo(stroke))))
                landmarks[hand.noteOf(stroke)] = hand.touchOf(stroke);
    }
    return landmarks;
}

} // namespace pollex
