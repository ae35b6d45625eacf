/* The `groups` section. */
#include "bridge/config/sections.h"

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
    return false;
}

static bool read_members(const struct groups *groups, const struct node *list,
                         struct group_config *group)
{
    struct config_reader *reader = groups->reader;
    const struct display_config *displays = reader->config->displays;
    size_t *members = arena_new(reader->pool.arena, list->count, sizeof *members);

    group->members = members;
    group->member_count = list->count;
    for (size_t i = 0; i < list->count; i++) {
        const struct node *name = node_item(list, i);
        const struct display_config *display = index_find(&reader->displays_by_name, name->text);
        if (!display)
            return fail_unknown_member(groups, name);

        members[i] = (size_t)(display - displays);
        if (groups->last_joined[members[i]] == group)
            return node_fail(name, reader->why, "%s is in %s twice", name->text,
                             group->options.name);
        groups->last_joined[members[i]] = group;
    }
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
    static const char *const keys[] = {"displays", "stagger_ms", "broadcast", "name", "area", NULL};
    struct config_reader *reader = groups->reader;
    const struct node *map = entry->value->kind == NODE_MAP ? entry->value : NULL;
    const struct node *list = map ? node_get(map, "displays") : entry->value;
    int32_t stagger_ms = 0;

    group->title = group->options.name = config_read_name(reader, entry);
    if (!group->title || !node_expect_keys(map, group->title, NODE_KEYS(keys), reader->why))
        return false;
    if (!list || list->kind != NODE_LIST || list->count == 0)
        return node_fail(entry->key, reader->why,
                         "%s needs a list of displays, such as [lobby, canteen]", group->title);

    if (!node_expect_texts(list, group->title, reader->why) || !read_members(groups, list, group) ||
        !node_read_integer(map, "stagger_ms", 0, STAGGER_MAX_MS, &stagger_ms, reader->why) ||
        !node_read_flag(map, "broadcast", &group->options.broadcast, reader->why) ||
        !config_read_text(reader, map, "name", &group->title) ||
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
