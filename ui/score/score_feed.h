#pragma once

#include "ui/document/content.h"
#include "ui/document/latest_job.h"
#include "ui/score/engraver.h"
#include "ui/score/score_layout.h"
#include "ui/settings/note_names.h"

#include <QTimer>

namespace pollex {

class Document;

/// Keeps a layout of the document, in the background. It is made again for other notes, sides of digits, names,
/// comments or another width, but never for a finger. The last one stays until the next is whole.
class ScoreFeed : public QObject {
    Q_OBJECT

public:
    explicit ScoreFeed(Document& document, QObject* parent = nullptr);

    [[nodiscard]] const ScoreLayout& layout() const { return m_layout; }
    [[nodiscard]] bool isBusy() const { return m_pause.isActive() || (m_job.isBusy() && !m_startsSpare); }

    /// Of what is in view. Nothing is laid out for a width of 0.
    void setSize(QSizeF size);
    /// Whether to start the next layout's engraver whenever there is nothing to do.
    void setKeepsSpare(bool keeps);

signals:
    /// `replaced` unless the layout has only grown.
    void changed(bool replaced);
    void failed(const QString& reason);

private:
    struct Inputs {
        std::shared_ptr<const Piece> piece;
        std::vector<bool> flipped;
        std::vector<Comment> comments;
        double width = 0;
        NoteNames names;

        bool operator==(const Inputs&) const = default;
    };

    [[nodiscard]] Inputs inputs() const;
    void update();
    void start();
    void startSpare();
    void clear();
    void followNotes();

    Document& m_document;
    double m_width = 0;
    double m_height = 0;
    Inputs m_asked;
    ScoreLayout m_layout;
    std::shared_ptr<const Piece> m_shown; ///< Whose notes the layout counts.
    QTimer m_pause;
    QTimer m_idle;
    bool m_keepsSpare = false;
    bool m_startsSpare = false;        ///< That is all that the newest job does.
    std::unique_ptr<Engraver> m_spare; ///< For the jobs' thread alone.
    LatestJob m_job;
};

} // namespace pollex
