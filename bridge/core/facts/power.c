#include "bridge/core/facts/power.h"

enum {
    START_MS = 60000,
    STOP_MS = 20000,
    READY_GRACE_MS = 5000,
};

static void believe(struct power *power, enum position position)
{
    power->position = position;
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
    if (power->target == POSITION_ON)
        power->told_off = false;
    else if (power->from_other)
        power->warm_until = 0;
    return power->from_other;
}

/* The old reading, or none, while the display is on its way. */
static bool take_lagging_reading(struct power *power)
{
    if (power->target == POSITION_ON && !power->from_other)
        warm_up(power, power->transition_until);
    power->from_other = true;
    /* There is no point in waiting for a reading from a display that never gives one. */
    return power->target == POSITION_ON && power->acknowledged && !power->is_readable &&
           end_transition(power);
}

bool power_take_reading(struct power *power, enum position reading, millis now)
{
    const bool is_change = power->is_known && reading != power->position;

    power->read_at = now;
    power->is_unclear = reading == POSITION_UNKNOWN;
    power->is_readable = power->is_readable || !power->is_unclear;
    if (power->in_transition && reading != power->target)
        return take_lagging_reading(power);
    if (power->is_unclear) {
        believe(power, power->told_off ? POSITION_OFF : POSITION_UNKNOWN);
        power->said_off = false;
        return false;
    }

    believe(power, reading);
    power->said_off = reading == POSITION_OFF;
    if (reading == POSITION_ON) {
        power->waking_until = 0;
        power->told_off = false;
    }
    if (power->in_transition) {
        power->reached = true;
        return end_transition(power);
    }
    if (is_change)
        warm_up(power, reading == POSITION_ON ? now + START_MS : 0);
    return is_change;
}

void power_take_silence(struct power *power, bool means_off)
{
    if (power_is_starting(power))
        return;
    power->in_transition = false;
    if (means_off)
        believe(power, POSITION_OFF);
}

void power_begin_transition(struct power *power, enum position target, bool acknowledged,
                            millis now)
{
    power->in_transition = true;
    power->target = target;
    power->acknowledged = acknowledged;
    power->reached = power->is_unclear = false;
    power->from_other = power->position != target;
    power->transition_until = now + (target == POSITION_ON ? START_MS : STOP_MS);
    if (target == POSITION_ON && power->from_other)
        warm_up(power, power->transition_until);
    if (target == POSITION_OFF) {
        power->waking_until = 0;
        power->told_off = true;
    }
    if (acknowledged) {
        power->said_off = target == POSITION_OFF;
        believe(power, target);
    }
}

bool power_give_up(struct power *power)
{
    power->told_off = power->target == POSITION_OFF && power->is_unclear;
    if (power->told_off)
        believe(power, POSITION_OFF);
    return end_transition(power);
}

void power_wake(struct power *power, millis now)
{
    power->waking_until = now + START_MS;
    if (power->position != POSITION_ON)
        warm_up(power, power->waking_until);
    power->said_off = false;
}

void power_take_sign_of_start(struct power *power, millis now)
{
    power->ready_at = MIN(power->ready_at, now + READY_GRACE_MS);
}
