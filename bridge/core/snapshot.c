#include "bridge/core/snapshot.h"

#include <stdlib.h>
#include <string.h>

/*
 * A thousand displays have a hundred values each, so a part is packed into one text, or is NULL
 * if it is empty. An item is  KIND name NUL text NUL,  and one more NUL follows the last.
 */
enum kind {
    KIND_TEXT = 't',
    KIND_NUMBER = 'n',
};

/* Reads the item at `*at` and moves on. Returns false at the end. */
static bool unpack_next(const char **at, struct assignment *item)
{
    if (!*at || **at == '\0')
        return false;
    item->numeric = **at == KIND_NUMBER;
    item->name = *at + 1;
    item->text = item->name + strlen(item->name) + 1;
    *at = item->text + strlen(item->text) + 1;
    return true;
}

static char *pack(struct assignments items)
{
    size_t size = 0;

    for (size_t i = 0; i < items.count; i++)
        if (items.items[i].text)
            size += 1 + strlen(items.items[i].name) + 1 + strlen(items.items[i].text) + 1;
    if (size == 0)
        return NULL;

    char *packed = memory_new(size + 1, 1);
    char *at = packed;
    for (size_t i = 0; i < items.count; i++) {
        if (!items.items[i].text)
            continue;
        *at++ = items.items[i].numeric ? KIND_NUMBER : KIND_TEXT;
        at = stpcpy(at, items.items[i].name) + 1;
        at = stpcpy(at, items.items[i].text) + 1;
    }
    return packed;
}

static size_t packed_size(const char *packed)
{
    const char *at = packed;

    for (struct assignment item; unpack_next(&at, &item);)
        continue;
    return packed ? (size_t)(at - packed) : 0;
}

static bool is_same(const char *a, const char *b)
{
    return a && b ? packed_size(a) == packed_size(b) && memcmp(a, b, packed_size(a)) == 0 : a == b;
}

void snapshot_free(struct snapshot *snapshot)
{
    for (size_t i = 0; i < SNAPSHOT_PART_COUNT; i++)
        free(snapshot->parts[i]);
}

bool snapshot_knows(const struct snapshot *snapshot, enum snapshot_part part)
{
    return (snapshot->known & 1U << part) != 0;
}

bool snapshot_is_empty(const struct snapshot *snapshot, enum snapshot_part part)
{
    return snapshot->parts[part] == NULL;
}

const char *snapshot_find(const struct snapshot *snapshot, enum snapshot_part part,
                          const char *name)
{
    const char *at = snapshot->parts[part];

    for (struct assignment item; unpack_next(&at, &item);)
        if (strcmp(item.name, name) == 0)
            return item.text;
    return NULL;
}

struct assignments snapshot_list(const struct snapshot *snapshot, enum snapshot_part part,
                                 struct arena *arena)
{
    const char *at = snapshot->parts[part];
    size_t count = 0;

    for (struct assignment item; unpack_next(&at, &item);)
        count++;

    struct assignment *items = arena_new(arena, count, sizeof *items);
    at = snapshot->parts[part];
    for (size_t i = 0; i < count; i++)
        unpack_next(&at, &items[i]);
    return (struct assignments){items, count};
}

void snapshot_put(struct snapshot *snapshot, enum snapshot_part part, struct assignments items)
{
    char *packed = pack(items);
    const bool changes = !is_same(packed, snapshot->parts[part]);

    free(snapshot->parts[part]);
    snapshot->parts[part] = packed;
    snapshot->known |= 1U << part;
    if (changes && part >= SNAPSHOT_FIRST_STORED && snapshot->changed)
        snapshot->changed(snapshot, part);
}

void snapshot_inherit(struct snapshot *snapshot, struct snapshot *old)
{
    snapshot_free(snapshot);
    memcpy(snapshot->parts, old->parts, sizeof old->parts);
    memset(old->parts, 0, sizeof old->parts);
    snapshot->known = old->known;
    snapshot->is_cut_off = old->is_cut_off;
    snapshot->was_online = old->was_online;
}
