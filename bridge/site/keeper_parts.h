/* The inside of a keeper, and the steps of its review. For the files behind keeper.h. */
#ifndef BRIDGE_SITE_KEEPER_PARTS_H
#define BRIDGE_SITE_KEEPER_PARTS_H

#include "bridge/site/keeper_answer.h"

/* Why values are owed, for the log. */
#define BY_START "it is in force at the start"
#define BY_FILE "the file was reloaded"
#define BY_TIMETABLE "the timetable says so"
#define BY_CHOICE "it was chosen"
#define BY_RETURN "the display came back with other values"
#define BY_RESTORE "restore_after has passed"
#define BY_MISS "the last try did not hold"

struct keeper {
    struct keeper_setup setup;
    struct keeper_state state;
    struct keeper_answer answer;
    struct stagger *stagger; /* or NULL */
    const char *reason;
    size_t others_sets; /* under way */

    millis started_at;  /* its first review, or NEVER */
    int64_t changed_at; /* the state's, on this clock, on which it may lie before zero */
    millis off_since;   /* while it answers that it is off; otherwise NEVER */
    millis settle_ms;   /* the longest of the set that is under way */
    enum status status; /* of the request that has ended */

    bool is_running;   /* it no longer waits for the snapshot */
    bool has_recalled; /* it has had the snapshot, so it may replace it */
    bool is_overruled; /* somebody has chosen a profile since the start */
    bool is_resolved;  /* the wishes fit the display's present table */
    bool is_dated;     /* `changed_at` has been worked out */
    bool is_silent;    /* or another display answers in its place */
    bool was_on;       /* when it last answered, and nobody has set its power since */
    bool was_seen_on;  /* since the start or the last reload */
    bool is_busy;      /* with a request */
    bool has_ended;
    bool is_reading;
};

/* keeper_watch.c, which only reads from the core */

bool keeper_reaches(const struct keeper *keeper);
bool keeper_finds_off(const struct keeper *keeper);
bool keeper_has_at_hand(const struct keeper *keeper, const struct wish *wish);
bool keeper_awaits_return(const struct keeper *keeper, const struct wish *wish);
bool keeper_must_read(const struct keeper *keeper, const struct wish *wish);

/* Somebody has changed a value of the profile, so `restore_after` begins anew. */
void keeper_note_change(struct keeper *keeper);

void keeper_resolve(struct keeper *keeper);
void keeper_follow_presence(struct keeper *keeper, struct timer *timer);
void keeper_look(struct keeper *keeper, struct timer *timer);
void keeper_restore(struct keeper *keeper, struct host_time time, struct timer *timer);

/* keeper_requests.c. The first two return whether they have begun a request. */

bool keeper_read_one(struct keeper *keeper, bool even_if_it_seems_right, struct timer *timer);
bool keeper_send(struct keeper *keeper, struct timer *timer);
void keeper_take_end(struct keeper *keeper, millis now);

#endif
