#include "bridge/site/keeper.h"

#include <stdlib.h>
#include <strings.h>

#include "base/log.h"
#include "bridge/site/keeper_answer.h"

enum {
    BROKER_DOWN_WAIT_MS = 15000, /* for the snapshot; then it is a first start */
    BROKER_SLOW_WAIT_MS = 60000,
    CLOCK_LOOK_S = 10,
    ASK_AGAIN_MS = 10000,
    STANDBY_PROOF_MS = 30000, /* a display that answers for so long when off does so in standby */
};

/* Why values are owed, for the log. */
#define BY_START "it is in force at the start"
#define BY_FILE "the file has changed"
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
    bool is_silent;
    bool is_busy; /* with a request */
    bool has_ended;
    bool is_reading;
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
    keeper_answer_begin(&keeper->answer, &profiles->setting, value, callback, results);
}

bool keeper_has_request(const struct keeper *keeper)
{
    return keeper->answer.result != NULL;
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

static void note_change(struct keeper *keeper)
{
    keeper->state.has_change = true;
    keeper->state.changed_at = 0;
    keeper->is_dated = false;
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
            wish_yield(wish);
            note_change(keeper);
        }
        wish->is_claimed = wish->is_claimed && keeper->others_sets > 0;
    }
}

/* What the display shows */

static bool is_off(const struct display *display)
{
    return value_equal(display_value(display, display_model(display)->power),
                       value_of_switch(false));
}

static bool is_reachable(const struct keeper *keeper)
{
    return display_availability(keeper->setup.display) == AVAILABILITY_ONLINE;
}

/* Whether the display can be asked for it, or given it, as it is. */
static bool is_at_hand(const struct keeper *keeper, const struct wish *wish)
{
    return is_reachable(keeper) && wish->setting &&
           (wish_is_power(wish) || !is_off(keeper->setup.display));
}

/*
 * A silence that counts as off may be a power cut too. Only power is then in doubt: a display that
 * comes on was switched on by somebody, unless it is known to answer in standby.
 */
static void follow_presence(struct keeper *keeper, millis now)
{
    const struct display *display = keeper->setup.display;
    const bool is_silent = display_diagnostics(display)->silent_since != NEVER;
    const bool answered_in_standby = keeper->off_since != NEVER &&
                                     now >= keeper->off_since + STANDBY_PROOF_MS &&
                                     !display_options(display)->silent_in_standby;

    EACH_WISH (wish, &keeper->state) {
        if (is_silent && (!wish_is_power(wish) || !is_reachable(keeper) || answered_in_standby))
            wish->was_away = true;
        if (!is_at_hand(keeper, wish) || (is_silent && wish->was_away))
            wish->is_fresh = false;
        if (keeper->is_silent && !is_silent) {
            wish->was_sent = wish->was_sent && wish_is_power(wish) && wish->was_taken;
            wish->due_at = 0;
        }
    }
    keeper->is_silent = is_silent;
    if (display_availability(display) != AVAILABILITY_UNKNOWN)
        keeper->off_since = !is_silent && is_off(display) ? MIN(keeper->off_since, now) : NEVER;
}

/* A silent display cannot be asked, so that it counts as off is all there is to know. */
static bool needs_reading(const struct keeper *keeper, const struct wish *wish)
{
    return is_at_hand(keeper, wish) && wish_needs_reading(wish) && !keeper->is_silent;
}

static void look(struct keeper *keeper, struct timer *timer)
{
    EACH_WISH (wish, &keeper->state) {
        if (!is_at_hand(keeper, wish) || needs_reading(keeper, wish) ||
            (keeper->is_silent && wish->was_away && !wish->is_owed))
            continue;

        const enum wish_news news = wish_look(wish, keeper->setup.display, timer->now);
        if (news == WISH_CHANGED_BY_SOMEBODY)
            note_change(keeper);
        else if (news == WISH_CHANGED_WHILE_AWAY)
            keeper->reason = BY_RETURN;
        if (wish->misses > 0 && wish->hold_until)
            timer_due_or_wake(timer, wish->hold_until);
    }
}

/* After a restart, only the host's clock can tell how long ago the change was. */
static void date_change(struct keeper *keeper, struct host_time time, millis now)
{
    struct keeper_state *state = &keeper->state;
    const int64_t unix_now = host_time_is_set(time) ? host_time_to_unix(time) : 0;
    const int64_t age_s = state->changed_at ? MAX(unix_now - state->changed_at, 0) : 0;

    keeper->changed_at = (int64_t)now - age_s * 1000;
    keeper->is_dated = true;
    state->changed_at = state->changed_at ? state->changed_at : unix_now;
}

static void restore(struct keeper *keeper, struct host_time time, struct timer *timer)
{
    const millis after_ms = (millis)keeper->setup.plan->restore_after_s * 1000;
    millis patience = after_ms;

    if (!keeper->state.has_change)
        return;
    if (!keeper->is_dated)
        date_change(keeper, time, timer->now);
    EACH_WISH (wish, &keeper->state)
        patience = MAX(patience, wish->is_owed ? 0 : wish_patience(wish, after_ms));
    if (after_ms == 0 ||
        !timer_due_or_wake(timer, (millis)MAX(keeper->changed_at + (int64_t)patience, 0)))
        return;

    keeper->state.has_change = false;
    keeper->reason = BY_RESTORE;
    EACH_WISH (wish, &keeper->state) {
        if (!wish->is_owed && !wish_is_met(wish, keeper->setup.display)) {
            wish->is_owed = true;
            wish->is_fresh = false;
        }
    }
}

/* Its own requests */

static void on_ended(void *context, const struct outcome *outcome)
{
    struct keeper *keeper = context;
    bool is_of_this_profile = false;

    EACH_WISH (wish, &keeper->state) {
        is_of_this_profile = is_of_this_profile || wish->is_asked;
        if (wish->is_asked && !keeper->is_reading)
            wish->was_taken = !assignments_find(outcome->skipped, wish->given.name) &&
                              (status_is_success(outcome->status) || outcome->skipped.count > 0);
    }
    if (is_of_this_profile && !keeper->is_reading)
        keeper_answer_take(&keeper->answer, outcome);
    keeper->status = outcome->status;
    keeper->has_ended = true;
    keeper->setup.schedule(keeper->setup.context);
}

static void end_reading(const struct keeper *keeper, struct wish *wish, millis now)
{
    const bool was_answered = keeper->status == STATUS_OK || keeper->status == STATUS_REJECTED;

    /* What the core still has from before the display went away would hide a change. */
    wish->is_fresh = was_answered || !wish->was_away || wish->is_owed || !wish->setting ||
                     display_value(keeper->setup.display, wish->setting).kind == VALUE_UNKNOWN;
    if (!wish->is_fresh)
        wish->due_at = now + ASK_AGAIN_MS;
}

/* All that is owed is read once the set has settled, since it may have changed along with it. */
static void end_request(struct keeper *keeper, millis now)
{
    EACH_WISH (wish, &keeper->state) {
        if (wish->is_asked && keeper->is_reading) {
            end_reading(keeper, wish, now);
        } else if (wish->is_asked && wish->was_taken && !is_at_hand(keeper, wish) &&
                   is_off(keeper->setup.display)) {
            wish->is_owed = wish->was_sent = false; /* it went with an OFF, and cannot be read */
            wish->seen = 0;
        } else if (!keeper->is_reading && wish->is_owed && !wish->is_fresh) {
            wish->due_at = MAX(wish->due_at, now + keeper->settle_ms);
        }
        wish->is_asked = false;
    }
    keeper->is_busy = keeper->has_ended = false;
}

/* Reads one value. Those that seem right can wait until the others have been sent. */
static bool read_one(struct keeper *keeper, bool even_if_it_seems_right, struct timer *timer)
{
    struct display *display = keeper->setup.display;

    EACH_WISH (wish, &keeper->state) {
        if (needs_reading(keeper, wish) &&
            (even_if_it_seems_right || wish->was_away || !wish_is_met(wish, display)) &&
            timer_due_or_wake(timer, wish->due_at)) {
            wish->is_asked = keeper->is_busy = keeper->is_reading = true;
            display_get(display, wish->setting->name, (struct callback){on_ended, keeper});
            return true;
        }
    }
    return false;
}

static bool is_due(const struct keeper *keeper, const struct wish *wish, struct timer *timer)
{
    return wish->is_owed && !wish->is_claimed && !wish->was_sent &&
           !wish_is_met(wish, keeper->setup.display) && timer_due_or_wake(timer, wish->due_at);
}

static bool switches_on(const struct keeper *keeper, struct timer *timer)
{
    EACH_WISH (wish, &keeper->state)
        if (wish_is_power(wish) && is_at_hand(keeper, wish) && !needs_reading(keeper, wish) &&
            wish->value.number == SWITCH_ON && is_due(keeper, wish, timer))
            return true;
    return false;
}

/* A display that is off cannot be asked, nor always say what it is. So ON takes the rest along. */
static bool goes_now(const struct keeper *keeper, const struct wish *wish, bool with_on,
                     struct timer *timer)
{
    const struct display *display = keeper->setup.display;

    if (with_on && is_off(display))
        return (wish->setting || wish->is_undecided) && is_due(keeper, wish, timer);
    return is_at_hand(keeper, wish) && !needs_reading(keeper, wish) && is_due(keeper, wish, timer);
}

/* A display has other picture and sound on each input, and may choose an input as it starts. */
static void doubt_the_rest(struct keeper *keeper)
{
    EACH_WISH (wish, &keeper->state)
        if (!wish->is_asked && wish_is_met(wish, keeper->setup.display) && !wish_is_power(wish))
            wish_owe(wish);
}

static bool send_what_differs(struct keeper *keeper, struct timer *timer)
{
    struct display *display = keeper->setup.display;
    const bool with_on = switches_on(keeper, timer);
    struct assignment *items = memory_new(keeper->state.wishes.count, sizeof *items);
    struct message list = {0};
    size_t count = 0;
    bool is_repeat = true;
    bool changes_input = false;

    keeper->settle_ms = 0;
    EACH_WISH (wish, &keeper->state) {
        if (!goes_now(keeper, wish, with_on, timer))
            continue;
        is_repeat = is_repeat && wish->was_tried && wish->due_at > 0 && wish->misses > 0;
        changes_input = changes_input || strcasecmp(wish->given.name, SETTING_INPUT) == 0;
        if (wish->setting)
            keeper->settle_ms = MAX(keeper->settle_ms, wish->setting->command->settle_ms);
        message_add(&list, "%s%s=%s", count ? ", " : "", wish->given.name, wish->given.text);
        wish_note_sending(wish, display, timer->now);
        items[count++] = wish->given;
    }
    if (count > 0) {
        if (with_on || changes_input)
            doubt_the_rest(keeper);
        log_info("%s: profile %s: setting %s, since %s", display_options(display)->name,
                 profile_name(keeper->state.profile), list.text,
                 is_repeat ? BY_MISS : keeper->reason);
        keeper->is_busy = true;
        keeper->is_reading = false;
        display_set_as_member(display, (struct assignments){items, count},
                              (struct group_terms){.stagger = keeper->stagger, .is_lenient = true},
                              (struct callback){on_ended, keeper});
    }
    free(items);
    return count > 0;
}

/* A value that has just become owed, and plainly differs, goes out with no reading before it. */
static void resolve(struct keeper *keeper)
{
    const struct display *display = keeper->setup.display;
    struct message why;

    EACH_WISH (wish, &keeper->state)
        if ((!keeper->is_resolved || wish->is_undecided) && wish_resolve(wish, display, &why) &&
            wish->is_owed && !wish->was_tried && !wish->was_away &&
            display_value(display, wish->setting).kind != VALUE_UNKNOWN)
            wish->is_fresh = !wish_is_met(wish, display);
    keeper->is_resolved = true;
}

/* While somebody else's set is under way, the display's values say nothing of what will stay. */
static void act(struct keeper *keeper, struct host_time time, struct timer *timer)
{
    const bool is_quiet = keeper->others_sets == 0;

    if (is_quiet) {
        look(keeper, timer);
        restore(keeper, time, timer);
    }
    if (!(is_quiet && read_one(keeper, false, timer)) && !send_what_differs(keeper, timer) &&
        is_quiet)
        read_one(keeper, true, timer);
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
        if (display_availability(display) == AVAILABILITY_UNKNOWN ||
            (is_at_hand(keeper, wish) &&
             (!wish->was_tried || (wish->was_sent && !wish->was_taken))))
            must_wait = true;
        else if (!is_reachable(keeper) || (keeper->is_silent && wish->was_tried))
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
    resolve(keeper);
    if (keeper->has_ended)
        end_request(keeper, timer->now);
    follow_presence(keeper, timer->now);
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
        if (wish->is_stuck && is_at_hand(keeper, wish) &&
            (wish->is_owed || !wish_is_met(wish, keeper->setup.display)))
            return true;
    return false;
}
