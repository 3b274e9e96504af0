#pragma once

#include <QJsonObject>
#include <QProcess>

#include <chrono>
#include <optional>
#include <stop_token>

namespace pollex {

/// Verovio in a child process, for one score: it cannot be interrupted, and holds hundreds of megabytes until it ends.
/// Its functions wait, so it belongs on a worker's stack. They throw `Error` with the cause, and `Cancelled`.
class Engraver {
public:
    /// The process starts up while the caller prepares the music.
    Engraver();
    ~Engraver();

    /// Documents are laid out in the order in which they are given.
    void load(const std::string& document, const QJsonObject& options);
    /// The SVG of each page of a document in turn, and then nothing; after that, those of the next.
    [[nodiscard]] std::optional<QByteArray> nextPage(const std::stop_token& stop = {});
    /// Whether the process is still there, however long it has waited.
    [[nodiscard]] bool isAlive();
    [[nodiscard]] bool wasLastPage() const { return m_pagesLeft == 0; }

private:
    QByteArray readLine(const std::stop_token& stop);

    QProcess m_process;
    std::chrono::milliseconds m_patience{0};
    std::optional<int> m_pagesLeft;
};

} // namespace pollex
