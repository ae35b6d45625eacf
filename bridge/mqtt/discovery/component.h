/*
 * What every entity in a discovery message has. Home Assistant calls such an entry a component.
 *
 * Home Assistant ignores a key of a component that it does not know. It also takes short forms,
 * such as "cmd_t", but other programs read these messages too, and so the keys stay written out.
 */
#ifndef BRIDGE_MQTT_DISCOVERY_COMPONENT_H
#define BRIDGE_MQTT_DISCOVERY_COMPONENT_H

#include <cJSON.h>

#include "bridge/mqtt/topics.h"

/* The components of one device, while its message is built. */
struct components {
    cJSON *json;
    const struct topics *topics;
    const char *name;  /* the device's, in topics */
    const char *title; /* the device's, in Home Assistant */
};

/* Adds one with its IDs, and returns it. `key` ends its unique ID, and can never be changed. */
cJSON *component_add(const struct components *components, const char *key, const char *platform,
                     const char *title);

/* Adds a word to its name, to tell it from another entity of that name. Its entity ID stays. */
void component_qualify(cJSON *component, const char *word);

/* NODE:NAME:KEY, or the device's identifier NODE:NAME if `key` is NULL. Returns `room`'s text. */
const char *component_unique_id(struct topic *room, const struct topics *topics, const char *name,
                                const char *key);

/* Does nothing if `text` is NULL. */
void component_put(cJSON *component, const char *key, const char *text);

/* Puts one of the device's topics: BASE/NAME/LEVEL/LAST, as far as the first NULL. */
void component_put_topic(const struct components *components, cJSON *component, const char *key,
                         const char *level, const char *last);

/* Makes a component, or a whole message, unavailable while that topic says "offline". */
void component_depend_on(cJSON *component, const char *topic);

/* A component that depends on the bridge alone can be used while its display is offline. */
void component_depend_on_bridge(const struct components *components, cJSON *component);

#endif
