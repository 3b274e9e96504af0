#pragma once

#include "core/formats/score.h"
#include "ui/roll/scene.h"

namespace pollex {

class ModelShelf;

struct HandoutOptions {
    using Paper = pollex::Paper;
    using Fingers = PrintedFingers;

    Paper paper = Paper::A4;
    Fingers fingers = Fingers::All;
    RollOptions roll{.lanes = LaneMode::Hidden, .legend = false};
    bool references = true;
    bool comments = true;
    std::optional<TimeSpan> range;
};

/// The roll wrapped into systems over pages, ready to be painted on any device. Any thread may build and paint it.
class Handout {
public:
    /// `score` has a complete working fingering. Models are run only where the options need them.
    Handout(Score score, const QString& title, const HandoutOptions& options, ModelShelf& shelf, std::stop_token stop);

    [[nodiscard]] const QString& title() const { return m_title; }
    [[nodiscard]] HandoutOptions::Paper paper() const { return m_options.paper; }
    [[nodiscard]] std::size_t pageCount() const { return m_pages.size(); }

    /// In the units that `paintPage` paints in, 120 to the inch.
    [[nodiscard]] QSizeF pageSize(std::size_t page) const;
    static constexpr double unitsPerInch = 120;

    void paintPage(QPainter& painter, std::size_t page) const;

private:
    struct System {
        TimeSpan span;
        double pixelsPerSecond = 0;
        Extent extent;
        double top = 0;
        double height = 0;
        bool hasComments = false;
    };

    /// A comment's text below its system.
    struct Remark {
        QRectF frame;
        QString text;
    };

    struct Page {
        std::vector<System> systems;
        std::vector<Remark> remarks;
        double used = 0;
    };

    void chooseFingers(ModelShelf& shelf, std::stop_token stop);
    [[nodiscard]] std::vector<System> breakIntoSystems() const;
    void fillPages(std::vector<System> systems);
    [[nodiscard]] QSizeF sheet() const;

    Score m_score;
    QString m_title;
    HandoutOptions m_options;
    Extent m_extent;
    Fingering m_estimate;
    Fingering m_compared;
    std::vector<Page> m_pages;
};

} // namespace pollex
