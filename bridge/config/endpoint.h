/* Hosts and ports as people write them. No failure quotes the text, which may hold a login. */
#ifndef BRIDGE_CONFIG_ENDPOINT_H
#define BRIDGE_CONFIG_ENDPOINT_H

#include "base/text.h"

struct endpoint {
    const char *host; /* in small letters, without brackets */
    uint16_t port;
};

/*
 * Reads HOST or HOST:PORT, and leaves the port alone if there is none. An IPv6 address needs
 * brackets. The host goes in the arena.
 */
bool endpoint_parse(const char *text, struct arena *arena, struct endpoint *endpoint,
                    struct message *why);

/* Reads a host alone, for which an IPv6 address needs no brackets. Gives NULL if it is none. */
const char *endpoint_parse_host(const char *text, struct arena *arena);

/* Adds HOST:PORT. */
void endpoint_add_to(struct endpoint endpoint, struct message *message);

#endif
