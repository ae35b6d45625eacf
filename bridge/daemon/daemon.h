/* The running bridge, from its start to SIGTERM or SIGINT. SIGHUP reloads it. */
#ifndef BRIDGE_DAEMON_DAEMON_H
#define BRIDGE_DAEMON_DAEMON_H

#include <uv.h>

#include "bridge/config/config.h"

/* Takes over the configuration, which was loaded from `path`. Returns once it has stopped. */
void daemon_run(uv_loop_t *loop, const char *path, struct config *config);

#endif
