/* What Home Assistant calls an entity. */
#ifndef BRIDGE_MQTT_DISCOVERY_NAMING_H
#define BRIDGE_MQTT_DISCOVERY_NAMING_H

#include "codec/model.h"

struct message naming_setting(const struct setting *setting);

/*
 * Adds an entity's ID without its platform, such as "lobby_power" for "Lobby" and "Power". Home
 * Assistant has its own ways to spell the likes of "Büro" or "R&D" in an ID. For those, this adds
 * the words as they are, for it to turn into one, and returns false.
 */
bool naming_add_object_id(struct message *id, const char *device, const char *entity);

#endif
