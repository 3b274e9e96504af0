#pragma once

#include "ui/settings/project_choices.h"

namespace pollex {

struct UserSettings;

/// What a teacher has said about a pupil, for all pieces.
struct PupilProfile {
    std::string name;
    HandSize handSize;
    PrintChoices print; ///< Only what `PrintChoices::readAs` takes counts.

    bool operator==(const PupilProfile&) const = default;
};

/// In the order of their names.
[[nodiscard]] std::vector<PupilProfile> storedPupils(const UserSettings& settings);
void storePupils(UserSettings& settings, std::vector<PupilProfile> pupils);

} // namespace pollex
