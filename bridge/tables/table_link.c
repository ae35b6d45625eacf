#include "bridge/tables/table_link.h"

#include <string.h>

#include "bridge/tables/table_notation.h"
#include "bridge/tables/table_values.h"

enum { ADJUSTMENT_MAX = 1000000 };

static bool read_requirement(struct table *table, const struct draft *draft,
                             struct command *command)
{
    const struct node *map = node_get(draft->map, "requires");

    if (!map)
        return true;
    if (!table_read_one_condition(table, map, "requires", draft->index, &command->requirement))
        return false;
    return command->requirement.setting->command != command ||
           node_fail(map, table->why, "%s cannot require a setting of its own", command->name);
}

static bool read_order(struct table *table, const struct draft *draft, struct command *command)
{
    const struct node *list = node_get(draft->map, "order");
    const size_t count = node_item_count(list);

    if (!list)
        return true;
    if (!node_expect_texts(list, "order", table->why))
        return false;
    if (count < 2 || count > command->setting_count)
        return node_fail(list, table->why, "order must list two or more fields of %s, each once",
                         command->name);

    const struct setting **order = arena_new(table->pool->arena, count, sizeof(struct setting *));
    for (size_t i = 0; i < count; i++) {
        order[i] = table_resolve(table, node_item(list, i), draft->index);
        if (!order[i])
            return false;
        const enum setting_kind kind = order[i]->kind;
        if (order[i]->command != command || kind != order[0]->kind ||
            (kind != SETTING_NUMBER && kind != SETTING_TIME && kind != SETTING_DATE))
            return node_fail(node_item(list, i), table->why,
                             "order takes fields of %s that are all numbers, times or dates",
                             command->name);
    }
    command->order = order;
    command->order_count = (uint16_t)count;
    return true;
}

/* Marks the settings that one item of `refresh` names. */
static bool mark_refreshed(const struct table *table, const struct node *item, int32_t index,
                           bool *marks)
{
    struct message room;
    const char *name = table_fill_in(item->text, index, &room);
    bool found = false;

    for (size_t i = 0; i < table->model->setting_count; i++) {
        if (!table_is_named(table, &table->settings[i], name))
            continue;
        if (!table->settings[i].readable && !table_is_inherited(table, item))
            return node_fail(item, table->why, "%s cannot be read, so it cannot be refreshed",
                             name);
        marks[i] = table->settings[i].readable;
        found = true;
    }
    return found || table_is_inherited(table, item) || table_fail_unknown(table, item, name);
}

static bool read_refreshes(struct table *table, const struct draft *draft, struct command *command)
{
    const struct node *list = node_get(draft->map, "refresh");
    const size_t total = table->model->setting_count;

    if (!node_expect_texts(list, "refresh", table->why))
        return false;
    command->refreshes_all = list && list->kind == NODE_TEXT && text_alike(list->text, "all");
    if (!list || command->refreshes_all)
        return true;
    if (node_item_count(list) > COMMAND_SETTINGS_MAX)
        return node_fail(list, table->why, "refresh takes at most %d names, or all",
                         COMMAND_SETTINGS_MAX);

    bool *marks = arena_new(table->scratch, total, sizeof *marks);
    for (size_t i = 0; i < node_item_count(list); i++)
        if (!mark_refreshed(table, node_item(list, i), draft->index, marks))
            return false;

    size_t count = 0;
    for (size_t i = 0; i < total; i++)
        count += marks[i];
    const struct setting **marked = arena_new(table->pool->arena, count, sizeof(struct setting *));
    for (size_t i = 0; i < total; i++)
        if (marks[i])
            marked[command->refresh_count++] = &table->settings[i];
    command->refreshes = marked;
    return true;
}

static bool read_adjustment(struct table *table, const struct draft *draft, struct command *command)
{
    const struct node *map = node_get(draft->map, "adjusts");

    if (!map)
        return true;
    if (!table_expect_one_pair(map, "adjusts", "STEP", table->why) ||
        !node_read_integer(map, map->pairs->key->text, -ADJUSTMENT_MAX, ADJUSTMENT_MAX,
                           &command->adjusts_by, table->why))
        return false;
    command->adjusts = table_resolve(table, map->pairs->key, draft->index);
    if (!command->adjusts)
        return false;
    return (command->settings->kind == SETTING_ACTION && command->adjusts->kind == SETTING_NUMBER &&
            command->adjusts_by != 0) ||
           node_fail(map, table->why, "adjusts is for an action that moves a number by a step");
}

/* No other field may have to be guessed for it. */
static bool can_blink(const struct setting *setting)
{
    const struct command *command = setting->command;

    for (size_t i = 0; i < command->setting_count; i++)
        if (command->settings[i].writable && !command->settings[i].readable)
            return false;
    return (setting->kind == SETTING_SWITCH || setting->kind == SETTING_NUMBER) &&
           setting->writable && command->repeatable && !command->dangerous &&
           strcmp(setting->name, SETTING_POWER) != 0;
}

/* Of an inherited list, what is gone or has changed is passed over. */
static bool read_blinks(struct table *table, const struct draft *draft, struct command *command)
{
    const struct node *list = node_get(draft->map, "blinks");
    size_t count = 0;

    if (!list)
        return true;
    if (!node_expect_texts(list, "blinks", table->why))
        return false;
    if (command->settings->kind != SETTING_ACTION || command->has_get || command->has_set)
        return node_fail(list, table->why, "blinks is for an action that has no get and no set");

    const struct setting **ways =
        arena_new(table->pool->arena, node_item_count(list) + 1, sizeof(struct setting *));
    for (size_t i = 0; i < node_item_count(list); i++) {
        const struct setting *way = table_resolve(table, node_item(list, i), draft->index);
        if (way && can_blink(way))
            ways[count++] = way;
        else if (!table_is_inherited(table, list))
            return way &&
                   node_fail(
                       node_item(list, i), table->why,
                       "blinks takes switches and numbers that can be read and set, and not power");
    }
    command->blinks = ways;
    return count > 0 ||
           node_fail(list, table->why, "%s has no setting to blink with", command->name);
}

static bool read_when(struct table *table, const struct draft *draft, struct setting *setting)
{
    const struct node *map = node_get(draft->map, "when");

    if (!map)
        return true;
    if (setting->writable)
        return node_fail(map, table->why, "when is for a setting that is read-only");
    if (!table_read_one_condition(table, map, "when", draft->index, &setting->when))
        return false;

    /* This also rules out a circle. */
    const struct setting *other = setting->when.setting;
    return !node_get(table->setting_drafts[other->index].map, "when") ||
           node_fail(map, table->why, "%s cannot depend on %s, which has a when itself",
                     setting->name, other->name);
}

static bool read_identity_rule(struct table *table, const struct node *map,
                               struct identity_rule *rule)
{
    if (map->kind != NODE_MAP || map->count == 0)
        return node_fail(map, table->why, "each item of identify must be {SETTING: PATTERN, ...}");

    struct condition *conditions = arena_new(table->pool->arena, map->count, sizeof *conditions);
    for (size_t i = 0; i < map->count; i++) {
        if (!table_read_condition(table, &map->pairs[i], NO_INDEX, &conditions[i]))
            return false;
        if (conditions[i].setting->kind != SETTING_TEXT)
            return node_fail(map->pairs[i].key, table->why, "identify takes only text settings");
    }
    *rule = (struct identity_rule){conditions, map->count};
    return true;
}

static bool read_identity(struct table *table)
{
    const struct node *list = node_get(table->root, "identify");
    const size_t count = node_item_count(list);
    struct identity_rule *rules = arena_new(table->pool->arena, count, sizeof *rules);

    for (size_t i = 0; i < count; i++)
        if (!read_identity_rule(table, node_item(list, i), &rules[i]))
            return false;
    table->model->identity_rules = rules;
    table->model->identity_rule_count = count;
    return true;
}

static bool find_power(struct table *table)
{
    const struct setting *power = index_find(&table->settings_by_name, SETTING_POWER);

    table->model->power = power;
    table->model->input = index_find(&table->settings_by_name, SETTING_INPUT);
    if (!power)
        return node_fail(node_place(table->root, "commands"), table->why,
                         "the table needs a switch called " SETTING_POWER);

    const struct node *at = table->setting_drafts[power->index].key;
    if (power->kind != SETTING_SWITCH || !power->readable || !power->writable)
        return node_fail(at, table->why,
                         SETTING_POWER " must be a switch that can be read and set");
    if (power->command->withheld)
        return node_fail(at, table->why, SETTING_POWER " cannot be withheld");
    return power->command->setting_count == 1 ||
           node_fail(at, table->why, SETTING_POWER " must be alone in its command");
}

bool table_link(struct table *table)
{
    for (size_t i = 0; i < table->model->command_count; i++) {
        const struct draft *draft = &table->command_drafts[i];
        struct command *command = &table->commands[i];
        if (!read_requirement(table, draft, command) || !read_order(table, draft, command) ||
            !read_refreshes(table, draft, command) || !read_adjustment(table, draft, command) ||
            !read_blinks(table, draft, command))
            return table_note_failure(table, draft->key);
    }
    for (size_t i = 0; i < table->model->setting_count; i++)
        if (!read_when(table, &table->setting_drafts[i], &table->settings[i]))
            return table_note_failure(table, table->setting_drafts[i].key);
    return find_power(table) && (table->model->base != table->model || read_identity(table)) &&
           table_read_values(table);
}
