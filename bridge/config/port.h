/* A port as people write it, in the configuration or on the command line, and its defaults. */
#ifndef BRIDGE_CONFIG_PORT_H
#define BRIDGE_CONFIG_PORT_H

#include "bridge/core/options.h"
#include "bridge/io/address.h"

/*
 * Reads a path, HOST:PORT, or a URL such as tcp://HOST[:PORT], with the default baud rate. Its
 * texts go in the arena. No failure quotes the text.
 */
bool config_parse_port(const char *text, struct arena *arena, struct port_address *port,
                       struct message *why);

/* Only standard rates pass, since any other is a slip that would leave the line silent. */
bool config_is_baud(int64_t baud);
void config_add_bauds(struct message *message);

/* The options of a display on such a port when nothing else is said. It has no name yet. */
struct display_options config_default_display(enum port_kind kind);

#endif
