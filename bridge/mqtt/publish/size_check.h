/*
 * Reads back the largest discovery message, and says so in the log if the broker does not have it.
 * Some brokers drop a message that is too large or forbidden, and give the sender no sign.
 */
#ifndef BRIDGE_MQTT_SIZE_CHECK_H
#define BRIDGE_MQTT_SIZE_CHECK_H

#include "bridge/mqtt/memory/retained.h"

struct size_check;

/* For one connection. The reader must outlive it. */
struct size_check *size_check_new(uv_loop_t *loop, struct retained *reader);

/* Takes NULL too. */
void size_check_free(struct size_check *check);

/* A discovery message of that length has just been sent. */
void size_check_note(struct size_check *check, const char *topic, size_t length);

#endif
