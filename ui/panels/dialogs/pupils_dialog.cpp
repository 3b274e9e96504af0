#include "ui/panels/dialogs/pupils_dialog.h"

#include "ui/document/qt_text.h"
#include "ui/panels/dialogs/print_form.h"
#include "ui/panels/widgets.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

#include <set>

namespace pollex {

PupilsDialog::PupilsDialog(std::vector<PupilProfile> pupils, const PrintChoices& usual, QWidget* parent)
    : QDialog(parent), m_pupils(std::move(pupils)), m_usual(usual), m_list(new QListWidget), m_details(new QWidget),
      m_form(new PrintForm(usual)), m_name(new QLineEdit), m_handSize(new QComboBox), m_notice(plainLabel())
{
    setWindowTitle(tr("Pupils"));
    m_list->setAccessibleName(tr("Pupils"));
    for (const PupilProfile& pupil : m_pupils)
        m_list->addItem(toQt(pupil.name));
    m_name->setAccessibleName(tr("Name"));
    m_handSize->setAccessibleName(tr("Hand size"));
    addHandSizes(*m_handSize);
    m_details->setLayout(m_form);
    m_form->addRow(m_name->accessibleName(), m_name);
    m_form->addRow(m_handSize->accessibleName(), m_handSize);
    m_form->addReadingChoices();
    m_form->addRow(m_notice);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    m_ok = buttons->button(QDialogButtonBox::Ok);
    m_ok->setDefault(true);
    const QPushButton* addButton = buttons->addButton(tr("&Add"), QDialogButtonBox::ResetRole);
    const QPushButton* removeButton = buttons->addButton(tr("&Remove"), QDialogButtonBox::ResetRole);
    auto* grid = new QGridLayout(this);
    grid->addWidget(m_list, 0, 0);
    grid->addWidget(m_details, 0, 1);
    grid->addWidget(buttons, 1, 0, 1, 2);
    m_list->setMinimumHeight(18 * fontMetrics().height());

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(addButton, &QPushButton::clicked, this, &PupilsDialog::add);
    connect(removeButton, &QPushButton::clicked, this, &PupilsDialog::removeCurrent);
    connect(m_list, &QListWidget::currentRowChanged, this, &PupilsDialog::showCurrent);
    connect(m_name, &QLineEdit::textEdited, this, &PupilsDialog::takeEdits);
    connect(m_handSize, &QComboBox::activated, this, &PupilsDialog::takeEdits);
    connect(m_form, &PrintForm::edited, this, &PupilsDialog::takeEdits);
    if (m_pupils.empty())
        add();
    m_list->setCurrentRow(0);
}

std::vector<PupilProfile> PupilsDialog::pupils() const
{
    std::vector<PupilProfile> named = m_pupils;
    std::erase_if(named, [](const PupilProfile& pupil) { return pupil.name.empty(); });
    return named;
}

void PupilsDialog::add()
{
    m_pupils.push_back({.print = m_usual});
    m_list->addItem(QString());
    m_list->setCurrentRow(m_list->count() - 1);
    m_name->setFocus();
}

void PupilsDialog::removeCurrent()
{
    if (const int row = m_list->currentRow(); row >= 0) {
        delete m_list->takeItem(row);
        m_pupils.erase(m_pupils.begin() + row);
        showCurrent();
    }
}

void PupilsDialog::showCurrent()
{
    const int row = m_list->currentRow();
    const PupilProfile pupil = row < 0 ? PupilProfile() : m_pupils[std::size_t(row)];
    m_details->setEnabled(row >= 0);
    m_name->setText(toQt(pupil.name));
    m_handSize->setCurrentIndex(pupil.handSize.semitones() - HandSize::narrowest);
    m_form->setChoices(pupil.print);
    takeEdits();
}

void PupilsDialog::takeEdits()
{
    if (QListWidgetItem* item = m_list->currentItem()) {
        const QString name = m_name->text().simplified();
        item->setText(name.isEmpty() ? tr("(no name yet)") : name);
        m_pupils[std::size_t(m_list->currentRow())] = {
            name.toStdString(), HandSize(HandSize::narrowest + m_handSize->currentIndex()), m_form->choices()};
    }
    std::set<std::string> names;
    m_ok->setEnabled(
        std::ranges::all_of(pupils(), [&](const PupilProfile& pupil) { return names.insert(pupil.name).second; }));
    m_notice->setText(m_ok->isEnabled() ? QString() : tr("Two pupils have the same name."));
}

} // namespace pollex
