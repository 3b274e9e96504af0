#pragma once

#include <nlohmann/json_fwd.hpp>

#include <span>
#include <string_view>

namespace pollex {

/// The weight of each term that the default model adds to its network's score, in the units of that score. A term with
/// the weight 0 is switched off. docs/developer/models.md says what each does and gains.
struct Preferences {
    // From one key to the next.
    float hop = 0;
    float crossing = 0;
    float passing = 0;
    float detour = 0;
    float ease = 0;
    float span = 0;
    float leap = 0;
    float cramp = 0;
    float weakTurn = 0;
    float thumbOnBlack = 0;
    float slur = 0;
    float repeatedKey = 0;
    // For a key or a chord.
    float loneBass = 0;
    float ornament = 0;
    float sameChord = 0;
    float handSize = 0;
    float grip = 0;
    float tangle = 0;
    float oneGrip = 0;
    // For a stretch that lies under five fingers.
    float position = 0;
    float strongFingers = 0;
    // For music that comes again.
    float samePassage = 0;
    float sameFigure = 0;
    // For the neighbours of a pin, and the places that resemble it.
    float join = 0;
    float echo = 0; ///< Only older files use it.
    float habit = 0;
    float ostinato = 0;
    float ostinatoLength = 0; ///< No weight, but the most strokes in such a figure.
    // For the whole.
    float consensus = 0;
    float substitution = 0; ///< No weight: above 0, they are proposed once the fingers are chosen.
    float leeway = 0;       ///< No weight, but that of `Estimator`.

    /// What a newly trained model gets.
    [[nodiscard]] static Preferences usual();
    /// For a model file that has none, by the version of its features.
    [[nodiscard]] static Preferences ofOlderFile(int featureVersion);

    /// A term that `json` does not name is off. Throws `Error` for one that is unknown, or has no sensible number.
    [[nodiscard]] static Preferences fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;

    bool operator==(const Preferences&) const = default;
};

struct Term {
    std::string_view name; ///< In model files, on the command line and in explanations.
    float Preferences::* weight;
    std::string_view otherwise; ///< What is wrong with a fingering that does worse by it, to follow "but then".
};

[[nodiscard]] std::span<const Term> allTerms();

/// Null where there is none.
[[nodiscard]] const Term* findTerm(std::string_view name);

} // namespace pollex
