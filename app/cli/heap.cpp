#include "app/cli/heap.h"

#include <cstdint>
#include <cstdlib>

#if defined(__linux__) && defined(__GLIBC__) // Platform: glibc's allocator and Linux's huge pages.
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

void pollex::cli::prepareHeap()
{
    // The heap grows by one large step, which costs nothing until it is touched, and serves large blocks too.
    constexpr int room = 512 << 20;
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 2 * room);
    mallopt(M_TOP_PAD, room);
    char* start = static_cast<char*>(sbrk(0));
    void* volatile block = std::malloc(1 << 20);
    std::free(block);
    mallopt(M_TOP_PAD, 1 << 20);
    if (char* end = static_cast<char*>(sbrk(0)); end > start)
        madvise(start, static_cast<std::size_t>(end - start), MADV_HUGEPAGE);
}
#else
void pollex::cli::prepareHeap() {}
#endif
