#pragma once

#include "ui/score/engraving.h"
#include "ui/score/labels/label_placement.h"
#include "ui/score/page_reader.h"

#include <QJsonObject>

namespace pollex {

/// Decides what is written into a score, and asks the engraver for the room. Throws `Error` with the cause.
class EngravingPlan {
public:
    EngravingPlan(const Score& score, const EngravingOptions& options);

    [[nodiscard]] pugi::xml_node source() const { return m_view.file().root(); }
    [[nodiscard]] IndexRange bars() const;
    /// Enough for the first height and a little more; nothing where the whole is not much longer.
    [[nodiscard]] std::optional<IndexRange> openingBars() const;
    /// Whether a head of the file is, or may be, kept off the page.
    [[nodiscard]] bool leavesOut(HeadId head) const;

    [[nodiscard]] std::string document(IndexRange bars) const;
    [[nodiscard]] QJsonObject engraverOptions() const;
    [[nodiscard]] const std::unordered_map<HeadId, NoteOfHead>& notes() const { return m_notesOfHeads; }
    /// In the order of their notes.
    [[nodiscard]] const std::vector<PlannedLabel>& labels() const { return m_labels; }

private:
    void nameHeads();
    void chooseBars(TimeSpan range);
    [[nodiscard]] bool isShown(std::size_t note) const;
    Label& add(Label label, std::size_t column = 0);
    void planDigits();
    void planNames();
    void planHands();
    void planComments();

    Score m_score;
    const std::vector<Note>& m_notes;
    EngravingOptions m_options;
    SourceView m_view;
    EngraverInput m_input;
    std::vector<HeadId> m_heads; ///< The one that has each note's finger.
    std::unordered_map<HeadId, NoteOfHead> m_notesOfHeads;
    std::vector<PlannedLabel> m_labels;
};

} // namespace pollex
