/*
 * What the subcommands share that talk to a port themselves, without a broker.
 *
 * Their displays are not polled. Each request runs the event loop until the core has ended it.
 */
#ifndef BRIDGE_CLI_DIRECT_H
#define BRIDGE_CLI_DIRECT_H

#include "bridge/cli/cli.h"
#include "bridge/cli/variant_flag.h"
#include "bridge/core/display.h"
#include "bridge/find/survey.h"

#define DIRECT_FLAGS                                                                               \
    {"id", 0, "LIST", "the monitor ID, or several such as 1-9 or 1,4-6 (default: 1)"},             \
        {"model", 0, "MODEL", "one that \"models\" lists (default: auto)"},                        \
        {"no-verify-model", 0, NULL, "use --model even if the display names another one"},         \
        {"baud", 0, "N", "the rate of a serial or rfc2217:// port (default: 9600)"},               \
        CLI_FLAG_VARIANT, CLI_FLAG_FRAMING,                                                        \
        {"timeout-ms", 0, "N", "the wait for each reply (default: as long as replies take)"},      \
        CLI_FLAG_MAPPINGS_DIR

#define DIRECT_SURVEY_FLAGS                                                                        \
    {"baud", 0, "N", "the rate of a serial or rfc2217:// port (default: 9600, then all)"},         \
        CLI_FLAG_FRAMING,                                                                          \
        {"timeout-ms", 0, "N", "the wait for each reply (default: as long as replies take)"},      \
        CLI_FLAG_MAPPINGS_DIR

#define DIRECT_PORT_HELP                                                                           \
    "PORT is a serial port such as /dev/ttyUSB0, HOST:PORT, or a tcp://, telnet:// or\n"           \
    "rfc2217:// URL. If the bridge is using that port, stop it first.\n\n"

struct direct {
    const struct cli_arguments *arguments;
    struct arena arena; /* for anything that is needed until the subcommand ends */
    struct catalog catalog;
    struct port_address address;
    struct display_options options; /* as the flags give them */
    uint8_t ids[UINT8_MAX];         /* rising */
    size_t id_count;
    bool is_list;    /* --id was a list or a range, so what is printed names each display */
    bool is_lenient; /* a set does what can be done */

    uv_loop_t loop;
    struct port *port; /* these two come with the first direct_add_display() */
    struct link *link;
    bool attached;  /* the port has been tried */
    size_t waiting; /* requests that have not ended */
    bool running;
};

/* What is kept of an outcome. */
struct direct_result {
    enum status status;
    struct message failed;
    struct message error;
    struct message warning;
    struct message reply;
    struct assignments assumed;
    struct assignments skipped;
    struct frame frame; /* the reply to a raw get */
};

/* Reads the flags and the first operand, PORT, calls `work`, and closes the port again. */
enum exit_status direct_run(const struct cli_arguments *arguments,
                            enum exit_status (*work)(struct direct *direct));

/* The same; but without `takes_port`, the operands are left to `work`. */
enum exit_status direct_set_up(const struct cli_arguments *arguments, bool takes_port,
                               enum exit_status (*work)(struct direct *direct));

/* Reads a port, with --baud. It prints the mistake when it fails. */
bool direct_read_port(struct direct *direct, const char *text, struct port_address *address);

/* A thorough survey, as DIRECT_SURVEY_FLAGS ask for it. It has no IDs yet. */
struct survey_plan direct_plan_survey(struct direct *direct);

/* The display has the flags' options, but this ID. It lives until `work` returns. */
struct display *direct_add_display(struct direct *direct, uint8_t id);

/* Returns whether the request succeeded. The display then has the values. */
bool direct_get(struct direct *direct, struct display *display, const char *name,
                struct direct_result *result);

void direct_get_raw(struct direct *direct, struct display *display, const struct payload *get,
                    struct direct_result *result);

/* Sets all the displays side by side, so that none waits for another to start or to time out. */
void direct_set_all(struct direct *direct, struct display *const *displays, size_t count,
                    struct assignments assignments, struct direct_result *results);

bool direct_is_in_standby(const struct display *display);

/* cli_say() about one display, which it names if there is a list of them. */
PRINTF_LIKE(3, 4)
void direct_say_of(const struct direct *direct, const struct display *display, const char *format,
                   ...);

/* Starts a line of output: with the display's name, if there is a list of them. */
void direct_print_name(const struct direct *direct, const struct display *display);

/* Says why a request failed. */
void direct_explain(const struct direct *direct, const struct display *display,
                    const struct direct_result *result);

/* The same, once the port has been tried. Gives EXIT_USAGE if the request was at fault. */
enum exit_status direct_fail(const struct direct *direct, const struct display *display,
                             const struct direct_result *result);

#endif
