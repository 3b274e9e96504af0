#pragma once

#include "ui/settings/user_settings.h"

#include <QSplitter>

#include <array>

class QAbstractScrollArea;
class QLabel;

namespace pollex {

class Document;
class Overview;
class RollView;
class ScoreView;
class Transport;

/// The score above the roll. Where there is no score to show, the roll stands in and a line says why;
/// that line also names the bars that differ from the file.
/// Choosing the view again gives an engraver that has failed another try.
class Views : public QWidget {
    Q_OBJECT

public:
    Views(Document& document, Transport& transport, UserSettings& settings, QWidget* parent = nullptr);

    [[nodiscard]] ScoreView& score() const { return *m_score; }
    [[nodiscard]] RollView& roll() const { return *m_roll; }
    [[nodiscard]] std::array<QAbstractScrollArea*, 2> both() const;
    /// Whether the score, and not the roll, is what the user is working in.
    [[nodiscard]] bool scoreIsActive() const;
    /// Of the first note in the active view.
    [[nodiscard]] double timeInView() const;

    /// The score alone, as large as it can be; or the roll, where there is none.
    void setLarge(bool large);
    void reveal(double time);
    void zoom(double factor);

private:
    void lookForNotation();
    void arrange();
    void showNotice();

    Document& m_document;
    Transport& m_transport;
    QLabel* m_notice;

    QSplitter* m_splitter;
    ScoreView* m_score;
    RollView* m_roll;
    Overview* m_overview;
    ShownViews m_shown = ShownViews::Both;
    bool m_hasBeat = false;
    bool m_large = false;
    QString m_whyNoScore;
};

} // namespace pollex
