#include "ui/panels/dialogs/keyboard_dialog.h"

#include "ui/document/qt_text.h"
#include "ui/settings/user_settings.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QSpinBox>

namespace pollex {

bool askAboutKeyboard(QWidget* parent, UserSettings& settings)
{
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("My Keyboard"));
    auto* form = new QFormLayout(&dialog);
    const auto addKeys = [&](const QString& label, const Setting<int>& setting) {
        auto* box = new QComboBox;
        box->setAccessibleName(label);
        for (int key = setting.least(); key <= setting.most(); ++key)
            box->addItem(pitchText(Pitch::fromKey(key), settings.naming.get()), key);
        box->setCurrentIndex(box->findData(setting.get()));
        form->addRow(label, box);
        return box;
    };
    const QComboBox* lowest = addKeys(QObject::tr("Lowest key"), settings.lowestKey);
    const QComboBox* highest = addKeys(QObject::tr("Highest key"), settings.highestKey);
    auto* shift = new QSpinBox;
    shift->setAccessibleName(QObject::tr("It is transposed by"));
    shift->setRange(settings.transposition.least(), settings.transposition.most());
    shift->setSuffix(QObject::tr(" semitones"));
    shift->setValue(settings.transposition.get());
    form->addRow(shift->accessibleName(), shift);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() != QDialog::Accepted)
        return false;
    settings.lowestKey.set(lowest->currentData().toInt());
    settings.highestKey.set(highest->currentData().toInt());
    settings.transposition.set(shift->value());
    return true;
}

} // namespace pollex
