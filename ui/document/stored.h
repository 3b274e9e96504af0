#pragma once

#include "core/formats/score.h"
#include "core/models/essentials.h"

#include <algorithm>
#include <array>

namespace pollex {

enum class PitchAxis : std::uint8_t { Staff, Keyboard };
enum class LaneMode : std::uint8_t { Circles, Bars, Hidden };
enum class Paper : std::uint8_t { A4, Letter, Continuous };
enum class PrintedFingers : std::uint8_t { All, Essential, Blanks, EssentialAndPins, None };
enum class PrintedView : std::uint8_t { Score, Roll };
enum class StaffSize : std::uint8_t { Small, Usual, Large, Child };
enum class PrintedComments : std::uint8_t { None, InPlace, Footnotes };
enum class PrintedHands : std::uint8_t { Both, Right, Left };

/// All that the window keeps in a project. Keys and names are part of the file format, and never change.
namespace stored {

struct Text {
    std::string_view key;

    [[nodiscard]] std::optional<std::string> in(const ProjectSettings& settings) const
    {
        const auto found = settings.window.find(std::string(key));
        return found == settings.window.end() ? std::nullopt : std::optional(found->second);
    }
    void set(ProjectSettings& settings, std::string value) const
    {
        settings.window[std::string(key)] = std::move(value);
    }
    void erase(ProjectSettings& settings) const { settings.window.erase(std::string(key)); }
};

/// One of the values of `T`, which count from 0, by its name.
template <typename T, std::size_t Count>
struct Choice {
    Text text;
    std::array<std::string_view, Count> names;

    /// Nothing where none is stored, or one that this version does not know.
    [[nodiscard]] std::optional<T> in(const ProjectSettings& settings) const
    {
        return named(text.in(settings).value_or(""));
    }
    void set(ProjectSettings& settings, T value) const { text.set(settings, std::string(nameOf(value))); }

    [[nodiscard]] std::string_view nameOf(T value) const { return names[static_cast<std::size_t>(value)]; }
    [[nodiscard]] std::optional<T> named(std::string_view name) const
    {
        const auto found = std::ranges::find(names, name);
        return found == names.end() ? std::nullopt : std::optional(static_cast<T>(found - names.begin()));
    }
};

inline constexpr Choice<PitchAxis, 2> viewAxis{{"view.axis"}, {"staff", "keyboard"}};
inline constexpr Choice<LaneMode, 3> viewLanes{{"view.lanes"}, {"circles", "bars", "none"}};

/// With none, the score shows every digit.
inline constexpr Choice<Density, 3> viewDensity{{"view.density"}, densityNames};
inline constexpr Text viewBeside{"view.beside"}; ///< The name of a version.
inline constexpr Text handoutTitle{"handout.title"};
inline constexpr Choice<PrintedFingers, 5> handoutFingers{{"handout.fingers"},
                                                          {"all", "essential", "blanks", "essential-and-pins", "none"}};
inline constexpr Choice<Density, 3> handoutDensity{{"handout.density"}, densityNames};
inline constexpr Text handoutComposer{"handout.composer"};
inline constexpr Text handoutPupil{"handout.pupil"};
inline constexpr Choice<PrintedView, 2> handoutView{{"handout.view"}, {"score", "roll"}};
inline constexpr Choice<StaffSize, 4> handoutStaff{{"handout.staff"}, {"small", "usual", "large", "child"}};
inline constexpr Choice<bool, 2> handoutColours{{"handout.colours"}, {"black", "by-finger"}};
inline constexpr Choice<bool, 2> handoutBeside{{"handout.beside"}, {"hidden", "shown"}};
inline constexpr Choice<bool, 2> handoutTrips{{"handout.trips"}, {"hidden", "shown"}};
inline constexpr Choice<PrintedHands, 3> handoutHands{{"handout.hands"}, {"both", "right", "left"}};
inline constexpr Choice<PitchAxis, 2> handoutAxis{{"handout.axis"}, viewAxis.names};
inline constexpr Choice<LaneMode, 3> handoutLanes{{"handout.lanes"}, viewLanes.names};
inline constexpr Choice<bool, 2> handoutReferences{{"handout.references"}, {"hidden", "shown"}};
inline constexpr Choice<PrintedComments, 3> handoutComments{{"handout.comments"}, {"hidden", "shown", "footnotes"}};
inline constexpr Choice<Paper, 3> handoutPaper{{"handout.paper"}, {"a4", "letter", "continuous"}};

// Only in an autosave: where its document came from.
inline constexpr Text recoveryName{"recovery.name"};
inline constexpr Text recoverySource{"recovery.source"};
inline constexpr Text recoveryProject{"recovery.project"};
inline constexpr Text recoveryDigest{"recovery.digest"};
inline constexpr Text recoveryPractice{"recovery.practice"};

/// Each version has a pupil of its own. The key must outlive a `Text` that views it.
[[nodiscard]] inline std::string pupilKey(std::span<const Version> versions, std::size_t version)
{
    return std::string(handoutPupil.key) + (version == 0 ? "" : '.' + versions[version].name);
}

/// The other version that stands beside the present one on the score, or null.
[[nodiscard]] inline const Version* versionBeside(const ProjectSettings& settings, std::span<const Version> versions)
{
    const auto found = std::ranges::find(versions, viewBeside.in(settings).value_or(""), &Version::name);
    return found == versions.end() || found->fingering.empty() ? nullptr : &*found;
}

/// Whether a choice for the handout has been changed, which is work to be saved. Storing its defaults is not.
[[nodiscard]] inline bool changesHandout(const ProjectSettings& before, const ProjectSettings& after)
{
    return std::ranges::any_of(before.window, [&](const auto& entry) {
        return entry.first.starts_with("handout.") &&
               Text{entry.first}.in(after).value_or(entry.second) != entry.second;
    });
}

} // namespace stored
} // namespace pollex
