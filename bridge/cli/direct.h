/*
 * A port that a subcommand talks to itself, without a broker: what `scan`, `get` and `set` share.
 *
 * Its displays are not polled. Each request runs the event loop until the core has ended it.
 */
#ifndef BRIDGE_CLI_DIRECT_H
#define BRIDGE_CLI_DIRECT_H

#include "bridge/cli/cli.h"
#include "bridge/core/request.h"
#include "bridge/io/port.h"

#define DIRECT_FLAG_BAUD                                                                           \
    {                                                                                              \
        "baud", 0, "N", "the rate of a serial port (default: 9600)"                                \
    }

/* For a subcommand that talks to one display. */
#define DIRECT_FLAGS                                                                               \
    {"id", 0, "N", "the monitor ID (default: 1)"},                                                 \
        {"model", 0, "MODEL", "the table to use (default: auto)"},                                 \
        {"no-verify-model", 0, NULL, "use --model without asking the display what it is"},         \
        DIRECT_FLAG_BAUD, CLI_FLAG_FRAMING,                                                        \
        {"timeout-ms", 0, "N", "the wait for each reply (default: 500; on TCP, 2000)"},            \
        CLI_FLAG_MAPPINGS_DIR

struct direct {
    const struct cli_arguments *arguments;
    struct arena arena; /* for anything that is needed until the subcommand ends */
    struct catalog catalog;
    struct port_address address;
    struct display_options options; /* as the flags give them */

    uv_loop_t loop;
    struct port *port;
    struct link *link;
    bool attached; /* the port has been tried */
    bool running;
};

/* What is kept of an outcome. */
struct direct_result {
    enum status status;
    struct message failed;
    struct message error;
    struct assignments assumed;
};

/* Reads the flags and the first operand, PORT, calls `work`, and closes the port again. */
enum exit_status direct_run(const struct cli_arguments *arguments,
                            enum exit_status (*work)(struct direct *direct));

/* The display has the flags' options, but this ID. It lives until `work` returns. */
struct display *direct_add_display(struct direct *direct, uint8_t id);

/* Each returns whether the request succeeded. After a get, the display has the values. */
bool direct_get(struct direct *direct, struct display *display, const char *name,
                struct direct_result *result);
bool direct_set(struct direct *direct, struct display *display, struct assignments assignments,
                struct direct_result *result);

bool direct_is_in_standby(const struct display *display);

/* Prints one line on standard error, under the subcommand's name. */
PRINTF_LIKE(2, 3) void direct_say(const struct direct *direct, const char *format, ...);

/* Says why a request failed. */
void direct_explain(const struct direct *direct, const struct display *display,
                    const struct direct_result *result);

/* The same, once the port has been tried. Gives EXIT_USAGE if the request was at fault. */
enum exit_status direct_fail(const struct direct *direct, const struct display *display,
                             const struct direct_result *result);

#endif
