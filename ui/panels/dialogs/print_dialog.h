#pragma once

#include "ui/document/document.h"
#include "ui/export/printout.h"
#include "ui/settings/pupils.h"

#include <QDialog>
#include <QPrinter>

class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QPrintPreviewWidget;
class QPushButton;

namespace pollex {

class PrintForm;

/// Sets up a printout with a preview, and prints or exports it. The document keeps its choices, and the present version
/// its pupil.
class PrintDialog : public QDialog {
    Q_OBJECT

public:
    explicit PrintDialog(Document& document, std::vector<PupilProfile> pupils = {}, QWidget* parent = nullptr);

    /// Null while it is being laid out.
    [[nodiscard]] const Printout* printout() const { return m_printout.get(); }

    /// Asks before further pages overwrite other files. Returns whether it was written.
    bool exportTo(const QString& path);

    void done(int result) override;

signals:
    void exportRequested();

private:
    QLineEdit* addText(const QString& label, const QString& text);
    QLineEdit* addText(const QString& label, std::optional<std::string> PrintChoices::* field, const QString& usual);
    void addChoices();
    void addPupils();
    [[nodiscard]] std::vector<PupilProfile> tickedPupils() const;
    void keepChoices();
    void addRange();
    void showRows();
    [[nodiscard]] PrintOptions options() const;
    void layOut();
    void print();

    Document& m_document;
    std::vector<PupilProfile> m_pupils;
    QString m_whyNoScore;
    PrintForm* m_form;
    QLabel* m_notice;
    QList<QAction*> m_ticks; ///< One for each pupil.
    QLineEdit* m_pupil = nullptr;
    std::pair<int, int> m_readingRows;
    QList<QWidget*> m_ofScore;
    QList<QWidget*> m_ofRoll;
    QDoubleSpinBox* m_from = nullptr;
    QDoubleSpinBox* m_to = nullptr;
    QPrinter m_paper;
    QPrintPreviewWidget* m_preview;
    QList<QPushButton*> m_outputButtons;
    std::shared_ptr<const Printout> m_printout;
    LatestJob m_job;
};

} // namespace pollex
