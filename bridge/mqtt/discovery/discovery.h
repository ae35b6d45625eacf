/* A device's discovery message for Home Assistant, from its table. discovery/ has the parts. */
#ifndef BRIDGE_MQTT_DISCOVERY_H
#define BRIDGE_MQTT_DISCOVERY_H

#include "bridge/mqtt/name_list.h"
#include "bridge/mqtt/topics.h"
#include "bridge/site/device.h"

/*
 * `announced` lists the entities of the message before it, or is NULL. A setting whose offer is
 * undecided keeps its entity if it has one. Release the result with cJSON_Delete().
 */
cJSON *discovery_build(const struct topics *topics, const struct device *device,
                       const struct name_list *announced);

/* The message for the bridge itself. Send it first: the other devices are connected through it. */
cJSON *discovery_build_bridge(const struct topics *topics);

/* Whether they are more than a display of unknown model gets. `announced` may be NULL. */
bool discovery_has_more_than_power(const struct name_list *announced);

/*
 * Home Assistant removes an entity only when it is sent with nothing but its platform. This puts
 * such a stub in the message for each announced entity that it lacks, and returns whether there was
 * any.
 */
bool discovery_add_removals(cJSON *message, const struct name_list *announced);

/*
 * The message as one line, for free(). It deletes `message`. One that is too large for AWS IoT
 * keeps only the icons of its everyday controls.
 */
char *discovery_print(cJSON *message);

const cJSON *discovery_components(const cJSON *message);

/* The name of the message's entity for a setting, or NULL if it has none of that platform. */
const char *discovery_entity_name(const cJSON *message, const char *setting, const char *platform);

/* Whether the display's model was known when the message was made. */
bool discovery_names_model(const cJSON *message);

/* Whether the message came from a bridge with this base topic. Two bases can share one node ID. */
bool discovery_is_ours(const struct topics *topics, const cJSON *message);

/* Whether the setting's value is part of its display's message, or of a group's. */
bool discovery_shows(const struct setting *setting);

#endif
