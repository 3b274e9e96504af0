#pragma once

#include "core/formats/score.h"
#include "core/teaching/essentials.h"
#include "ui/settings/names.h"
#include "ui/settings/note_names.h"

namespace pollex {

enum class PitchAxis : std::uint8_t { Staff, Keyboard };
enum class LaneMode : std::uint8_t { Circles, Bars, Hidden };
enum class Paper : std::uint8_t { A4, Letter, Continuous };
enum class PrintedView : std::uint8_t { Score, Roll };
enum class PrintedFingers : std::uint8_t { All, Essential, Blanks, EssentialAndPins, None, EssentialBlanks };
enum class PrintedHands : std::uint8_t { Both, Right, Left };
enum class PrintedComments : std::uint8_t { None, InPlace, Footnotes };
enum class PrintedLeftOut : std::uint8_t { Absent, InBrackets };
enum class StaffSize : std::uint8_t { Small, Usual, Large, Child };

inline constexpr auto axisNames = std::to_array<std::string_view>({"staff", "keyboard"});
inline constexpr auto laneNames = std::to_array<std::string_view>({"circles", "bars", "none"});
inline constexpr auto printedViewNames = std::to_array<std::string_view>({"score", "roll"});
inline constexpr auto printedFingersNames =
    std::to_array<std::string_view>({"all", "essential", "blanks", "essential-and-pins", "none", "essential-blanks"});

/// How a project is shown.
struct ViewChoices {
    std::optional<PitchAxis> axis; ///< With none, the roll stays as it is.
    std::optional<LaneMode> lanes;
    std::optional<Density> density;    ///< With none, the score shows every digit.
    std::optional<std::string> beside; ///< The name of a version to compare with.

    bool operator==(const ViewChoices&) const = default;
};

/// How a project is printed.
struct PrintChoices {
    PrintedView view = PrintedView::Score;
    std::optional<std::string> title; ///< With none, the piece's own.
    std::optional<std::string> composer;
    PrintedFingers fingers = PrintedFingers::All;
    Density density = Density::Edition; ///< Of the essential fingers.
    PrintedHands hands = PrintedHands::Both;
    PrintedLeftOut leftOut = PrintedLeftOut::Absent;
    PrintedComments comments = PrintedComments::InPlace;
    bool trips = false; ///< Marks where the practice takes go wrong, and comments on what recurs.
    Paper paper = Paper::A4;
    Naming naming = Naming::Letters;
    NamedNotes named = NamedNotes::None;

    // For the score alone.
    StaffSize staff = StaffSize::Usual;
    bool colours = false;
    bool beside = false;      ///< The compared version, or else a reference, stands beside the digits that differ.
    bool keepsBreaks = false; ///< Lines and pages end where the file's do.

    // For the roll alone.
    PitchAxis axis = PitchAxis::Staff;
    LaneMode lanes = LaneMode::Hidden;
    bool references = true;

    /// With those choices of `other` that go with a pupil and not with a piece: the digits, the names and the size.
    [[nodiscard]] PrintChoices readAs(const PrintChoices& other) const;

    [[nodiscard]] bool hasBlanks() const
    {
        return fingers == PrintedFingers::Blanks || fingers == PrintedFingers::EssentialBlanks;
    }

    [[nodiscard]] bool keepsToEssentials() const
    {
        return fingers == PrintedFingers::Essential || fingers == PrintedFingers::EssentialAndPins ||
               fingers == PrintedFingers::EssentialBlanks;
    }

    [[nodiscard]] PerHand<bool> handsShown() const
    {
        return {hands != PrintedHands::Left, hands != PrintedHands::Right};
    }

    bool operator==(const PrintChoices&) const = default;
};

using PupilsChoices = std::map<std::string, PrintChoices>; ///< By name. Only what `readAs` takes of them counts.

/// The settings of a project, which hold for all its versions and are no undo steps.
struct ProjectChoices {
    std::string model; ///< A bundled name or a path; empty for the default.
    std::string compared;
    ViewChoices view;
    std::optional<PrintChoices> print; ///< Nothing until some are made.
    PupilsChoices pupils;
    std::map<std::string, std::string> foreign; ///< What other programs have put into the file, to be written back.

    [[nodiscard]] static ProjectChoices from(const ProjectSettings& stored);
    /// As a file has them, with the hand size of the present version.
    [[nodiscard]] ProjectSettings stored(HandSize size) const;

    /// `usual` with the choices of that pupil, if the project has any.
    [[nodiscard]] PrintChoices forPupil(const std::string& pupil, const PrintChoices& usual) const;

    bool operator==(const ProjectChoices&) const = default;
};

/// The version of that name, or null if there is none or it is the present one.
[[nodiscard]] const Version* versionBeside(const std::optional<std::string>& name, std::span<const Version> versions);

} // namespace pollex
