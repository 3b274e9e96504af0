#pragma once

#include <QWidget>

class QListWidget;
class QPushButton;

namespace pollex {

class Document;

/// Lists the references, each with a box that shows or hides it.
class ReferencesPanel : public QWidget {
    Q_OBJECT

public:
    explicit ReferencesPanel(Document& document, QWidget* parent = nullptr);

signals:
    void addRequested();
    void agreementRequested();

private:
    void showReferences();

    Document& m_document;
    QListWidget* m_list;
    QPushButton* m_remove;
    QPushButton* m_agreement;
};

} // namespace pollex
