/* Where a link or a Wake-on-LAN packet goes. Plain data, so that the configuration can hold it. */
#ifndef BRIDGE_IO_ADDRESS_H
#define BRIDGE_IO_ADDRESS_H

#include <stdint.h>

enum { MAC_SIZE = 6 };

enum port_kind {
    PORT_SERIAL,
    PORT_TCP,
};

struct port_address {
    enum port_kind kind;
    const char *name; /* for people, and equal for equal ports: the path, or tcp://HOST:PORT */
    const char *host; /* TCP: a name or an address, without brackets */
    uint16_t tcp_port;
    uint32_t baud; /* serial */
};

struct wake_address {
    uint8_t mac[MAC_SIZE];
    const char *host;
    uint16_t udp_port;
};

#endif
