/*
 * Finds the displays on one port, one monitor ID after another, and lets the core identify them.
 * Any number of surveys run side by side on one loop.
 *
 * Most IDs have no display, so a few are asked in a hurry, and then the line is listened to for a
 * second. A display that was quick enough for that is found at once. Any other bytes have the same
 * IDs asked again, with more time for each reply.
 *
 * A thorough survey that has found nothing goes over the IDs again: first with a pause before each
 * frame, and then at each other rate that displays use.
 */
#ifndef BRIDGE_FIND_SURVEY_H
#define BRIDGE_FIND_SURVEY_H

#include "bridge/io/port.h"

enum { SURVEY_SILENT_IDS = 3 }; /* in a row, after which a chain counts as ended */

struct survey_plan {
    uv_loop_t *loop;
    const struct catalog *catalog;
    struct display_options options; /* of each display, but for its ID and an unpinned time-out */
    bool ids[UINT8_MAX + 1];
    bool follows_chain; /* beyond `ids`, to SURVEY_SILENT_IDS past the last display that answers */
    bool never_hurries;
    bool is_thorough;
    bool keeps_baud;
};

struct survey;

/*
 * They are called from the loop, and only `ended` may free the survey. The first two may be
 * NULL.
 */
struct survey_hooks {
    /* An ID is silent, or a new pass begins. */
    void (*report)(void *context, const struct survey *survey, const char *progress);
    /*
     * The display has been asked for its serial number and MAC address. It lasts until the next ID
     * is asked, or the survey is freed.
     */
    void (*found)(void *context, const struct survey *survey, struct display *display);
    /* The port stays open, and idle. */
    void (*ended)(void *context, struct survey *survey);
    void *context;
};

struct findings {
    uint8_t last_id;            /* the highest that answered, or 0 */
    bool silent[UINT8_MAX + 1]; /* by ID: asked, and not answered */
    struct message failure;     /* of the port, or empty */
    struct message rates;       /* that found nothing, in words; empty if the rate is not ours */
};

/* The plan must outlive it. The address is copied. */
struct survey *survey_start(const struct survey_plan *plan, const struct port_address *address,
                            struct survey_hooks hooks);

/* Closes the port, at any time. */
void survey_free(struct survey *survey);

const struct findings *survey_findings(const struct survey *survey);

/* Its address has the kind and the rate at which the displays were found. */
const struct port *survey_port(const struct survey *survey);

/*
 * A text that a found display gave, such as SETTING_SERIAL_NUMBER. NULL if it is blank or
 * absent.
 */
const char *survey_text(const struct display *display, const char *name);

#endif
