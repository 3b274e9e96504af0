#pragma once

#include <QMessageBox>

class QComboBox;
class QLabel;
class QTreeWidget;

namespace pollex {

// Small pieces that the panels share. None of them takes text for markup.

/// It wraps.
[[nodiscard]] QLabel* plainLabel(const QString& text = {});

/// It leaves the keyboard with the music after a click, and its entries do not widen the panel.
[[nodiscard]] QComboBox* panelBox(const QString& name);

/// As near to `size` as the screen allows, with room for a title bar.
void resizeWithinScreen(QWidget& window, QSize size);

/// So that its window fits a small screen.
[[nodiscard]] QWidget* scrolling(QWidget* panel);

/// An entry for each semitone, from the narrowest hand.
void addHandSizes(QComboBox& box);

/// A flat, read-only table whose first column takes the spare width.
[[nodiscard]] QTreeWidget* plainTable(const QString& name, const QStringList& headings);

/// Adds a row whose figures are aligned to the right.
void addRow(QTreeWidget& table, const QStringList& cells);

/// Shows a modal message. The first of `buttons` is the default, and the first few may have `labels` of their own.
QMessageBox::StandardButton ask(QWidget* parent, QMessageBox::Icon icon, const QString& text, const QString& detail,
                                const std::vector<QMessageBox::StandardButton>& buttons = {QMessageBox::Ok},
                                const QStringList& labels = {});

} // namespace pollex
