#pragma once

#include "ui/actions/workbench.h"
#include "ui/document/editor.h"

namespace pollex {

/// The Edit menu: all that changes fingers, hands and notes.
class EditActions : public QObject {
    Q_OBJECT

public:
    explicit EditActions(const Workbench& bench);

signals:
    void commentRequested();
    void alternativesRequested();

private:
    void offerCommands(QPoint place);
    void addFingerCommands();
    void type(Finger finger);
    void armSubstitution();
    void moveToOtherHand();
    [[nodiscard]] bool selectionIsLeftOut() const;
    void leaveOutOrPutBack();
    void deleteNotes();
    void separateHands();
    void fillReferenceMenu();
    void updateCommands();

    Workbench m_bench;
    Editor m_editor;
    QMenu& m_menu;
    QAction* m_undo = nullptr;
    QAction* m_redo = nullptr;
    QAction* m_leaveOut = nullptr;
    QMenu* m_references = nullptr;
    QList<QAction*> m_needSelection;
    std::optional<std::size_t> m_justTyped;
    std::optional<std::size_t> m_substituting;
};

} // namespace pollex
