#include "ui/settings/pupils.h"

#include "ui/settings/user_settings.h"

// Each pupil is a map with the hand's span, and with the entries that a project has for that pupil.

namespace pollex {

std::vector<PupilProfile> storedPupils(const UserSettings& settings)
{
    std::vector<PupilProfile> pupils;
    for (const QVariant& stored : settings.pupils.get()) {
        QVariantMap entries = stored.toMap();
        ProjectSettings asProject;
        for (const auto& [key, value] : entries.asKeyValueRange())
            asProject.window[key.toStdString()] = value.toString().toStdString();
        for (const auto& [name, print] : ProjectChoices::from(asProject).pupils)
            pupils.push_back({name, HandSize(entries.value("span", HandSize().semitones()).toInt()), print});
    }
    return pupils;
}

void storePupils(UserSettings& settings, std::vector<PupilProfile> pupils)
{
    std::ranges::sort(pupils, [](const PupilProfile& one, const PupilProfile& other) {
        return QString::fromStdString(one.name).localeAwareCompare(QString::fromStdString(other.name)) < 0;
    });
    QVariantList stored;
    for (const auto& [name, handSize, print] : pupils) {
        QVariantMap entries{{"span", handSize.semitones()}};
        for (const auto& [key, value] : ProjectChoices{.pupils = {{name, print}}}.stored(handSize).window)
            entries[QString::fromStdString(key)] = QString::fromStdString(value);
        stored << entries;
    }
    settings.pupils.set(stored);
}

} // namespace pollex
