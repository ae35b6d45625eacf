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

/*
 * Closes and frees the port, but not its link. Not to be called from within the link's
 * callbacks.
 */
void port_close(struct port *port);

const struct port_address *port_address(const struct port *port);

/* A link for this port, with its name and its rate. The caller attaches it, and frees it. */
struct link *port_new_link(struct port *port, const struct catalog *catalog);

/* Starts to drive the link, in place of any other. An open port stays open. */
void port_attach(struct port *port, struct link *link);

/* Sends Wake-on-LAN for a display on this port, and cuts short the wait to open it. */
void port_wake(struct port *port, const struct wake_address *wake);

/* What the user should change about a port that works only in part, or NULL. It is logged once. */
const char *port_advice(const struct port *port);

/* The far end: as the address has it, or for a host's name, that of the last connection. */
struct ipv4_endpoint port_endpoint(const struct port *port);

/* For following a display on the network. No link's callback may call these. */

/*
 * Closes the port until it is resumed, moved or attached. Requests wait meanwhile, unless there is
 * a `failure` to end them with.
 */
void port_suspend(struct port *port, const char *failure);
void port_resume(struct port *port);

/* Connects to that endpoint from now on. The name changes, for its link too. */
void port_move(struct port *port, struct ipv4_endpoint endpoint);

/* For finding out what is on a port. Its kind, and so its name, may then change. */

/*
 * Makes tcp:// turn into telnet:// when the server greets that way, in place of the advice. Silence
 * no longer costs the connection, since a serial server may refuse a quick second one.
 */
void port_explore(struct port *port);

/* True for telnet:// too, once the server has agreed to RFC 2217. */
bool port_can_set_baud(const struct port *port);

/* Attaches a new link at another rate, and gives it. telnet:// turns into rfc2217://. */
struct link *port_attach_at(struct port *port, const struct catalog *catalog, uint32_t baud);

/* Counts of bytes since port_attach(). A connection that brings only text is not heard. */
struct port_traffic {
    size_t heard;
    size_t echoed; /* of those, the ones that repeat the frame that was sent last */
};

struct port_traffic port_traffic(const struct port *port);

#endif
