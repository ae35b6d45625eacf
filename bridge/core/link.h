/*
 * A link is one serial line or TCP connection, with the displays on it. This is the way into the
 * core: bytes and the time go in, frames and events come out, and nothing here does I/O.
 *
 * The owner calls link_run() after each other call in this header, after the `schedule` hook, and
 * when the time that it last returned has come. No hook or callback may call back into the core,
 * except for the functions that only read.
 */
#ifndef BRIDGE_CORE_LINK_H
#define BRIDGE_CORE_LINK_H

#include "base/clock.h"
#include "bridge/core/display.h"
#include "bridge/core/host_time.h"

struct link;

struct link_hooks {
    /* Writes one frame. A failure is reported later, through link_closed(). */
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    /* A request has arrived: call link_run() soon. */
    void (*schedule)(void *context);
    /* Nothing answers, so the connection may be half open. Worth replacing, if it is TCP. */
    void (*suspect)(void *context);
    void *context;
};

/*
 * `baud` is 0 on TCP. The name and the catalog must outlive the link. Requests wait until the
 * owner has said link_opened() or link_failed().
 */
struct link *link_new(const char *name, uint32_t baud, const struct catalog *catalog,
                      struct link_hooks hooks);

/* Ends every request as `offline`. After that, the link may only be read, and freed. */
void link_end_requests(struct link *link, const char *reason);

/* Frees a link that has no requests, with its displays. */
void link_free(struct link *link);

/* The display belongs to the link. The options must outlive it. */
struct display *link_add_display(struct link *link, const struct display_options *options,
                                 struct display_hooks hooks);

/* Frees a display that has no requests. What the link has learned of the line stays. */
void link_remove_display(struct link *link, struct display *display);

/* Without a clock, `now` is refused and `sync_clock` does nothing. */
void link_use_clock(struct link *link, host_clock *read);

void link_opened(struct link *link, millis now);

/* The port cannot be opened: its displays are offline until link_opened(). */
void link_failed(struct link *link, const char *reason, millis now);

/*
 * An open port has closed. Returns true if it was working, and is worth opening again at once;
 * otherwise this counts as link_failed().
 */
bool link_closed(struct link *link, const char *reason, millis now);

/* The port has failed, and will open at another address: a wrong model is there no more. */
void link_moved(struct link *link);

/* The owner has closed a suspect connection, and is making another. */
void link_reopening(struct link *link);

void link_receive(struct link *link, const uint8_t *bytes, size_t length, millis now);

/* Does what is due, which may send a frame. Returns when to call again, or NEVER. */
millis link_run(struct link *link, millis now);

/* Whether any set or get is still to be answered. */
bool link_has_requests(const struct link *link);

#endif
