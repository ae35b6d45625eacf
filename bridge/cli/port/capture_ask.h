/*
 * Sends gets past the core, which sends only what a table has and keeps only what it can read.
 * Each call runs the event loop until it has its answer.
 */
#ifndef BRIDGE_CLI_CAPTURE_ASK_H
#define BRIDGE_CLI_CAPTURE_ASK_H

#include "bridge/io/port.h"
#include "bridge/sim/replay.h"

struct capture_asker;

/* Takes the port from its link, to talk to a display that the core has found there. */
struct capture_asker *capture_asker_new(uv_loop_t *loop, struct port *port,
                                        const struct catalog *catalog,
                                        const struct display *display);

/* The loop may not run again until the port has been closed. */
void capture_asker_free(struct capture_asker *asker);

/* Sends `get->request`, twice if need be, and fills in the rest. Fails if the port stays closed. */
bool capture_ask(struct capture_asker *asker, struct recorded_get *get);

#endif
