#include "bridge/core/facts/power.h"

#include "bridge/core/internal.h"

enum {
    STOP_MS = 20000,
    WAKE_EVERY_MS = 2000,
};

static struct value position_value(int32_t position)
{
    return (struct value){.kind = VALUE_OPTION, .number = position};
}

bool power_reads(const struct display *display, int32_t position)
{
    return value_equal(display_value(display, display->model->power), position_value(position));
}

bool power_is_off(const struct display *display)
{
    return power_reads(display, SWITCH_OFF);
}

bool power_in_transition(const struct display *display)
{
    return display->power.in_transition;
}

bool power_is_starting(const struct display *display)
{
    return display->power.in_transition && display->power.target == SWITCH_ON;
}

bool power_is_starting_or_warm(const struct display *display)
{
    return power_is_starting(display) || display->link->now < display->power.warm_until;
}

bool power_is_waking(const struct display *display)
{
    return display->link->now < display->power.waking_until;
}

static void take_effect(struct display *display, int32_t position)
{
    /* Going off, this drops the read-backs, and leaves everything due for the next start. */
    poll_read_everything(display, 0);
    if (position == SWITCH_ON)
        identify_again(display);
    else
        power_end_warmth(display);
}

static void end_transition(struct display *display)
{
    display->power.in_transition = false;
    poll_review_wanted(display);
    if (display->power.from_other)
        take_effect(display, display->power.target);
}

void power_tick(struct display *display)
{
    struct power *power = &display->power;
    struct link *link = display->link;

    if (power->in_transition && link_reached(link, power->transition_until)) {
        if (power->acknowledged && contact_is_live(display) && display->contact.silences == 0)
            display_count_ignored(display, display->model->power);
        end_transition(display);
        poll_read_soon(display, display->model->power->command, 0);
        if (!contact_is_live(display))
            power_take_silence(display);
    }
    if (power_is_waking(display) && !link_reached(link, power->waking_until) &&
        !contact_is_live(display) && link_reached(link, power->wake_at)) {
        power->wake_at = link->now + WAKE_EVERY_MS;
        link_reached(link, power->wake_at);
        display->hooks.wake(display->hooks.context);
    }
}

void power_take_report(struct display *display, const struct payload *report)
{
    struct power *power = &display->power;
    const struct setting *setting = display->model->power;
    struct value_text room;
    const struct value value = state_decode(display, setting, report, &room);
    const struct value before = display_value(display, setting);
    const bool is_first = !display_has_said(display, setting);

    if (power->in_transition && !value_equal(value, position_value(power->target))) {
        if (power->target == SWITCH_ON && !power->from_other)
            power->warm_until = power->transition_until;
        power->from_other = true;
        return;
    }

    state_store(display, setting, value);
    power->said_off = power_is_off(display);
    if (power_reads(display, SWITCH_ON))
        power->waking_until = 0;
    if (power->in_transition) {
        power->reached = true;
        end_transition(display);
    } else if (!is_first && value.kind != VALUE_UNKNOWN && !value_equal(value, before)) {
        power->warm_until = display->link->now + POWER_START_MS;
        take_effect(display, value.number);
    }
}

void power_take_silence(struct display *display)
{
    if (power_is_starting(display))
        return;
    display->power.in_transition = false;
    if (display->options->wake_on_lan)
        state_store(display, display->model->power, position_value(SWITCH_OFF));
}

void power_begin_transition(struct display *display, int32_t target, bool acknowledged)
{
    struct power *power = &display->power;
    const millis now = display->link->now;

    power->in_transition = true;
    power->target = target;
    power->acknowledged = acknowledged;
    power->reached = false;
    power->from_other = !power_reads(display, target);
    power->transition_until = now + (target == SWITCH_ON ? POWER_START_MS : STOP_MS);
    if (target == SWITCH_ON && power->from_other)
        power->warm_until = power->transition_until;
    if (target == SWITCH_OFF)
        power->waking_until = 0;
    if (acknowledged) {
        power->said_off = target == SWITCH_OFF;
        state_store(display, display->model->power, position_value(target));
    }
    poll_read_soon(display, display->model->power->command, 0);
}

void power_wake(struct display *display)
{
    display->power.waking_until = display->link->now + POWER_START_MS;
    display->power.wake_at = display->link->now + WAKE_EVERY_MS;
    if (!power_reads(display, SWITCH_ON))
        display->power.warm_until = display->power.waking_until;
    display->power.said_off = false;
    link_reached(display->link, display->power.wake_at);
    display->hooks.wake(display->hooks.context);
}

void power_end_warmth(struct display *display)
{
    if (power_is_starting_or_warm(display))
        poll_retry_refused(display);
    display->power.warm_until = 0;
}
