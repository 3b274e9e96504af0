#pragma once

#include "core/models/alternatives.h"
#include "ui/document/latest_job.h"

#include <QTimer>
#include <QWidget>

class QLabel;
class QPushButton;

namespace pollex {

class Document;
class FingerBar;
class WaysList;

/// The current note: each finger's probability, the reason for its finger, who among the references uses it, and other
/// ways to finger the passage.
class Inspector : public QWidget {
    Q_OBJECT

public:
    explicit Inspector(Document& document, QWidget* parent = nullptr);

    /// Puts the keyboard in the list of alternatives, where the arrows try them and Enter accepts one.
    void focusAlternatives();

signals:
    /// The fingers of the alternative on trial; none when the trial ends.
    void proposed(const std::map<std::size_t, pollex::Finger>& fingers);
    void finished();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void showNote();
    void outdateAlternatives();
    void searchAlternatives();
    void showAlternatives(std::vector<Alternative> alternatives);
    void propose(int row);
    void accept();

    Document& m_document;
    QLabel* m_heading;
    QLabel* m_reason;
    QLabel* m_references;
    PerFinger<FingerBar*> m_bars{};
    WaysList* m_list;
    QPushButton* m_accept;
    std::vector<Alternative> m_alternatives;
    QTimer m_pause;
    LatestJob m_search;
};

} // namespace pollex
