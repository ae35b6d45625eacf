#include "bridge/tables/table.h"

#include <string.h>

#include "bridge/tables/table_notation.h"

size_t table_distance(const struct table *table, const struct node *node)
{
    size_t distance = 0;

    while (table->lineage[distance] && table->lineage[distance] != node->file)
        distance++;
    return distance;
}

bool table_is_inherited(const struct table *table, const struct node *node)
{
    return table->is_varied || table_distance(table, node) > 0;
}

bool table_is_added(const struct table *table, const struct node *key)
{
    const struct node *added = node_get(table->root, "added");

    for (size_t i = 0; i < node_item_count(added); i++)
        if (strcmp(node_item(added, i)->text, key->text) == 0)
            return table_distance(table, key) > 0;
    return false;
}

bool table_note_failure(struct table *table, const struct node *key)
{
    if (!table->gives_way && table_is_added(table, key))
        table->gives_way = key;
    return false;
}

void table_note_clash(struct table *table, const struct node *a, const struct node *b)
{
    if (table_distance(table, a) != table_distance(table, b))
        table_note_failure(table, table_distance(table, a) > table_distance(table, b) ? a : b);
}

bool table_fail_unknown(const struct table *table, const struct node *at, const char *name)
{
    model_explain_unknown(table->model, name, table->why);
    return node_blame(at, table->why);
}

const struct setting *table_resolve(const struct table *table, const struct node *name,
                                    int32_t index)
{
    struct message room;
    const char *text = table_fill_in(name->text, index, &room);
    const struct setting *setting = index_find(&table->settings_by_name, text);

    if (!setting)
        table_fail_unknown(table, name, text);
    return setting;
}

bool table_read_condition(struct table *table, const struct node_pair *pair, int32_t index,
                          struct condition *condition)
{
    if (!node_expect(pair->value, NODE_TEXT, "a pattern", table->why))
        return false;
    condition->pattern = pool_text(table->pool, pair->value->text);
    condition->setting = table_resolve(table, pair->key, index);
    return condition->setting &&
           (condition->setting->readable ||
            node_fail(pair->key, table->why, "%s cannot be read, so nothing can depend on it",
                      condition->setting->name));
}

bool table_expect_one_pair(const struct node *map, const char *key, const char *value,
                           struct message *why)
{
    return (map->kind == NODE_MAP && map->count == 1) ||
           node_fail(map, why, "%s must be one {SETTING: %s}", key, value);
}

bool table_read_one_condition(struct table *table, const struct node *map, const char *key,
                              int32_t index, struct condition *condition)
{
    return table_expect_one_pair(map, key, "PATTERN", table->why) &&
           table_read_condition(table, map->pairs, index, condition);
}

bool table_is_named(const struct table *table, const struct setting *setting, const char *name)
{
    return strcmp(setting->name, name) == 0 ||
           strcmp(table->setting_drafts[setting->index].key->text, name) == 0;
}
