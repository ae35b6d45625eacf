#include "bridge/core/poll/poller.h"

#include <stdlib.h>

#include "bridge/core/facts/gate.h"
#include "bridge/core/facts/learn.h"
#include "bridge/core/facts/offers.h"

enum {
    TRANSITION_POLL_MS = 1000,
    START_RETRY_MS = 1000,
    TICK_MS = 10, /* polls fall on a grid, so that a fleet shares its wake-ups */
    TICK_FROM_MS = 1000,
    BACKOFF_STEPS = 24,
    BACKOFF_MAX_MS = 6 * 3600 * 1000,
    EVERYDAY_LEAST_MS = 1000,  /* a shorter interval gives no greater claim on the line, */
    BACKGROUND_LEAST_MS = 200, /* or one eager display would crowd out its neighbours */
    BARRIER_PENALTY = 4, /* a get that needs a barrier now may well need none a little later */
};

/* Why an entry is due. */
enum reason {
    REASON_REGULAR,
    REASON_FIRST,   /* its value is unknown, or in doubt */
    REASON_DROPPED, /* the line can learn a gap only if the same frame comes next */
};

/* Packed, since each display has one for every command of its table. */
struct poll_entry {
    millis due;
    uint8_t refusals;      /* in a row */
    unsigned silences : 2; /* in a row */
    unsigned reason : 2;
    bool wanted : 1;
} __attribute__((packed));

static void plan(struct poller *poller, const struct command *command, enum reason reason,
                 millis at)
{
    struct poll_entry *entry = &poller->entries[command->index];

    entry->reason = reason & 3U;
    entry->due = at;
    poller->due = MIN(poller->due, at);
}

static uint32_t interval_of(const struct facts *facts, const struct command *command)
{
    return facts->options->poll_ms[MIN(command->poll, POLL_SLOW)];
}

void poller_reset(struct poller *poller, const struct facts *facts)
{
    poller_free(poller);
    poller->entries = memory_new(facts->model->command_count, sizeof *poller->entries);
    poller_read_everything(poller, facts);
}

void poller_free(struct poller *poller)
{
    free(poller->entries);
}

static void want(struct poller *poller, const struct setting *setting)
{
    if (setting && setting->readable && !setting->command->withheld)
        poller->entries[setting->command->index].wanted = true;
}

void poller_review_wanted(struct poller *poller, const struct facts *facts)
{
    static const char *const clock[] = {SETTING_CLOCK_TIME, SETTING_CLOCK_DATE, SETTING_CLOCK_SYNC};
    const struct model *model = facts->model;

    for (size_t i = 0; i < model->command_count; i++)
        poller->entries[i].wanted = false;
    want(poller, model->power);
    for (size_t i = 0; facts->options->sync_clock && i < COUNT_OF(clock); i++)
        want(poller, model_find_setting(model, clock[i]));
    for (size_t i = 0; i < model->setting_count; i++) {
        const struct setting *setting = &model->settings[i];
        if (offers_get(facts, setting) == OFFER_YES) {
            want(poller, setting);
            want(poller, setting->when.setting);
        }
        if (facts->match.chosen)
            want(poller, setting->command->requirement.setting);
    }
    poller->due = 0;
}

bool poller_wants(const struct poller *poller, const struct command *command)
{
    return poller->entries[command->index].wanted;
}

void poller_read_everything(struct poller *poller, const struct facts *facts)
{
    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        if (readings_since(&facts->readings, command, facts->requests - 1) != READING_REPORTED)
            plan(poller, command, REASON_FIRST, facts_now(facts));
        poller->entries[i].refusals = 0;
    }
}

void poller_follow_reset(struct poller *poller, const struct facts *facts)
{
    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        if (command->poll != POLL_FAST || poller->entries[i].due > facts->everything_at)
            plan(poller, command, REASON_FIRST, facts->everything_at);
        poller->entries[i].refusals = 0;
    }
}

void poller_retry_refused(struct poller *poller, const struct facts *facts)
{
    for (size_t i = 0; i < facts->model->command_count; i++) {
        struct poll_entry *entry = &poller->entries[i];
        if (entry->refusals > 0 && entry->reason == REASON_REGULAR)
            plan(poller, &facts->model->commands[i], REASON_FIRST, facts_now(facts));
        entry->refusals = 0;
    }
}

void poller_follow_input(struct poller *poller, struct facts *facts, bool from_known)
{
    const struct command *input = facts->model->input->command;
    const bool settles = readings_is_settling(&facts->readings, input, facts_now(facts));
    const millis at = settles ? readings_reread_at(&facts->readings, input) : facts_now(facts);

    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        struct poll_entry *entry = &poller->entries[i];
        bool depends = from_known && (command->poll == POLL_NORMAL || entry->refusals > 0);

        if (command == input)
            continue;
        if (depends)
            values_stop_expecting(&facts->values, command);
        for (size_t j = 0; j < command->setting_count; j++)
            depends = depends || command->settings[j].when.setting;
        if (depends && entry->reason == REASON_REGULAR) {
            entry->refusals = 0;
            plan(poller, command, REASON_FIRST, at);
        }
    }
}

/* A set that was taken in standby is read back there too. */
static bool may_poll(const struct facts *facts, const struct command *command, bool reads_back)
{
    if (reads_back && !facts->power.in_transition)
        return match_allows(&facts->match, command, NULL);
    return facts->options->on_demand ? facts_is_power(facts, command)
                                     : gate_lets_poll(facts, command);
}

static void describe_turn(const struct poll_entry *entry, const struct facts *facts,
                          const struct command *command, bool reads_back, struct turn *turn)
{
    const bool is_power = facts_is_power(facts, command);
    const bool is_everyday = is_power || (reads_back && values_expect(&facts->values, command)) ||
                             command->poll == POLL_FAST || entry->reason == REASON_DROPPED;

    turn->traffic = is_everyday ? TRAFFIC_EVERYDAY : TRAFFIC_BACKGROUND;
    if (!presence_answers(&facts->presence))
        turn->traffic = TRAFFIC_SEARCH;
    turn->urgent = reads_back || entry->reason != REASON_REGULAR;
    turn->goes_next = entry->reason == REASON_DROPPED && turn->traffic == TRAFFIC_EVERYDAY;
    turn->item = command->index;

    /* The texts that describe a display come early, since discovery waits for them. */
    turn->interval = is_everyday || command->poll == POLL_ONCE ? facts->options->poll_ms[POLL_FAST]
                                                               : interval_of(facts, command);
    turn->interval = MAX(turn->interval, is_everyday ? EVERYDAY_LEAST_MS : BACKGROUND_LEAST_MS);
    if (is_power)
        turn->interval /= 2;
    else if (doubt_get_needs_barrier(&facts->doubt, &command->get))
        turn->interval = (uint32_t)MIN((millis)turn->interval * BARRIER_PENALTY, UINT32_MAX);

    /* A display that has just cost a time-out lets its neighbours go first. */
    if (facts->presence.silences > 0)
        turn->due = MAX(turn->due, facts->presence.silent_at);
    turn->due = MAX(turn->due, doubt_get_at(&facts->doubt, &command->get));
}

void poller_offer(struct poller *poller, const struct facts *facts, struct turn turn,
                  struct turns *turns)
{
    if (!facts_due_or_wake(facts, poller->due))
        return;

    poller->due = NEVER;
    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct poll_entry *entry = &poller->entries[i];
        const struct command *command = &facts->model->commands[i];
        const millis reread_at = readings_reread_at(&facts->readings, command);

        /* A value that is settling waits. Otherwise each set of a flood would put its poll off. */
        turn.due = reread_at != NEVER && reread_at > facts_now(facts) ? reread_at
                                                                      : MIN(entry->due, reread_at);
        if (!entry->wanted || (turn.due >= poller->due && turn.due > facts_now(facts)) ||
            !may_poll(facts, command, reread_at != NEVER))
            continue;
        poller->due = MIN(poller->due, turn.due);
        if (turn.due <= facts_now(facts)) {
            describe_turn(entry, facts, command, reread_at != NEVER, &turn);
            turns_offer(turns, turn);
        }
    }
    facts_due_or_wake(facts, poller->due);
}

/* A part of the interval that differs by display and command, so that polls do not bunch up. */
static millis spread(const struct facts *facts, const struct command *command, millis interval)
{
    uint32_t hash = command->index;

    for (const char *c = facts->options->name; *c; c++)
        hash = (hash ^ (uint8_t)*c) * 0x9E3779B1U;
    return interval - interval * (hash >> 22) / 1280;
}

static void plan_regular(struct poller *poller, const struct facts *facts,
                         const struct command *command)
{
    const millis now = facts_now(facts);
    millis interval = interval_of(facts, command);

    if (facts_is_power(facts, command) && facts->power.in_transition)
        interval = MIN(interval, TRANSITION_POLL_MS);
    else if (command->poll == POLL_ONCE &&
             !(command->get.length > 0 && doubt_of_selector(&facts->doubt, now)))
        interval = NEVER;
    else if (poller->entries[command->index].reason == REASON_FIRST)
        interval = spread(facts, command, interval);
    if (interval != NEVER && interval >= TICK_FROM_MS)
        interval -= (now + interval) % TICK_MS;
    plan(poller, command, REASON_REGULAR, interval == NEVER ? NEVER : now + interval);
}

void poller_take_report(struct poller *poller, const struct facts *facts,
                        const struct command *command)
{
    struct poll_entry *entry = &poller->entries[command->index];

    if (entry->refusals > 0 && facts_may_be_starting(facts))
        poller_retry_refused(poller, facts);
    entry->refusals = 0;
    entry->silences = 0;
    plan_regular(poller, facts, command);
}

static void back_off(struct poller *poller, struct facts *facts, const struct command *command)
{
    struct poll_entry *entry = &poller->entries[command->index];
    const millis interval = interval_of(facts, command);
    const bool starting = facts_may_be_starting(facts);

    /* Only a wait that was served doubles: not a read for a set, nor the haste of a start. */
    if (entry->refusals == 0)
        entry->refusals = 1;
    else if (entry->reason == REASON_REGULAR && entry->due <= facts_now(facts))
        entry->refusals = (uint8_t)MIN(entry->refusals + 1, BACKOFF_STEPS);

    millis wait = (starting ? MIN(START_RETRY_MS, interval) : interval) << entry->refusals;
    wait = MIN(wait,
               starting && command->poll == POLL_FAST ? interval : MAX(interval, BACKOFF_MAX_MS));
    plan(poller, command, REASON_REGULAR, facts_now(facts) + wait);
}

/* The display answers, but not this get. */
static void take_failure(struct poller *poller, struct facts *facts, const struct command *command,
                         enum reading reading)
{
    struct poll_entry *entry = &poller->entries[command->index];
    const bool awaits_power = learn_from_failed_read(facts, command, reading);
    const millis now = facts_now(facts);

    entry->silences = 0;
    if (facts_is_power(facts, command)) {
        if (reading == READING_REFUSED)
            learn_unreported(facts, command);
        plan_regular(poller, facts, command);
    } else if (facts->power.in_transition ||
               (power_is_off(&facts->power) && !command->in_standby)) {
        plan(poller, command, REASON_FIRST, now);
    } else if (power_is_off(&facts->power)) {
        back_off(poller, facts, command);
    } else if (awaits_power) {
        plan(poller, command, entry->reason, now); /* or its lateness would outrank fast polls */
        learn_to_reread(facts, command, now);
    } else {
        learn_unreported(facts, command);
        back_off(poller, facts, command);
    }
}

void poller_take_refusal(struct poller *poller, struct facts *facts, const struct command *command)
{
    take_failure(poller, facts, command, READING_REFUSED);
}

void poller_take_silence(struct poller *poller, struct facts *facts, const struct command *command,
                         bool maybe_too_soon)
{
    struct poll_entry *entry = &poller->entries[command->index];
    const uint8_t tries = entry->refusals > 0 && !maybe_too_soon ? 1 : TRIES;

    if (!facts_is_power(facts, command))
        entry->silences++;
    if (facts_is_power(facts, command) ? power_is_starting(&facts->power)
                                       : entry->silences >= tries)
        take_failure(poller, facts, command, READING_SILENT);
    else
        plan(poller, command, maybe_too_soon ? REASON_DROPPED : REASON_FIRST, facts_now(facts));
}

void poller_take_stray(struct poller *poller, const struct facts *facts,
                       const struct payload *report)
{
    for (size_t i = 0; i < facts->model->command_count; i++) {
        const struct command *command = &facts->model->commands[i];
        const struct poll_entry *entry = &poller->entries[i];
        if (entry->refusals > 0 && entry->refusals < TRIES && stencil_fits(command->report, report))
            plan(poller, command, REASON_FIRST, facts_now(facts) + START_RETRY_MS);
    }
}
