#pragma once

namespace pollex::cli {

/// Makes fresh memory cheap, where the system allows: page faults would take a third of a short run. Call it first.
void prepareHeap();

} // namespace pollex::cli
