/* What the core knows about one display. Requests to it are in request.h. */
#ifndef BRIDGE_CORE_DISPLAY_H
#define BRIDGE_CORE_DISPLAY_H

#include "bridge/core/options.h"
#include "codec/value.h"

struct display;

enum display_event {
    EVENT_VALUE,        /* a setting has changed, or a get has read it */
    EVENT_SETTINGS,     /* the model, or which of its settings are offered, has changed */
    EVENT_AVAILABILITY, /* display_availability() has changed */
    EVENT_DIAGNOSTICS,
};

struct display_hooks {
    /* `setting` is NULL except for EVENT_VALUE. */
    void (*notify)(void *context, enum display_event event, const struct setting *setting);
    /* Sends a Wake-on-LAN packet. Called only with the `wake_on_lan` option. */
    void (*wake)(void *context);
    void *context;
};

enum availability {
    AVAILABILITY_UNKNOWN, /* not yet tried */
    AVAILABILITY_ONLINE,
    AVAILABILITY_OFFLINE,
};

enum offer {
    OFFER_NO,
    OFFER_UNDECIDED, /* it depends on a value that the display has not yet given */
    OFFER_YES,
};

struct diagnostics {
    uint64_t timeouts;
    uint64_t refusals;
    uint64_t bad_frames;
    uint64_t ignored_sets; /* acknowledged, but not carried out */
    char *last_error;      /* or NULL */
};

const struct display_options *display_options(const struct display *display);

/* The table in use. */
const struct model *display_model(const struct display *display);

/*
 * Whether `model: auto` has yet to choose. The table in use then only stands in for those that are
 * still possible, and offers nothing but power.
 */
bool display_is_provisional(const struct display *display);

/* Whether the display's answers fit the table in use, rather than merely not contradict it. */
bool display_is_identified(const struct display *display);

/* Whether its whole table may be used. If not, little but power works. */
bool display_is_in_full_use(const struct display *display);

/* Adds what a provisional display has answered so far, in words. */
void display_describe_answers(const struct display *display, struct message *message);

/* The framing that it last answered in. */
enum framing display_framing(const struct display *display);

/* Why a display that answers is not in full use, or NULL. */
const char *display_identity_problem(const struct display *display);

/* The settings passed to these three belong to display_model(). */
enum offer display_offers(const struct display *display, const struct setting *setting);
struct value display_value(const struct display *display, const struct setting *setting);

/* False until the display has been asked for a setting that can be read. */
bool display_has_said(const struct display *display, const struct setting *setting);

/* Whether the texts that describe the display have been read, or cannot be for now. */
bool display_is_described(const struct display *display);

enum availability display_availability(const struct display *display);
const struct diagnostics *display_diagnostics(const struct display *display);

/*
 * Gives back the last acknowledged value of a setting that cannot be read, from before a restart.
 * It is ignored for any other setting, and if a value is known already.
 */
void display_recall(struct display *display, const char *name, const char *text);

/*
 * Carries over to a new display what cannot be read again from the one that it replaces: a start or
 * stop under way, replies still owed, unreadable values and the counters.
 */
void display_inherit(struct display *display, const struct display *old);

#endif
