/*
 * Which poll gets a free line: read-backs first, then power, then what has never been read, then
 * whatever is latest in proportion to its interval. So a chain that is too long for its intervals
 * stretches them all alike, while power keeps up to half of the line.
 */
#include "base/log.h"
#include "bridge/core/poll/poll_entry.h"

/* Less lateness than this is not worth a line in the log. */
#define OVERLOAD_MS 1000

struct candidate {
    struct display *display;
    const struct command *command;
    uint64_t rank;
};

/* Urgency, then whether it can go without a barrier, then lateness in parts of its interval. */
static uint64_t rank_of(const struct display *display, const struct command *command)
{
    const struct poll_entry *entry = entry_of(display, command);
    const millis late = MIN(display->link->now - entry->due, UINT32_MAX);
    /* The texts that describe a display come early, since discovery waits for them. */
    const millis interval = command->poll == POLL_ONCE ? display->options->poll_ms[POLL_FAST]
                                                       : interval_of(display, command);
    uint64_t urgency = entry->urgency;

    if (is_power(display, command) && urgency < URGENCY_POWER)
        urgency = display->link->poll_share.power_went_last ? URGENCY_POWER_AGAIN : URGENCY_POWER;
    const uint64_t is_clear = !trust_get_needs_barrier(display, &command->get);
    return (urgency + 1) << 60 | is_clear << 59 | ((late + 1) << 24) / interval;
}

/* A set that was taken in standby is read back there too. */
static bool may_poll(const struct display *display, const struct command *command)
{
    if (entry_of(display, command)->urgency == URGENCY_READBACK && !power_in_transition(display))
        return standing_allows(display, command, NULL);
    return display->options->on_demand ? is_power(display, command)
                                       : poll_may_read(display, command);
}

static void consider(struct display *display, struct candidate *best)
{
    struct poller *poller = &display->poller;
    const bool unrestricted = display_is_in_full_use(display) && !power_is_off(display) &&
                              !power_in_transition(display) && !display->options->on_demand;

    if (!link_reached(display->link, poller->due))
        return;

    poller->due = NEVER;
    for (size_t i = 0; i < display->model->command_count; i++) {
        const struct poll_entry *entry = &poller->entries[i];
        const struct command *command = &display->model->commands[i];
        if (!entry->wanted || !(unrestricted || may_poll(display, command)))
            continue;

        poller->due = MIN(poller->due, entry->due);
        if (entry->due > display->link->now ||
            !link_reached(display->link, trust_get_at(display, &command->get)))
            continue;
        const uint64_t rank = rank_of(display, command);
        if (rank > best->rank)
            *best = (struct candidate){display, command, rank};
    }
    link_reached(display->link, poller->due);
}

static void note_choice(struct link *link, const struct candidate *chosen)
{
    struct poll_share *share = &link->poll_share;
    const struct poll_entry *entry = entry_of(chosen->display, chosen->command);
    const millis late = link->now - MAX(entry->due, share->backlog_at);

    share->power_went_last = is_power(chosen->display, chosen->command);
    if (entry->urgency == URGENCY_FIRST) {
        share->backlog_at = link->now;
    } else if (entry->urgency == URGENCY_REGULAR && !share->overload_logged &&
               late > MAX(interval_of(chosen->display, chosen->command), OVERLOAD_MS)) {
        share->overload_logged = true;
        log_warning("%s: the line is too slow for these poll intervals, so they are stretched, "
                    "power the least; lengthen them or split the chain",
                    link->name);
    }
}

struct display *poll_choose(struct link *link, struct ask *ask)
{
    struct candidate best = {0};

    for (size_t i = 0; i < link->display_count; i++) {
        struct display *display = link->displays[i];
        if (display_is_dormant(display))
            continue;
        if (contact_is_live(display) ? identify_next_probe(display, ask)
                                     : contact_next_search(display, false, ask))
            return display;
        if (contact_is_live(display) &&
            standing_allows(display, display->model->power->command, NULL))
            consider(display, &best);
    }
    if (!best.display || !poll_make_ask(best.display, best.command, ask))
        return NULL;
    note_choice(link, &best);
    return best.display;
}
