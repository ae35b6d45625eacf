/*
 * An array that keeps only the items that were ever written. A table has hundreds of settings, of
 * which the displays of a large site each use a few.
 */
#ifndef BRIDGE_CORE_FACTS_SPARSE_H
#define BRIDGE_CORE_FACTS_SPARSE_H

#include <stddef.h>
#include <stdint.h>

/* A zeroed one is empty. */
struct sparse {
    uint16_t *places; /* by index: 0, or one more than its place in `items` */
    void *items;      /* in the order of their first write */
    uint16_t item_size;
    uint16_t count;
};

void sparse_init(struct sparse *sparse, uint16_t length, uint16_t item_size);
void sparse_free(struct sparse *sparse);

/* The item, which is a copy of `fresh` if it is new. Earlier pointers to items end here. */
void *sparse_write(struct sparse *sparse, uint16_t index, const void *fresh);

/* NULL for an item that was never written. */
static inline void *sparse_find(const struct sparse *sparse, uint16_t index)
{
    const size_t place = sparse->places[index];
    return place ? (char *)sparse->items + (place - 1) * sparse->item_size : NULL;
}

#endif
