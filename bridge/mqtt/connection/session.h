/*
 * One connection to the broker, from the first attempt to its end. It is never used again, so
 * nothing that libmosquitto has queued can outlive it. No part above it talks to the library.
 * client.h is what the rest of the program uses.
 */
#ifndef BRIDGE_MQTT_SESSION_H
#define BRIDGE_MQTT_SESSION_H

#include <uv.h>

#include "bridge/config/config.h"
#include "bridge/mqtt/connection/delivery.h"

struct session;

enum session_end {
    END_UNREACHABLE,
    END_UNANSWERED, /* closed or refused in a way that another protocol version may not be */
    END_REFUSED,
    END_LOST, /* after it was accepted */
    END_TAKEN_OVER,
};

/* `ended` comes once, from the loop; it alone may free the session. */
struct session_hooks {
    void (*accepted)(void *context);
    void (*received)(void *context, const struct delivery *delivery);
    void (*acknowledged)(void *context, int packet_id, bool refused);
    void (*drained)(void *context);
    void (*ended)(void *context, enum session_end end, const char *reason);
    void *context;
};

/* `will_topic` may be NULL. Nothing that is passed needs to outlive the call. */
struct session *session_start(uv_loop_t *loop, const struct mqtt_config *config,
                              const char *will_topic, bool version_5, struct session_hooks hooks);
void session_free(struct session *session);

/* From when it is accepted until it fails. Nothing may be sent at other times. */
bool session_is_open(const struct session *session);

enum session_verdict {
    SESSION_SENT,
    SESSION_TOO_LARGE, /* for the limit that the broker has stated */
    SESSION_MALFORMED,
};

/* With QoS 0, and the correlation data of `reply_to`, which may be NULL. */
enum session_verdict session_publish(struct session *session, const char *topic,
                                     const char *payload, bool retain,
                                     const struct reply_to *reply_to);

/* Each sends one packet, and returns the ID that will be `acknowledged`, or 0 if it cannot. */
int session_subscribe(struct session *session, const char *const *filters, size_t count,
                      enum qos qos);
int session_unsubscribe(struct session *session, const char *const *filters, size_t count);

/* Whether all that was sent has left for the kernel. */
bool session_is_drained(const struct session *session);

/* Disconnects in good order. `ended` follows, within a second. */
void session_leave(struct session *session);

#endif
