#pragma once

#include "core/music/hand_size.h"
#include "core/music/piece.h"
#include "core/support/errors.h"

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace pollex {

/// What a PIG file holds besides music, kept so that writing it back changes the fingers alone.
struct PigLayout {
    struct Comment {
        std::size_t beforeRow = 0;
        std::string text; ///< With its `//` or `#`.

        bool operator==(const Comment&) const = default;
    };

    std::vector<std::int64_t> ids; ///< By `Note::source`.
    std::vector<Comment> comments;

    bool operator==(const PigLayout&) const = default;
};

/// A part of a score, or one channel of a MIDI track.
struct Track {
    std::string name;
    std::size_t notes = 0;
    bool chosen = false;
};

/// The MusicXML that a piece was read from, which an export writes its fingers into.
struct SourceDocument {
    std::string bytes;               ///< The whole file, plain or compressed.
    std::vector<std::size_t> tracks; ///< The parts that were read.
    /// By `Note::source`, the `<note>` that takes the finger, as its place among all in the document, or
    /// `Note::noSource` under a bar-repeat sign. It stays true when the rules of reading change. If the list is empty,
    /// the notes are numbered as this version reads them.
    std::vector<std::uint32_t> elements;
};

/// A remark on a passage or, where it has a key, on the note with that key at its start.
struct Comment {
    TimeSpan span;
    std::optional<int> key;
    std::string text;

    bool operator==(const Comment&) const = default;
};

/// What the user has chosen for the digit of one note in the engraved score.
struct DigitChoice {
    enum class Print : std::uint8_t { AsOthers, Always, Never };

    Print print = Print::AsOthers;
    bool flipped = false; ///< It stands on the other side of its note.

    bool operator==(const DigitChoice&) const = default;
};

struct ProjectSettings {
    std::string model; ///< A bundled name or a path; empty for the default.
    std::string compared;
    HandSize handSize;
    std::map<std::string, std::string> window; ///< The window's choices as the file has them. The core only keeps them.

    bool operator==(const ProjectSettings&) const = default;
};

/// One of a project's named fingerings. Its lists are as those of a `Score`.
struct Version {
    std::string name;
    Fingering fingering;
    std::vector<bool> suggested;
    std::vector<Hand> hands; ///< Of each note: a small hand may leave some to the other.
    HandSize handSize;
    std::vector<Comment> comments;
    std::vector<DigitChoice> digits;
    std::string pupil;
    std::vector<std::size_t> leftOut; ///< The notes that have `NoteMark::LeftOut` in this version, in order.
    int id = 0;                       ///< What its takes know it by, whatever its name and place. No file has it.

    /// Whatever their ids.
    bool operator==(const Version& other) const
    {
        const auto parts = [](const Version& of) {
            return std::tie(of.name, of.fingering, of.suggested, of.hands, of.handSize, of.comments, of.digits,
                            of.pupil, of.leftOut);
        };
        return parts(*this) == parts(other);
    }
};

/// What somebody has played while practising a piece. It is a record, and never changes.
using PracticeTake = std::shared_ptr<const Piece>;

using TakeOwners = std::map<PracticeTake, int>; ///< Each take's `Version::id`.

/// The place of the version that a take belongs to. If that is gone, it is the first.
[[nodiscard]] std::size_t ownerOf(const PracticeTake& take, const TakeOwners& owners,
                                  std::span<const Version> versions);

struct TakeAlignment;
using TakeAlignments = std::map<PracticeTake, std::shared_ptr<const TakeAlignment>>;

/// Everything that is read from or written to a file. `fingering` has an entry for each note. Only a project keeps
/// all of it.
struct Score : FingeredPiece {
    std::vector<bool> suggested; ///< Which fingers came from a model and are no pins; empty where none did.
    std::vector<Reference> references;
    std::vector<Comment> comments;
    ProjectSettings settings;
    PigLayout pigLayout;
    std::shared_ptr<const SourceDocument> source;

    // What reading found out.
    bool isProject = false;
    bool namesHands = true;               ///< If not, the hands are a rough split that separation should replace.
    std::vector<Track> tracks;            ///< Those that have notes.
    std::vector<std::string> warnings;    ///< What was skipped or guessed, each told once.
    std::vector<std::string> assumptions; ///< What the file leaves open as most of its kind do, and how it was taken.

    std::vector<DigitChoice> digits; ///< Empty, or an entry for each note.
    /// Empty where there is just the one fingering. The entry of the present `version` has its name and id alone, since
    /// the fields above hold the rest.
    std::vector<Version> versions;
    std::size_t version = 0;
    std::vector<PracticeTake> takes; ///< Oldest first. Each has its name as its title.
    std::string pupil;               ///< Whom the present version is for.
    TakeAlignments alignments;       ///< Of the takes that have been matched with the notes.
    TakeOwners owners;

    [[nodiscard]] std::vector<Pin> pins() const;

    /// Takes a working fingering, and notes which of its fingers are not among `pinned`.
    void setWorking(Fingering working, std::span<const Pin> pinned);
    /// Gives the versions ids that differ, and the takes that have no owner to the present one.
    void claimTakes();
    [[nodiscard]] std::vector<PracticeTake> takesOfPresentVersion() const;
    /// The present version, whole.
    [[nodiscard]] Version presentVersion() const;
    /// Puts the present version away, and takes out the one at that place.
    void chooseVersion(std::size_t place);
    /// The same by name. Throws `Error`, with the names that there are.
    void chooseVersionNamed(std::string_view name);
};

/// The score with its repeats and jumps written out. It has no comments. The bars of a source document are copied,
/// which throws `Error` if that cannot be read.
[[nodiscard]] Score withRepeatsPlayed(const Score& score);

struct ReadOptions {
    std::vector<std::size_t> tracks; ///< Places in `Score::tracks`; empty to find the piano.
    std::stop_token stop;
};

/// The file has music, but none that is clearly for piano. It can be read with a choice of tracks.
class NoPianoError : public Error {
public:
    explicit NoPianoError(std::vector<Track> tracks);

    [[nodiscard]] const std::vector<Track>& tracks() const { return *m_tracks; }

private:
    std::shared_ptr<const std::vector<Track>> m_tracks;
};

} // namespace pollex
