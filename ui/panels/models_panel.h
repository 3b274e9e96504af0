#pragma once

#include <QWidget>

class QComboBox;
class QTreeWidget;

namespace pollex {

class Document;

/// Picks the selected and the compared model, and shows match rates against the references.
class ModelsPanel : public QWidget {
    Q_OBJECT

public:
    explicit ModelsPanel(Document& document, QWidget* parent = nullptr);

private:
    void showSettings();
    void applySettings();
    void showRates();

    Document& m_document;
    QComboBox* m_selected;
    QComboBox* m_compared;

    QTreeWidget* m_rates;
};

} // namespace pollex
