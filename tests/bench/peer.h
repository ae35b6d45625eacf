/* The least that a libmosquitto client can be, with the socket options that the bridge uses. */
#ifndef TESTS_BENCH_PEER_H
#define TESTS_BENCH_PEER_H

#include <mosquitto.h>
#include <stdint.h>

typedef void peer_handler(struct mosquitto *peer, void *context,
                          const struct mosquitto_message *message);

/* Connects to the broker on that loopback port, and returns once it is subscribed. */
struct mosquitto *peer_start(int port, const char *topic, int qos, peer_handler *handler,
                             void *context);

void peer_publish(struct mosquitto *peer, const char *topic, const char *payload, int qos);

/* Handles one packet, or returns when tool_now() reaches `deadline`. */
void peer_step(struct mosquitto *peer, int64_t deadline);

#endif
