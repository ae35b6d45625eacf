/* What came of the last read of each command, and which must be read again because of a set. */
#ifndef BRIDGE_CORE_FACTS_READINGS_H
#define BRIDGE_CORE_FACTS_READINGS_H

#include "base/clock.h"
#include "bridge/core/facts/sparse.h"
#include "codec/model.h"

enum reading {
    READING_NONE,
    READING_REPORTED,
    READING_REFUSED,
    READING_SILENT,
};

struct command_reading {
    uint64_t last;    /* the number of the request, and an enum reading in the lowest byte */
    millis reread_at; /* NEVER unless it must be; until then it may not show what was set */
};

struct readings {
    struct sparse items; /* a struct command_reading by command */
};

/* Starts again with nothing read. A zeroed structure is empty. */
void readings_reset(struct readings *readings, size_t command_count);
void readings_free(struct readings *readings);

void readings_record(struct readings *readings, const struct command *command, enum reading reading,
                     uint64_t request, millis now);

/* READING_NONE unless the command has been read after the request of that number. */
enum reading readings_since(const struct readings *readings, const struct command *command,
                            uint64_t request);

void readings_set_reread(struct readings *readings, const struct command *command, millis at);
void readings_drop_rereads(struct readings *readings);

static inline millis readings_reread_at(const struct readings *readings,
                                        const struct command *command)
{
    const struct command_reading *item = sparse_find(&readings->items, command->index);
    return item ? item->reread_at : NEVER;
}

/* Whether its last read got a reply of any kind. */
static inline bool readings_was_answered(const struct readings *readings,
                                         const struct command *command)
{
    const enum reading last = readings_since(readings, command, 0);
    return last == READING_REPORTED || last == READING_REFUSED;
}

static inline bool readings_is_settling(const struct readings *readings,
                                        const struct command *command, millis now)
{
    const millis at = readings_reread_at(readings, command);
    return at != NEVER && now < at;
}

#endif
