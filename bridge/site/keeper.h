/*
 * Keeps one display as its profile says. in_force.h says which profile that is, and wish.h what is
 * owed. The keeper reads and sends accordingly, one request at a time, as any user of the core.
 */
#ifndef BRIDGE_SITE_KEEPER_H
#define BRIDGE_SITE_KEEPER_H

#include "bridge/core/group.h"
#include "bridge/core/snapshot.h"
#include "bridge/core/timer.h"
#include "bridge/site/plan.h"

struct keeper;

/* All that it points to must outlive the keeper. */
struct keeper_setup {
    struct display *display;
    struct snapshot *snapshot;
    const struct profiles *profiles;
    const struct plan *plan;
    /* A request of its own has ended: call keeper_review() soon, but not from within this. */
    void (*schedule)(void *context);
    void *context;
};

struct keeper *keeper_new(struct keeper_setup setup);

/* The display's link must have no requests, and keeper_end_request() have been called. */
void keeper_free(struct keeper *keeper);

/*
 * The display is this member of the group. It is switched on by the longest `stagger_ms` of its
 * groups, and `video_wall` in a profile means its place in the first that has a layout.
 */
void keeper_join(struct keeper *keeper, struct group *group, size_t member);

/* For a reload, before the first review. A display that `has_moved` counts as having been away. */
void keeper_inherit(struct keeper *keeper, const struct keeper *old, bool has_moved, millis now);

void keeper_note_event(struct keeper *keeper, enum display_event event);

/* Somebody else's set goes to the display, and has ended. Both may be called from any hook. */
void keeper_note_set(struct keeper *keeper, struct assignments assignments);
void keeper_note_outcome(struct keeper *keeper, const struct outcome *outcome);

/*
 * Does what is due. Call it after each of the calls above and below, after the snapshot has been
 * recalled, and at `timer->wake_at`. It calls into the core, so no hook may call it.
 */
void keeper_review(struct keeper *keeper, struct host_time time, struct timer *timer);

/*
 * A set of `profile`. Its result is added to `results` once all that differs has been tried, or has
 * to wait for the display. The caller delivers it.
 */
void keeper_choose(struct keeper *keeper, struct value value, struct callback callback,
                   struct list *results);
bool keeper_has_request(const struct keeper *keeper);
void keeper_end_request(struct keeper *keeper, enum status status, const char *error);

/* The value of `profile`. It is unknown until the snapshot has been recalled, or given up. */
struct value keeper_value(const struct keeper *keeper);

/* Whether there is a value that it could not put right. */
bool keeper_is_stuck(const struct keeper *keeper);

#endif
