/* Keeps `bridge/info` up to date, with at most one message a second. */
#ifndef BRIDGE_MQTT_INFO_H
#define BRIDGE_MQTT_INFO_H

#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/topics.h"
#include "bridge/site/device.h"

struct info;

/* All that is passed must outlive it. */
struct info *info_new(uv_loop_t *loop, struct client *client, const struct topics *topics,
                      const struct devices *devices);
void info_free(struct info *info);

/* A display's availability or problems have changed. */
void info_note_change(struct info *info);

/* Publishes it, changed or not. */
void info_repeat(struct info *info);

#endif
