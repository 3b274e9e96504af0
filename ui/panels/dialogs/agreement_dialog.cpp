#include "ui/panels/dialogs/agreement_dialog.h"

#include "ui/document/qt_text.h"
#include "ui/panels/widgets.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace pollex {

AgreementDialog::AgreementDialog(const Agreement& agreement, const QStringList& names, QWidget* parent)
    : QDialog(parent)
{
    setWindowTitle(tr("Agreement Among the References"));
    auto* column = new QVBoxLayout(this);
    const auto addTable = [&](const QString& caption, const QStringList& headings) -> QTreeWidget& {
        QTreeWidget* table = plainTable(caption, headings);
        column->addWidget(plainLabel(caption));
        column->addWidget(table);
        return *table;
    };
    const auto percent = [](std::optional<double> share) { return share ? percentText(*share) : QString("–"); };

    QTreeWidget& players = addTable(tr("Each against the others, in percent"),
                                    {tr("Reference"), tr("General"), tr("Highest"), tr("Soft"), tr("Recombination")});
    for (std::size_t player = 0; player < agreement.players.size(); ++player)
        if (const auto& rates = agreement.players[player])
            addRow(players, QStringList(names[qsizetype(player)]) << ratesText(*rates));
    addRow(players, QStringList(tr("Mean")) << ratesText(humanRates(agreement)));

    QTreeWidget& groups = addTable(tr("Notes on which a group agrees"),
                                   {tr("Group size"), tr("Measured"), tr("Power fit"), tr("If independent")});
    const auto law = fitPowerLaw(agreement.amongPlayers);
    for (std::size_t size = 2; const double rate : agreement.amongPlayers) {
        addRow(groups, {QString::number(size), percent(rate), law ? percent(law->at(double(size))) : percent({}),
                        percent(independentRate(agreement.amongPlayers.front(), size))});
        ++size;
    }

    QTreeWidget& choices =
        addTable(tr("Different fingerings of a place"), {tr("Choices"), tr("Notes"), tr("Pairs of notes")});
    for (std::size_t place = 0; place < std::max(agreement.noteChoices.size(), agreement.pairChoices.size()); ++place) {
        const auto at = [&](const std::vector<double>& shares) {
            return percent(place < shares.size() ? shares[place] : 0);
        };
        addRow(choices, {QString::number(place + 1), at(agreement.noteChoices), at(agreement.pairChoices)});
    }

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    column->addWidget(buttons);
    resizeWithinScreen(*this, {560, 560});
}

} // namespace pollex
