#include "core/support/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace pollex {

void forEachInParallel(std::size_t count, const std::function<void(std::size_t)>& job)
{
    thread_local bool insideJob = false;
    if (insideJob || count <= 1) {
        for (std::size_t index = 0; index < count; ++index)
            job(index);
        return;
    }

    std::atomic<std::size_t> next = 0;
    std::once_flag firstFailure;
    std::exception_ptr failure;
    const auto work = [&] {
        insideJob = true;
        try {
            for (std::size_t index = next++; index < count; index = next++)
                job(index);
        } catch (...) {
            next = count;
            std::call_once(firstFailure, [&] { failure = std::current_exception(); });
        }
        insideJob = false;
    };
    {
        static const std::size_t cores = std::thread::hardware_concurrency();
        std::vector<std::jthread> helpers;
        for (std::size_t thread = 1; thread < std::min(count, cores); ++thread)
            helpers.emplace_back(work);
        work();
    }
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace pollex
