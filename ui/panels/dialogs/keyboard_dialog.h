#pragma once

class QWidget;

namespace pollex {

struct UserSettings;

/// Asks which keys the user's keyboard has, and how it is transposed. Returns whether the settings were stored.
bool askAboutKeyboard(QWidget* parent, UserSettings& settings);

} // namespace pollex
