/* A simulated line on a TCP port: a display's own, or that of a serial server in front of it. */
#ifndef BRIDGE_SIM_TCP_H
#define BRIDGE_SIM_TCP_H

#include "bridge/sim/address.h"
#include "bridge/sim/port.h"

struct sim_tcp_options {
    struct sim_address address; /* a port of 0 picks a free one */
    bool telnet;                /* with RFC 2217 */
    bool one_client;            /* a second gets a line of text, and is closed */
};

/* Takes over the line, and frees it if it fails. Follow it with sim_port_update(). */
struct sim_port *sim_tcp_open(uv_loop_t *loop, struct sim_line *line,
                              const struct sim_tcp_options *options, struct message *why);

#endif
