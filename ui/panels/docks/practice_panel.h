#pragma once

#include "core/formats/score.h"

#include <QWidget>

class QLabel;
class QListWidget;

namespace pollex {

class Document;
class ProgressChart;

/// Lists the practice takes with their results, and the places where they trip.
class PracticePanel : public QWidget {
    Q_OBJECT

public:
    explicit PracticePanel(Document& document, QWidget* parent = nullptr);

signals:
    void addRequested();
    void hearRequested(const pollex::PracticeTake& take);
    void exportRequested(const pollex::PracticeTake& take);
    /// The passage around a trip has been selected, to be looped and fingered in other ways.
    void trialRequested();

private:
    void showTakes();
    void showTrips();
    void showSummary();
    void selectPassage();
    void printProgress();

    Document& m_document;
    QLabel* m_summary;
    QListWidget* m_trips;
    ProgressChart* m_chart;
    QListWidget* m_takes;
};

} // namespace pollex
