/* The simulator as a process: its ports, standard input, Wake-on-LAN and signals. */
#ifndef BRIDGE_SIM_SERVER_H
#define BRIDGE_SIM_SERVER_H

#include "bridge/sim/tcp.h"

struct sim_server_options {
    struct sim_line **lines;
    size_t line_count;
    const char *pty_link;       /* for a single line; or NULL, and then: */
    struct sim_tcp_options tcp; /* of the first line. The others count up, unless its port is 0 */
    const struct sim_address *wake; /* or NULL */
};

/*
 * Announces the ports on standard output, and serves until SIGTERM or SIGINT. It frees the lines,
 * also if it fails to start.
 */
bool sim_server_run(const struct sim_server_options *options, struct message *why);

#endif
