#pragma once

#include "ui/settings/setting.h"

#include <QWidget>

class QComboBox;
class QTreeWidget;

namespace pollex {

class Document;

/// Picks the selected and the compared model, and shows match rates against the references.
class ModelsPanel : public QWidget {
    Q_OBJECT

public:
    ModelsPanel(Document& document, const Setting<QStringList>& modelFiles, QWidget* parent = nullptr);

private:
    void showSettings();
    void applySettings();
    void showRates();

    Document& m_document;
    const Setting<QStringList>& m_modelFiles;
    QComboBox* m_selected;
    QComboBox* m_compared;

    QTreeWidget* m_rates;
};

} // namespace pollex
