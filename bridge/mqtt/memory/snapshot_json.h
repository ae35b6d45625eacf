/*
 * A snapshot's stored parts as the broker holds them. A part that is empty is left out:
 *
 *     {"version":1,"profile":{...},"previous":{"volume":15,...},"address":{...}}
 *
 * Parts and names may be added within a version. A change of meaning needs a new one.
 */
#ifndef BRIDGE_MQTT_SNAPSHOT_JSON_H
#define BRIDGE_MQTT_SNAPSHOT_JSON_H

#include <cJSON.h>

#include "bridge/core/snapshot.h"

/* For free(). It is NULL if every stored part is empty. */
char *snapshot_print_stored(const struct snapshot *snapshot);

/* Each of these takes NULL for the JSON. */
bool snapshot_is_legible(const cJSON *json);

/* Puts each stored part that is not known yet. */
void snapshot_read_stored(struct snapshot *snapshot, const cJSON *json);

/* Puts the texts and numbers of an object. */
void snapshot_read_part(struct snapshot *snapshot, enum snapshot_part part, const cJSON *object);

bool snapshot_knows_stored(const struct snapshot *snapshot);

#endif
