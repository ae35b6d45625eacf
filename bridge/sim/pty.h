/* A line on a pseudo-terminal, behind a symlink that comes and goes as a USB adapter's does. */
#ifndef BRIDGE_SIM_PTY_H
#define BRIDGE_SIM_PTY_H

#include "bridge/sim/port.h"

/* Takes over the line, and frees it if it fails. Follow it with sim_port_update(). */
struct sim_port *sim_pty_open(uv_loop_t *loop, struct sim_line *line, const char *link,
                              struct message *why);

#endif
