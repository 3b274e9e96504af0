#pragma once

#include "core/formats/musicxml/engrave/engraver_input.h"

namespace pollex {

/// What a MusicXML document prints, with a time for everything. Staves count from 0 through all parts.
struct TimedScore {
    using Ticks = std::int64_t;
    static constexpr Ticks quarter = 3360;

    struct Head {
        pugi::xml_node element;
        HeadId id = 0;
        std::size_t staff = 0;
        Pitch pitch;
        bool tiedBack = false;
        bool tiedOn = false;
        std::optional<LeftOutStyle> leftOut;
    };

    /// The notes on one stem, or a rest.
    struct Chord {
        std::vector<pugi::xml_node> elements; ///< Also those that have no head on the page.
        std::vector<Head> heads;
        std::size_t staff = 0;
        std::size_t bar = 0;
        Ticks start = 0;
        Ticks end = 0; ///< A grace note has no length.
        std::string voice;
        bool isHidden = false;
        bool isCopy = false; ///< A bar-repeat sign stands for it.

        [[nodiscard]] pugi::xml_node first() const { return elements.front(); }
        [[nodiscard]] bool isGrace() const { return !first().child("grace").empty(); }
    };

    /// A direction, a chord symbol, a bar line, or a child of `<attributes>`.
    struct Sign {
        pugi::xml_node element;
        std::size_t staff = 0;
        std::size_t bar = 0;
        Ticks time = 0;
    };

    struct Bar {
        std::string number;
        Ticks start = 0;
        Ticks end = 0;
        int beats = 4;
        int unit = 4;
        pugi::xml_node metre; ///< The `<time>` in force.
        bool opensLine = false;
        bool opensPage = false;
    };

    struct Part {
        std::string name;
        IndexRange staves;
        bool isPiano = false;
    };

    struct Staff {
        std::size_t part = 0;
        int number = 0;     ///< On the page, from 1; 0 where it is left out.
        bool isLow = false; ///< With no clef in the file, it gets the bass clef.
    };

    std::vector<Part> parts;
    std::vector<Staff> staves;
    std::vector<Bar> bars;
    std::vector<Chord> chords; ///< Part by part, in the order of the document.
    std::vector<Sign> signs;   ///< The same.
    IndexRange shown;          ///< The bars to engrave.

    TimedScore(const SourceView& view, const EngraverInput& input);

    [[nodiscard]] Ticks start() const { return bars[shown.first].start; }
    [[nodiscard]] Ticks end() const { return bars[shown.last - 1].end; }
    /// The bar that starts at `time` or goes on through it; for the end, the last.
    [[nodiscard]] std::size_t barAt(Ticks time) const;
    /// Whether it is a note or a rest on the page.
    [[nodiscard]] bool shows(const Chord& chord) const { return shown.contains(chord.bar) && !chord.isHidden; }
};

} // namespace pollex
