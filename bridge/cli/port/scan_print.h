/* The displays that `scan` has found, as a configuration. */
#ifndef BRIDGE_CLI_SCAN_PRINT_H
#define BRIDGE_CLI_SCAN_PRINT_H

#include "bridge/cli/port/direct.h"
#include "bridge/config/config.h"

/* All that is printed of a display. The texts are in the arena of `struct direct`. */
struct found_display {
    size_t port_number; /* among the ports on the command line, from 1; 0 in a subnet */
    struct ipv4_endpoint endpoint;
    struct port_address address; /* without its host */
    uint8_t id;
    const struct model *model; /* or NULL */
    enum framing framing;
    uint32_t timeout_ms;
    const char *description;
    const char *problem;       /* why its model is not known and what to do, or NULL */
    const char *serial_number; /* these three may be NULL too */
    const char *mac;
    const char *remark; /* a comment above it */
};

struct found_display scan_note_display(struct direct *direct, const struct survey *survey,
                                       const struct display *display);

/*
 * With `config`, the displays are to be appended to that file. With `numbers_ports`, the name of a
 * display outside a subnet has its port's number.
 */
void scan_print(const struct direct *direct, const struct config *config,
                const struct found_display *displays, size_t count, bool numbers_ports);

#endif
