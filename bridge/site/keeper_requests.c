/* The keeper's own gets and sets. */
#include <stdlib.h>
#include <strings.h>

#include "base/log.h"
#include "bridge/site/keeper_parts.h"

enum { ASK_AGAIN_MS = 10000 };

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
    wish->is_fresh = was_answered || !wish->was_away || wish->is_owed ||
                     !wish_is_known(wish, keeper->setup.display);
    if (!wish->is_fresh)
        wish->due_at = now + ASK_AGAIN_MS;
}

/* All that is owed is read once the set has settled, since it may have changed along with it. */
void keeper_take_end(struct keeper *keeper, millis now)
{
    EACH_WISH (wish, &keeper->state) {
        if (wish->is_asked && keeper->is_reading) {
            end_reading(keeper, wish, now);
        } else if (wish->is_asked && wish->was_taken && !keeper_has_at_hand(keeper, wish) &&
                   keeper_finds_off(keeper)) {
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
bool keeper_read_one(struct keeper *keeper, bool even_if_it_seems_right, struct timer *timer)
{
    struct display *display = keeper->setup.display;

    EACH_WISH (wish, &keeper->state) {
        if (keeper_must_read(keeper, wish) &&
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
        if (wish_is_power(wish) && keeper_has_at_hand(keeper, wish) &&
            !keeper_must_read(keeper, wish) && wish->value.number == SWITCH_ON &&
            is_due(keeper, wish, timer))
            return true;
    return false;
}

/*
 * A display that is off cannot be asked, so ON takes along what is known to differ. The rest is
 * read afterwards, unless somebody has chosen the profile, whose next set must not overtake it.
 */
static bool goes_now(const struct keeper *keeper, const struct wish *wish, bool with_on,
                     struct timer *timer)
{
    const struct display *display = keeper->setup.display;

    if (with_on && keeper_finds_off(keeper))
        return (wish_is_known(wish, display) ||
                (keeper->answer.results && (wish->setting || wish->is_undecided))) &&
               is_due(keeper, wish, timer);
    return keeper_has_at_hand(keeper, wish) && !keeper_must_read(keeper, wish) &&
           is_due(keeper, wish, timer);
}

/* A display has other picture and sound on each input, and may choose an input as it starts. */
static void doubt_the_rest(struct keeper *keeper)
{
    EACH_WISH (wish, &keeper->state)
        if (!wish->is_asked && wish_is_met(wish, keeper->setup.display) && !wish_is_power(wish))
            wish_owe(wish);
}

bool keeper_send(struct keeper *keeper, struct timer *timer)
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
