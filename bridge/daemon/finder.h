/*
 * Follows displays whose addresses change (`find_in`).
 *
 * Once a second it looks at who is missing. One sweep then serves them all, and a port is moved to
 * where its display's serial number turns up. An address has one port at a time: another port that
 * pointed there is suspended. The snapshot keeps the new address over a reload and a restart.
 */
#ifndef BRIDGE_DAEMON_FINDER_H
#define BRIDGE_DAEMON_FINDER_H

#include "bridge/config/config.h"
#include "bridge/io/port.h"
#include "bridge/site/device.h"

struct finder;

/* The configuration must outlive it. */
struct finder *finder_new(uv_loop_t *loop, const struct config *config);

/* Ends any sweep. It touches no port or device, so those may have been handed on. */
void finder_free(struct finder *finder);

/* Gives it the configuration's display of that index, for each of them. */
void finder_add(struct finder *finder, size_t index, struct device *device, struct port *port);

/* Once all ports are attached. Those whose displays were found before a reload move at once. */
void finder_start(struct finder *finder);

/* That display has been sent Wake-on-LAN. It may be called from a hook of the core. */
void finder_expect(struct finder *finder, size_t index);

#endif
