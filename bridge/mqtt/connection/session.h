/*
 * One connection to the broker, from the first attempt to its end. It is never used again, so
 * nothing that libmosquitto has queued can outlive it. client.h is what the rest of the program
 * uses.
 */
#ifndef BRIDGE_MQTT_SESSION_H
#define BRIDGE_MQTT_SESSION_H

#include <uv.h>

#include "bridge/config/config.h"
#include "bridge/mqtt/connection/library.h"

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
    void (*received)(void *context, const struct mosquitto_message *message,
                     const mosquitto_property *properties);
    void (*acknowledged)(void *context, bool refused); /* a subscription, or its end */
    void (*drained)(void *context);
    void (*ended)(void *context, enum session_end end, const char *reason);
    void *context;
};

/* `will_topic` may be NULL. Nothing that is passed needs to outlive the call. */
struct session *session_start(uv_loop_t *loop, const struct mqtt_config *config,
                              const char *will_topic, bool version_5, struct session_hooks hooks);
void session_free(struct session *session);

/* NULL until it is accepted, and once it has failed. Pass each call's result to session_sent(). */
struct mosquitto *session_library(const struct session *session);

/* Returns false for a fault of that one packet, such as a size that the broker forbids. */
bool session_sent(struct session *session, int result, size_t bytes);

/* Whether all that was sent has left for the kernel. */
bool session_is_drained(const struct session *session);

/* Disconnects in good order. `ended` follows, within a second. */
void session_leave(struct session *session);

#endif
