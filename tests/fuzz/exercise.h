#pragma once

#include "core/analysis/playability.h"
#include "core/formats/formats.h"
#include "core/models/model_list.h"

namespace pollex::test {

/// A reader may only throw `Error`. What it accepts must be safe to finger and to write, and must read back.
template <typename Read>
void exercise(Read read)
{
    static const Model model = bundledModel("hmm1");
    Score score;
    try {
        score = read();
    } catch (const Error&) {
        return;
    }
    // Long silences and long pieces only make the run slow.
    if (score.piece.notes.empty() || score.piece.notes.size() > 200 || score.piece.end() > 200 ||
        score.piece.bars.size() > 500)
        return;
    for (const Hand hand : bothHands) {
        const std::vector<std::size_t> indices = indicesOf(score.piece.notes, hand);
        const HandEstimate estimate =
            model->estimate(gather(score.piece.notes, indices), gather(score.fingering, indices));
        for (std::size_t n = 0; n < indices.size(); ++n)
            score.fingering[indices[n]] = Touch(hand, estimate.fingers[n]);
    }
    static_cast<void>(checkPlayability(score.piece.notes, score.fingering));
    for (const char* name : {"a.txt", "a.pollex", "a.mid", "a.musicxml"}) {
        std::string bytes;
        try {
            bytes = formatToWrite(name).write(score);
        } catch (const Error&) {
            continue;
        }
        const bool spliced = score.source && std::string_view(name) == "a.musicxml";
        static_cast<void>(readScore(bytes, {spliced ? score.source->tracks : std::vector<std::size_t>()}));
    }
}

} // namespace pollex::test
