#pragma once

#include "core/formats/musicxml/parts.h"

#include <functional>

namespace pollex {

/// A place in the score, in quarter notes from the start of a bar.
struct XmlPlace {
    std::size_t bar = 0;
    double quarters = 0;

    auto operator<=>(const XmlPlace&) const = default;
};

/// A `<note>` with a pitch, as it is written.
struct WrittenNote {
    pugi::xml_node element;
    XmlPlace place;
    double quarters = 0;
    Pitch pitch;
    std::size_t chord = 0; ///< Notes on one stem have the same number.
    std::size_t run = 0;   ///< So have the notes of one voice in one bar, up to a `<backup>`.
    std::size_t voice = 0;
    Hand staffHand = Hand::Right;
    int gracesToBeat = 0; ///< For a grace note, its place counted back from the main note.
    int graces = 0;       ///< How many lead to that main note.
    bool tiedBack = false;
    bool tiedOn = false;
    std::size_t staff = 0;      ///< Unique in the score.
    bool onMiddleStaff = false; ///< So its clef has given it its `staffHand`.
    bool isCopy = false;        ///< A bar-repeat sign stands for it, and `element` is that of the bar before.
    NoteMarks marks;
};

/// What the bars of a score say, before ties are joined and quarters become seconds.
struct Notation {
    struct WrittenBar {
        Bar bar;
        double quarters = 0;
        PerHand<bool> showsRests;             ///< On that hand's staff.
        PerHand<std::vector<TimeSpan>> rests; ///< Those rests, in quarters from the bar's start.
    };

    /// Text above or below a staff.
    struct Words {
        pugi::xml_node direction;
        std::string text;
        XmlPlace place;
        std::size_t staff = 0;
        std::size_t nextNote = 0; ///< In the document.
    };

    std::vector<WrittenBar> bars;
    std::vector<WrittenNote> notes; ///< In the order of the document.
    std::vector<std::pair<XmlPlace, double>> tempi;
    std::vector<std::pair<XmlPlace, bool>> pedal; ///< True where it goes down.
    std::vector<std::pair<XmlPlace, KeySignature>> keys;
    std::vector<Words> words;
    bool hasTwoStaves = false;
    std::string assumedTempo; ///< What to tell where words have given one.

    /// Takes the notes of the `chosen` parts, and bars and tempi from all. Throws `Error` with the line and the cause.
    Notation(const XmlFile& file, std::span<const XmlPart> parts, std::span<const Track> chosen, Warnings& warnings);
    /// A slash stands for no key, unless `isNote` says that it is to be read as one.
    Notation(const XmlFile& file, std::span<const XmlPart> parts, std::span<const Track> chosen, Warnings& warnings,
             const std::function<bool(pugi::xml_node)>& isNote);
};

} // namespace pollex
