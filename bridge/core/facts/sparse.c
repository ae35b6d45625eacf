#include "bridge/core/facts/sparse.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { GROWTH = 16 };

void sparse_init(struct sparse *sparse, uint16_t length, uint16_t item_size)
{
    *sparse = (struct sparse){.places = memory_new(length, sizeof *sparse->places),
                              .item_size = item_size};
}

void sparse_free(struct sparse *sparse)
{
    free(sparse->places);
    free(sparse->items);
}

void *sparse_write(struct sparse *sparse, uint16_t index, const void *fresh)
{
    if (sparse->places[index])
        return sparse_find(sparse, index);
    if (sparse->count % GROWTH == 0)
        sparse->items =
            memory_resize(sparse->items, (size_t)sparse->count + GROWTH, sparse->item_size);

    char *item = (char *)sparse->items + (size_t)sparse->count * sparse->item_size;
    sparse->places[index] = ++sparse->count;
    return memcpy(item, fresh, sparse->item_size);
}
