#include "bridge/tables/table_values.h"

#include <string.h>

#include "codec/text_form.h"
#include "codec/value.h"

static bool read_value(struct table *table, const struct setting *setting, const struct node *node,
                       struct value *value)
{
    if (!node_expect(node, NODE_TEXT, setting->name, table->why))
        return false;
    if (setting->has_unknown && strcmp(node->text, VALUE_WORD_UNKNOWN) == 0) {
        *value = (struct value){.kind = VALUE_UNKNOWN};
        return true;
    }

    struct value read;
    if (!value_parse(setting, node->text, &read, table->why) ||
        (text_form_width(setting->form) > 0 && !text_form_check(setting, node->text, table->why)))
        return node_blame(node, table->why);
    read.text = pool_text(table->pool, read.text);
    *value = read;
    return true;
}

static bool read_default(struct table *table, const struct draft *draft, struct setting *setting)
{
    const struct node *node = node_get(draft->map, "default");

    /* A readable field can do without, so an inherited default gives way if its option is gone. */
    if (node)
        return read_value(table, setting, node, &setting->fallback) ||
               (setting->readable && table_is_inherited(table, node));
    return setting->readable || !command_is_shared(setting->command) ||
           node_fail(draft->key, table->why,
                     "%s shares its command and cannot be read, so it needs a default",
                     setting->name);
}

static bool read_simulated(struct table *table, struct setting *setting, const struct node *node)
{
    struct setting unrestricted = *setting;
    struct value value = {0};

    /* value_parse() then takes the options that can only be reported too. */
    unrestricted.writable = false;
    unrestricted.has_unset |= setting->reports_unset;
    if (!read_value(table, &unrestricted, node, &value))
        return false;
    if (value.kind == VALUE_OPTION && setting->readable && !setting->options[value.number].reported)
        return node_fail(node, table->why, "%s never reports this option", setting->name);
    setting->simulated = value;
    return true;
}

/* An inherited entry gives way if its setting, or its value, is gone. */
static bool read_simulation(struct table *table)
{
    const struct node *map = node_get(table->root, "simulate");

    if (!node_expect(map, NODE_MAP, "simulate", table->why))
        return false;
    for (size_t i = 0; map && i < map->count; i++) {
        const struct node_pair *pair = &map->pairs[i];
        const bool inherited = table_is_inherited(table, pair->key);
        bool found = false;

        for (size_t j = 0; j < table->model->setting_count; j++) {
            if (!table_is_named(table, &table->settings[j], pair->key->text))
                continue;
            found = true;
            if (pair->value->kind != NODE_NULL &&
                !read_simulated(table, &table->settings[j], pair->value) && !inherited)
                return false;
        }
        if (!found && !inherited)
            return table_fail_unknown(table, pair->key, pair->key->text);
    }
    return true;
}

static bool read_first_set(struct table *table, const struct draft *draft, struct command *command)
{
    const struct node *map = node_get(draft->map, "send_first");

    if (!map)
        return true;
    if (!table_expect_one_pair(map, "send_first", "VALUE", table->why))
        return false;

    const struct setting *setting = table_resolve(table, map->pairs->key, draft->index);
    if (!setting)
        return table_is_inherited(table, map);
    if (setting->command != command || !setting->writable || !command_is_shared(command))
        return node_fail(map, table->why, "send_first takes a field of %s that can be set",
                         command->name);
    command->first_setting = setting;
    return read_value(table, setting, map->pairs->value, &command->first_value);
}

/* A pattern that fits no label is a typing mistake, which would leave the value unguarded. */
static bool check_pattern(const struct table *table, const struct setting *setting,
                          const struct node *pattern)
{
    if ((setting->kind != SETTING_CHOICE && setting->kind != SETTING_SWITCH) ||
        table_is_inherited(table, pattern))
        return true;
    for (size_t i = 0; i < setting->option_count; i++)
        if (text_matches(pattern->text, setting->options[i].label))
            return true;
    return node_fail(pattern, table->why, "no option of %s fits \"%.64s\"", setting->name,
                     pattern->text);
}

static bool has_lost_its_setting(const struct table *table, const struct node *requirement,
                                 int32_t index)
{
    if (requirement->kind != NODE_MAP || requirement->count != 1 ||
        table_distance(table, requirement) == 0)
        return false;

    const struct setting *setting = table_resolve(table, requirement->pairs->key, index);
    return !setting || !setting->readable;
}

static const char *const rule_keys[] = {
    [RULE_WARNING] = "warning",
    [RULE_REQUIREMENT] = "value_requires",
    [RULE_MAY_REPORT] = "may_report",
};

/* Reads what follows a rule's pattern. */
static bool read_rule(struct table *table, const struct node *node, const struct setting *setting,
                      struct value_rule *rule)
{
    if (rule->kind == RULE_REQUIREMENT)
        return table_read_one_condition(table, node, "each item of value_requires",
                                        table->setting_drafts[setting->index].index,
                                        &rule->requirement);
    if (!node_expect(node, NODE_TEXT, rule->kind == RULE_WARNING ? "a warning" : "a pattern",
                     table->why))
        return false;
    rule->text = pool_text(table->pool, node->text);
    return rule->kind == RULE_WARNING || check_pattern(table, setting, node);
}

/* A warning may stand alone, for every value. All else is a map by pattern. */
static bool add_rules(struct table *table, enum rule_kind kind, struct setting *setting,
                      struct value_rule *rules)
{
    const struct draft *draft = &table->setting_drafts[setting->index];
    const struct node *map = node_get(draft->map, rule_keys[kind]);

    if (kind == RULE_WARNING && map && map->kind != NODE_MAP) {
        rules[setting->rule_count] = (struct value_rule){.kind = kind, .pattern = "*"};
        return read_rule(table, map, setting, &rules[setting->rule_count++]);
    }
    if (!node_expect(map, NODE_MAP, rule_keys[kind], table->why))
        return false;
    for (size_t i = 0; map && i < map->count; i++) {
        const struct node_pair *pair = &map->pairs[i];
        if (kind == RULE_REQUIREMENT && has_lost_its_setting(table, pair->value, draft->index))
            continue;

        struct value_rule *rule = &rules[setting->rule_count++];
        *rule =
            (struct value_rule){.kind = kind, .pattern = pool_text(table->pool, pair->key->text)};
        if (!check_pattern(table, setting, pair->key) ||
            !read_rule(table, pair->value, setting, rule))
            return false;
    }
    return true;
}

static bool read_rules(struct table *table, const struct draft *draft, struct setting *setting)
{
    size_t count = 0;

    for (enum rule_kind kind = 0; kind < COUNT_OF(rule_keys); kind++) {
        const struct node *map = node_get(draft->map, rule_keys[kind]);
        count += map ? MAX(map->count, 1) : 0;
    }
    if (count == 0)
        return true;
    if (count > TABLE_OPTIONS_MAX)
        return node_fail(draft->key, table->why,
                         "a setting has at most %d warnings and requirements", TABLE_OPTIONS_MAX);

    struct value_rule *rules = arena_new(table->pool->arena, count, sizeof *rules);
    setting->rules = rules;
    for (enum rule_kind kind = 0; kind < COUNT_OF(rule_keys); kind++)
        if (!add_rules(table, kind, setting, rules))
            return false;
    return true;
}

bool table_read_values(struct table *table)
{
    for (size_t i = 0; i < table->model->command_count; i++)
        if (!read_first_set(table, &table->command_drafts[i], &table->commands[i]))
            return false;
    for (size_t i = 0; i < table->model->setting_count; i++)
        if (!read_default(table, &table->setting_drafts[i], &table->settings[i]) ||
            !read_rules(table, &table->setting_drafts[i], &table->settings[i]))
            return false;
    return read_simulation(table);
}
