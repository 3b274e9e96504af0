#pragma once

#include "ui/settings/pupils.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QLineEdit;
class QListWidget;
class QPushButton;

namespace pollex {

class PrintForm;

/// Adds, changes and removes pupils.
class PupilsDialog : public QDialog {
    Q_OBJECT

public:
    /// A pupil who is added starts with the `usual` choices.
    PupilsDialog(std::vector<PupilProfile> pupils, const PrintChoices& usual, QWidget* parent = nullptr);

    /// Those that have a name.
    [[nodiscard]] std::vector<PupilProfile> pupils() const;

private:
    void add();
    void removeCurrent();
    void showCurrent();
    void takeEdits();

    std::vector<PupilProfile> m_pupils;
    PrintChoices m_usual;
    QListWidget* m_list;
    QWidget* m_details;
    PrintForm* m_form;
    QLineEdit* m_name;
    QComboBox* m_handSize;
    QLabel* m_notice;
    QPushButton* m_ok = nullptr;
};

} // namespace pollex
