/*
 * The names under a device that the broker holds retained: its settings, or its entities with their
 * platforms. A fleet has few different ones, so equal lists are kept once, in a pool.
 */
#ifndef BRIDGE_MQTT_NAME_LIST_H
#define BRIDGE_MQTT_NAME_LIST_H

#include <cJSON.h>
#include <stdbool.h>

#include "base/memory.h"

struct name_list_entry {
    const char *name;
    const char *platform; /* "" for a setting */
};

struct name_list {
    const struct name_list *next; /* in the pool */
    size_t count;
    struct name_list_entry entries[];
};

/* A zeroed pool is empty. */
struct name_list_pool {
    const struct name_list *name_lists;
    struct arena arena;
};

/*
 * The keys of a JSON object, each with the "platform" in its value if it has one. Keys that no
 * setting could have are left out. The list lives until the pool is emptied.
 */
const struct name_list *name_list_of(struct name_list_pool *pool, const cJSON *object);
void name_list_empty_pool(struct name_list_pool *pool);

/* `list` may be NULL. */
bool name_list_has(const struct name_list *list, const char *name);

#endif
