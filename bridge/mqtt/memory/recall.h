/*
 * Reads back what the broker holds of each device, after each connection.
 *
 * A snapshot's values are the JSON state, as every release has published it. A value that cannot be
 * read from the display is taken from its own topic if that comes, since the state trails it by a
 * moment. The other parts of a snapshot have a topic of their own.
 */
#ifndef BRIDGE_MQTT_RECALL_H
#define BRIDGE_MQTT_RECALL_H

#include <cJSON.h>

#include "bridge/mqtt/memory/retained.h"
#include "bridge/site/device.h"

struct recall;

enum record_kind {
    RECORD_STATE,
    RECORD_DISCOVERY,
    RECORD_AVAILABILITY, /* read only for a display that was off */
    RECORD_SNAPSHOT,
};

/* A topic that must not be overwritten before it has been read. Valid only during the call. */
struct record {
    enum record_kind kind;
    const char *payload; /* NULL if it is absent */
    const cJSON *json;   /* NULL unless it is a JSON object */
};

/* All of it must outlive the recall. */
struct recall_scope {
    const struct topics *topics;
    const struct devices *devices;
    bool discovery;
    void (*read)(struct device *device, const struct record *record);
};

/* From now on the displays await their old values. */
struct recall *recall_new(struct recall_scope scope);

/* It must have been stopped. */
void recall_free(struct recall *recall);

/* Topics that are `expected` are waited for longer. What has been recalled before stays so. */
void recall_start(struct recall *recall, struct retained *reader, bool expected);
void recall_stop(struct recall *recall);

/* Tells the snapshots whether the broker is out of reach, so that nobody waits for it in vain. */
void recall_note_outage(struct recall *recall, bool is_down);

/* The device's model has changed, so other values may be awaited. It calls nothing in the core. */
void recall_note_model(const struct device *device);

/* A set has come, so the values that it may be waiting for are read before all others. */
void recall_hurry(const struct device *device);

/* Whether it has yet to learn if a display that was off was online too, and so is in standby. */
bool recall_reads_availability(const struct device *device);

#endif
