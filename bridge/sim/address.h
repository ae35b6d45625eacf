/* The addresses that the simulator listens on. */
#ifndef BRIDGE_SIM_ADDRESS_H
#define BRIDGE_SIM_ADDRESS_H

#include <netinet/in.h>

#include "base/text.h"

struct sim_address {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    };
};

/*
 * Reads [HOST:]PORT. HOST is an IPv4 address, an IPv6 one in brackets, or localhost, the
 * default.
 */
bool sim_address_parse(const char *text, struct sim_address *address);

/* Adds "HOST:PORT". */
void sim_address_add_to(const struct sim_address *address, struct message *message);

uint16_t sim_address_port(const struct sim_address *address);
void sim_address_set_port(struct sim_address *address, uint16_t port);

#endif
