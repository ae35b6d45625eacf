/*
 * Drives one core link over a serial line or a TCP connection: opens it, opens it again whenever it
 * drops, moves the bytes, and keeps the link's time.
 */
#ifndef BRIDGE_IO_PORT_H
#define BRIDGE_IO_PORT_H

#include <uv.h>

#include "bridge/core/link.h"
#include "bridge/io/address.h"

struct port;

/* Copies the address. Nothing is opened until a link is attached. */
struct port *port_new(uv_loop_t *loop, const struct port_address *address);

/* Closes and frees the port, but not its link. Not to be called from within the link's callbacks.
 */
void port_close(struct port *port);

const struct port_address *port_address(const struct port *port);

/* The hooks for the link that is to be attached. */
struct link_hooks port_hooks(struct port *port);

/* Starts to drive the link, in place of any other. An open port stays open. */
void port_attach(struct port *port, struct link *link);

/* Cuts short the wait before the next attempt to open it. */
void port_hurry(struct port *port);

#endif
