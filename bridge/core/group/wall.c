#include "bridge/core/group/wall.h"

#include <stdio.h>
#include <string.h>

struct setting wall_setting(uint16_t index)
{
    static const struct presentation presentation = {
        .title = "Video wall", .icon = "mdi:view-grid", .show = SHOW_EVERYDAY};
    static const struct command command = {.name = SETTING_WALL,
                                           .has_get = true,
                                           .has_set = true,
                                           .repeatable = true,
                                           .replies = true};
    static const struct choice options[] = {
        [SWITCH_OFF] = {.label = "OFF", .reported = true, .settable = true},
        [SWITCH_ON] = {.label = "ON", .reported = true, .settable = true},
    };

    return (struct setting){.name = SETTING_WALL,
                            .command = &command,
                            .index = index,
                            .kind = SETTING_SWITCH,
                            .readable = true,
                            .writable = true,
                            .options = options,
                            .option_count = COUNT_OF(options),
                            .presentation = &presentation};
}

/* One of the settings of a member that is part of the wall. */
struct tile_setting {
    const char *name;
    char text[24];
};

static struct tile_setting describe_tile(const struct layout *wall, size_t member, size_t at)
{
    static const char *const names[WALL_ASSIGNMENTS_MAX] = {SETTING_TILING, "tiling_columns",
                                                            "tiling_rows", "tiling_position"};
    const size_t numbers[WALL_ASSIGNMENTS_MAX] = {0, wall->columns, wall->count / wall->columns,
                                                  member + 1};
    struct tile_setting tile = {names[at], "ON"};

    if (at > 0)
        snprintf(tile.text, sizeof tile.text, "%zu", numbers[at]);
    return tile;
}

struct value wall_value(const struct layout *wall)
{
    struct value on = value_of_switch(true);

    for (size_t i = 0; i < wall->count * WALL_ASSIGNMENTS_MAX; i++) {
        const struct display *member = wall->members[i / WALL_ASSIGNMENTS_MAX];
        const struct tile_setting tile =
            describe_tile(wall, i / WALL_ASSIGNMENTS_MAX, i % WALL_ASSIGNMENTS_MAX);
        const struct setting *setting = model_find_setting(display_model(member), tile.name);
        struct value_text room;

        if (!setting || display_availability(member) != AVAILABILITY_ONLINE ||
            display_value(member, setting).kind == VALUE_UNKNOWN)
            on = (struct value){0};
        else if (strcmp(value_format(setting, display_value(member, setting), &room), tile.text) !=
                 0)
            return value_of_switch(false);
    }
    return on;
}

size_t wall_assign(const struct layout *wall, size_t member, bool on,
                   struct assignment items[WALL_ASSIGNMENTS_MAX], struct arena *arena)
{
    const size_t count = on ? WALL_ASSIGNMENTS_MAX : 1;

    for (size_t i = 0; i < count; i++) {
        const struct tile_setting tile = describe_tile(wall, member, i);
        items[i] = (struct assignment){.name = tile.name,
                                       .text = on ? arena_copy_text(arena, tile.text) : "OFF"};
    }
    return count;
}

static bool check_member(const struct layout *wall, size_t at, bool on, struct arena *arena,
                         struct message *why)
{
    const struct display *member = wall->members[at];
    const char *name = display_options(member)->name;
    struct assignment items[WALL_ASSIGNMENTS_MAX];
    const size_t count = wall_assign(wall, at, on, items, arena);
    struct message reason;

    for (size_t i = 0; i < count && !display_is_provisional(member); i++) {
        if (!model_find_setting(display_model(member), items[i].name))
            return message_fail(why, "%s: it cannot be part of a video wall, since %s has no %s",
                                name, display_model(member)->name, items[i].name);
        if (!display_check(member, &items[i], &reason))
            return message_fail(why, "%s: it cannot be part of a wall %u wide and %zu high: %s",
                                name, (unsigned)wall->columns, wall->count / wall->columns,
                                reason.text);
    }
    return true;
}

bool wall_check(const struct layout *wall, bool on, struct message *why)
{
    struct arena arena = {0};
    bool fits = true;

    for (size_t i = 0; fits && i < wall->count; i++)
        fits = check_member(wall, i, on, &arena, why);
    arena_free(&arena);
    return fits;
}
