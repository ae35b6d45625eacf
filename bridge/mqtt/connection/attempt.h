/*
 * Sets up a libmosquitto client, and takes it as far as sending CONNECT.
 *
 * The library's asynchronous connect blocks on DNS, tries one address only, mistakes a refused TLS
 * port for success, and takes no MQTT 5 properties. So its blocking one runs on a worker.
 */
#ifndef BRIDGE_MQTT_ATTEMPT_H
#define BRIDGE_MQTT_ATTEMPT_H

#include "bridge/config/config.h"
#include "bridge/io/worker.h"
#include "bridge/mqtt/connection/library.h"

typedef void attempt_callback(void *context, bool connected, const char *error);

/* It is the user data of the library's callbacks. */
struct attempt {
    struct mosquitto *library;
    struct message tls_errors; /* the library's own error lines, which only TLS gives */
    void *context;

    attempt_callback *callback;
    char *host;
    uint16_t port;
    uint16_t keepalive_s;
    mosquitto_property *properties;
    int result;
    int error;
};

/* NULL if the settings cannot be used, such as a certificate file that cannot be read. */
struct attempt *attempt_new(const struct mqtt_config *config, const char *will_topic,
                            bool version_5, struct message *why);
void attempt_free(struct attempt *attempt);

/* As worker_start(). Until the callback, the attempt is the worker's, and is freed with it. */
struct worker *attempt_start(struct attempt *attempt, uv_loop_t *loop, attempt_callback *callback,
                             void *context);

#endif
