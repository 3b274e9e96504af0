#pragma once

#include "core/formats/musicxml/engrave/engraver_input.h"
#include "ui/score/score_system.h"
#include "ui/settings/note_names.h"

namespace pollex {

class Engraver;

struct EngravingOptions {
    enum class Comments : std::uint8_t { None, InPlace, AsLetters };

    double width = 100 * staffSpace;
    bool blanks = false; ///< Each finger becomes a box to fill in.
    Comments comments = Comments::InPlace;
    Fingering asides; ///< Empty, or a reference to show where it differs.
    PerHand<bool> hands{true, true};
    std::optional<TimeSpan> range; ///< The bars that have notes of it.
    LeftOutStyle leftOut = LeftOutStyle::Small;
    NoteNames names;
    bool keepsBreaks = false; ///< Lines begin where the file's do, and elsewhere only if they are too full.
    double firstHeight = 0;   ///< So much of the score comes sooner, and the rest a little later.
};

/// Why a score has no notation to show; empty where it has.
[[nodiscard]] QString whyNoNotation(const Score& score,
                                    std::size_t notesToHear = std::numeric_limits<std::size_t>::max());

/// Whether its file says where any line or page begins.
[[nodiscard]] bool hasOwnBreaks(const Score& score);

/// `anew` if they take the place of all that came before.
using TakeSystems = std::function<void(std::vector<ScoreSystem> systems, bool anew)>;

/// Lays a score out with a label for each of its fingers, proofreads it, and hands `take` the systems page by page.
/// It waits for the engraver, so it belongs on a worker. Throws `Error` with the cause, and `Cancelled`.
/// An engraver that was started beforehand on this thread, `ready`, saves the time of its start.
void engrave(const Score& score, const EngravingOptions& options, const TakeSystems& take, std::stop_token stop,
             std::unique_ptr<Engraver> ready);
void engrave(const Score& score, const EngravingOptions& options, const TakeSystems& take, std::stop_token stop);

} // namespace pollex
