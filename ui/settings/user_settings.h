#pragma once

#include "core/live/key_range.h"
#include "core/live/live_fingering.h"
#include "ui/settings/project_choices.h"
#include "ui/settings/setting.h"

#include <QStringList>

namespace pollex {

enum class ShownViews : std::uint8_t { Both, Score, Roll };
enum class Look : std::uint8_t { System, Light, Dark };

/// All that is remembered for the user, whatever the piece. The keys are those of the settings file, and never change.
struct UserSettings {
    static constexpr auto shownNames = std::to_array<std::string_view>({"both", "score", "roll"});
    static constexpr auto lookNames = std::to_array<std::string_view>({"system", "light", "dark"});
    static constexpr auto handRuleNames = std::to_array<std::string_view>({"0", "1", "2", "3"});
    static constexpr double readingStaff = 32;
    /// Where keys and controllers are counted together, this is controller 0.
    static constexpr int firstController = 128;
    static constexpr int middlePedal = firstController + 66;

    Setting<QStringList> recentFiles{"files/recent"}; ///< Newest first.
    Setting<QString> lastPiece{"files/last"};         ///< A path, or the name of a sample.
    Setting<QString> folder{"files/folder"};
    Setting<bool> exportsWords{"files/words"};
    Setting<QStringList> modelFiles{"models/files"};

    Setting<QVariantList> pupils{"teaching/pupils"}; ///< See pupils.h.

    Setting<ShownViews> shown{"view/shown", shownNames};
    Setting<PitchAxis> axis{"view/axis", axisNames};
    Setting<LaneMode> lanes{"view/lanes", laneNames};
    Setting<Look> look{"view/theme", lookNames};
    Setting<Naming> naming{"view/names", namingNames};
    Setting<NamedNotes> namedNotes{"view/namedNotes", namedNotesNames};
    Setting<bool> referenceBeside{"view/beside"};
    Setting<bool> showsKeyboard{"view/keyboard", true};
    Setting<bool> study{"view/study"};
    Setting<double> staffHeight{"view/staffHeight", readingStaff, 16, 96}; ///< In pixels.
    Setting<QByteArray> splitter{"view/splitter"};
    Setting<QByteArray> geometry{"window/geometry"};
    Setting<QByteArray> docks{"window/layout"};

    Setting<QString> midiInput{"midi/input"};
    Setting<QString> midiOutput{"midi/output"}; ///< Empty for the built-in piano.
    Setting<bool> soundsKeys{"midi/echo"};
    Setting<int> startOverButton{"midi/startOver", middlePedal};
    Setting<int> lowestKey{"midi/lowest", lowestPianoKey, lowestPianoKey, 60};
    Setting<int> highestKey{"midi/highest", highestPianoKey, 60, highestPianoKey};
    Setting<int> transposition{"midi/transposition", 0, -36, 36}; ///< By which the keyboard sends too high.
    Setting<bool> playsLeft{"midi/playsLeft"};                    ///< While Pollex plays the other hand.
    Setting<HandRule::Kind> handRule{"midi/hands", handRuleNames};
    Setting<int> splitKey{"midi/split", 60, lowestPianoKey, highestPianoKey};
    Setting<int> beatsPerMinute{"metronome/tempo", 80, 20, 240};
    Setting<int> beatsPerBar{"metronome/beats", 4, 1, 12};

    [[nodiscard]] NoteNames names() const { return {naming.get(), namedNotes.get()}; }
    [[nodiscard]] KeyRange keyRange() const { return {lowestKey.get(), highestKey.get()}; }
};

} // namespace pollex
