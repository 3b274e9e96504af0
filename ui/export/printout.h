#pragma once

#include "core/formats/score.h"
#include "core/live/trips.h"
#include "ui/document/stored.h"
#include "ui/roll/geometry.h"

#include <QString>

class QPainter;

namespace pollex {

class ModelShelf;

struct HandoutOptions {
    using Paper = pollex::Paper;
    using Fingers = PrintedFingers;

    Paper paper = Paper::A4;
    Fingers fingers = Fingers::All;
    RollOptions roll{.lanes = LaneMode::Hidden, .legend = false}; ///< Its `hands` hold for the score too.
    bool references = true;
    PrintedComments comments = PrintedComments::InPlace;
    std::optional<TimeSpan> range;

    // For the score alone.
    QString composer;
    QString pupil;
    StaffSize staff = StaffSize::Usual;
    bool colours = false;
    bool referenceBeside = false;

    Density density = Density::Edition; ///< Of the essential fingers.
    bool trips = false;                 ///< Marks where the practice takes go wrong, and comments on what recurs.

    /// As a project has stored them, with the defaults where it has not.
    [[nodiscard]] static HandoutOptions storedIn(const Score& score);
};

/// Pages that are ready to be painted on any device. Any thread may build and paint them.
class Printout {
public:
    static constexpr double unitsPerInch = 120;

    virtual ~Printout() = default;

    [[nodiscard]] const QString& title() const { return m_title; }
    [[nodiscard]] Paper paper() const { return m_paper; }
    [[nodiscard]] virtual std::size_t pageCount() const = 0;
    /// In the units that `paintPage` paints in.
    [[nodiscard]] virtual QSizeF pageSize(std::size_t page) const = 0;
    virtual void paintPage(QPainter& painter, std::size_t page) const = 0;

protected:
    Printout(const QString& title, Paper paper) : m_title(title.simplified()), m_paper(paper) {}

    [[nodiscard]] QSizeF sheet() const;

private:
    QString m_title;
    Paper m_paper;
};

/// Of a score's complete working fingering, the fingers that are printed; for blanks, those that get a box.
[[nodiscard]] Fingering fingersToPrint(const Score& score, const HandoutOptions& options, ModelShelf& shelf,
                                       std::stop_token stop);

/// If the options ask for them: finds the trips, and adds a comment to the score for each that recurs.
[[nodiscard]] std::vector<Trip> addTrips(Score& score, const HandoutOptions& options, std::stop_token stop);

/// `score` has a complete working fingering. Throws `Error` with the cause.
[[nodiscard]] std::unique_ptr<Printout> makePrintout(PrintedView view, Score score, const QString& title,
                                                     const HandoutOptions& options, ModelShelf& shelf,
                                                     std::stop_token stop);

} // namespace pollex
