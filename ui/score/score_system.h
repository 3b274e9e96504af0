#pragma once

#include "ui/score/proof/page_fault.h"

#include <QColor>
#include <QFont>
#include <QPainterPath>
#include <QTransform>

#include <functional>
#include <map>
#include <optional>
#include <vector>

class QPainter;

namespace pollex {

/// The distance of two staff lines. All engraved things are measured in units that make it this.
inline constexpr double staffSpace = 180;

/// The serif in which the engraver measures its words.
struct ScoreFont {
    double size = 0;
    bool bold = false;
    bool italic = false;
    bool music = false; ///< The page reader turns such text into shapes.

    [[nodiscard]] QFont font() const;
    [[nodiscard]] double widthOf(const QString& text) const;
};

/// What Pollex writes into a score.
struct Label {
    enum class Kind : std::uint8_t { Digit, Name, Hand, Comment };

    Kind kind = Kind::Digit;
    std::size_t note = 0;
    bool above = true;
    QString text;
    QString aside;                  ///< A reference's finger, smaller and after the digit.
    std::size_t comment = 0;        ///< Its place in the list.
    bool bracket = false;           ///< The note shares its stem with the other hand's.
    QRectF box;                     ///< Its size until it is placed.
    bool covered = false;           ///< No free place was found.
    std::optional<double> pointsAt; ///< For a comment that had no room to start at its note.
};

/// One line of the engraved score.
struct ScoreSystem {
    struct Shape {
        enum class Role : std::uint8_t { Line, Stem, Slur, Pedal, TupletNumber, Other };

        QPainterPath path;
        QTransform transform;
        float penWidth = 0;
        bool filled = true;
        Qt::PenCapStyle cap = Qt::FlatCap;
        QList<qreal> dashes;
        std::optional<std::size_t> note; ///< Whose head, stem or accidental it is.
        Role role = Role::Other;

        [[nodiscard]] QRectF box() const { return transform.mapRect(path.boundingRect()); }
    };

    struct Text {
        QPointF origin;
        QString text;
        ScoreFont font;
    };

    struct Head {
        std::size_t note = 0;
        bool leads = true; ///< Or else it continues a tie, or doubles another.
        QRectF box;
        std::size_t shape = 0;
    };

    /// The start of the room that the engraver has left for a comment.
    struct Slot {
        std::size_t owner = 0;
        QPointF place;
    };

    std::vector<Shape> shapes;
    std::vector<Text> texts;
    std::vector<Head> heads;
    std::vector<Slot> commentSlots;
    std::vector<Label> labels;
    std::vector<PageFault> faults;
    QRectF staves;
    std::map<double, double> staffEdges; ///< From the top line of each staff to its bottom line.
    QRectF bounds;                       ///< Of all that it draws.
    bool opensPage = false;              ///< In the file, if its breaks are kept.

    /// Paints the notation, without the labels, in the colour that `inkOf` gives for each note's shapes or for none.
    void paint(QPainter& painter, const std::function<QColor(std::optional<std::size_t>)>& inkOf,
               bool withLines = true) const;
    void paint(QPainter& painter, const QColor& ink, bool withLines = true) const;
    static void paint(QPainter& painter, const Shape& shape, const QColor& ink);

    /// `places` has the new place of each note, or nothing for one that is gone.
    void renumber(std::span<const std::optional<std::size_t>> places);
};

[[nodiscard]] std::vector<PageFault> faultsOf(std::span<const ScoreSystem> systems);

} // namespace pollex
