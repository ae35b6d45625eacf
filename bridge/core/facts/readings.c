#include "bridge/core/facts/readings.h"

#include <stdlib.h>

void readings_reset(struct readings *readings, size_t command_count)
{
    readings_free(readings);
    readings->items = memory_new(command_count, sizeof *readings->items);
    readings->count = command_count;
    readings_drop_rereads(readings);
}

void readings_free(struct readings *readings)
{
    free(readings->items);
}

void readings_record(struct readings *readings, const struct command *command, enum reading reading,
                     uint64_t request, millis now)
{
    struct command_reading *item = &readings->items[command->index];

    item->last = request << 8 | reading;
    if (item->reread_at <= now)
        item->reread_at = NEVER;
}

enum reading readings_since(const struct readings *readings, const struct command *command,
                            uint64_t request)
{
    const uint64_t last = readings->items[command->index].last;
    return last >> 8 > request ? (enum reading)(last & UINT8_MAX) : READING_NONE;
}

void readings_drop_rereads(struct readings *readings)
{
    for (size_t i = 0; i < readings->count; i++)
        readings->items[i].reread_at = NEVER;
}
