#pragma once

#include "core/teaching/exercises/exercise.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QListWidget;
class QSpinBox;

namespace pollex {

/// Asks which exercises a sheet is to have.
class ExerciseDialog : public QDialog {
    Q_OBJECT

public:
    explicit ExerciseDialog(QWidget* parent = nullptr);

    /// Each chosen kind in each chosen key.
    [[nodiscard]] std::vector<Exercise> exercises() const;

private:
    QListWidget* m_kinds;
    QListWidget* m_keys;
    QComboBox* m_minor;
    QSpinBox* m_octaves;
    QComboBox* m_hands;
    QCheckBox* m_contrary;
};

} // namespace pollex
