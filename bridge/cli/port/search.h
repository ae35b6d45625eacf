/*
 * Looks for the displays on one port, and lets the core identify them. Any number of searches run
 * side by side on one loop. Progress goes to standard error.
 *
 * A search makes passes over the monitor IDs, until one finds a display: first at the port's own
 * rate, then patiently at that rate, then at each other rate that displays use.
 */
#ifndef BRIDGE_CLI_SEARCH_H
#define BRIDGE_CLI_SEARCH_H

#include "bridge/cli/cli.h"
#include "bridge/io/port.h"

enum { SEARCH_SILENT_IDS = 3 }; /* in a row, after which a chain counts as ended */

#define SEARCH_FLAGS                                                                               \
    {"baud", 0, "N", "the rate of a serial or rfc2217:// port (default: 9600, then all)"},         \
        CLI_FLAG_FRAMING,                                                                          \
        {"timeout-ms", 0, "N", "the wait for each reply (default: 500; on TCP, 1000)"},            \
        CLI_FLAG_MAPPINGS_DIR

/* What the searches of one command share. */
struct search_plan {
    const struct cli_arguments *arguments; /* for SEARCH_FLAGS */
    struct arena arena;
    struct catalog catalog;
    uv_loop_t loop;

    /* For the command to fill in. */
    bool ids[UINT8_MAX + 1];
    bool follows_chain;  /* beyond `ids`, to SEARCH_SILENT_IDS past the last display that answers */
    const char *id_flag; /* by which the user gives other IDs */
    bool names_ports;    /* in each line of progress */
};

/* The texts are from when it was found: it forgets its answers when its link is attached again. */
struct found_display {
    const struct display *display;
    const char *description;
    const char *problem; /* why its model is not known and what to do, or NULL */
};

/* What a search has learned. */
struct findings {
    struct found_display displays[UINT8_MAX]; /* by rising ID */
    size_t display_count;
    bool silent[UINT8_MAX + 1]; /* by ID: asked in the last pass, and not answered */
    struct message failure;     /* of the port, or empty */
    struct message rates;       /* that found nothing, in words; empty if the rate is not ours */
    bool heard_bytes;           /* any at all */
};

struct search;

/* Loads the tables and makes the loop. After a failure, which it prints, there is nothing to free.
 */
bool search_plan_init(struct search_plan *plan, const struct cli_arguments *arguments);
void search_plan_free(struct search_plan *plan);

/* Gives NULL after printing a mistake in the port or the flags. The plan must outlive it. */
struct search *search_new(struct search_plan *plan, const char *port);
void search_free(struct search *search);

/* Runs the loop until all of them have ended. Their ports stay open, and idle. */
void search_run(struct search *const *searches, size_t count);

const struct findings *search_findings(const struct search *search);

/* Its address has the kind and the rate at which the displays were found. */
struct port *search_port(const struct search *search);

/* Prints on standard error why the port failed, or what was tried and what to try next. */
void search_explain_failure(const struct search *search);

#endif
