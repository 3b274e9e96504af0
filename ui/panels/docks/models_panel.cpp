#include "ui/panels/docks/models_panel.h"

#include "ui/document/document.h"
#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"

#include <QComboBox>
#include <QFormLayout>
#include <QTreeWidget>

namespace pollex {
namespace {

void fillWithModels(QComboBox& box, const QStringList& files, const std::string& chosen)
{
    for (const auto& [choice, title, summary] : ModelShelf::entries(files)) {
        box.addItem(title, pathToQt(choice));
        box.setItemData(box.count() - 1, asRichText(summary), Qt::ToolTipRole);
    }
    if (!chosen.empty() && box.findData(pathToQt(chosen)) < 0)
        box.addItem(ModelShelf::titleOf(chosen), pathToQt(chosen));
    box.setCurrentIndex(chosen.empty() ? 0 : box.findData(pathToQt(chosen)));
}

} // namespace

ModelsPanel::ModelsPanel(Document& document, const Setting<QStringList>& modelFiles, QWidget* parent)
    : QWidget(parent), m_document(document), m_modelFiles(modelFiles), m_selected(panelBox(tr("Model"))),
      m_compared(panelBox(tr("Compare with"))),
      m_rates(plainTable(tr("Match rates"), {tr("Match, %"), tr("Gen."), tr("High"), tr("Soft"), tr("Rec.")}))
{
    const QStringList meanings{tr("General: the mean over the references"), tr("Highest: the closest reference"),
                               tr("Soft: any reference, note by note"),
                               tr("Recombination: references joined where they agree")};
    for (int column = 1; column <= meanings.size(); ++column)
        m_rates->headerItem()->setToolTip(column, meanings[column - 1]);
    m_rates->setFocusPolicy(Qt::NoFocus);
    m_rates->setSelectionMode(QAbstractItemView::NoSelection);
    m_rates->setMinimumHeight(11 * fontMetrics().height() / 2);

    auto* form = new QFormLayout(this);
    form->setVerticalSpacing(4);
    for (QComboBox* box : {m_selected, m_compared}) {
        form->addRow(box->accessibleName(), box);
        connect(box, &QComboBox::activated, this, &ModelsPanel::applySettings);
    }
    form->addRow(m_rates);

    connect(&document, &Document::settingsChanged, this, &ModelsPanel::showSettings);
    connect(&modelFiles, &SettingBase::chosen, this, &ModelsPanel::showSettings);
    connect(&document, &Document::analysisChanged, this, &ModelsPanel::showRates);
    connect(&document, &Document::notesChanged, this, &ModelsPanel::showRates);
    showSettings();
}

void ModelsPanel::showSettings()
{
    const ProjectChoices& settings = m_document.settings();
    m_selected->clear();
    m_compared->clear();
    m_compared->addItem(tr("None"), QString());
    fillWithModels(*m_selected, m_modelFiles.get(), settings.model);
    fillWithModels(*m_compared, m_modelFiles.get(), settings.compared);
}

void ModelsPanel::applySettings()
{
    ProjectChoices settings = m_document.settings();
    if (!settings.model.empty() || m_selected->currentIndex() > 0)
        settings.model = toPath(m_selected->currentData().toString()).string();
    settings.compared = toPath(m_compared->currentData().toString()).string();

    m_document.setSettings(settings);
}

void ModelsPanel::showRates()
{
    const Analysis& analysis = m_document.analysis();
    const auto add = [&](const QString& name, const std::optional<MatchRates>& rates) {
        if (rates)
            addRow(*m_rates, QStringList(name) << ratesText(*rates));
    };
    m_rates->clear();
    add(ModelShelf::titleOf(m_document.settings().model), analysis.estimateRates);
    add(ModelShelf::titleOf(m_document.settings().compared), analysis.comparedRates);
    add(tr("Working"), analysis.workingRates);
    if (!analysis.estimate.empty() && !analysis.estimateRates) {
        addRow(*m_rates, {tr("Add a reference to see match rates.")});
        m_rates->topLevelItem(0)->setFirstColumnSpanned(true);
    }
}

} // namespace pollex
