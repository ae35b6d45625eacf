/* Where a link, a sweep or a Wake-on-LAN packet goes. Plain data, for the configuration to hold. */
#ifndef BRIDGE_IO_ADDRESS_H
#define BRIDGE_IO_ADDRESS_H

#include "base/text.h"

enum { MAC_SIZE = 6, DISPLAY_TCP_PORT = 5000 };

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
    bool also_to_display; /* a display on its own network port gets the packet there too */
};

/* IPv4 addresses in a row, as numbers in the host's byte order. A zeroed one has none. */
struct subnet {
    uint32_t first;
    uint32_t size;
    uint16_t tcp_port; /* 0 if none was given */
};

struct ipv4_endpoint {
    uint32_t ip;
    uint16_t port; /* 0 for no endpoint at all */
};

struct ipv4_text {
    char text[sizeof "255.255.255.255"];
};

/* Such as "tcp://". It is empty for a serial port. */
const char *port_kind_scheme(enum port_kind kind);

/* The name of the same network port under another scheme. */
struct message port_name_as(const struct port_address *address, enum port_kind kind);

/* The name of a network port at that endpoint. */
struct message port_name_at(enum port_kind kind, struct ipv4_endpoint endpoint);

/* There is none for a serial port, a host's name or an IPv6 address. */
struct ipv4_endpoint port_literal_endpoint(const struct port_address *address);

/* Whether it is we who set the rate of the wire. */
bool port_kind_has_baud(enum port_kind kind);

/* The rate of the wire: 0 where we do not know it. */
uint32_t port_wire_baud(const struct port_address *address);

bool ipv4_same(struct ipv4_endpoint a, struct ipv4_endpoint b);
struct ipv4_text ipv4_print(uint32_t ip);

/* Whether the text is meant as a subnet, rightly written or not, rather than as a port. */
bool subnet_is_meant(const char *text);

/* Reads 192.0.2.0/24 or 192.0.2.0/24:5001, up to a /20. No failure quotes the text. */
bool subnet_parse(const char *text, struct subnet *subnet, struct message *why);
void subnet_add_to(struct subnet subnet, struct message *message);
bool subnet_has(struct subnet subnet, uint32_t ip);

#endif
