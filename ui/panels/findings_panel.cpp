#include "ui/panels/findings_panel.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"

#include <QPainter>

namespace pollex {
namespace {

class FindingsModel final : public QAbstractListModel {
public:
    FindingsModel(Document& document, QObject* parent) : QAbstractListModel(parent), m_document(document)
    {
        const auto refresh = [this] {
            beginResetModel();
            endResetModel();
        };
        connect(&document, &Document::analysisChanged, this, refresh);
        connect(&document, &Document::notesChanged, this, refresh);
    }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override
    {
        return parent.isValid() ? 0 : static_cast<int>(m_document.analysis().findings.size());
    }

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override
    {
        if (role != Qt::DisplayRole || index.row() >= rowCount({}))
            return {};
        const Finding& finding = m_document.analysis().findings[static_cast<std::size_t>(index.row())];
        return placeText(m_document.piece(), m_document.notes()[finding.note].onset) + ": " +
               toQt(explain(finding, m_document.notes(), m_document.working()));
    }

private:
    Document& m_document;
};

} // namespace

FindingsPanel::FindingsPanel(Document& document, QWidget* parent) : QListView(parent)
{
    setAccessibleName(tr("Unplayable places"));
    setModel(new FindingsModel(document, this));
    setWordWrap(true);
    setAlternatingRowColors(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setResizeMode(Adjust);
    setLayoutMode(Batched);
    setBatchSize(30);
    const auto goThere = [&document](const QModelIndex& index) {
        const Finding finding = document.analysis().findings[static_cast<std::size_t>(index.row())];
        document.selection().select({finding.note, finding.earlier}, finding.note);
    };
    connect(this, &QListView::clicked, this, goThere);
    connect(this, &QListView::activated, this, goThere);
}

void FindingsPanel::paintEvent(QPaintEvent* event)
{
    QListView::paintEvent(event);
    if (model()->rowCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(viewport()->rect(), Qt::AlignCenter, tr("Nothing unplayable"));
    }
}

} // namespace pollex
