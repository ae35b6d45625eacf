/*
 * The connection to the broker, kept up for good: MQTT 5 where the broker has it, else 3.1.1, and
 * always a clean session. Each fault is logged once.
 *
 * Nothing is queued here. While there is no connection, whatever is sent is dropped.
 */
#ifndef BRIDGE_MQTT_CLIENT_H
#define BRIDGE_MQTT_CLIENT_H

#include <uv.h>

#include "base/clock.h"
#include "bridge/config/config.h"
#include "bridge/mqtt/connection/delivery.h"

enum { CLIENT_RETRY_LATEST_MS = 4000 };

struct client;

/* Hooks may send, but not free the client. */
struct client_hooks {
    void (*connected)(void *context);
    void (*disconnected)(void *context); /* also after each attempt that fails */
    void (*received)(void *context, const struct delivery *delivery);
    void (*acknowledged)(void *context); /* client_is_acknowledged() has become true */
    void (*drained)(void *context);      /* client_has_room() may have become true */
    void *context;
};

/* Copies the settings. `will_topic`, if not NULL, gets a retained "offline" as the will. */
struct client *client_new(uv_loop_t *loop, const struct mqtt_config *config, const char *will_topic,
                          struct client_hooks hooks);

/*
 * Sends what is on its way, for up to a second, and frees the client. No hook is called any
 * more.
 */
void client_close(struct client *client);

/* Whether it was made with these settings. */
bool client_has_config(const struct client *client, const struct mqtt_config *config);

bool client_is_connected(const struct client *client);

/* For how long the present connection has lasted. */
millis client_connection_age(const struct client *client);

/* Whether connections keep ending as they do when another client has our ID. */
bool client_is_id_shared(const struct client *client);

/*
 * Whether a message sent now would reach the broker at once, and at a pace that it can store. What
 * can wait must wait for this, so that results go ahead of it.
 */
bool client_has_room(const struct client *client);

/* An empty payload clears the topic. Returns false if it is known not to reach the broker. */
bool client_retain(struct client *client, const char *topic, const char *payload);

/* Hears of each retained message that has been sent. */
struct client_tap {
    void (*sent)(struct client_tap *tap, const char *topic, size_t length);
    uint32_t stamp; /* unless it is 0, the next one's correlation data under MQTT 5 */
};

/* There is one at a time, or NULL. */
void client_set_tap(struct client *client, struct client_tap *tap);

/* Halves the pace of retained messages for good. Returns how many a second, or 0 at the slowest. */
unsigned client_slow_down(struct client *client);

/* Not retained. The correlation data is that of `reply_to`, which may be NULL. */
void client_publish(struct client *client, const char *topic, const char *payload,
                    const struct reply_to *reply_to);

/* Each takes any number of filters. */
void client_subscribe(struct client *client, const char *const *filters, size_t count,
                      enum qos qos);
void client_unsubscribe(struct client *client, const char *const *filters, size_t count);

/* Whether the broker has answered all of those. Retained messages may come much later still. */
bool client_is_acknowledged(const struct client *client);

/* Whether it has refused a subscription on this connection. */
bool client_was_refused(const struct client *client);

#endif
