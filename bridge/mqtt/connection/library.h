/* libmosquitto with the constants of the protocol, which release 2.1 has moved into its header. */
#ifndef BRIDGE_MQTT_LIBRARY_H
#define BRIDGE_MQTT_LIBRARY_H

#include <mosquitto.h>

#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

#endif
