#pragma once

#include "ui/document/document.h"
#include "ui/export/printout.h"

#include <QDialog>
#include <QPrinter>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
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
    [[nodiscard]] const Printout* handout() const { return m_handout.get(); }

    /// Asks before further pages overwrite other files. Returns whether it was written.
    bool exportTo(const QString& path);

signals:
    void exportRequested();

private:
    /// Until a choice is stored, the box shows the `usual` value or else its first entry.
    template <typename T, std::size_t Count>
    QComboBox* addChoice(const QString& label, const stored::Choice<T, Count>& choice,
                         const std::vector<std::pair<T, QString>>& entries,
                         std::optional<std::type_identity_t<T>> usual = {});
    QLineEdit* addText(const QString& label, const stored::Text& key, const QString& usual);
    void addRange();
    void showRows();
    [[nodiscard]] HandoutOptions options() const;
    void layOut();
    void print();

    Document& m_document;
    std::string m_pupilKey;
    QFormLayout* m_form;
    QLabel* m_notice;
    QComboBox* m_view = nullptr;
    QComboBox* m_density = nullptr;
    QLineEdit* m_title = nullptr;
    QList<QWidget*> m_ofScore;
    QList<QWidget*> m_ofRoll;
    std::vector<std::function<void(ProjectSettings&)>> m_choices; ///< Each stores what its box shows.
    QDoubleSpinBox* m_from = nullptr;
    QDoubleSpinBox* m_to = nullptr;
    QPrinter m_paper;
    QPrintPreviewWidget* m_preview;
    QList<QPushButton*> m_outputButtons;
    std::shared_ptr<const Printout> m_handout;
    LatestJob m_job;
};

} // namespace pollex
