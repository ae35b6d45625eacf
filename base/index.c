#include "base/index.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct index_slot {
    const void *key;
    const void *value; /* NULL while the slot is free */
    size_t size;
};

/* FNV-1a. */
static uint32_t hash(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 2166136261U;
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ bytes[i]) * 16777619U;
    return sum ^ sum >> 16;
}

/* The key's slot, or the free one where it belongs. The capacity is a power of two. */
static struct index_slot *probe(const struct index *index, const void *key, size_t size)
{
    for (size_t at = hash(key, size);; at++) {
        struct index_slot *slot = &index->slots[at & (index->capacity - 1)];
        if (!slot->value || (slot->size == size && memcmp(slot->key, key, size) == 0))
            return slot;
    }
}

static void grow(struct index *index)
{
    const struct index old = *index;

    index->capacity = MAX(16, old.capacity * 2);
    index->slots = memory_new(index->capacity, sizeof *index->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].value)
            *probe(index, old.slots[i].key, old.slots[i].size) = old.slots[i];
    free(old.slots);
}

const void *index_find_bytes(const struct index *index, const void *key, size_t size)
{
    return index->slots ? probe(index, key, size)->value : NULL;
}

const void *index_find(const struct index *index, const char *key)
{
    return index_find_bytes(index, key, strlen(key));
}

const void *index_put_bytes(struct index *index, const void *key, size_t size, const void *value)
{
    if (index->count >= index->capacity / 4 * 3)
        grow(index);

    struct index_slot *slot = probe(index, key, size);
    const void *replaced = slot->value;
    *slot = (struct index_slot){.key = key, .value = value, .size = size};
    index->count += !replaced;
    return replaced;
}

const void *index_put(struct index *index, const char *key, const void *value)
{
    return index_put_bytes(index, key, strlen(key), value);
}

void index_free(struct index *index)
{
    free(index->slots);
    *index = (struct index){0};
}
