#pragma once

#include "ui/window/workbench.h"

namespace pollex {

/// Adds the Go menu, whose commands move the selection.
void addGoActions(const Workbench& bench);

} // namespace pollex
