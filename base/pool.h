/* Copies into an arena, once for all that are equal: related tables repeat most of their parts. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include "base/index.h"
#include "base/memory.h"

/* Set `arena` and zero the rest. The copies outlive pool_close(). */
struct pool {
    struct arena *arena;
    struct index copies;
};

/* Each passes NULL through. Structures are compared as bytes, so zero their padding. */
const void *pool_bytes(struct pool *pool, const void *bytes, size_t size);
const char *pool_text(struct pool *pool, const char *text);

void pool_close(struct pool *pool);

#endif
