#include "ui/panels/dialogs/exercise_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>

namespace pollex {
namespace {

/// Its first entry is ticked.
void addTickable(QListWidget& list, const QString& text, const QString& data = {})
{
    auto* item = new QListWidgetItem(text, &list);
    item->setData(Qt::UserRole, data);
    item->setCheckState(list.count() == 1 ? Qt::Checked : Qt::Unchecked);
}

} // namespace

ExerciseDialog::ExerciseDialog(QWidget* parent)
    : QDialog(parent), m_kinds(new QListWidget), m_keys(new QListWidget), m_minor(new QComboBox),
      m_octaves(new QSpinBox), m_hands(new QComboBox), m_contrary(new QCheckBox(tr("Scales in contrary motion")))
{
    setWindowTitle(tr("New Exercise"));
    for (const QString& kind : {tr("Scale"), tr("Chromatic scale"), tr("Arpeggio"), tr("Broken chord"), tr("Cadence"),
                                tr("Five-finger pattern")})
        addTickable(*m_kinds, kind);
    m_kinds->setFixedHeight(m_kinds->count() * m_kinds->sizeHintForRow(0) + 4 * m_kinds->frameWidth());
    const QStringList majors = QStringLiteral("C G D A E B F# F Bb Eb Ab Db Gb").split(' ');
    const QStringList minors = QStringLiteral("A E B F# C# G# D# D G C F Bb Eb").split(' ');
    const auto shown = [](QString tonic) { return tonic.replace('#', u'♯').replace('b', u'♭'); };
    for (qsizetype n = 0; n < majors.size(); ++n) {
        addTickable(*m_keys, tr("%1 major").arg(shown(majors[n])), majors[n] + " major");
        addTickable(*m_keys, tr("%1 minor").arg(shown(minors[n])), minors[n] + " minor");
    }
    m_minor->addItems({tr("Harmonic"), tr("Melodic"), tr("Natural")});
    m_octaves->setRange(1, Exercise::mostOctaves);
    m_hands->addItems({tr("Both"), tr("Right"), tr("Left")});

    auto* form = new QFormLayout(this);
    for (const auto& [label, field] : std::initializer_list<std::pair<QString, QWidget*>>{{tr("Kinds"), m_kinds},
                                                                                          {tr("Keys"), m_keys},
                                                                                          {tr("Minor scales"), m_minor},
                                                                                          {tr("Octaves"), m_octaves},
                                                                                          {tr("Hands"), m_hands}}) {
        field->setAccessibleName(label);
        form->addRow(label, field);
    }
    form->addRow({}, m_contrary);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    for (const QListWidget* list : {m_kinds, m_keys})
        connect(list, &QListWidget::itemChanged, this,
                [this, buttons] { buttons->button(QDialogButtonBox::Ok)->setEnabled(!exercises().empty()); });
    connect(m_contrary, &QCheckBox::toggled, this,
            [this](bool on) { m_octaves->setMaximum(Exercise::mostOctaves - (on ? 1 : 0)); });
}

std::vector<Exercise> ExerciseDialog::exercises() const
{
    std::vector<Exercise> all;
    for (int row = 0; row < m_keys->count(); ++row) {
        ExerciseKey key = ExerciseKey::parse(m_keys->item(row)->data(Qt::UserRole).toString().toStdString());
        if (key.minor)
            key.minor = static_cast<MinorForm>(m_minor->currentIndex());
        for (int kind = 0; kind < m_kinds->count() && m_keys->item(row)->checkState() == Qt::Checked; ++kind)
            if (m_kinds->item(kind)->checkState() == Qt::Checked)
                all.push_back({static_cast<Exercise::Kind>(kind),
                               key,
                               m_octaves->value(),
                               {m_hands->currentIndex() != 2, m_hands->currentIndex() != 1},
                               m_contrary->isChecked()});
    }
    return all;
}

} // namespace pollex
