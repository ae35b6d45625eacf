/*
 * The names under a device that the broker holds retained: its settings, or its entities with their
 * platforms. A fleet has few different ones, so equal rosters are kept once, in a pool.
 */
#ifndef BRIDGE_MQTT_ROSTER_H
#define BRIDGE_MQTT_ROSTER_H

#include <cJSON.h>
#include <stdbool.h>

#include "base/memory.h"

struct roster_entry {
    const char *name;
    const char *platform; /* "" for a setting */
};

struct roster {
    const struct roster *next; /* in the pool */
    size_t count;
    struct roster_entry entries[];
};

/* A zeroed pool is empty. */
struct roster_pool {
    const struct roster *rosters;
    struct arena arena;
};

/*
 * The keys of a JSON object, each with the "platform" in its value if it has one. Keys that no
 * setting could have are left out. The roster lives until the pool is emptied.
 */
const struct roster *roster_of(struct roster_pool *pool, const cJSON *object);
void roster_empty_pool(struct roster_pool *pool);

/* `roster` may be NULL. */
bool roster_has(const struct roster *roster, const char *name);

#endif
