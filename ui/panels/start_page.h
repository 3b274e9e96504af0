#pragma once

#include <QWidget>

class QVBoxLayout;

namespace pollex {

/// The first screen: ways to get a piece into the window.
class StartPage : public QWidget {
    Q_OBJECT

public:
    explicit StartPage(QWidget* parent = nullptr);

    /// Those that are gone are left out.
    void showRecent(const QStringList& paths);

signals:
    void openRequested();
    void recordingRequested();
    void manualRequested();
    void fileChosen(const QString& path);
    void sampleChosen(const std::string& name);

private:
    QVBoxLayout* m_recent;
};

} // namespace pollex
