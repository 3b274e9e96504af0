#pragma once

#include <QWidget>

class QComboBox;
class QFormLayout;
class QMenu;

namespace pollex {

class Document;

/// What a fingering is for: its version, the one that it is compared with, the hand size, and how many digits are
/// shown.
class FingeringPanel : public QWidget {
    Q_OBJECT

public:
    FingeringPanel(Document& document, QMenu& pupils, QWidget* parent = nullptr);

private:
    [[nodiscard]] QComboBox* makeBox(const QString& name, const std::function<void(int)>& choose);
    [[nodiscard]] QWidget* makeVersionButton(QMenu& pupils);
    /// Empty if the user cancels. Two versions never have one name.
    [[nodiscard]] QString askForName(const QString& title, QString name);
    [[nodiscard]] QStringList versionNames() const;
    void showChoices();

    Document& m_document;
    QFormLayout* m_form;
    QComboBox* m_version = nullptr;
    QComboBox* m_beside = nullptr;
    QComboBox* m_handSize = nullptr;
    QComboBox* m_digits = nullptr;
};

} // namespace pollex
