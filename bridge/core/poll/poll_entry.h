/* One command's place in the polling plan. For poll.c, which plans, and poll_choose.c. */
#ifndef BRIDGE_CORE_POLL_POLL_ENTRY_H
#define BRIDGE_CORE_POLL_POLL_ENTRY_H

#include "bridge/core/internal.h"

/* Why an entry is due, in rising order of priority. */
enum urgency {
    URGENCY_POWER_AGAIN, /* power has just had the line */
    URGENCY_REGULAR,
    URGENCY_FIRST,
    URGENCY_POWER,
    URGENCY_READBACK,
    URGENCY_CHECK, /* a retry, or a power get to explain a silence or a refusal */
};

struct poll_entry {
    millis due;
    uint64_t read_as_of; /* display->asks at its last reading */
    uint8_t urgency;
    uint8_t reading;
    uint8_t refusals; /* in a row */
    uint8_t silences; /* in a row */
    bool wanted;
    bool refused_warm; /* the refusals came while the display was starting */
};

static inline struct poll_entry *entry_of(const struct display *display,
                                          const struct command *command)
{
    return &display->poller.entries[command->index];
}

static inline bool is_power(const struct display *display, const struct command *command)
{
    return command == display->model->power->command;
}

static inline millis interval_of(const struct display *display, const struct command *command)
{
    return display->options->poll_ms[MIN(command->poll, POLL_SLOW)];
}

#endif
