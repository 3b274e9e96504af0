#include "ui/panels/docks/comments_panel.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"

#include <QGridLayout>
#include <QInputDialog>
#include <QListWidget>
#include <QPushButton>

namespace pollex {
namespace {

std::optional<QString> askForText(QWidget* parent, const QString& text)
{
    QInputDialog dialog(parent);
    dialog.setWindowTitle(CommentsPanel::tr("Comment"));
    dialog.setLabelText(CommentsPanel::tr("&Comment:"));
    dialog.setTextValue(text);
    dialog.resize(520, dialog.sizeHint().height());
    return dialog.exec() == QDialog::Accepted ? std::optional(dialog.textValue()) : std::nullopt;
}

} // namespace

CommentsPanel::CommentsPanel(Document& document, QWidget* parent)
    : QWidget(parent), m_document(document), m_list(new QListWidget)
{
    m_list->setAccessibleName(tr("Comments"));
    m_list->setWordWrap(true);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* grid = new QGridLayout(this);
    grid->addWidget(m_list, 0, 0, 1, 3);
    const auto addButton = [&](const QString& text, int column, const std::function<void()>& action) {
        auto* button = new QPushButton(text);
        button->setEnabled(false);
        grid->addWidget(button, 1, column);
        connect(button, &QPushButton::clicked, this, action);
        return button;
    };
    const auto row = [this] { return static_cast<std::size_t>(m_list->currentRow()); };
    QPushButton* adding = addButton(tr("Add…"), 0, [this] { add(); });
    QPushButton* editing = addButton(tr("Edit…"), 1, [this, row] { edit(row()); });
    QPushButton* removing = addButton(tr("Remove"), 2, [this, row] { Editor(m_document).setComment(row(), {}); });

    connect(m_list, &QListWidget::currentRowChanged, this, [=](int current) {
        editing->setEnabled(current >= 0);
        removing->setEnabled(current >= 0);
    });
    connect(m_list, &QListWidget::clicked, this,
            [this, row] { emit placeChosen(m_document.content().comments[row()].span.start); });
    connect(m_list, &QListWidget::doubleClicked, editing, &QPushButton::click, Qt::QueuedConnection);
    connect(&document.selection(), &Selection::changed, this,
            [this, adding] { adding->setEnabled(m_document.selection().current().has_value()); });
    connect(&document, &Document::contentChanged, this, &CommentsPanel::showComments);
}

void CommentsPanel::add()
{
    if (const auto text = askForText(window(), {}))
        Editor(m_document).addComment(*text);
}

void CommentsPanel::edit(std::size_t index)
{
    if (const auto text = askForText(window(), toQt(m_document.content().comments[index].text)))
        Editor(m_document).setComment(index, *text);
}

void CommentsPanel::showComments()
{
    m_list->clear();
    for (std::size_t index = 0; const Comment& comment : m_document.content().comments)
        m_list->addItem(commentLetter(index++) + ") " + placeText(m_document.piece(), comment.span.start) + ": " +
                        toQt(comment.text));
}

} // namespace pollex
