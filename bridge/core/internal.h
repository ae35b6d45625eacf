/*
 * The inside of a link and of a display, for the files of the core alone.
 *
 * A display is made of parts, each with a header that says what it decides. A part changes only its
 * own member of `struct display`. Those that need the line offer an `ask` when the link is free,
 * and get the answer through it.
 */
#ifndef BRIDGE_CORE_INTERNAL_H
#define BRIDGE_CORE_INTERNAL_H

#include "bridge/core/facts/doubt.h"
#include "bridge/core/facts/power.h"
#include "bridge/core/facts/values.h"
#include "bridge/core/identify/identify.h"
#include "bridge/core/identify/search.h"
#include "bridge/core/line/pace.h"
#include "bridge/core/link.h"
#include "bridge/core/poll/gets.h"
#include "bridge/core/poll/poller.h"
#include "bridge/core/set/queue.h"
#include "bridge/core/set/writer.h"
#include "codec/stream.h"

#define NOT_CARRIED_OUT "the display acknowledged it, but did not carry it out"

struct display {
    struct link *link;
    const struct display_options *options;
    struct display_hooks hooks;
    const struct model *model;
    uint64_t asks; /* how many have been sent: orders requests and readings without a clock */
    struct diagnostics diagnostics;
    bool complaint_stands; /* the last error has not passed, so it need not be logged again */

    struct contact contact;
    struct identity identity;
    struct state state;
    struct power power;
    struct poller poller;
    struct trust trust;
    struct queue queue;
    struct reader reader;
    struct writer writer;
};

enum link_state {
    LINK_OPENING,
    LINK_OPEN,
    LINK_DOWN,
};

struct link {
    const char *name;
    uint32_t baud;
    const struct catalog *catalog;
    struct link_hooks hooks;
    struct display **displays;
    size_t display_count;
    size_t turn; /* the display that is asked first for its next request */

    enum link_state state;
    char *down_reason;
    millis now;
    millis wake_at;

    struct display *asker; /* whose ask was sent last, or NULL */
    struct ask ask;
    struct payload request; /* its bytes */
    bool retried;           /* the same as the ask before it */
    bool awaiting;
    millis deadline;

    struct pace pace;
    struct poll_share poll_share;
    struct stream stream;
};

/* Whether the time has come. If not, the link will run again when it does. */
static inline bool link_reached(struct link *link, millis time)
{
    if (time <= link->now)
        return true;
    link->wake_at = MIN(link->wake_at, time);
    return false;
}

/* For the link to call. */
struct display *display_new(struct link *link, const struct display_options *options,
                            struct display_hooks hooks);
void display_free(struct display *display);
void display_tick(struct display *display); /* does what needs no frame */
bool display_has_requests(const struct display *display);
bool display_is_dormant(const struct display *display); /* nothing may be sent to it for now */
bool display_next_command(struct display *display, struct ask *ask);
void display_take_answer(struct display *display, const struct ask *ask,
                         const struct answer *answer);
void display_take_stray(struct display *display, const struct payload *payload);
void display_count_bad_frame(struct display *display);
void display_fail_requests(struct display *display, enum status status, const char *error);

/* For the parts to call. */
void display_notify(struct display *display, enum display_event event,
                    const struct setting *setting);
void display_use_model(struct display *display, const struct model *model);
void display_count_ignored(struct display *display, const struct setting *setting);

/* Keeps it as the last error, and logs it unless it is the last one again. */
PRINTF_LIKE(2, 3) void display_complain(struct display *display, const char *format, ...);

#endif
