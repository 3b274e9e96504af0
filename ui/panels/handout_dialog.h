#pragma once

#include "ui/document/document.h"
#include "ui/export/handout.h"

#include <QDialog>
#include <QPrinter>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;
class QPrintPreviewWidget;
class QPushButton;

namespace pollex {

/// Sets up a handout with a preview, and prints or exports it. Its choices are kept in the document's settings.
class HandoutDialog : public QDialog {
    Q_OBJECT

public:
    explicit HandoutDialog(Document& document, QWidget* parent = nullptr);

    /// Null while it is being laid out.
    [[nodiscard]] const Handout* handout() const { return m_handout.get(); }

    /// Asks before further pages overwrite other files. Returns whether it was written.
    bool exportTo(const QString& path);

signals:
    void exportRequested();

private:
    void addChoice(const QString& label, const char* key, const std::vector<std::pair<const char*, QString>>& choices);
    void addRange();
    [[nodiscard]] HandoutOptions options() const;
    void layOut();
    void print();

    Document& m_document;
    QFormLayout* m_form;
    QLineEdit* m_title;
    std::map<std::string, QComboBox*> m_choices;
    QDoubleSpinBox* m_from = nullptr;
    QDoubleSpinBox* m_to = nullptr;
    QPrinter m_paper;
    QPrintPreviewWidget* m_preview;
    QList<QPushButton*> m_outputButtons;
    std::shared_ptr<const Handout> m_handout;
    LatestJob m_job;
};

} // namespace pollex
