#include "bridge/tables/table_variants.h"

#include <string.h>

#include "bridge/tables/table_extend.h"
#include "bridge/tables/table_notation.h"
#include "codec/variant.h"

struct deciders {
    const struct setting **settings;
    size_t count;
};

static bool is_constant(const struct node *variant)
{
    const struct node *when = node_get(variant, "when");
    return when && when->kind == NODE_TEXT && text_alike(when->text, "always");
}

uint32_t table_constant_variants(const struct node *root)
{
    const struct node *variants = node_get(root, "variants");
    uint32_t mask = 0;

    for (size_t i = 0; variants && i < MIN(variants->count, VARIANTS_MAX); i++)
        mask |= (uint32_t)is_constant(variants->pairs[i].value) << i;
    return mask;
}

static bool add_decider(struct deciders *deciders, const struct setting *setting,
                        const struct node *at, struct message *why)
{
    for (size_t i = 0; i < deciders->count; i++)
        if (deciders->settings[i] == setting)
            return true;
    if (deciders->count == VARIANT_DECIDERS_MAX)
        return node_fail(at, why, "variants depend on at most %d settings", VARIANT_DECIDERS_MAX);
    deciders->settings[deciders->count++] = setting;
    return true;
}

/*
 * A text that a child has removed counts as refused. So its condition holds for every display, and
 * is left out, or for none, and the whole rule is: `possible` is then false.
 */
static bool read_rule(struct table *table, const struct node *map, struct deciders *deciders,
                      struct identity_rule *rule, bool *possible)
{
    if (map->kind != NODE_MAP || map->count == 0)
        return node_fail(map, table->why,
                         "when must be always, or {SETTING: PATTERN, ...}, or a list of those");

    struct condition *conditions = arena_new(table->pool->arena, map->count, sizeof *conditions);
    *rule = (struct identity_rule){.conditions = conditions};
    *possible = true;
    for (const struct node_pair *pair = map->pairs; pair < map->pairs + map->count; pair++) {
        const struct setting *setting = model_find_setting(table->model, pair->key->text);
        const bool usable = setting && setting->readable && setting->kind == SETTING_TEXT &&
                            !setting->command->withheld;

        if (!node_expect(pair->value, NODE_TEXT, "a pattern", table->why))
            return false;
        if (usable) {
            conditions[rule->condition_count++] =
                (struct condition){setting, pool_text(table->pool, pair->value->text)};
            if (!add_decider(deciders, setting, pair->key, table->why))
                return false;
        } else if (table_is_inherited(table, pair->key)) {
            *possible = *possible && text_matches(pair->value->text, "");
        } else if (setting) {
            return node_fail(pair->key, table->why,
                             "a variant depends only on texts that can be read");
        } else {
            return table_fail_unknown(table, pair->key, pair->key->text);
        }
    }
    return true;
}

static bool read_rules(struct table *table, const struct node *when, struct deciders *deciders,
                       struct variant *variant)
{
    const bool is_list = when->kind == NODE_LIST;
    const size_t count = is_list ? when->count : 1;
    struct identity_rule *rules = arena_new(table->pool->arena, count, sizeof *rules);

    variant->rules = rules;
    for (size_t i = 0; i < count; i++) {
        bool possible = false;
        if (!read_rule(table, is_list ? node_item(when, i) : when, deciders,
                       &rules[variant->rule_count], &possible))
            return false;
        variant->rule_count += possible;
    }
    return true;
}

static size_t count_keys(const struct node *map)
{
    return map && map->kind == NODE_MAP ? map->count : 0;
}

static const char *const *list_names(struct table *table, const struct node *commands)
{
    size_t count = count_keys(commands);

    for (size_t i = 0; i < count_keys(commands); i++)
        count += count_keys(node_get(commands->pairs[i].value, "fields"));

    const char **names = arena_new(table->pool->arena, count + 1, sizeof *names);
    const char **name = names;
    for (size_t i = 0; i < count_keys(commands); i++) {
        const struct node *fields = node_get(commands->pairs[i].value, "fields");
        *name++ = pool_text(table->pool, commands->pairs[i].key->text);
        for (size_t j = 0; j < count_keys(fields); j++)
            *name++ = pool_text(table->pool, fields->pairs[j].key->text);
    }
    return names;
}

static bool read_variant(struct table *table, const struct node_pair *pair,
                         struct deciders *deciders, struct variant *variant)
{
    static const char *const keys[] = {"title",       "when",     "commands",
                                       "option_sets", "simulate", NULL};
    const char *name = pair->key->text;
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_.-");
    const struct node *map = pair->value;
    const struct node *when = node_get(map, "when");
    const char *title = name;

    if (length == 0 || length > SETTING_NAME_MAX || name[length] != '\0')
        return node_fail(pair->key, table->why,
                         "a variant's name must be 1 to %d small letters, digits, ., - and _",
                         SETTING_NAME_MAX);
    if (!node_expect_keys(map, name, NODE_KEYS(keys, table_remark_keys), table->why) ||
        !node_expect(node_get(map, "commands"), NODE_MAP, "commands", table->why) ||
        !node_expect(node_get(map, "option_sets"), NODE_MAP, "option_sets", table->why) ||
        !node_read_text(map, "title", &title, table->why) ||
        !table_read_remarks(table, map, &variant->note, &variant->source))
        return false;
    if (!node_get(map, "commands") && !node_get(map, "option_sets"))
        return node_fail(pair->key, table->why, "the variant %s needs commands or option_sets",
                         name);

    variant->name = pool_text(table->pool, name);
    variant->title = pool_text(table->pool, title);
    variant->always = is_constant(map);
    variant->names = list_names(table, node_get(map, "commands"));
    return !when || variant->always || read_rules(table, when, deciders, variant);
}

bool table_read_variants(struct table *table)
{
    const struct node *map = node_get(table->root, "variants");
    struct model *model = table->model;

    if (!map)
        return true;
    if (map->count > VARIANTS_MAX)
        return node_fail(map, table->why, "a table has at most %d variants", VARIANTS_MAX);

    struct arena *arena = table->pool->arena;
    struct variant *variants = arena_new(arena, map->count, sizeof *variants);
    struct deciders deciders = {arena_new(arena, VARIANT_DECIDERS_MAX, sizeof(void *)), 0};
    for (size_t i = 0; i < map->count; i++)
        if (!read_variant(table, &map->pairs[i], &deciders, &variants[i]))
            return false;

    model->variants = variants;
    model->variant_count = map->count;
    model->deciders = deciders.settings;
    model->decider_count = deciders.count;
    return true;
}

/* Whether the options come from any of the `changed` sets. The table has been checked. */
static bool draws_on(const struct table *table, const struct node *options,
                     const struct node *changed)
{
    if (options && options->kind == NODE_TEXT)
        return node_find(changed, options->text) ||
               draws_on(table, node_get(node_get(table->root, "option_sets"), options->text),
                        changed);
    for (size_t i = 0; options && options->kind == NODE_LIST && i < options->count; i++)
        if (draws_on(table, node_item(options, i), changed))
            return true;
    return false;
}

static bool is_changed_by(const struct table *table, const struct command *command,
                          const struct node *variant)
{
    const char *key = table->command_drafts[command->index].key->text;
    const struct node_pair *entry = node_find(node_get(variant, "commands"), key);
    const struct node *sets = node_get(variant, "option_sets");

    for (size_t i = 0; sets && i < command->setting_count; i++)
        if (draws_on(table,
                     node_get(table->setting_drafts[command->settings[i].index].map, "options"),
                     sets))
            return true;
    return entry && table_changes_bytes(entry->value);
}

void table_mark_varied(struct table *table)
{
    const struct node *variants = node_get(table->root, "variants");

    for (size_t i = 0; variants && i < variants->count; i++)
        for (size_t j = 0; j < table->model->command_count; j++)
            if (is_changed_by(table, &table->commands[j], variants->pairs[i].value))
                table->commands[j].variants |= UINT32_C(1) << i;
}
