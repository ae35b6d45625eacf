#include "bridge/config/config_groups.h"

#include <inttypes.h>
#include <string.h>

#include "bridge/config/config_plans.h"

enum { STAGGER_MAX_MS = 600000, DEPTH_MAX = 32, MEMBERS_IN_ALL_MAX = 1000000 };

enum progress {
    NOT_READ,
    BEING_READ,
    READ,
};

/* How a display last joined a group, which shows a repeat at once. */
struct joining {
    const struct group_config *group;
    bool by_name;
};

struct groups {
    struct config_reader *reader;
    const struct node *map;
    struct index by_name;      /* the pairs of the map */
    struct group_config *list; /* these two are indexed like the map */
    enum progress *progress;
    struct joining *joinings; /* by display */
    size_t *members;          /* of the group that is being filled, with room for all displays */
    size_t members_in_all;
};

#define NO_GROUP SIZE_MAX

/* The index of the group of this name, or NO_GROUP. */
static size_t find_group(const struct groups *groups, const struct node *name)
{
    const struct node_pair *entry =
        name->kind == NODE_TEXT ? index_find(&groups->by_name, name->text) : NULL;

    return entry && !index_find(&groups->reader->displays_by_name, name->text)
               ? (size_t)(entry - groups->map->pairs)
               : NO_GROUP;
}

static bool fail_unknown_member(const struct groups *groups, const struct node *name)
{
    const struct config *config = groups->reader->config;
    struct message *why = groups->reader->why;
    struct suggestion suggestion = {.word = name->text};

    if (find_group(groups, name) != NO_GROUP || text_is_pattern(name->text))
        return node_fail(name, why,
                         "a layout names each display by itself, not by a group or a pattern");
    for (size_t i = 0; i < config->display_count; i++)
        suggestion_offer(&suggestion, config->displays[i].options.name);
    for (size_t i = 0; i < groups->map->count; i++)
        suggestion_offer(&suggestion, groups->map->pairs[i].key->text);
    node_fail(name, why, "unknown display \"%.64s\"", name->text);
    suggestion_add_to(&suggestion, why);
    message_add(why, "%s add it under \"displays\"", suggestion.best ? " If not," : ";");
    return false;
}

/* Patterns and groups may overlap, so a display that is in already keeps its place. */
static struct joining *join(struct groups *groups, struct group_config *group, size_t display)
{
    struct joining *joining = &groups->joinings[display];

    if (joining->group != group) {
        *joining = (struct joining){.group = group};
        groups->members[group->member_count++] = display;
    }
    return joining;
}

static bool add_by_name(struct groups *groups, const struct node *name, struct group_config *group)
{
    struct config_reader *reader = groups->reader;
    const struct display_config *display = index_find(&reader->displays_by_name, name->text);

    if (!display)
        return fail_unknown_member(groups, name);

    struct joining *joining = join(groups, group, (size_t)(display - reader->config->displays));
    if (joining->by_name)
        return node_fail(name, reader->why, "%s is in %s twice", name->text, group->options.name);
    joining->by_name = true;
    return true;
}

static void add_by_pattern(struct groups *groups, const struct node *pattern,
                           struct group_config *group)
{
    const struct config *config = groups->reader->config;
    bool fits_any = false;

    for (size_t i = 0; i < config->display_count; i++) {
        if (text_matches(pattern->text, config->displays[i].options.name)) {
            join(groups, group, i);
            fits_any = true;
        }
    }
    if (!fits_any)
        config_warn(groups->reader, pattern, "\"%.64s\" in %s matches no display", pattern->text,
                    group->options.name);
}

static void add_group(struct groups *groups, const struct group_config *inner,
                      struct group_config *group)
{
    for (size_t i = 0; i < inner->member_count; i++)
        join(groups, group, inner->members[i]);
}

/* The groups among them must have been read. */
static bool add_members(struct groups *groups, const struct node *list, struct group_config *group)
{
    const bool is_row = group->options.columns > 0;

    if (!node_expect_texts(list, group->options.name, groups->reader->why))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        const struct node *name = node_item(list, i);
        const size_t inner = find_group(groups, name);
        if (!is_row && inner != NO_GROUP)
            add_group(groups, &groups->list[inner], group);
        else if (!is_row && text_is_pattern(name->text))
            add_by_pattern(groups, name, group);
        else if (!add_by_name(groups, name, group))
            return false;
    }
    return true;
}

static bool keep_members(struct groups *groups, const struct node *at, struct group_config *group)
{
    size_t *members = arena_new(groups->reader->pool.arena, group->member_count, sizeof *members);

    group->members = memcpy(members, groups->members, group->member_count * sizeof *members);
    groups->members_in_all += group->member_count;
    return groups->members_in_all <= MEMBERS_IN_ALL_MAX ||
           node_fail(at, groups->reader->why, "the groups have more than %d members in all",
                     MEMBERS_IN_ALL_MAX);
}

static bool is_filled_list(const struct node *node)
{
    return node && node->kind == NODE_LIST && node->count > 0;
}

static bool read_list(struct groups *groups, const struct node *list, const struct node *at,
                      struct group_config *group)
{
    struct config_reader *reader = groups->reader;

    if (!is_filled_list(list))
        return node_fail(at, reader->why,
                         "%s needs a list of displays, such as [lobby, canteen], or a layout",
                         group->options.name);
    if (node_item(list, 0)->kind == NODE_LIST)
        return node_fail(list, reader->why, "the rows of a wall go under the key \"layout\"");
    return add_members(groups, list, group) && keep_members(groups, list, group);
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

static bool read_layout(struct groups *groups, const struct node *map, struct group_config *group)
{
    struct config_reader *reader = groups->reader;
    const struct node *layout = node_get(map, "layout");

    if (node_get(map, "displays"))
        return node_fail(node_place(map, "displays"), reader->why,
                         "give layout or displays, not both; a layout names the members");
    if (!check_rectangle(layout, reader->why))
        return false;

    group->options.columns = node_item(layout, 0)->count;
    for (size_t i = 0; i < layout->count; i++)
        if (!add_members(groups, node_item(layout, i), group))
            return false;
    if (!keep_members(groups, layout, group))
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

static const struct node *list_of(const struct node_pair *entry)
{
    return entry->value->kind == NODE_MAP ? node_get(entry->value, "displays") : entry->value;
}

static bool read_group(struct groups *groups, const struct node_pair *entry,
                       struct group_config *group)
{
    static const char *const keys[] = {"displays", "layout", "stagger_ms", "broadcast",
                                       "name",     "area",   "strict",     NULL};
    static const struct key_hint hints[] = {
        {"members devices screens monitors entities", .key = "displays"},
        {"rows columns grid matrix tiles tiling wall video_wall", .key = "layout"},
        {"delay delay_ms pause pause_ms gap_ms", .key = "stagger_ms"},
        {"schedule schedules hours opening_hours", .key = "timetable"},
        {"friendly_name label title alias", .key = "name"},
        {"room location zone floor", .key = "area"},
        {0},
    };
    struct config_reader *reader = groups->reader;
    const struct node *map = entry->value->kind == NODE_MAP ? entry->value : NULL;
    bool is_strict = true;
    int32_t stagger_ms = 0;

    const char *name = group->options.name = config_read_name(reader, entry);
    if (!name ||
        !node_expect_hinted_keys(map, name, NODE_KEYS(keys, config_plan_keys), hints, reader->why))
        return false;

    const bool has_members = node_get(map, "layout")
                                 ? read_layout(groups, map, group)
                                 : read_list(groups, list_of(entry), entry->key, group);
    if (!has_members ||
        !node_read_integer(map, "stagger_ms", 0, STAGGER_MAX_MS, &stagger_ms, reader->why) ||
        !node_read_flag(map, "broadcast", &group->options.broadcast, reader->why) ||
        !config_read_title(reader, map, name, &group->title) ||
        !config_read_text(reader, map, "area", &group->area) ||
        !node_read_flag(map, "strict", &is_strict, reader->why) ||
        !config_read_group_plan(reader, map, group))
        return false;
    group->options.stagger_ms = (uint32_t)stagger_ms;
    group->options.is_lenient = !is_strict;
    return !group->options.broadcast || group->member_count == 0 ||
           check_broadcast(reader->config, group, node_place(map, "broadcast"), reader->why);
}

/* A group on the way down through groups in groups, and how many of its items have been seen. */
struct descent {
    size_t group;
    size_t next_item;
};

/* Reads the groups that it holds, at any depth, and then the group itself. */
static bool read_from_inside(struct groups *groups, size_t outermost)
{
    struct descent path[DEPTH_MAX] = {{outermost, 0}};

    for (size_t depth = 1; depth > 0;) {
        struct descent *at = &path[depth - 1];
        const struct node_pair *entry = &groups->map->pairs[at->group];
        const struct node *list = list_of(entry);

        groups->progress[at->group] = BEING_READ;
        if (!is_filled_list(list) || at->next_item == list->count) {
            if (!read_group(groups, entry, &groups->list[at->group]))
                return false;
            groups->progress[at->group] = READ;
            depth--;
            continue;
        }

        const struct node *name = node_item(list, at->next_item++);
        const size_t inner = find_group(groups, name);
        const enum progress progress = inner == NO_GROUP ? READ : groups->progress[inner];
        if (progress == BEING_READ)
            return node_fail(name, groups->reader->why,
                             "this makes a circle of groups: %.64s would hold itself", name->text);
        if (progress == NOT_READ && depth == DEPTH_MAX)
            return node_fail(name, groups->reader->why,
                             "groups are inside each other more than %d deep", DEPTH_MAX);
        if (progress == NOT_READ)
            path[depth++] = (struct descent){inner, 0};
    }
    return true;
}

bool config_read_groups(struct config_reader *reader, const struct node *map)
{
    struct config *config = reader->config;

    if (!map || !node_expect(map, NODE_MAP, "groups", reader->why))
        return !map;

    struct groups groups = {
        .reader = reader,
        .map = map,
        .list = arena_new(&config->arena, map->count, sizeof *groups.list),
        .progress = arena_new(&reader->scratch, map->count, sizeof *groups.progress),
        .joinings = arena_new(&reader->scratch, config->display_count, sizeof *groups.joinings),
        .members = arena_new(&reader->scratch, config->display_count, sizeof *groups.members),
    };
    bool is_read = true;

    for (size_t i = 0; i < map->count; i++)
        index_put(&groups.by_name, map->pairs[i].key->text, &map->pairs[i]);
    for (size_t i = 0; is_read && i < map->count; i++)
        is_read = groups.progress[i] == READ || read_from_inside(&groups, i);
    index_free(&groups.by_name);

    config->groups = groups.list;
    for (size_t i = 0; is_read && i < map->count; i++) {
        if (groups.list[i].member_count > 0)
            groups.list[config->group_count++] = groups.list[i];
        else
            config_warn(reader, map->pairs[i].key, "%s has no members, and is left out",
                        groups.list[i].options.name);
    }
    return is_read;
}
