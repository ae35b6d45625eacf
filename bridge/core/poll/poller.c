#include "bridge/core/poll/poller.h"

#include <stdlib.h>

#include "bridge/core/poll/poll_entry.h"

enum {
    TRANSITION_POLL_MS = 1000,
    WARM_RETRY_MS = 1000,
    TICK_MS = 10, /* polls fall on a grid, so that a fleet shares its wake-ups */
    TICK_FROM_MS = 1000,
    BACKOFF_STEPS = 24,
    BACKOFF_MAX_MS = 6 * 3600 * 1000,
};

static void plan(struct display *display, const struct command *command, enum urgency urgency,
                 millis delay)
{
    struct poll_entry *entry = entry_of(display, command);

    entry->urgency = (uint8_t)urgency;
    entry->due = delay == NEVER ? NEVER : display->link->now + delay;
    display->poller.due = MIN(display->poller.due, entry->due);
}

void poll_reset(struct display *display)
{
    free(display->poller.entries);
    display->poller.entries = memory_new(display->model->command_count, sizeof(struct poll_entry));
    poll_read_everything(display, 0);
}

static void want(struct display *display, const struct setting *setting)
{
    if (setting && setting->readable)
        entry_of(display, setting->command)->wanted = true;
}

void poll_review_wanted(struct display *display)
{
    const struct model *model = display->model;

    for (size_t i = 0; i < model->command_count; i++)
        display->poller.entries[i].wanted = false;
    want(display, model->power);
    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        if (display_offers(display, setting) == OFFER_YES) {
            want(display, setting);
            want(display, setting->when.setting);
        }
        if (!display_is_provisional(display))
            want(display, setting->command->requirement.setting);
    }
    display->poller.due = 0;
}

void poll_read_everything(struct display *display, millis delay)
{
    for (size_t i = 0; i < display->model->command_count; i++) {
        const struct command *command = &display->model->commands[i];
        plan(display, command, URGENCY_FIRST, delay);
        entry_of(display, command)->refusals = 0;
    }
}

void poll_read_soon(struct display *display, const struct command *command, millis delay)
{
    plan(display, command, URGENCY_READBACK, delay);
}

void poll_retry_refused(struct display *display)
{
    for (size_t i = 0; i < display->model->command_count; i++) {
        struct poll_entry *entry = &display->poller.entries[i];
        if (entry->refusals > 0 && entry->urgency == URGENCY_REGULAR)
            plan(display, &display->model->commands[i], URGENCY_FIRST, 0);
        entry->refusals = 0;
    }
}

/* Something else has changed the command's settings, so what was acknowledged no longer holds. */
static void stop_expecting(struct display *display, const struct command *command)
{
    for (size_t i = 0; i < command->setting_count; i++)
        state_stop_expecting(display, &command->settings[i]);
}

static void refresh(struct display *display, const struct command *command, millis delay)
{
    stop_expecting(display, command);
    poll_read_soon(display, command, delay);
}

void poll_after_set(struct display *display, const struct command *command)
{
    if (command->refreshes_all) {
        for (size_t i = 0; i < display->model->command_count; i++)
            stop_expecting(display, &display->model->commands[i]);
        poll_read_everything(display, command->settle_ms);
    }
    for (size_t i = 0; i < command->refresh_count; i++)
        refresh(display, command->refreshes[i]->command, command->settle_ms);
    if (command->adjusts)
        refresh(display, command->adjusts->command, command->settle_ms);
    poll_read_soon(display, command, command->settle_ms);
}

/* Picture and sound are kept by input, and what one input refuses, another may answer. */
void poll_after_input_change(struct display *display, bool from_known)
{
    const struct command *input = display->model->input->command;

    for (size_t i = 0; i < display->model->command_count; i++) {
        const struct command *command = &display->model->commands[i];
        struct poll_entry *entry = entry_of(display, command);
        bool depends = from_known && (command->poll == POLL_NORMAL || entry->refusals > 0);

        if (depends && command != input)
            stop_expecting(display, command);
        for (size_t j = 0; j < command->setting_count; j++)
            depends = depends || command->settings[j].when.setting;
        if (depends && command != input && entry->urgency == URGENCY_REGULAR) {
            entry->refusals = 0;
            plan(display, command, URGENCY_FIRST,
                 poll_is_settling(display, input) ? input->settle_ms : 0);
        }
    }
}

bool poll_may_read(const struct display *display, const struct command *command)
{
    if (is_power(display, command))
        return true;
    if (power_is_off(display) || power_in_transition(display))
        return false;
    return display_is_in_full_use(display) ||
           (power_reads(display, SWITCH_ON) && !identify_holds_requests(display) &&
            standing_allows(display, command, NULL));
}

bool poll_is_settling(const struct display *display, const struct command *command)
{
    const struct poll_entry *entry = entry_of(display, command);
    return entry->urgency == URGENCY_READBACK && display->link->now < entry->due;
}

bool poll_is_wanted(const struct display *display, const struct command *command)
{
    return entry_of(display, command)->wanted;
}

enum reading poll_reading_since(const struct display *display, const struct command *command,
                                uint64_t asks)
{
    const struct poll_entry *entry = entry_of(display, command);
    return entry->read_as_of > asks ? (enum reading)entry->reading : READING_NONE;
}

bool display_is_described(const struct display *display)
{
    if (display->contact.presence == PRESENCE_UNTRIED || identify_holds_requests(display))
        return false;
    if (!contact_is_live(display) || !display_is_in_full_use(display) || power_is_off(display))
        return true;
    for (size_t i = 0; i < display->model->command_count; i++) {
        const struct poll_entry *entry = &display->poller.entries[i];
        if (display->model->commands[i].poll == POLL_ONCE && entry->wanted &&
            entry->reading == READING_NONE)
            return false;
    }
    return true;
}

static void record(struct display *display, const struct command *command, enum reading reading)
{
    struct poll_entry *entry = entry_of(display, command);

    entry->reading = (uint8_t)reading;
    entry->read_as_of = display->asks;
    entry->silences = 0;
}

/* A part of the interval that differs by display and command, so that polls do not bunch up. */
static millis spread(const struct display *display, const struct command *command, millis interval)
{
    uint32_t hash = command->index;

    for (const char *c = display->options->name; *c; c++)
        hash = (hash ^ (uint8_t)*c) * 0x9E3779B1U;
    return interval - interval * (hash >> 22) / 1280;
}

static void plan_regular(struct display *display, const struct command *command)
{
    millis interval = interval_of(display, command);

    if (is_power(display, command) && power_in_transition(display))
        interval = MIN(interval, TRANSITION_POLL_MS);
    else if (command->poll == POLL_ONCE)
        interval = NEVER;
    else if (entry_of(display, command)->urgency == URGENCY_FIRST)
        interval = spread(display, command, interval);
    if (interval != NEVER && interval >= TICK_FROM_MS)
        interval -= (display->link->now + interval) % TICK_MS;
    plan(display, command, URGENCY_REGULAR, interval);
}

void poll_take_report(struct display *display, const struct command *command,
                      const struct payload *report)
{
    record(display, command, READING_REPORTED);
    if (entry_of(display, command)->refusals > 0 && power_is_starting_or_warm(display))
        poll_retry_refused(display);
    entry_of(display, command)->refusals = 0;
    if (is_power(display, command))
        power_take_report(display, report);
    else
        state_take_report(display, command, report);
    if (!poll_is_settling(display, command))
        plan_regular(display, command);
}

/* The display answers, but not this get. */
static void back_off(struct display *display, const struct command *command, enum reading reading)
{
    struct poll_entry *entry = entry_of(display, command);
    const bool first_sign = entry->reading == READING_REPORTED && reading == READING_REFUSED;

    record(display, command, reading);
    if (is_power(display, command)) {
        if (reading == READING_REFUSED && !power_in_transition(display))
            state_take_refusal(display, command);
        plan_regular(display, command);
    } else if (power_is_off(display) || power_in_transition(display)) {
        plan(display, command, URGENCY_FIRST, 0);
    } else if (first_sign) { /* it may have been switched off since the last power poll */
        plan(display, display->model->power->command, URGENCY_CHECK, 0);
        plan(display, command, URGENCY_READBACK, 0);
    } else {
        const millis interval = interval_of(display, command);
        const bool warm = power_is_starting_or_warm(display);
        const millis base = warm ? MIN(WARM_RETRY_MS, interval) : interval;
        /* Only a wait that was served doubles: not a read for a set, nor the haste of a start. */
        if (entry->refusals == 0 || warm != entry->refused_warm)
            entry->refusals = 1;
        else if (entry->urgency == URGENCY_REGULAR && entry->due <= display->link->now)
            entry->refusals = (uint8_t)MIN(entry->refusals + 1, BACKOFF_STEPS);
        entry->refused_warm = warm;
        state_take_refusal(display, command);
        plan(display, command, URGENCY_REGULAR,
             MIN(base << entry->refusals, MAX(interval, BACKOFF_MAX_MS)));
    }
}

static void take_silence(struct display *display, const struct command *command)
{
    struct poll_entry *entry = entry_of(display, command);

    if (!contact_is_live(display))
        return;
    if (is_power(display, command) ? power_is_starting(display)
                                   : ++entry->silences >= (entry->refusals > 0 ? 1 : TRIES))
        back_off(display, command, READING_SILENT);
    else if (!poll_is_settling(display, command))
        plan(display, command, URGENCY_CHECK, 0);
}

void poll_take_answer(struct display *display, const struct ask *ask, const struct answer *answer)
{
    if (answer->kind == ANSWER_REPORT)
        poll_take_report(display, ask->command, answer->payload);
    else if (answer->kind == ANSWER_REFUSAL)
        back_off(display, ask->command, READING_REFUSED);
    else if (answer->kind == ANSWER_SILENCE)
        take_silence(display, ask->command);
}

void poll_take_stray(struct display *display, const struct payload *report)
{
    for (size_t i = 0; i < display->model->command_count; i++) {
        const struct command *command = &display->model->commands[i];
        const struct poll_entry *entry = entry_of(display, command);
        if (entry->refusals > 0 && entry->refusals < TRIES &&
            stencil_fits(&command->report, report))
            plan(display, command, URGENCY_FIRST, WARM_RETRY_MS);
    }
}

bool poll_make_ask(struct display *display, const struct command *command, struct ask *ask)
{
    if (!link_reached(display->link, trust_get_at(display, &command->get)))
        return false;

    const bool barrier = trust_get_needs_barrier(display, &command->get);
    *ask = (struct ask){.model = display->model,
                        .command = barrier ? display->model->power->command : command,
                        .framing = display->contact.framing,
                        .is_barrier = barrier,
                        .on_answer = poll_take_answer};
    return true;
}
