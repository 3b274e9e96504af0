#include "core/models/crf/preferences.h"

#include "core/models/model_file.h"
#include "core/support/errors.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace pollex {
namespace {

constexpr auto terms = std::to_array<Term>({
    {"hop", &Preferences::hop, "one finger hops from key to key"},
    {"crossing", &Preferences::crossing, "the fingers cross awkwardly"},
    {"passing", &Preferences::passing, "the hand crosses once more"},
    {"detour", &Preferences::detour, "the hand crosses for keys that lie under it"},
    {"ease", &Preferences::ease, "the hand is less relaxed"},
    {"span", &Preferences::span, "two fingers must stretch too far"},
    {"leap", &Preferences::leap, "the hand has further to leap"},
    {"cramp", &Preferences::cramp, "the hand is cramped"},
    {"weak-turn", &Preferences::weakTurn, "the line turns on 4 5 4, the weakest fingers"},
    {"thumb-on-black", &Preferences::thumbOnBlack, "the thumb is on a black key in a crossing"},
    {"slur", &Preferences::slur, "the slur is broken"},
    {"repeated-key", &Preferences::repeatedKey, "a repeated key changes its finger"},
    {"lone-bass", &Preferences::loneBass, "the hand leaps further than it needs to"},
    {"ornament", &Preferences::ornament, "the ornament falls to weak fingers"},
    {"same-chord", &Preferences::sameChord, "the same chord gets other fingers"},
    {"hand-size", &Preferences::handSize, "it lies less well for a hand of this size"},
    {"grip", &Preferences::grip, "the chord is a stretch"},
    {"tangle", &Preferences::tangle, "a finger must reach past one that holds its key"},
    {"one-grip", &Preferences::oneGrip, "the hand moves for keys that it could take in one grip"},
    {"position", &Preferences::position, "the hand leaves a position that it could keep"},
    {"strong-fingers", &Preferences::strongFingers, "the tune falls to weaker fingers"},
    {"same-passage", &Preferences::samePassage, "the passage has other fingers than where it comes again"},
    {"same-figure", &Preferences::sameFigure, "the pattern has other fingers than where it comes again"},
    {"join", &Preferences::join, "it does not join up with the pin beside it"},
    {"echo", &Preferences::echo, "it differs from a like place that is pinned"},
    {"habit", &Preferences::habit, "it goes against your pins in like places"},
    {"ostinato", &Preferences::ostinato, "the figure drops the fingers that are pinned before it"},
    {"ostinato-length", &Preferences::ostinatoLength, ""},
    {"consensus", &Preferences::consensus, "the notes around it get less usual fingers"},
    {"substitution", &Preferences::substitution, ""},
    {"leeway", &Preferences::leeway, ""},
});

} // namespace

Preferences Preferences::usual()
{
    return {
        .hop = 13,
        .crossing = 8,
        .passing = 0.8F,
        .detour = 6,
        .ease = 0.12F,
        .span = 5,
        .leap = 8,
        .cramp = 3,
        .weakTurn = 1.5F,
        .thumbOnBlack = 3,
        .slur = 5,
        .repeatedKey = 1,
        .loneBass = 8,
        .ornament = 4,
        .sameChord = 5,
        .handSize = 1.5F,
        .grip = 6,
        .tangle = 10,
        .oneGrip = 4,
        .position = 0.7F,
        .strongFingers = 4,
        .samePassage = 4,
        .sameFigure = 2,
        .join = 4,
        .habit = 1.15F,
        .ostinato = 1.5F,
        .ostinatoLength = 4,
        .consensus = 3.7F,
        .substitution = 1,
        .leeway = 0.25F,
    };
}

Preferences Preferences::ofOlderFile(int featureVersion)
{
    constexpr Preferences first{.handSize = 1.5F, .echo = 1, .ostinato = 1, .ostinatoLength = 16, .consensus = 8};
    constexpr Preferences second{.slur = 4,
                                 .repeatedKey = 1.5F,
                                 .ornament = 1,
                                 .handSize = 1.5F,
                                 .samePassage = 3,
                                 .sameFigure = 1.5F,
                                 .join = 3,
                                 .echo = 0.3F,
                                 .habit = 0.6F,
                                 .ostinato = 1.5F,
                                 .ostinatoLength = 4,
                                 .consensus = 8,
                                 .substitution = 1};
    return featureVersion < 2 ? first : second;
}

Preferences Preferences::fromJson(const nlohmann::json& json)
{
    constexpr float most = 100;
    requireInModel(json.is_object(), "its preferences have no names");
    Preferences preferences;
    for (const auto& [name, value] : json.items()) {
        const Term* term = findTerm(name);
        if (term == nullptr)
            throw Error(fmt::format("the model has the preference \"{}\", which needs a newer Pollex", name));
        requireInModel(value.is_number() && value >= 0 && value <= most,
                       fmt::format("the preference \"{}\" is no number from 0 to {}", name, most));
        preferences.*term->weight = value;
    }
    return preferences;
}

nlohmann::json Preferences::toJson() const
{
    constexpr double thousandths = 1000;
    nlohmann::json json;
    for (const Term& term : terms)
        json[std::string(term.name)] = std::round(this->*term.weight * thousandths) / thousandths;
    return json;
}

std::span<const Term> allTerms()
{
    return terms;
}

const Term* findTerm(std::string_view name)
{
    const auto* term = std::ranges::find(terms, name, &Term::name);
    return term != terms.end() ? term : nullptr;
}

} // namespace pollex
