#include "base/pool.h"

#include <string.h>

const void *pool_bytes(struct pool *pool, const void *bytes, size_t size)
{
    if (!bytes)
        return NULL;

    const void *copy = index_find_bytes(&pool->copies, bytes, size);
    if (!copy) {
        copy = memcpy(arena_new(pool->arena, size, 1), bytes, size);
        index_put_bytes(&pool->copies, copy, size, copy);
    }
    return copy;
}

const char *pool_text(struct pool *pool, const char *text)
{
    return text ? pool_bytes(pool, text, strlen(text) + 1) : NULL;
}

void pool_close(struct pool *pool)
{
    index_free(&pool->copies);
}
