#pragma once

#include "ui/actions/workbench.h"

namespace pollex {

/// Carries the document's work over to a changed score, once the user has seen what has no place in it.
void updateFromFile(const Workbench& bench, const QString& path);

} // namespace pollex
