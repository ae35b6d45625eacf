/* A hash table from bytes to pointers, which keeps the reading of a large file linear. */
#ifndef BASE_INDEX_H
#define BASE_INDEX_H

#include <stddef.h>

/* A zeroed index is empty. It borrows its keys, which must outlive it. */
struct index {
    struct index_slot *slots;
    size_t capacity;
    size_t count;
};

/* Each gives the key's value, or NULL. */
const void *index_find_bytes(const struct index *index, const void *key, size_t size);
const void *index_find(const struct index *index, const char *key);

/* Each stores a value that is not NULL, and gives the one that it replaces, or NULL. */
const void *index_put_bytes(struct index *index, const void *key, size_t size, const void *value);
const void *index_put(struct index *index, const char *key, const void *value);

void index_free(struct index *index);

#endif
