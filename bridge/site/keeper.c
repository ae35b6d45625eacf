#include "bridge/site/keeper.h"

#include <stdlib.h>

#include "bridge/site/keeper_parts.h"

enum {
    BROKER_DOWN_WAIT_MS = 15000, /* for the snapshot; then it is a first start */
    BROKER_SLOW_WAIT_MS = 60000,
    CLOCK_LOOK_S = 10,
};

struct keeper *keeper_new(struct keeper_setup setup)
{
    struct keeper *keeper = memory_new(1, sizeof *keeper);

    *keeper = (struct keeper){.setup = setup,
                              .state.profiles = setup.profiles,
                              .reason = BY_START,
                              .started_at = NEVER,
                              .off_since = NEVER};
    return keeper;
}

void keeper_free(struct keeper *keeper)
{
    if (keeper)
        keeper_state_free(&keeper->state);
    free(keeper);
}

void keeper_join(struct keeper *keeper, struct group *group, size_t member)
{
    struct stagger *stagger = group_stagger(group);

    if (stagger->spacing_ms > (keeper->stagger ? keeper->stagger->spacing_ms : 0))
        keeper->stagger = stagger;
    if (group_options(group)->columns > 0 && !keeper->state.wall) {
        keeper->state.wall = group;
        keeper->state.tile = member;
    }
}

/* Which profile */

void keeper_inherit(struct keeper *keeper, const struct keeper *old, bool has_moved, millis now)
{
    struct arena arena = {0};
    const struct assignments stored = keeper_state_store(&old->state, &arena);

    keeper_state_load_in_force(&keeper->state, stored);
    keeper_state_load_wishes(&keeper->state, stored, now);
    EACH_WISH (wish, &keeper->state)
        wish->was_away = wish->was_away || has_moved;
    keeper->reason = old->is_running ? BY_FILE : BY_START;
    keeper->changed_at = old->changed_at;
    keeper->is_dated = old->is_dated;
    keeper->off_since = old->off_since;
    keeper->was_on = old->was_on;
    keeper->is_silent = old->is_silent;
    keeper->is_running = old->is_running;
    keeper->has_recalled = old->has_recalled;
    keeper->is_overruled = old->is_overruled;
    arena_free(&arena);
}

/* A snapshot that comes after the keeper has had to begin gives back only what was chosen. */
static void recall(struct keeper *keeper, struct timer *timer)
{
    const struct snapshot *snapshot = keeper->setup.snapshot;
    const millis wait = snapshot->is_cut_off ? BROKER_DOWN_WAIT_MS : BROKER_SLOW_WAIT_MS;
    struct arena arena = {0};

    keeper->started_at = MIN(keeper->started_at, timer->now);
    if (!snapshot_knows(snapshot, SNAPSHOT_PROFILE)) {
        keeper->is_running =
            keeper->is_running || timer_due_or_wake(timer, keeper->started_at + wait);
        return;
    }

    const struct assignments stored = snapshot_list(snapshot, SNAPSHOT_PROFILE, &arena);
    struct in_force *in_force = &keeper->state.in_force;
    const struct in_force present = *in_force;
    if (!keeper->is_running) {
        keeper_state_load_in_force(&keeper->state, stored);
        keeper_state_load_wishes(&keeper->state, stored, timer->now);
    } else if (!keeper->is_overruled) {
        keeper_state_load_in_force(&keeper->state, stored);
        *in_force = in_force->has_choice ? *in_force : present;
    }
    keeper->is_running = keeper->has_recalled = true;
    arena_free(&arena);
}

static void enter(struct keeper *keeper, const char *reason)
{
    keeper_state_enter(&keeper->state, in_force_profile(&keeper->state.in_force));
    keeper->reason = reason;
    keeper->is_resolved = false;
}

static void follow_file(struct keeper *keeper, struct host_time time, struct timer *timer)
{
    struct in_force *in_force = &keeper->state.in_force;
    const bool is_timed = keeper->setup.plan->timetable.count > 0;
    const bool had_period = in_force->has_period;
    const bool begins =
        in_force_follow(in_force, keeper->setup.plan, time) && !in_force->has_choice;

    if (begins || in_force_profile(in_force) != keeper->state.profile) {
        if (had_period)
            keeper_end_request(keeper, STATUS_SUPERSEDED, "the timetable has changed the profile");
        enter(keeper, in_force->has_choice    ? BY_CHOICE
                      : begins && is_timed    ? BY_TIMETABLE
                      : begins && !had_period ? keeper->reason
                                              : BY_FILE);
    }
    /* Often enough to notice a clock that jumps, and at the turn of each minute. */
    if (is_timed)
        timer_due_or_wake(timer,
                          timer->now + (millis)(CLOCK_LOOK_S - time.seconds % CLOCK_LOOK_S) * 1000);
}

void keeper_choose(struct keeper *keeper, struct value value, struct callback callback,
                   struct list *results)
{
    const struct profiles *profiles = keeper->setup.profiles;
    struct in_force *in_force = &keeper->state.in_force;
    const size_t option = (size_t)value.number;

    keeper_end_request(keeper, STATUS_SUPERSEDED, "another profile was chosen meanwhile");
    in_force->has_choice = option <= profiles->count;
    in_force->choice = option < profiles->count ? &profiles->items[option] : NULL;
    keeper->is_running = keeper->is_overruled = true;
    enter(keeper, BY_CHOICE);
    keeper_answer_begin(&keeper->answer, profiles->setting.options[option].label, callback,
                        results);
}

bool keeper_has_request(const struct keeper *keeper)
{
    return keeper->answer.results != NULL;
}

void keeper_end_request(struct keeper *keeper, enum status status, const char *error)
{
    keeper_answer_abandon(&keeper->answer, status, error);
}

struct value keeper_value(const struct keeper *keeper)
{
    const struct profiles *profiles = keeper->setup.profiles;
    const struct profile *profile = keeper->state.profile;
    const size_t option = profile ? (size_t)(profile - profiles->items) : profiles->count;

    return keeper->is_running ? (struct value){.kind = VALUE_OPTION, .number = (int32_t)option}
                              : (struct value){0};
}

/* What others do */

void keeper_note_event(struct keeper *keeper, enum display_event event)
{
    keeper->is_resolved = keeper->is_resolved && event != EVENT_SETTINGS;
}

void keeper_note_set(struct keeper *keeper, struct assignments assignments)
{
    keeper->others_sets++;
    EACH_WISH (wish, &keeper->state)
        wish->is_claimed = wish->is_claimed || assignments_find(assignments, wish->given.name);
}

/* What a failed set has changed on the way is noticed like a change with the remote. */
void keeper_note_outcome(struct keeper *keeper, const struct outcome *outcome)
{
    const bool was_done =
        status_is_success(outcome->status) || outcome->status == STATUS_SUPERSEDED;

    keeper->others_sets--;
    EACH_WISH (wish, &keeper->state) {
        if (was_done && wish->is_claimed && assignments_find(outcome->values, wish->given.name) &&
            !assignments_find(outcome->skipped, wish->given.name)) {
            keeper->was_on = keeper->was_on && !wish_is_power(wish);
            wish_yield(wish);
            keeper_note_change(keeper);
        }
        wish->is_claimed = wish->is_claimed && keeper->others_sets > 0;
    }
}

/* A review */

/* While somebody else's set is under way, the display's values say nothing of what will stay. */
static void act(struct keeper *keeper, struct host_time time, struct timer *timer)
{
    const bool is_quiet = keeper->others_sets == 0;

    if (is_quiet) {
        keeper_look(keeper, timer);
        keeper_restore(keeper, time, timer);
    }
    if (!(is_quiet && keeper_read_one(keeper, false, timer)) && !keeper_send(keeper, timer) &&
        is_quiet)
        keeper_read_one(keeper, true, timer);
}

/* It waits for the first try of each value. After one that failed, the display may prove gone. */
static void answer(struct keeper *keeper)
{
    const struct display *display = keeper->setup.display;
    bool must_wait = keeper->is_busy && !keeper->is_reading;
    bool is_deferred = false;

    EACH_WISH (wish, &keeper->state) {
        if (!wish->is_owed || (!wish->setting && !wish->is_undecided))
            continue;
        if (wish_is_power(wish) && keeper_awaits_return(keeper, wish))
            is_deferred = true;
        else if (display_availability(display) == AVAILABILITY_UNKNOWN ||
                 (keeper_has_at_hand(keeper, wish) &&
                  (!wish->was_tried || (wish->was_sent && !wish->was_taken))))
            must_wait = true;
        else if (!keeper_reaches(keeper) || (keeper->is_silent && wish->was_tried))
            is_deferred = is_deferred || !wish->was_taken;
        else if (!wish->was_tried)
            is_deferred = is_deferred || !wish_is_met(wish, display);
    }
    if (!must_wait)
        keeper_answer_end(&keeper->answer, &keeper->state, display, is_deferred);
}

static void remember(struct keeper *keeper)
{
    struct arena arena = {0};

    snapshot_put(keeper->setup.snapshot, SNAPSHOT_PROFILE,
                 keeper_state_store(&keeper->state, &arena));
    arena_free(&arena);
}

void keeper_review(struct keeper *keeper, struct host_time time, struct timer *timer)
{
    if (!keeper->has_recalled)
        recall(keeper, timer);
    if (!keeper->is_running)
        return;
    follow_file(keeper, time, timer);
    keeper_resolve(keeper);
    if (keeper->has_ended)
        keeper_take_end(keeper, timer->now);
    keeper_follow_presence(keeper, timer);
    if (!keeper->is_busy)
        act(keeper, time, timer);
    if (keeper_has_request(keeper))
        answer(keeper);
    if (keeper->has_recalled || keeper->is_overruled)
        remember(keeper);
}

bool keeper_is_stuck(const struct keeper *keeper)
{
    EACH_WISH (wish, &keeper->state)
        if (wish->is_stuck && keeper_has_at_hand(keeper, wish) &&
            (wish->is_owed || !wish_is_met(wish, keeper->setup.display)))
            return true;
    return false;
}
