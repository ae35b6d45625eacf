/* Where a link or a Wake-on-LAN packet goes. Plain data, so that the configuration can hold it. */
#ifndef BRIDGE_IO_ADDRESS_H
#define BRIDGE_IO_ADDRESS_H

#include "base/text.h"

enum { MAC_SIZE = 6 };

enum port_kind {
    PORT_SERIAL,
    PORT_TCP,
    PORT_TELNET,  /* a serial server in telnet mode */
    PORT_RFC2217, /* the same, and we set its baud rate */
    PORT_KIND_COUNT,
};

struct port_address {
    enum port_kind kind;
    const char *name; /* for people, and equal for equal ports: the path, or SCHEME://HOST:PORT */
    const char *host; /* on the network: a name or an address, without brackets */
    uint16_t tcp_port;
    uint32_t baud; /* where port_kind_has_baud() */
};

struct wake_address {
    uint8_t mac[MAC_SIZE];
    const char *host;
    uint16_t udp_port;
};

/* Such as "tcp://". It is empty for a serial port. */
const char *port_kind_scheme(enum port_kind kind);

/* The name of the same network port under another scheme. */
struct message port_name_as(const struct port_address *address, enum port_kind kind);

/* Whether it is we who set the rate of the wire. */
bool port_kind_has_baud(enum port_kind kind);

/* The rate of the wire, for link_new(): 0 where we do not know it. */
uint32_t port_wire_baud(const struct port_address *address);

#endif
