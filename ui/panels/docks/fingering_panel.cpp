#include "ui/panels/docks/fingering_panel.h"

#include "ui/document/editor.h"
#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFormLayout>
#include <QInputDialog>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

namespace pollex {

FingeringPanel::FingeringPanel(Document& document, QMenu& pupils, QWidget* parent)
    : QWidget(parent), m_document(document), m_form(new QFormLayout(this))
{
    const auto setting = [this](const std::function<void(ViewChoices&, int)>& change) {
        return [this, change](int place) {
            ProjectChoices settings = m_document.settings();
            change(settings.view, place);
            m_document.setSettings(settings);
        };
    };
    m_version = makeBox(tr("Version"), [this](int place) { Editor(m_document).chooseVersion(std::size_t(place)); });
    m_beside = makeBox(tr("Beside it"), setting([this](ViewChoices& view, int place) {
                           view.beside =
                               place == 0 ? std::nullopt : std::optional(m_beside->itemText(place).toStdString());
                       }));
    m_handSize = makeBox(tr("Hand size"),
                         [this](int place) { Editor(m_document).setHandSize(HandSize(HandSize::narrowest + place)); });
    m_digits = makeBox(tr("Digits"), setting([](ViewChoices& view, int place) {
                           view.density = place == 0 ? std::nullopt : std::optional(static_cast<Density>(place - 1));
                       }));

    addHandSizes(*m_handSize);
    m_digits->addItems({tr("On every note"), tr("Many, for a beginner"), tr("As in an edition"), tr("Few")});
    m_beside->setToolTip(tr("Another version, whose digits the score shows in red where they differ"));

    auto* versionRow = new QHBoxLayout;
    versionRow->addWidget(m_version, 1);
    versionRow->addWidget(makeVersionButton(pupils));
    m_form->setVerticalSpacing(4);
    for (QComboBox* box : {m_handSize, m_digits})
        m_form->addRow(box->accessibleName(), box);
    auto* versionLabel = new QLabel(m_version->accessibleName());
    m_form->addRow(versionLabel, versionRow);
    versionLabel->setBuddy(m_version); // A screen reader takes a combo box's name from there.
    m_form->addRow(m_beside->accessibleName(), m_beside);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);

    connect(&document, &Document::settingsChanged, this, &FingeringPanel::showChoices);
    connect(&document, &Document::contentChanged, this, &FingeringPanel::showChoices);
    showChoices();
}

QComboBox* FingeringPanel::makeBox(const QString& name, const std::function<void(int)>& choose)
{
    QComboBox* box = panelBox(name);
    connect(box, &QComboBox::activated, this, choose);
    return box;
}

QWidget* FingeringPanel::makeVersionButton(QMenu& pupils)
{
    auto* menu = new QMenu(this);
    menu->addMenu(&pupils);
    menu->addAction(tr("&Copy as a New Version…"), this,
                    [this] {
                        if (const QString name = askForName(tr("New Version"), {}); !name.isEmpty())
                            Editor(m_document).copyVersion(name);
                    })
        ->setObjectName("copyVersion");
    menu->addAction(tr("&Rename…"), this,
                    [this] {
                        if (const QString name = askForName(tr("Rename Version"), m_version->currentText());
                            !name.isEmpty())
                            m_document.renameVersion(name);
                    })
        ->setObjectName("renameVersion");
    QAction* remove = menu->addAction(tr("&Delete"), this, [this] { Editor(m_document).removeVersion(); });
    remove->setObjectName("removeVersion");
    remove->setEnabled(false);
    connect(&m_document, &Document::contentChanged, remove,
            [this, remove] { remove->setEnabled(versionNames().size() > 1); });

    auto* button = new QToolButton;
    button->setText(tr("Copy…"));
    button->setAccessibleName(tr("Copy, rename or delete the version"));
    button->setToolTip(button->accessibleName());
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

QString FingeringPanel::askForName(const QString& title, QString name)
{
    const QString present = name;
    for (QString label = tr("&Name:");; label = tr("There is such a version already. Another &name:")) {
        name = QInputDialog::getText(window(), title, label, QLineEdit::Normal, name).simplified();
        if (name == present || !versionNames().contains(name))
            return name == present ? QString() : name;
    }
}

QStringList FingeringPanel::versionNames() const
{
    QStringList names;
    for (const Version& version : m_document.content().versions)
        names << toQt(version.name);
    return names.isEmpty() ? QStringList(Document::firstVersionName()) : names;
}

void FingeringPanel::showChoices()
{
    const ProjectChoices& settings = m_document.settings();
    QStringList names = versionNames();
    const auto present = static_cast<int>(m_document.content().version);
    m_version->clear();
    m_version->addItems(names);
    m_version->setCurrentIndex(present);

    names.removeAt(present);
    m_beside->clear();
    m_beside->addItem(tr("No other version"));
    m_beside->addItems(names);
    m_beside->setCurrentIndex(int(names.indexOf(toQt(settings.view.beside.value_or("")))) + 1);
    m_form->setRowVisible(m_beside, !names.isEmpty());

    m_handSize->setCurrentIndex(m_document.handSize().semitones() - HandSize::narrowest);
    const auto density = settings.view.density;
    m_digits->setCurrentIndex(density ? static_cast<int>(*density) + 1 : 0);
}

} // namespace pollex
