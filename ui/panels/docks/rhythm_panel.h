#pragma once

#include "core/rhythm/transcription.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;
class QSpinBox;

namespace pollex {

class Document;

/// Shows how played notes are written down, and lets the user say otherwise.
class RhythmPanel : public QWidget {
    Q_OBJECT

public:
    explicit RhythmPanel(Document& document, QWidget* parent = nullptr);

    /// A file that is a score has its own rhythm.
    [[nodiscard]] bool applies() const;

private:
    [[nodiscard]] QWidget* makeTempoRow();
    void choose(const QString& name, const RhythmChoices& choices);
    void showRhythm();
    void showMetres();
    void showPickups();

    Document& m_document;
    RhythmChoices m_shown;
    QLabel* m_summary;
    QPushButton* m_writeDown;
    QWidget* m_controls;
    QSpinBox* m_tempo;
    QComboBox* m_metre;
    QComboBox* m_pickup;
    QComboBox* m_shortest;
    QPushButton* m_startBar;
};

} // namespace pollex
