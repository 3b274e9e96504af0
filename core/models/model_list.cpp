#include "core/models/model_list.h"

#include "core/models/crf/crf.h"
#include "core/models/dnn.h"
#include "core/models/hmm/authors_tables.h"
#include "core/models/hmm/chord_hmm.h"
#include "core/models/hmm/note_hmm.h"
#include "core/models/model_file.h"
#include "core/models/rules/rules.h"
#include "core/support/errors.h"
#include "embedded/models.h"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pollex {
namespace {

struct ModelKind {
    std::string_view name;
    Model (*fromJson)(const nlohmann::json&);
};

constexpr std::array kinds{
    ModelKind{"crf", Crf::fromJson},
    ModelKind{"hmm", NoteHmm::fromJson},
    ModelKind{"chord-hmm", ChordHmm::fromJson},
    ModelKind{"ff", Dnn::fromJson<WindowNetwork::Kind::FeedForward>},
    ModelKind{"lstm", Dnn::fromJson<WindowNetwork::Kind::Lstm>},
    ModelKind{"rules", Rules::fromJson},
};

} // namespace

std::span<const BundledModel> bundledModels()
{
    static const std::array all{
        BundledModel{"crf", "Pollex CRF", "Looks ahead, heeds timing and hand size, stays playable", embedded::crf},
        BundledModel{"hmm1", "1st-order HMM", "The paper's HMM over pairs of notes", embedded::hmm1},
        BundledModel{"hmm2", "2nd-order HMM", "The paper's HMM over three notes", embedded::hmm2},
        BundledModel{"hmm3", "3rd-order HMM", "The paper's HMM over four notes", embedded::hmm3},
        BundledModel{"chord", "Chord HMM", "The paper's HMM over whole chords and held notes", embedded::chord},
        BundledModel{"ff", "Feed-forward net", "The paper's feed-forward network over 11 pitches", embedded::ff},
        BundledModel{"lstm", "LSTM", "The paper's recurrent network over 11 pitches", embedded::lstm},
        BundledModel{"rules", "Ergonomic rules", "The rules of Balliauw et al., minimised exactly", embedded::rules},
    };
    return all;
}

Model bundledModel(std::string_view name)
{
    const auto found = std::ranges::find(bundledModels(), name, &BundledModel::name);
    return found == bundledModels().end() ? nullptr : readModel(found->file);
}

Model readModel(std::string_view text)
{
    const std::string_view opening = text.substr(0, 64);
    if (opening.find("### ") != std::string_view::npos)
        return readAuthorsTables(text);
    if (opening.find('{') == std::string_view::npos)
        throw Error("this is neither a Pollex model nor one of the authors' param_*.txt files");

    Model model;
    readModelFile(text, [&](std::string_view name, const nlohmann::json& json) {
        const auto* kind = std::ranges::find(kinds, name, &ModelKind::name);
        if (kind == kinds.end())
            throw Error(fmt::format("a model of the kind \"{:.40}\" does not choose fingers", name));
        model = kind->fromJson(json);
    });
    return model;
}

std::string writeModel(const Estimator& model)
{
    return writeModelFile(model.kind(), model.toJson());
}

} // namespace pollex
