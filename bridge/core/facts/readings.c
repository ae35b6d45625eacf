#include "bridge/core/facts/readings.h"

static struct command_reading *item_of(struct readings *readings, const struct command *command)
{
    return sparse_write(&readings->items, command->index,
                        &(struct command_reading){.reread_at = NEVER});
}

void readings_reset(struct readings *readings, size_t command_count)
{
    readings_free(readings);
    sparse_init(&readings->items, (uint16_t)command_count, sizeof(struct command_reading));
}

void readings_free(struct readings *readings)
{
    sparse_free(&readings->items);
}

void readings_record(struct readings *readings, const struct command *command, enum reading reading,
                     uint64_t request, millis now)
{
    struct command_reading *item = item_of(readings, command);

    item->last = request << 8 | reading;
    if (item->reread_at <= now)
        item->reread_at = NEVER;
}

enum reading readings_since(const struct readings *readings, const struct command *command,
                            uint64_t request)
{
    const struct command_reading *item = sparse_find(&readings->items, command->index);
    const uint64_t last = item ? item->last : 0;

    return last >> 8 > request ? (enum reading)(last & UINT8_MAX) : READING_NONE;
}

void readings_set_reread(struct readings *readings, const struct command *command, millis at)
{
    item_of(readings, command)->reread_at = at;
}

void readings_drop_rereads(struct readings *readings)
{
    struct command_reading *items = readings->items.items;

    for (size_t i = 0; i < readings->items.count; i++)
        items[i].reread_at = NEVER;
}
