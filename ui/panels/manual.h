#pragma once

#include <QDialog>

namespace pollex {

/// The pages of docs/, which are compiled into the program.
class Manual : public QDialog {
    Q_OBJECT

public:
    explicit Manual(QWidget* parent = nullptr);
};

} // namespace pollex
