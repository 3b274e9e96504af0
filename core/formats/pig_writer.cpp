#include "core/formats/pig.h"

#include "core/formats/pig_row.h"
#include "core/formats/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace pollex {

std::string writePig(const Score& score)
{
    const std::vector<Note>& notes = score.piece.notes;
    const PigLayout& layout = score.pigLayout;
    const bool fromPig = std::ranges::all_of(notes, [&](const Note& note) { return note.source < layout.ids.size(); });

    std::vector<std::uint32_t> rows(notes.size());
    std::iota(rows.begin(), rows.end(), 0);
    if (fromPig && !std::ranges::is_sorted(notes, {}, &Note::source))
        std::ranges::stable_sort(rows, {}, [&](std::size_t n) { return notes[n].source; });

    std::string text = "//Version: PianoFingering_v170101\n";
    text.reserve(48 * notes.size());
    if (layout.comments.empty() && !score.piece.title.empty())
        text += fmt::format("//Piece: {}\n", singleLine(score.piece.title));

    auto comment = layout.comments.begin();
    const auto appendCommentsBefore = [&](std::size_t row) {
        for (; comment != layout.comments.end() && comment->beforeRow <= row; ++comment) {
            const bool marked = comment->text.starts_with("//") || comment->text.starts_with('#');
            text += fmt::format("{}{}\n", marked ? "" : "//", singleLine(comment->text));
        }
    };
    for (const std::size_t n : rows) {
        appendCommentsBefore(fromPig ? notes[n].source : n);
        PigRow{fromPig ? layout.ids[notes[n].source] : static_cast<std::int64_t>(n), notes[n],
                  score.fingering[n]}.appendTo(text);
    }
    appendCommentsBefore(std::numeric_limits<std::size_t>::max());
    return text;
}

} // namespace pollex
