/* What the display shows, and what is therefore owed. */
#include "bridge/site/keeper_parts.h"

/* A display that answers for so long after it has gone off is one that answers in standby. */
enum { STANDBY_PROOF_MS = 30000 };

void keeper_note_change(struct keeper *keeper)
{
    keeper->state.has_change = true;
    keeper->state.changed_at = 0;
    keeper->is_dated = false;
}

/* A value that has just become owed, and plainly differs, goes out with no reading before it. */
void keeper_resolve(struct keeper *keeper)
{
    const struct display *display = keeper->setup.display;
    struct message why;

    EACH_WISH (wish, &keeper->state)
        if ((!keeper->is_resolved || wish->is_undecided) && wish_resolve(wish, display, &why) &&
            wish->is_owed && !wish->was_tried && !wish->was_away && wish_is_known(wish, display))
            wish->is_fresh =
                !wish_is_met(wish, display) && display_has_reported(display, wish->setting);
    keeper->is_resolved = true;
}

bool keeper_finds_off(const struct keeper *keeper)
{
    const struct display *display = keeper->setup.display;

    return value_equal(display_value(display, display_model(display)->power),
                       value_of_switch(false));
}

bool keeper_reaches(const struct keeper *keeper)
{
    return display_availability(keeper->setup.display) == AVAILABILITY_ONLINE;
}

/* Whether the display can be asked for it, or given it, as it is. */
bool keeper_has_at_hand(const struct keeper *keeper, const struct wish *wish)
{
    return keeper_reaches(keeper) && wish->setting &&
           (wish_is_power(wish) || !keeper_finds_off(keeper));
}

/* One that is seen to fall silent as it goes off has to show it anew. */
static void learn_standby(struct keeper *keeper, bool is_silent, struct timer *timer)
{
    if (!is_silent && keeper_finds_off(keeper))
        keeper->off_since = MIN(keeper->off_since, timer->now);
    if (keeper->off_since != NEVER &&
        timer_due_or_wake(timer, keeper->off_since + STANDBY_PROOF_MS))
        keeper->state.answers_in_standby = true;
    else if (is_silent && keeper->off_since != NEVER && keeper->was_seen_on)
        keeper->state.answers_in_standby = false;
    if (is_silent || !keeper_finds_off(keeper))
        keeper->off_since = NEVER;
    if (!is_silent && !keeper_finds_off(keeper) &&
        display_has_reported(keeper->setup.display, display_model(keeper->setup.display)->power))
        keeper->was_seen_on = true;
}

/*
 * A silence that counts as off may be standby or a power cut. For power, that decides whether a
 * change was somebody's. It was a cut if the display answers in standby, before or after.
 */
void keeper_follow_presence(struct keeper *keeper, struct timer *timer)
{
    const struct display *display = keeper->setup.display;
    const bool is_silent =
        display_diagnostics(display)->silent_since != NEVER || !keeper_reaches(keeper);
    const bool is_back = keeper->is_silent && !is_silent;
    const bool may_answer_in_standby = !display_options(display)->silent_in_standby;

    if (display_availability(display) == AVAILABILITY_UNKNOWN) {
        EACH_WISH (wish, &keeper->state)
            wish->is_fresh = false;
        return;
    }
    learn_standby(keeper, is_silent, timer);

    const bool answered_in_standby = may_answer_in_standby && keeper->state.answers_in_standby;
    EACH_WISH (wish, &keeper->state) {
        if (is_silent && (!wish_is_power(wish) || !keeper_reaches(keeper) || answered_in_standby))
            wish->was_away = true;
        if (!keeper_has_at_hand(keeper, wish) || (is_silent && wish->was_away))
            wish->is_fresh = false;
        if (is_back) {
            wish->was_sent = wish->was_sent && wish_is_power(wish) && wish->was_taken;
            wish->due_at = 0;
        }
        if (is_back && wish_is_power(wish) && keeper->was_on && may_answer_in_standby)
            wish_note_cut_while_on(wish);
    }
    keeper->is_silent = is_silent;
    keeper->was_on = is_silent ? keeper->was_on : !keeper_finds_off(keeper);
}

/* A silent display cannot be asked, so that it counts as off is all there is to know. */
bool keeper_must_read(const struct keeper *keeper, const struct wish *wish)
{
    return keeper_has_at_hand(keeper, wish) && wish_needs_reading(wish) && !keeper->is_silent;
}

/* The display counts as off, but is known to be away. Only an ON that is owed is worth a try. */
bool keeper_awaits_return(const struct keeper *keeper, const struct wish *wish)
{
    return keeper->is_silent && wish->was_away &&
           (!wish->is_owed || wish_is_met(wish, keeper->setup.display));
}

void keeper_look(struct keeper *keeper, struct timer *timer)
{
    EACH_WISH (wish, &keeper->state) {
        if (!keeper_has_at_hand(keeper, wish) || keeper_must_read(keeper, wish) ||
            keeper_awaits_return(keeper, wish))
            continue;

        const enum wish_news news = wish_look(wish, keeper->setup.display, timer->now);
        if (news == WISH_CHANGED_BY_SOMEBODY)
            keeper_note_change(keeper);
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

void keeper_restore(struct keeper *keeper, struct host_time time, struct timer *timer)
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
