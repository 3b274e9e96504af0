#include "core/hands/hand_separator.h"

#include "core/hands/hand_features.h"
#include "core/models/model_file.h"
#include "core/music/chords.h"
#include "core/support/errors.h"
#include "embedded/models.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace pollex {
namespace {

HandSeparator::Network networkFrom(const nlohmann::json& json, bool streaming)
{
    static_cast<void>(featureVersionOf(json, 1));
    const Encoder encoder =
        Encoder::fromJson(json.at("encoder"), HandFeatures::count(streaming), HandSeparator::outputs);
    requireInModel(encoder.causal == streaming, "the streaming network must look back only");
    return {encoder, unpackWeights(json.at("weights"), encoder.weightCount())};
}

nlohmann::json toJson(const HandSeparator::Network& network)
{
    return {{"encoder", network.encoder.toJson()}, {"weights", packWeights(network.weights)}};
}

/// The network judges each note alone, so near middle C a lone scale would flicker between the hands. This is the
/// Viterbi algorithm on the log odds for the left hand, with a price on changing hands within a line.
void keepLinesTogether(const HandFeatures& features, HandSeparator::Form form, std::vector<float>& leftness)
{
    constexpr float price = 3;
    const auto carried = [&](std::size_t row, float odds) {
        return features.continuesLine(row) ? std::clamp(odds, -price, price) : 0;
    };
    const std::vector<float> own = leftness;
    for (std::size_t row = 1; row < own.size(); ++row)
        leftness[row] += carried(row, leftness[row - 1]);
    float ahead = 0;
    for (std::size_t row = own.size(); form == HandSeparator::Form::Whole && row-- > 1;) {
        ahead = carried(row, own[row] + ahead);
        leftness[row - 1] += ahead;
    }
}

/// Whether the notes are a lone tune that stays about middle C or above it. The networks have seen pieces for two
/// hands only, and would give much of it to the left.
bool isLoneTune(std::span<const Note> notes)
{
    constexpr int lowestKey = 53;
    constexpr int lowestCentre = 59;
    constexpr std::size_t notesToAChord = 16;
    std::size_t accompanied = 0;
    double keys = 0;
    for (std::size_t n = 0; n < notes.size(); ++n) {
        if (notes[n].key() < lowestKey)
            return false;
        keys += notes[n].key();
        accompanied += (n > 0 && struckTogether(notes[n - 1], notes[n])) ||
                               (n > 1 && notes[n - 2].offset > notes[n].onset + chordWindow)
                           ? 1
                           : 0;
    }
    return accompanied <= notes.size() / notesToAChord && keys >= lowestCentre * double(notes.size());
}

} // namespace

HandSeparator::HandSeparator(Network whole, Network streaming)
    : m_whole(std::move(whole)), m_streaming(std::move(streaming))
{
}

HandSeparator HandSeparator::bundled()
{
    return read(embedded::hands);
}

HandSeparator HandSeparator::read(std::string_view modelFile)
{
    std::optional<HandSeparator> separator;
    readModelFile(modelFile, [&](std::string_view found, const nlohmann::json& json) {
        if (found != kind)
            throw Error("this model chooses fingers, not hands");
        separator.emplace(networkFrom(json.at("whole"), false), networkFrom(json.at("streaming"), true));
    });
    return std::move(*separator);
}

std::string HandSeparator::write() const
{
    return writeModelFile(kind, {{"whole", toJson(m_whole)}, {"streaming", toJson(m_streaming)}});
}

void HandSeparator::separate(std::span<Note> notes, std::span<const Touch> fingering, Form form,
                             std::stop_token stop) const
{
    std::vector<std::optional<Hand>> known(notes.size());
    for (std::size_t n = 0; n < notes.size(); ++n) {
        if (!fingering.empty() && fingering[n])
            known[n] = fingering[n].hand();
        else if (notes[n].handFixed)
            known[n] = notes[n].hand;
    }
    if (form == Form::Whole && isLoneTune(notes) && std::ranges::count(known, Hand::Left) == 0)
        std::ranges::fill(known, Hand::Right);
    const HandFeatures features(notes, known, form == Form::Streaming);
    const Network& network = form == Form::Streaming ? m_streaming : m_whole;
    std::vector<float> leftness(notes.size());
    network.encoder.run(
        network.weights, notes.size(), [&](IndexRange range) { return features.describe(range); },
        [&](std::size_t row, std::span<const float> output) {
            const std::optional<Hand> hand = known[features.noteOf(row)];
            leftness[row] = !hand ? output[0] : hand == Hand::Left ? 100 : -100;
        },
        stop);
    keepLinesTogether(features, form, leftness);
    for (std::size_t row = 0; row < notes.size(); ++row)
        notes[features.noteOf(row)].hand = leftness[row] > 0 ? Hand::Left : Hand::Right;
}

} // namespace pollex
