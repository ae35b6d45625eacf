#include "bridge/core/facts/power.h"

enum {
    START_MS = 60000,
    STOP_MS = 20000,
    SIGNS_OF_A_START = 3,
    SIGNS_GRACE_MS = 5000, /* for what it still refuses after them */
};

static void believe(struct power *power, enum power_state state)
{
    power->state = state;
    power->is_known = true;
}

static void expect_start(struct power *power, millis until)
{
    power->start_until = until;
    power->showed_at = NEVER;
    power->signs = 0;
}

static bool end_transition(struct power *power)
{
    power->in_transition = false;
    if (power->target == POWER_ON)
        power->was_sent_off = false;
    else if (power->changes_state)
        expect_start(power, 0);
    return power->changes_state;
}

/* The old reading, or none, while the display is on its way. */
static bool take_lagging_reading(struct power *power)
{
    if (power->target == POWER_ON && !power->changes_state)
        expect_start(power, power->transition_until);
    power->changes_state = true;
    /* There is no point in waiting for a reading from a display that never gives one. */
    return power->target == POWER_ON && power->acknowledged && !power->is_readable &&
           end_transition(power);
}

bool power_take_reading(struct power *power, enum power_state reading, millis now)
{
    const bool is_change = power->is_known && reading != power->state;

    power->read_at = now;
    power->is_unclear = reading == POWER_UNKNOWN;
    power->is_readable = power->is_readable || !power->is_unclear;
    if (power->in_transition && reading != power->target)
        return take_lagging_reading(power);
    if (power->is_unclear) {
        believe(power, power->was_sent_off ? POWER_OFF : POWER_UNKNOWN);
        power->confirmed_off = false;
        return false;
    }

    believe(power, reading);
    power->confirmed_off = reading == POWER_OFF;
    if (reading == POWER_ON) {
        power->waking_until = 0;
        power->was_sent_off = false;
    }
    if (power->in_transition) {
        power->reached = true;
        return end_transition(power);
    }
    if (is_change)
        expect_start(power, reading == POWER_ON ? now + START_MS : 0);
    return is_change;
}

void power_take_silence(struct power *power, bool means_off)
{
    if (power_is_starting(power))
        return;
    power->in_transition = false;
    if (means_off)
        believe(power, POWER_OFF);
}

void power_begin_transition(struct power *power, enum power_state target, bool acknowledged,
                            millis now)
{
    power->in_transition = true;
    power->target = target;
    power->acknowledged = acknowledged;
    power->reached = power->is_unclear = false;
    power->changes_state = power->state != target;
    power->transition_until = now + (target == POWER_ON ? START_MS : STOP_MS);
    if (target == POWER_ON && power->changes_state)
        expect_start(power, power->transition_until);
    if (target == POWER_OFF) {
        power->waking_until = 0;
        power->was_sent_off = true;
    }
    if (acknowledged) {
        power->confirmed_off = target == POWER_OFF;
        believe(power, target);
    }
}

bool power_give_up(struct power *power)
{
    power->was_sent_off = power->target == POWER_OFF && power->is_unclear;
    if (power->was_sent_off)
        believe(power, POWER_OFF);
    return end_transition(power);
}

void power_wake(struct power *power, millis now)
{
    power->waking_until = now + START_MS;
    if (power->state != POWER_ON)
        expect_start(power, power->waking_until);
    power->confirmed_off = false;
}

void power_stop_waking(struct power *power, bool in_vain)
{
    power->waking_until = 0;
    power->was_sent_off = power->was_sent_off && !in_vain;
    power->missed_on = power->missed_on || in_vain;
}

void power_take_return(struct power *power)
{
    power->confirmed_off = power->missed_on = false;
}

void power_recall_off(struct power *power)
{
    power->was_sent_off = true;
}

void power_forget(struct power *power)
{
    if (power->in_transition)
        return;
    power->is_known = false;
    power->state = POWER_UNKNOWN;
}

void power_take_sign_of_start(struct power *power, bool telling, millis now)
{
    power->signs = telling ? SIGNS_OF_A_START : (uint8_t)MIN(power->signs + 1, SIGNS_OF_A_START);
    if (power->signs == SIGNS_OF_A_START)
        power->showed_at = MIN(power->showed_at, now);
}

void power_end_start(struct power *power)
{
    power->start_until = 0;
}

enum start power_start(const struct power *power, millis now)
{
    if (!power_is_starting(power) && now >= power->start_until)
        return power->signs > 0 ? START_OVER : START_UNSEEN;
    return power->showed_at != NEVER && now >= power->showed_at + SIGNS_GRACE_MS ? START_LIKELY_OVER
                                                                                 : START_UNDER_WAY;
}
