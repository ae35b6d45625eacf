/* What the tables know about a capture: which gets are safe to send, and which answers to post. */
#ifndef BRIDGE_CLI_CAPTURE_GETS_H
#define BRIDGE_CLI_CAPTURE_GETS_H

#include "bridge/core/display.h"
#include "bridge/sim/replay.h"

/* Begins a recording of a display that has answered. It lists the harmless gets, power first. */
struct recording capture_gets_list(const struct display *display, const struct catalog *catalog,
                                   struct arena *arena);

/*
 * Overwrites serial numbers, addresses and network names, wherever they turn up, and any long text
 * that no table can explain. Each reply keeps its length and its form.
 */
void capture_gets_make_public(struct recording *recording, const struct catalog *catalog);

#endif
