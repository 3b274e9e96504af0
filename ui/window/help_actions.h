#pragma once

#include "ui/window/workbench.h"

namespace pollex {

/// Adds the Help menu: the manual, a sheet of all shortcuts, made from the other menus, and the About box with the
/// credits.
void addHelpActions(const Workbench& bench);

} // namespace pollex
