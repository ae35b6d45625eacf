/*
 * Keeps the broker's retained topics equal to what the core knows (rule 13).
 *
 * An event only sets a flag. Payloads are made when the socket has room for them, so neither an
 * outage nor a thousand discovery messages cost memory.
 */
#ifndef BRIDGE_MQTT_PUBLISHER_H
#define BRIDGE_MQTT_PUBLISHER_H

#include "bridge/mqtt/memory/recall.h"

struct publisher;

/* All that is passed must outlive it. It starts paused. */
struct publisher *publisher_new(uv_loop_t *loop, struct client *client, const struct topics *topics,
                                const struct devices *devices, bool discovery);
void publisher_free(struct publisher *publisher);

/* Stops publishing, and forgets what the broker holds. */
void publisher_pause(struct publisher *publisher);

/*
 * Ends the pause, and publishes everything. A device's JSON state and discovery follow once the old
 * ones have been given to publisher_take_record().
 */
void publisher_resume(struct publisher *publisher);
void publisher_repeat_all(struct publisher *publisher);

void publisher_note(struct device *device, enum display_event event, const struct setting *setting);

/* A member of this group has had an event, which group_note() has been told. */
void publisher_note_member(struct device *device, const struct setting *setting);

/* For the recall's `read`. */
void publisher_take_record(struct device *device, const struct record *record);

/* Publishes what is waiting, as far as there is room. */
void publisher_flush(struct publisher *publisher);

/* Publishes the device's changed values at once, so that they go ahead of a result. */
void publisher_flush_values(struct device *device);

/* The same for the JSON state of every device, before the connection is closed. */
void publisher_finish(struct publisher *publisher);

#endif
