#pragma once

#include "ui/actions/workbench.h"

class QDockWidget;

namespace pollex {

class CommentsPanel;
class FindingsPanel;
class Inspector;
class PracticePanel;
class ReferencesPanel;
class RhythmPanel;

/// The docks, and the two layouts. The plain one, called Fingering, is for work on one's own fingering, and Study adds
/// the models and the references, as in the paper's Fig. 8.
class Panels : public QObject {
    Q_OBJECT

public:
    enum class Layout : std::uint8_t { Plain, Study };

    /// It brings back the arrangement that was saved.
    Panels(const Workbench& bench, QMenu& viewMenu, QMenu& pupils);

    [[nodiscard]] Layout layout() const { return m_layout; }
    /// For this piece; only the user's own choice is remembered.
    void setLayout(Layout layout);
    /// Puts all docks and the toolbar away, or brings them back.
    void setCovered(bool covered);
    void saveArrangement();
    /// Brings the dock of a panel to the front.
    void reveal(const QWidget& panel);

    Inspector* const inspector;
    FindingsPanel* const findings;
    ReferencesPanel* const references;
    CommentsPanel* const comments;
    PracticePanel* const practice;
    RhythmPanel* const rhythm;

private:
    [[nodiscard]] Layout rememberedLayout() const;
    void arrange();
    void focusNext();

    Workbench m_bench;
    Layout m_layout = Layout::Study;
    bool m_covered = false;
    QList<QDockWidget*> m_docks;
    QList<QDockWidget*> m_studyDocks;
    QList<QWidget*> m_putAway; ///< By the layout, and not by the user.
    QList<QWidget*> m_inFront; ///< Of those.
    Choices<Layout>* m_choices = nullptr;
};

} // namespace pollex
