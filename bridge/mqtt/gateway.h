/* The whole MQTT side of a running bridge: one connection, and the devices that it serves. */
#ifndef BRIDGE_MQTT_GATEWAY_H
#define BRIDGE_MQTT_GATEWAY_H

#include <uv.h>

#include "bridge/config/config.h"
#include "bridge/site/device.h"

struct gateway;

struct gateway *gateway_new(uv_loop_t *loop);

/*
 * Serves these devices from now on, and stays connected if the broker's settings are the same as
 * before. Both must outlive the next call or gateway_close(), and those that were served before may
 * have no unanswered requests.
 */
void gateway_serve(struct gateway *gateway, const struct config *config,
                   const struct devices *devices);

/*
 * Removes the topics that `next` would leave behind, with a new base topic or discovery prefix.
 * Call it until it returns true, which takes some seconds if there are any, and then serve `next`.
 */
bool gateway_vacate(struct gateway *gateway, const struct config *next);

/* Publishes `offline`, disconnects and frees it. No device may have an unanswered request. */
void gateway_close(struct gateway *gateway);

#endif
