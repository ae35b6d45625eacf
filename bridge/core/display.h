/*
 * One display: what the core knows about it, and sets and gets.
 *
 * Each set or get ends in exactly one call of its callback, which may come at once. The events for
 * whatever it changed come before that call.
 */
#ifndef BRIDGE_CORE_DISPLAY_H
#define BRIDGE_CORE_DISPLAY_H

#include "bridge/core/group_terms.h"
#include "bridge/core/options.h"
#include "bridge/core/outcome.h"
#include "bridge/core/snapshot.h"
#include "bridge/core/state.h"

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

/* Checks the assignments whole, then applies them in order, with power on first and off last. */
void display_set(struct display *display, struct assignments assignments, struct callback callback);
void display_set_as_member(struct display *display, struct assignments assignments,
                           struct group_terms terms, struct callback callback);

/* Whether display_set() would take this assignment. Nothing is sent. */
bool display_check(const struct display *display, const struct assignment *assignment,
                   struct message *why);

/* The same, and gives the value. That is unknown while the model is, and for a step or a toggle. */
bool display_parse(const struct display *display, const struct assignment *assignment,
                   struct value *value, struct message *why);

/* Reads one setting now, or with NULL all of them, and raises EVENT_VALUE for each. */
void display_get(struct display *display, const char *name, struct callback callback);

/*
 * Sends a get that no table need have, twice if need be. The caller vouches that it is harmless.
 * The outcome has the reply's frame, for `rejected` too. No value is taken from it.
 */
void display_get_raw(struct display *display, const struct payload *get, struct callback callback);

/* Unlike its availability, this is false while its silence counts as off. */
bool display_answers(const struct display *display);

/* Whether it was silent, got ON until its time to start was up, and has not answered since. */
bool display_missed_on(const struct display *display);

bool display_shares_link(const struct display *a, const struct display *b);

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

/* Whether a get of any table is known to change nothing on it. For a display with `on_demand`. */
bool display_get_is_harmless(const struct display *display, const struct payload *get);

/* The framing that it last answered in. */
enum framing display_framing(const struct display *display);

enum mismatch display_mismatch(const struct display *display);

/* Whether it has told the `serial_number` of its options, on this connection. */
bool display_has_shown_serial_number(const struct display *display);

/* Why a display that answers is not in full use, or NULL. */
const char *display_identity_problem(const struct display *display);

/* The settings passed to these three belong to display_model(). */
enum offer display_offers(const struct display *display, const struct setting *setting);
struct value display_value(const struct display *display, const struct setting *setting);

/* False until the display has been asked for the setting, or while its old value is awaited. */
bool display_has_said(const struct display *display, const struct setting *setting);

/* Whether the value is from the display that answers now, and not from before it was reached. */
bool display_has_reported(const struct display *display, const struct setting *setting);

/* Whether the texts that describe the display have been read, or cannot be for now. */
bool display_is_described(const struct display *display);

enum availability display_availability(const struct display *display);
const struct diagnostics *display_diagnostics(const struct display *display);

/*
 * Gives it the snapshot, which must outlive it. Call this again when that has been read back, or is
 * cut off. Its values stand in while the display is off or gone.
 *
 * From the first call on, the old value of each setting that cannot be read is *awaited*. A set
 * that must send one along waits, with all behind it, or ends as `offline` if the snapshot is cut
 * off.
 */
void display_use_snapshot(struct display *display, struct snapshot *snapshot);

/* For a setting of display_model(), or with NULL for any. More may be after EVENT_SETTINGS. */
bool display_awaits_value(const struct display *display, const struct setting *setting);

/* The snapshot's values have all that there is of those that are awaited now. */
void display_stop_awaiting(struct display *display);

/*
 * Carries over to a new display what it must not forget from the one that it replaces: its model,
 * its values, a start or stop under way, replies still owed, and the counters.
 */
void display_inherit(struct display *display, const struct display *old);

#endif
