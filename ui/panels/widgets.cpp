#include "ui/panels/widgets.h"

#include "ui/document/qt_text.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QScreen>
#include <QScrollArea>
#include <QTreeWidget>

namespace pollex {

QLabel* plainLabel(const QString& text)
{
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QComboBox* panelBox(const QString& name)
{
    auto* box = new QComboBox;
    box->setAccessibleName(name);
    box->setFocusPolicy(Qt::TabFocus);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(10);
    return box;
}

void resizeWithinScreen(QWidget& window, QSize size)
{
    constexpr QSize frame(16, 48);
    window.resize(size.boundedTo((window.screen()->availableSize() - frame).expandedTo({940, 480})));
}

QWidget* scrolling(QWidget* panel)
{
    auto* area = new QScrollArea;
    area->setWidget(panel);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    return area;
}

void addHandSizes(QComboBox& box)
{
    box.addItems(
        {QObject::tr("Young child (fifth)"), QObject::tr("Young child (minor sixth)"), QObject::tr("Child (sixth)"),
         QObject::tr("Child (minor seventh)"), QObject::tr("Older child (seventh)"), QObject::tr("Small (octave)"),
         QObject::tr("Small (minor ninth)"), QObject::tr("Medium (ninth)"), QObject::tr("Large (minor tenth)"),
         QObject::tr("Large (tenth)"), QObject::tr("Very large (eleventh)"), QObject::tr("Very large (aug. eleventh)"),
         QObject::tr("Very large (twelfth)"), QObject::tr("Very large (min. thirteenth)")});
    box.setMaxVisibleItems(box.count());
    box.setToolTip(QObject::tr("The widest interval that the hand plays in comfort"));
}

QTreeWidget* plainTable(const QString& name, const QStringList& headings)
{
    auto* table = new QTreeWidget;
    table->setAccessibleName(name);
    table->setHeaderLabels(headings);
    table->setRootIsDecorated(false);
    table->setUniformRowHeights(true);
    table->header()->setStretchLastSection(false);
    table->header()->setMinimumSectionSize(20);
    table->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    return table;
}

void addRow(QTreeWidget& table, const QStringList& cells)
{
    auto* row = new QTreeWidgetItem(&table, cells);
    row->setToolTip(0, asRichText(cells.front()));
    for (int column = 1; column < cells.size(); ++column)
        row->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
}

QMessageBox::StandardButton ask(QWidget* parent, QMessageBox::Icon icon, const QString& text, const QString& detail,
                                const std::vector<QMessageBox::StandardButton>& buttons, const QStringList& labels)
{
    // One text, since the box would guess the format of an informative one.
    QMessageBox box(icon, "Pollex", {}, QMessageBox::NoButton, parent);
    box.setTextFormat(Qt::PlainText);
    box.setText(detail.isEmpty() ? text : text + "\n\n" + detail);
    for (const QMessageBox::StandardButton button : buttons)
        box.addButton(button);
    for (qsizetype place = 0; place < labels.size(); ++place)
        box.button(buttons[std::size_t(place)])->setText(labels[place]);
    box.setDefaultButton(buttons.front());
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

} // namespace pollex
