#pragma once

#include "core/music/finger.h"

#include <pugixml.hpp>

#include <span>

namespace pollex {

/// What the `<fingering>` elements of one `<note>` say.
struct FingeringMarks {
    /// A finger, and the hand that a word such as "L.H." before it asks for.
    struct Mark {
        Finger finger = Finger::Thumb;
        std::optional<Hand> hand;
    };

    /// One chain of substitutions for each note that is meant: several where a chord's digits are stacked on one note.
    std::vector<std::vector<Mark>> stack;
    std::optional<Hand> hand;             ///< From a word before all digits.
    std::vector<pugi::xml_node> elements; ///< Those that were understood; alternates and other words are not.
    bool hasWords = false;
    bool hasAlternates = false;

    explicit FingeringMarks(pugi::xml_node note = {});

    /// Takes digits that stand elsewhere, as a lyric or as words. Returns whether `text` is such.
    bool addDigits(pugi::xml_node element, std::string_view text);

    [[nodiscard]] static Touch touchOf(std::span<const Mark> chain, Hand hand);
};

/// The `<fingering>` elements for a note that `hand` plays on the staff of `staffHand`; empty if there is nothing to
/// say.
[[nodiscard]] std::string fingeringElements(const Touch& touch, Hand hand, Hand staffHand);
/// The same, on the other side of the note if `flipped`.
[[nodiscard]] std::string fingeringElements(const Touch& touch, Hand hand, Hand staffHand, bool flipped);

} // namespace pollex
