/* What `scan -c FILE` takes from the file: the displays to leave alone, and how to add to it. */
#ifndef BRIDGE_CLI_SCAN_KNOWN_H
#define BRIDGE_CLI_SCAN_KNOWN_H

#include "bridge/config/config.h"

/* Ports, by every name that they have. A zeroed one has none. */
struct known_ports {
    struct known_port *items;
    size_t count;
};

/* The address must outlive the list. */
void known_ports_add(struct known_ports *ports, const struct port_address *address);

/* Adds the addresses of the hosts' names, which may block. */
void known_ports_look_up(struct known_ports *ports);

/*
 * Adds the file's ports, and all that this host is connected to: the bridge may have followed
 * one.
 */
void known_ports_add_config(struct known_ports *ports, const struct config *config);

bool known_ports_have(const struct known_ports *ports, const struct port_address *address);
bool known_ports_have_endpoint(const struct known_ports *ports, struct ipv4_endpoint endpoint);
void known_ports_free(struct known_ports *ports);

/* The name of the file's display with that serial number, or NULL. The number may be NULL. */
const char *known_serial_number(const struct config *config, const char *serial_number);

/* Whether a display or a group has that name. */
bool known_name(const struct config *config, const char *name);

struct file_ending {
    bool is_displays; /* lines that are appended go under "displays" */
    int indent;       /* of the names under it, or 0 */
};

struct file_ending known_ending(const char *path);

#endif
