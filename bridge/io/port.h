/*
 * Drives one core link over a serial line or a network connection: opens it, opens it again
 * whenever it drops, moves the bytes, and keeps the link's time.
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

/* A link for this port, with its name and its rate. The caller attaches it, and frees it. */
struct link *port_new_link(struct port *port, const struct catalog *catalog);

/* The hooks for the link that is to be attached. */
struct link_hooks port_hooks(struct port *port);

/* Starts to drive the link, in place of any other. An open port stays open. */
void port_attach(struct port *port, struct link *link);

/* Cuts short the wait before the next attempt to open it. */
void port_hurry(struct port *port);

/* Sends Wake-on-LAN for a display on this port, and hurries to meet it. */
void port_wake(struct port *port, const struct wake_address *wake);

/* What the user should change about a port that works only in part, or NULL. It is logged once. */
const char *port_advice(const struct port *port);

/*
 * The rest is for commands that explore a port. The first and the third may change its kind, and
 * then free the name that port_address() gave.
 */

/* Makes tcp:// turn into telnet:// when the server greets that way, in place of the advice. */
void port_follow_greeting(struct port *port);

/* True for telnet:// too, once the server has agreed to RFC 2217. */
bool port_can_set_baud(const struct port *port);

/* As port_attach(), at another rate. telnet:// turns into rfc2217://. */
void port_attach_at(struct port *port, struct link *link, uint32_t baud);

/* Hears all that the link does. It may not close the port. */
struct port_listener {
    void (*hear)(void *context, const uint8_t *bytes, size_t length);
    void *context;
};

void port_listen(struct port *port, struct port_listener listener);

/* Sends past the link, which must be idle. Fails while the port is not open. */
bool port_send(struct port *port, const uint8_t *bytes, size_t length);

#endif
