#include "ui/panels/docks/references_panel.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"

#include <QGridLayout>
#include <QListWidget>
#include <QPushButton>

namespace pollex {

ReferencesPanel::ReferencesPanel(Document& document, QWidget* parent)
    : QWidget(parent), m_document(document), m_list(new QListWidget), m_remove(new QPushButton(tr("Remove"))),
      m_agreement(new QPushButton(tr("Agreement…")))
{
    m_list->setAccessibleName(tr("References"));
    auto* add = new QPushButton(tr("Add…"));
    auto* grid = new QGridLayout(this);
    grid->addWidget(m_list, 0, 0, 1, 3);
    grid->addWidget(add, 1, 0);
    grid->addWidget(m_remove, 1, 1);
    grid->addWidget(m_agreement, 1, 2);

    connect(add, &QPushButton::clicked, this, &ReferencesPanel::addRequested);
    connect(m_agreement, &QPushButton::clicked, this, &ReferencesPanel::agreementRequested);
    connect(m_remove, &QPushButton::clicked, this,
            [this] { Editor(m_document).removeReference(std::size_t(m_list->currentRow())); });
    connect(m_list, &QListWidget::currentRowChanged, this, [this](int row) { m_remove->setEnabled(row >= 0); });
    connect(m_list, &QListWidget::itemChanged, this, [this](QListWidgetItem* item) {
        Editor(m_document).showReference(std::size_t(m_list->row(item)), item->checkState() == Qt::Checked);
    });
    connect(&document, &Document::contentChanged, this, &ReferencesPanel::showReferences);
    showReferences();
}

/// Items are reused, since this may run while one of them reports a click.
void ReferencesPanel::showReferences()
{
    const std::vector<Reference>& references = m_document.content().references;
    const QSignalBlocker blocker(m_list);
    while (m_list->count() > std::ssize(references))
        delete m_list->takeItem(m_list->count() - 1);
    for (int row = 0; const Reference& reference : references) {
        QListWidgetItem* item = row++ < m_list->count() ? m_list->item(row - 1) : new QListWidgetItem(m_list);
        item->setText(toQt(reference.name));
        item->setCheckState(reference.visible ? Qt::Checked : Qt::Unchecked);
    }
    m_remove->setEnabled(m_list->currentRow() >= 0);
    m_agreement->setEnabled(std::ranges::count_if(references, &Reference::visible) > 1);
}

} // namespace pollex
