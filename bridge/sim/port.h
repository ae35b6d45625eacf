/* A simulated line on the event loop: keeps its time, and moves its bytes through a transport. */
#ifndef BRIDGE_SIM_PORT_H
#define BRIDGE_SIM_PORT_H

#include <uv.h>

#include "bridge/sim/line.h"

struct sim_port;

struct sim_transport {
    /* Bytes that the client is not there for, or does not read, are lost. */
    void (*deliver)(struct sim_port *port, const struct sim_output *output);
    /* Called on each change. Returns 0 or a libuv error. */
    int (*plug)(struct sim_port *port, bool reachable);
    /* Lets go of everything, the structure around the port included. */
    void (*destroy)(struct sim_port *port);
};

/* Lives within a transport's own structure. */
struct sim_port {
    const struct sim_transport *transport;
    uv_loop_t *loop;
    struct sim_line *line;
    char *name;
    bool reachable;
    uv_poll_t
        *timer; /* on a timerfd, for libuv's timers count whole milliseconds; made when needed */
    micros timer_due;
};

/* Frees the port and its line. The loop must run once more for their handles. */
void sim_port_close(struct sim_port *port);

/* Catches up with the line. Call it after anything has been done to that. */
void sim_port_update(struct sim_port *port);

/* The clock of every line. */
micros sim_now(void);

/* For transports. */
void sim_port_init(struct sim_port *port, const struct sim_transport *transport, uv_loop_t *loop,
                   struct sim_line *line);

/* Closes and frees a handle from memory_new(). For a uv_poll_t, closes the descriptor too. */
void sim_discard_handle(void *handle);

/* A uv_alloc_cb. The buffer is shared, so what is read must be used at once. */
void sim_lend_buffer(uv_handle_t *handle, size_t suggested_size, uv_buf_t *buffer);

#endif
