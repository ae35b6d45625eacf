#include "bridge/config/config_groups.h"

#include <inttypes.h>

enum { STAGGER_MAX_MS = 600000 };

struct groups {
    struct config_reader *reader;
    const struct node *map;
    const struct group_config **last_joined; /* by display, which shows a repeat at once */
};

static bool fail_unknown_member(const struct groups *groups, const struct node *name)
{
    const struct config *config = groups->reader->config;
    struct message *why = groups->reader->why;
    struct suggestion suggestion = {.word = name->text};

    if (node_find(groups->map, name->text))
        return node_fail(name, why, "%s is a group, and a group holds only displays", name->text);
    for (size_t i = 0; i < config->display_count; i++)
        suggestion_offer(&suggestion, config->displays[i].options.name);
    node_fail(name, why, "unknown display \"%.64s\"", name->text);
    suggestion_add_to(&suggestion, why);
    message_add(why, "%s add it under \"displays\"", suggestion.best ? " If not," : ";");
    return false;
}

/* Adds the displays of the list to `members`, which is the group's and has room for them. */
static bool add_members(const struct groups *groups, const struct node *list,
                        struct group_config *group, size_t *members)
{
    struct config_reader *reader = groups->reader;

    if (!node_expect_texts(list, group->options.name, reader->why))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        const struct node *name = node_item(list, i);
        const struct display_config *display = index_find(&reader->displays_by_name, name->text);
        if (!display)
            return fail_unknown_member(groups, name);

        const size_t member = (size_t)(display - reader->config->displays);
        if (groups->last_joined[member] == group)
            return node_fail(name, reader->why, "%s is in %s twice", name->text,
                             group->options.name);
        groups->last_joined[member] = group;
        members[group->member_count++] = member;
    }
    return true;
}

static bool is_filled_list(const struct node *node)
{
    return node && node->kind == NODE_LIST && node->count > 0;
}

static bool read_list(const struct groups *groups, const struct node *list, const struct node *at,
                      struct group_config *group)
{
    struct config_reader *reader = groups->reader;

    if (!is_filled_list(list))
        return node_fail(at, reader->why,
                         "%s needs a list of displays, such as [lobby, canteen], or a layout",
                         group->options.name);
    if (node_item(list, 0)->kind == NODE_LIST)
        return node_fail(list, reader->why, "the rows of a wall go under the key \"layout\"");

    size_t *members = arena_new(reader->pool.arena, list->count, sizeof *members);
    group->members = members;
    return add_members(groups, list, group, members);
}

static bool check_rectangle(const struct node *layout, struct message *why)
{
    static const char shape[] =
        "layout must be a list of rows, such as [[a, b], [c, d]] or [[a, b]]";

    if (!is_filled_list(layout))
        return node_fail(layout, why, "%s", shape);
    for (size_t i = 0; i < layout->count; i++) {
        const struct node *row = node_item(layout, i);
        if (!is_filled_list(row))
            return node_fail(row, why, "%s", shape);
        if (row->count != node_item(layout, 0)->count)
            return node_fail(row, why,
                             "a layout must be a rectangle, but row 1 is %" PRIu32
                             " wide and row %zu is %" PRIu32,
                             node_item(layout, 0)->count, i + 1, row->count);
    }
    return true;
}

static void warn_of_no_tiling(struct config_reader *reader, const struct node *layout,
                              const struct group_config *group)
{
    for (size_t i = 0; i < group->member_count; i++) {
        const struct display_options *member = &reader->config->displays[group->members[i]].options;
        if (member->model && !model_find_setting(member->model, SETTING_TILING)) {
            config_warn(reader, layout, "%s cannot be part of a video wall, since %s has no tiling",
                        member->name, member->model->name);
            return;
        }
    }
}

static bool read_layout(const struct groups *groups, const struct node *map,
                        struct group_config *group)
{
    struct config_reader *reader = groups->reader;
    const struct node *layout = node_get(map, "layout");

    if (node_get(map, "displays"))
        return node_fail(node_place(map, "displays"), reader->why,
                         "give layout or displays, not both; a layout names the members");
    if (!check_rectangle(layout, reader->why))
        return false;

    group->options.columns = node_item(layout, 0)->count;
    size_t *members = arena_new(reader->pool.arena, (size_t)layout->count * group->options.columns,
                                sizeof *members);
    group->members = members;
    for (size_t i = 0; i < layout->count; i++)
        if (!add_members(groups, node_item(layout, i), group, members))
            return false;
    warn_of_no_tiling(reader, layout, group);
    return true;
}

static bool check_broadcast(const struct config *config, const struct group_config *group,
                            const struct node *at, struct message *why)
{
    const struct display_config *first = &config->displays[group->members[0]];

    for (size_t i = 1; i < group->member_count; i++) {
        const struct display_config *other = &config->displays[group->members[i]];
        if (other->port != first->port)
            return node_fail(at, why, "broadcast needs one port, but %s and %s are on two",
                             first->options.name, other->options.name);
    }
    return true;
}

static bool read_group(const struct groups *groups, const struct node_pair *entry,
                       struct group_config *group)
{
    static const char *const keys[] = {"displays", "layout", "stagger_ms", "broadcast",
                                       "name",     "area",   NULL};
    static const struct key_hint hints[] = {
        {"members devices screens monitors entities", .key = "displays"},
        {"rows columns grid matrix tiles tiling wall video_wall", .key = "layout"},
        {"delay delay_ms pause pause_ms gap_ms", .key = "stagger_ms"},
        {"friendly_name label title alias", .key = "name"},
        {"room location zone floor", .key = "area"},
        {0},
    };
    struct config_reader *reader = groups->reader;
    const struct node *map = entry->value->kind == NODE_MAP ? entry->value : NULL;
    const struct node *list = map ? node_get(map, "displays") : entry->value;
    int32_t stagger_ms = 0;

    const char *name = group->options.name = config_read_name(reader, entry);
    if (!name || !node_expect_hinted_keys(map, name, NODE_KEYS(keys), hints, reader->why))
        return false;

    const bool has_members = node_get(map, "layout") ? read_layout(groups, map, group)
                                                     : read_list(groups, list, entry->key, group);
    if (!has_members ||
        !node_read_integer(map, "stagger_ms", 0, STAGGER_MAX_MS, &stagger_ms, reader->why) ||
        !node_read_flag(map, "broadcast", &group->options.broadcast, reader->why) ||
        !config_read_title(reader, map, name, &group->title) ||
        !config_read_text(reader, map, "area", &group->area))
        return false;
    group->options.stagger_ms = (uint32_t)stagger_ms;
    return !group->options.broadcast ||
           check_broadcast(reader->config, group, node_place(map, "broadcast"), reader->why);
}

bool config_read_groups(struct config_reader *reader, const struct node *map)
{
    struct config *config = reader->config;
    const struct groups groups = {
        .reader = reader,
        .map = map,
        .last_joined = arena_new(&reader->scratch, config->display_count, sizeof(void *)),
    };

    if (!map || !node_expect(map, NODE_MAP, "groups", reader->why))
        return !map;

    struct group_config *list = arena_new(&config->arena, map->count, sizeof *list);
    config->groups = list;
    for (; config->group_count < map->count; config->group_count++)
        if (!read_group(&groups, &map->pairs[config->group_count], &list[config->group_count]))
            return false;
    return true;
}
