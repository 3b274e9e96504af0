#pragma once

#include "core/formats/score.h"

namespace pollex {

/// What the user edits, and undo restores. The lists of fingers have an entry for each note.
struct Content {
    std::shared_ptr<const Piece> piece = std::make_shared<const Piece>();
    Fingering pins;

    /// Suggestions from a saved project. They stand, whatever the model now says, until an edit comes near them.
    Fingering kept;

    std::vector<Reference> references;
    std::vector<Comment> comments;

    [[nodiscard]] const std::vector<Note>& notes() const { return piece->notes; }

    /// The pins, and the kept suggestions between them.
    [[nodiscard]] Fingering fixed() const
    {
        Fingering all = pins;
        for (std::size_t note = 0; note < all.size(); ++note)
            all[note] = all[note] ? all[note] : kept[note];
        return all;
    }

    [[nodiscard]] std::vector<Fingering> visibleReferences() const
    {
        std::vector<Fingering> visible;
        for (const Reference& reference : references)
            if (reference.visible)
                visible.push_back(reference.fingering);
        return visible;
    }

    bool operator==(const Content& other) const
    {
        return *piece == *other.piece && pins == other.pins && kept == other.kept && references == other.references &&
               comments == other.comments;
    }
};

} // namespace pollex
