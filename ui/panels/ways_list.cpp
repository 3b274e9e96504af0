#include "ui/panels/ways_list.h"

#include "ui/document/navigation.h"
#include "ui/document/qt_text.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace pollex {
namespace {

/// A note or a chord of one way.
struct WayCell {
    QString names;
    QString digits;
    bool differs = false;
    bool isCurrent = false;
};

using WayCells = QList<WayCell>;

constexpr int cellsRole = Qt::UserRole;

WayCells cellsOf(const Alternative& way, const Alternative& present, std::span<const Note> notes,
                 std::optional<std::size_t> current, Naming naming)
{
    WayCells cells;
    for (std::size_t first = 0; first < way.notes.size();
         first += static_cast<std::size_t>(cells.back().digits.size())) {
        WayCell& cell = cells.emplace_back();
        for (const std::size_t note : navigation::chordOf(notes, way.notes[first])) {
            const auto place = static_cast<std::size_t>(std::ranges::find(way.notes, note) - way.notes.begin());
            if (place == way.notes.size())
                continue;
            cell.names += noteName(notes[note].pitch, naming);
            cell.digits += QString::number(numberOf(way.fingers[place]));
            cell.differs |= way.fingers[place] != present.fingers[place];
            cell.isCurrent |= note == current;
        }
    }
    return cells;
}

class WayDelegate final : public QStyledItemDelegate {
public:
    explicit WayDelegate(QAbstractItemView& view) : QStyledItemDelegate(&view), m_view(view) {}

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        const QList<QRect> boxes = boxesOf(index.data(cellsRole).value<WayCells>(), option.font);
        return {0, boxes.isEmpty() ? 0 : boxes.back().bottom() + margin};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        m_view.style()->drawPrimitive(QStyle::PE_PanelItemViewItem, &option, painter, &m_view);
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        const QColor ink = option.palette.color(selected ? QPalette::HighlightedText : QPalette::Text);
        QColor tint = selected ? ink : option.palette.color(QPalette::Highlight);
        tint.setAlphaF(0.25F);

        const auto cells = index.data(cellsRole).value<WayCells>();
        const QList<QRect> boxes = boxesOf(cells, option.font);
        painter->save();
        painter->translate(option.rect.topLeft());
        painter->setPen(ink);
        for (qsizetype n = 0; n < cells.size(); ++n) {
            if (cells[n].differs)
                painter->fillRect(boxes[n], tint);
            QFont font = smaller(option.font);
            font.setUnderline(cells[n].isCurrent);
            painter->setFont(font);
            painter->drawText(boxes[n], Qt::AlignHCenter | Qt::AlignTop, cells[n].names);
            font = option.font;
            font.setBold(cells[n].differs);
            painter->setFont(font);
            painter->drawText(boxes[n], Qt::AlignHCenter | Qt::AlignBottom, cells[n].digits);
        }
        painter->restore();
    }

private:
    static constexpr int margin = 3;

    static QFont smaller(QFont font)
    {
        font.setPointSizeF(0.8 * QFontInfo(font).pointSizeF());
        return font;
    }

    /// In as many lines as the view's width asks for. All ways have the same boxes.
    [[nodiscard]] QList<QRect> boxesOf(const WayCells& cells, const QFont& font) const
    {
        const QFontMetrics ofNames(smaller(font));
        const QFontMetrics ofDigits(font);
        const int height = ofNames.ascent() + ofDigits.height();
        QList<QRect> boxes;
        QPoint corner(margin, margin);
        for (const WayCell& cell : cells) {
            const int width = 2 * margin + std::max(ofNames.horizontalAdvance(cell.names),
                                                    int(cell.digits.size()) * ofDigits.horizontalAdvance('0'));
            if (corner.x() > margin && corner.x() + width > m_view.viewport()->width())
                corner = {margin, corner.y() + height};
            boxes << QRect(corner, QSize(width, height));
            corner.rx() += width;
        }
        return boxes;
    }

    QAbstractItemView& m_view;
};

} // namespace

WaysList::WaysList(QWidget* parent) : QListWidget(parent)
{
    setItemDelegate(new WayDelegate(*this));
    setAlternatingRowColors(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    setResizeMode(Adjust);
}

void WaysList::showWays(std::span<const Alternative> ways, std::span<const Note> notes,
                        std::optional<std::size_t> current, Naming naming)
{
    clear();
    for (const Alternative& way : ways) {
        const WayCells cells = cellsOf(way, ways.front(), notes, current, naming);
        QStringList words; // For a screen reader, such as "1 2 3 [135]".
        for (const WayCell& cell : cells)
            words << (cell.digits.size() > 1 ? '[' + cell.digits + ']' : cell.digits);
        auto* item = new QListWidgetItem(words.join(' '));
        item->setData(cellsRole, QVariant::fromValue(cells));
        addItem(item);
    }
}

} // namespace pollex
