#pragma once

#include <QListView>

namespace pollex {

class Document;

/// Lists the unplayable places with their reasons. Choosing one selects its notes.
class FindingsPanel : public QListView {
    Q_OBJECT

public:
    explicit FindingsPanel(Document& document, QWidget* parent = nullptr);

protected:
    void paintEvent(QPaintEvent* event) override;
};

} // namespace pollex
