#include "bridge/tables/builtin.h"

#include <sys/mman.h>
#include <unistd.h>

/* They are constants in the program's file, so the kernel reads them again if they are needed. */
void builtin_files_rest(void)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t skipped = -(uintptr_t)builtin_texts % page;

    if (builtin_texts_size >= skipped + page)
        madvise((void *)(builtin_texts + skipped), (builtin_texts_size - skipped) / page * page,
                MADV_DONTNEED);
}
