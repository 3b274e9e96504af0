#pragma once

#include <QWidget>

class QListWidget;

namespace pollex {

class Document;

/// Lists the comments, and adds, edits and removes them.
class CommentsPanel : public QWidget {
    Q_OBJECT

public:
    explicit CommentsPanel(Document& document, QWidget* parent = nullptr);

    /// Asks for the text of a comment on the selection.
    void add();
    void edit(std::size_t index);

signals:
    void placeChosen(double time);

private:
    void showComments();

    Document& m_document;
    QListWidget* m_list;
};

} // namespace pollex
