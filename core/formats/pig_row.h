#pragma once

#include "core/formats/score.h"

#include <optional>

namespace pollex {

/// One row of a PIG file in the form that programs write: tabs between eight plain fields. Nearly all rows are such, so
/// they are read and written in a single pass.
struct PigRow {
    std::int64_t id = 0;
    Note note;
    Touch touch;

    /// Takes a row, with its line end, from the front of `text`. Where the row is of any other form, or wrong in any
    /// way, it gives nothing and leaves `text` as it was.
    [[nodiscard]] static std::optional<PigRow> take(std::string_view& text);

    /// Takes as many such rows as there are into `score`, on all cores, and returns their number.
    static std::size_t takeMany(std::string_view& text, Score& score);

    void appendTo(std::string& text) const;
};

} // namespace pollex
