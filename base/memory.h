/*
 * Allocation that cannot fail.
 *
 * Every queue and input in the program is bounded, so running out of memory is a fault of the
 * machine. These functions then end the process, and the service manager starts it again.
 */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#undef MIN /* some system headers have their own */
#undef MAX
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* The structure of `type` whose `member` is at `pointer`. */
#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

#define PRINTF_LIKE(format_at, arguments_at)                                                       \
    __attribute__((format(printf, format_at, arguments_at)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed room for `count` items. Release the results of all three with free(). */
NEVER_NULL void *memory_new(size_t count, size_t size);
NEVER_NULL void *memory_resize(void *block, size_t count, size_t size);
NEVER_NULL char *memory_copy_text(const char *text);

/* Passes on what a library allocated, and ends the process if that is NULL. */
NEVER_NULL void *memory_require(void *block);

/* Many allocations with one lifetime. A zeroed arena is empty and ready. */
struct arena {
    struct arena_chunk *chunks;
};

/* Zeroed and aligned for any type. Valid until arena_free(). */
NEVER_NULL void *arena_new(struct arena *arena, size_t count, size_t size);
NEVER_NULL char *arena_copy_text(struct arena *arena, const char *text);
void arena_free(struct arena *arena);

#endif
