/* A message that has come from the broker, and the terms for asking for one. */
#ifndef BRIDGE_MQTT_DELIVERY_H
#define BRIDGE_MQTT_DELIVERY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * An MQTT 5 broker is told this, and withholds what is larger. Under 3.1.1 the library reads any
 * packet whole, so nothing larger may be parsed or kept.
 */
enum { DELIVERY_SIZE_MAX = 1024 * 1024 };

enum qos {
    QOS_AT_MOST_ONCE,
    QOS_AT_LEAST_ONCE,
};

/* Where an MQTT 5 request wants its answer. */
struct reply_to {
    char *topic; /* or NULL */
    void *correlation;
    uint16_t correlation_size;
};

/* Valid only during the callback. */
struct delivery {
    const char *topic;
    const char *payload; /* never NULL, and a NUL follows it */
    size_t length;
    bool replayed; /* a retained message from before the subscription */
    struct reply_to reply_to;
};

#endif
