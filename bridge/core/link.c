/* Shares one line between its displays: one request at a time, commands first (rule 2). */
#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/group/broadcast.h"
#include "bridge/core/internal.h"
#include "bridge/core/line/line.h"

struct link *link_new(const char *name, uint32_t baud, const struct catalog *catalog,
                      struct link_hooks hooks)
{
    struct link *link = memory_new(1, sizeof *link);

    link->name = name;
    link->baud = baud;
    link->catalog = catalog;
    link->hooks = hooks;
    return link;
}

void link_end_requests(struct link *link, const char *reason)
{
    for (size_t i = 0; i < link->display_count; i++)
        display_fail_requests(link->displays[i], STATUS_OFFLINE, reason);
}

void link_free(struct link *link)
{
    for (size_t i = 0; i < link->display_count; i++)
        display_free(link->displays[i]);
    free(link->displays);
    free(link->down_reason);
    free(link);
}

struct display *link_add_display(struct link *link, const struct display_options *options,
                                 struct display_hooks hooks)
{
    struct display *display = display_new(link, options, hooks);

    link->displays = memory_resize(link->displays, link->display_count + 1, sizeof(void *));
    link->displays[link->display_count++] = display;
    link->pace.floor_ms = MAX(link->pace.floor_ms, options->gap_ms);
    return display;
}

void link_opened(struct link *link, millis now)
{
    link->now = now;
    wire_cut_off(link); /* nothing on this connection answers what was asked on another */
    pace_opened(&link->pace, now);
    for (size_t i = 0; i < link->display_count; i++) {
        trust_new_connection(&link->displays[i]->trust);
        if (link->state == LINK_DOWN)
            contact_link_restored(link->displays[i]);
    }
    link->state = LINK_OPEN;
}

/* What is queued now must not fire when the link is back, perhaps hours later (rule 9). */
static void drop(struct link *link, const char *reason)
{
    struct message error;

    message_fail(&error, "%s: %s", link->name, reason);
    free(link->down_reason);
    link->down_reason = memory_copy_text(error.text);
    wire_abandon(link);
    for (size_t i = 0; i < link->display_count; i++) {
        struct display *display = link->displays[i];
        writer_abandon(display);
        if (!power_is_waking(display))
            display_fail_requests(display, STATUS_OFFLINE, error.text);
    }
}

void link_failed(struct link *link, const char *reason, millis now)
{
    link->now = now;
    link->state = LINK_DOWN;
    drop(link, reason);
    for (size_t i = 0; i < link->display_count; i++)
        contact_link_lost(link->displays[i]);
}

bool link_closed(struct link *link, const char *reason, millis now)
{
    if (link->pace.replies == 0) {
        link_failed(link, reason, now);
        return false;
    }
    link->now = now;
    link->state = LINK_OPENING;
    if (pace_closed(&link->pace, now))
        wire_cut_off(link);
    else
        drop(link, reason);
    return true;
}

void link_reopening(struct link *link)
{
    link->state = LINK_OPENING;
    wire_cut_off(link);
}

/* Offers the line to each display in turn, so that one with much to do starves no other. */
static struct display *take_turns(struct link *link, struct ask *ask,
                                  bool (*next)(struct display *display, struct ask *ask))
{
    for (size_t i = 0; i < link->display_count; i++) {
        const size_t at = (link->turn + i) % link->display_count;
        if (next(link->displays[at], ask)) {
            link->turn = at + 1;
            return link->displays[at];
        }
    }
    return NULL;
}

static bool is_ready(struct link *link)
{
    bool only_chance = false;

    for (size_t i = 0; link->pace.gap_ms > 0 && i < link->display_count; i++)
        only_chance = only_chance || queue_starts_with_unrepeatable(&link->displays[i]->queue);
    return link->state == LINK_OPEN && !link->awaiting &&
           link_reached(link, pace_ready_at(&link->pace, only_chance));
}

/* Returns whether it did anything. */
static bool send_next(struct link *link)
{
    struct ask ask;
    struct display *display = take_turns(link, &ask, display_next_command);

    if (!display && rally_decide(link))
        return true;
    if (!display)
        display = take_turns(link, &ask, reader_next);
    if (!display)
        display = poll_choose(link, &ask);
    if (display)
        wire_send(link, display, &ask);
    return display != NULL;
}

millis link_run(struct link *link, millis now)
{
    link->now = now;
    link->wake_at = NEVER;
    if (link->awaiting && now >= link->deadline)
        wire_time_out(link);

    do {
        for (size_t i = 0; i < link->display_count; i++)
            display_tick(link->displays[i]);
    } while (is_ready(link) && send_next(link) && !link->awaiting);

    return link->awaiting ? MIN(link->wake_at, link->deadline) : link->wake_at;
}

bool link_has_requests(const struct link *link)
{
    for (size_t i = 0; i < link->display_count; i++)
        if (display_has_requests(link->displays[i]))
            return true;
    return false;
}
