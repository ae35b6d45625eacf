/*
 * One value of a profile, on one display. This is the one rule of profiles:
 *
 *                 the profile comes into force, `restore_after` has passed,
 *                 or the display comes back with another value than it left with
 *          left ────────────────────────────────────────────────────────────────► owed
 *            ▲                                                                      │
 *            └──────────── the display reports it, or somebody changes it ──────────┘
 *
 * What is owed, and differs, is sent. Each time that it then does not hold, the next try waits
 * longer, since displays keep their settings in flash.
 */
#ifndef BRIDGE_SITE_WISH_H
#define BRIDGE_SITE_WISH_H

#include "bridge/core/display.h"

struct wish {
    struct assignment given;
    const struct setting *setting; /* NULL if the display lacks it, or while it is undecided */
    struct value value;
    millis due_at;     /* it is neither read nor sent before then */
    millis hold_until; /* if it is back at `replaced` by then, the display has not kept it */
    uint32_t seen;     /* a digest of what the display last reported, or 0 */
    uint32_t replaced; /* and of what it had when this was last sent */
    uint8_t misses;    /* in a row */
    bool is_undecided; /* the display has yet to say which model or variant it is */
    bool is_owed;
    bool is_fresh;   /* what the core has for it may be relied on */
    bool was_away;   /* the display has been away since `seen` */
    bool was_sent;   /* and has yet to be read back */
    bool was_taken;  /* by the display's own word */
    bool was_tried;  /* since its profile came into force */
    bool is_asked;   /* the keeper's request that is under way is about it */
    bool is_claimed; /* somebody else's set of it is under way */
    bool is_stuck;   /* the display has shown often enough that it does not keep it */
};

/* What a look at the display has shown. */
enum wish_news {
    WISH_NO_NEWS,
    WISH_CHANGED_BY_SOMEBODY,
    WISH_CHANGED_WHILE_AWAY,
    WISH_MISSED,
};

/* Finds its setting and value in the display's table. Fails with the reason if there are none. */
bool wish_resolve(struct wish *wish, const struct display *display, struct message *why);

bool wish_is_power(const struct wish *wish);

/* Whether the core has any value for it, and whether it has the one that is wished for. */
bool wish_is_known(const struct wish *wish, const struct display *display);
bool wish_is_met(const struct wish *wish, const struct display *display);

/* Makes it owed, whatever has been seen before. It is read before it counts as met. */
void wish_owe(struct wish *wish);

/* Somebody has set it, and that stands. */
void wish_yield(struct wish *wish);

/* For power: the display was on when it fell silent, though it has counted as off since. */
void wish_note_cut_while_on(struct wish *wish);

/* It goes out now. */
void wish_note_sending(struct wish *wish, const struct display *display, millis now);

/* Whether it must be read before wish_look() can judge it. */
bool wish_needs_reading(const struct wish *wish);

/* Applies the rule to what the core has now. */
enum wish_news wish_look(struct wish *wish, const struct display *display, millis now);

/* How long a change may stand, where the file says `restore_after_ms`. */
millis wish_patience(const struct wish *wish, millis restore_after_ms);

/* For the snapshot. Parsing leaves it as it is if the text is damaged, or is of another value. */
void wish_describe(const struct wish *wish, struct message *text);
void wish_parse(struct wish *wish, const char *text, millis now);

#endif
