/* `video_wall`: the switch of a group with a layout, which stands for each member's tiling. */
#ifndef BRIDGE_CORE_GROUP_WALL_H
#define BRIDGE_CORE_GROUP_WALL_H

#include "bridge/core/display.h"

enum { WALL_ASSIGNMENTS_MAX = 4 };

/* The members come row by row. */
struct layout {
    struct display *const *members;
    size_t count;
    uint32_t columns;
};

/* The switch as a setting, for a group's model. */
struct setting wall_setting(uint16_t index);

/* ON while every member reads as its tile, OFF if any reads otherwise, and else unknown. */
struct value wall_value(const struct layout *wall);

/* Fills in what switching it means for one member, and returns how many. Texts go in the arena. */
size_t wall_assign(const struct layout *wall, size_t member, bool on,
                   struct assignment items[WALL_ASSIGNMENTS_MAX], struct arena *arena);

/* Names the first member that cannot do its part. One of unknown model is passed over. */
bool wall_check(const struct layout *wall, bool on, struct message *why);

#endif
