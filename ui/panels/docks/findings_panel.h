#pragma once

#include <QWidget>

namespace pollex {

class Document;

/// Lists the unplayable places with their reasons. Choosing one selects its notes, and offers the other hand, or
/// leaving notes out, where that mends it.
class FindingsPanel : public QWidget {
    Q_OBJECT

public:
    explicit FindingsPanel(Document& document, QWidget* parent = nullptr);
};

} // namespace pollex
