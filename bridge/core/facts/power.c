#include "bridge/core/facts/power.h"

enum {
    START_MS = 60000,
    STOP_MS = 20000,
    READY_GRACE_MS = 5000,
};

static void believe(struct power *power, enum power_state state)
{
    power->state = state;
    power->is_known = true;
}

static void warm_up(struct power *power, millis until)
{
    power->warm_until = until;
    power->ready_at = NEVER;
}

static bool end_transition(struct power *power)
{
    power->in_transition = false;
    if (power->target == POWER_ON)
        power->was_sent_off = false;
    else if (power->changes_state)
        power->warm_until = 0;
    return power->changes_state;
}

/* The old reading, or none, while the display is on its way. */
static bool take_lagging_reading(struct power *power)
{
    if (power->target == POWER_ON && !power->changes_state)
        warm_up(power, power->transition_until);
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
        warm_up(power, reading == POWER_ON ? now + START_MS : 0);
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
        warm_up(power, power->transition_until);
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
        warm_up(power, power->waking_until);
    power->confirmed_off = false;
}

void power_take_sign_of_start(struct power *power, millis now)
{
    power->ready_at = MIN(power->ready_at, now + READY_GRACE_MS);
}
