#pragma once

#include <cstddef>
#include <functional>

namespace pollex {

/// Calls `job` with every index below `count`, on all cores, and returns when all are done. After an exception no
/// further job starts and the first one is rethrown. A call from inside a job runs on that job's thread alone.
void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& job);

} // namespace pollex
