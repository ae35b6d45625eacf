/*
 * Preloaded into a program, this keeps two 64-bit numbers in the file named by HEAP_METER_FILE: how
 * often the program and its libraries have allocated, and how many bytes they hold. It needs glibc.
 */
#include <fcntl.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t nmemb, size_t size);
void *__libc_realloc(void *ptr, size_t size);
void __libc_free(void *ptr);

struct meter {
    _Atomic int64_t allocations;
    _Atomic int64_t bytes;
};

static struct meter until_mapped;
static struct meter *meter = &until_mapped;

__attribute__((constructor)) static void map_meter(void)
{
    const char *path = getenv("HEAP_METER_FILE");
    const int file = path ? open(path, O_RDWR) : -1;

    meter = mmap(NULL, sizeof *meter, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (meter == MAP_FAILED)
        abort();
    meter->bytes = until_mapped.bytes;
    close(file);
}

static void *count(void *block)
{
    meter->allocations++;
    meter->bytes += (int64_t)malloc_usable_size(block);
    return block;
}

/* The parameters are named as in glibc's declarations. */
void *malloc(size_t size)
{
    return count(__libc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return count(__libc_calloc(nmemb, size));
}

void *realloc(void *ptr, size_t size)
{
    meter->bytes -= (int64_t)malloc_usable_size(ptr);
    return count(__libc_realloc(ptr, size));
}

void free(void *ptr)
{
    meter->bytes -= (int64_t)malloc_usable_size(ptr);
    __libc_free(ptr);
}
