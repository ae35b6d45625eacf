#include "base/memory.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum { CHUNK_SIZE = 4096, CHUNK_SIZE_MAX = 32768 };

struct arena_chunk {
    struct arena_chunk *next;
    size_t used;
    size_t size;
    alignas(max_align_t) unsigned char bytes[];
};

void *memory_require(void *block)
{
    if (!block) {
        log_error("out of memory");
        abort();
    }
    return block;
}

static size_t total_size(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / 2 / size)
        memory_require(NULL);
    return MAX(count * size, 1);
}

void *memory_new(size_t count, size_t size)
{
    return memory_require(calloc(1, total_size(count, size)));
}

void *memory_resize(void *block, size_t count, size_t size)
{
    return memory_require(realloc(block, total_size(count, size)));
}

char *memory_copy_text(const char *text)
{
    return memory_require(strdup(text));
}

static struct arena_chunk *add_chunk(struct arena_chunk **place, size_t room)
{
    struct arena_chunk *chunk = memory_new(1, sizeof *chunk + room);

    chunk->size = room;
    chunk->next = *place;
    return *place = chunk;
}

/*
 * Chunks grow, since many small ones would each keep a page from being given back. A large item
 * gets one of its own, behind the one that is being filled.
 */
void *arena_new(struct arena *arena, size_t count, size_t size)
{
    const size_t align = alignof(max_align_t);
    const size_t need = (total_size(count, size) + align - 1) / align * align;
    struct arena_chunk *chunk = arena->chunks;

    if (!chunk)
        chunk = add_chunk(&arena->chunks, MAX(need, CHUNK_SIZE));
    else if (chunk->size - chunk->used < need && need > CHUNK_SIZE)
        chunk = add_chunk(&chunk->next, need);
    else if (chunk->size - chunk->used < need)
        chunk = add_chunk(&arena->chunks, MIN(2 * chunk->size, CHUNK_SIZE_MAX));
    chunk->used += need;
    return chunk->bytes + chunk->used - need;
}

char *arena_copy_text(struct arena *arena, const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(arena_new(arena, size, 1), text, size);
}

void arena_free(struct arena *arena)
{
    while (arena->chunks) {
        struct arena_chunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        free(chunk);
    }
}
