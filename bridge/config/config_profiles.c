#include "bridge/config/config_profiles.h"

#include <string.h>
#include <strings.h>

#include "codec/possible.h"

enum { PROFILES_MAX = 200, VALUES_MAX = 500, NAME_LENGTH_MAX = 64 };

static bool check_name(const struct profiles *earlier, const struct node *name, struct message *why)
{
    struct value_text room;

    if (!node_expect(name, NODE_TEXT, "the name of a profile", why))
        return false;
    if (strlen(name->text) > NAME_LENGTH_MAX ||
        strcmp(value_strip(name->text, &room), name->text) != 0)
        return node_fail(
            name, why,
            "the name of a profile has up to %d bytes, without spaces or quotes around it",
            NAME_LENGTH_MAX);
    if (text_is_among(name->text, PROFILE_MANUAL " " PROFILE_AUTO " " VALUE_WORD_UNKNOWN))
        return node_fail(name, why, "a profile cannot be called \"%s\", which has its own meaning",
                         name->text);
    if (profiles_find(earlier, name->text))
        return node_fail(name, why, "there is a profile called \"%s\" already",
                         profiles_find(earlier, name->text)->name);
    return true;
}

static bool read_values(struct config_reader *reader, const struct node *map,
                        struct profile *profile)
{
    struct message *why = reader->why;

    if (map->kind != NODE_MAP)
        return node_fail(map, why, "%s needs settings with values, as in {power: ON, volume: 15}",
                         profile->name);
    if (map->count > VALUES_MAX)
        return node_fail(map, why, "%s has more than %d settings", profile->name, VALUES_MAX);

    struct assignment *items = arena_new(reader->pool.arena, map->count, sizeof *items);
    profile->values.items = items;
    for (const struct node_pair *pair = map->pairs; profile->values.count < map->count; pair++) {
        if (!node_expect(pair->key, NODE_TEXT, "the name of a setting", why) ||
            !node_expect(pair->value, NODE_TEXT, "the value of a setting", why))
            return false;
        for (size_t i = 0; i < profile->values.count; i++)
            if (strcasecmp(items[i].name, pair->key->text) == 0)
                return node_fail(pair->key, why, "%s has this setting twice", profile->name);
        items[profile->values.count++] =
            (struct assignment){.name = pool_text(&reader->pool, pair->key->text),
                                .text = pool_text(&reader->pool, pair->value->text)};
    }
    return true;
}

bool config_read_profiles(struct config_reader *reader, const struct node *map)
{
    struct profiles *profiles = &reader->config->profiles;

    if (!map || !node_expect(map, NODE_MAP, "profiles", reader->why))
        return !map;
    if (map->count > PROFILES_MAX)
        return node_fail(map, reader->why, "there are more than %d profiles", PROFILES_MAX);

    struct profile *items = arena_new(reader->pool.arena, map->count, sizeof *items);
    profiles->items = items;
    for (; profiles->count < map->count; profiles->count++) {
        const struct node_pair *entry = &map->pairs[profiles->count];
        if (!check_name(profiles, entry->key, reader->why))
            return false;
        items[profiles->count].name = pool_text(&reader->pool, entry->key->text);
        if (!read_values(reader, entry->value, &items[profiles->count]))
            return false;
    }
    profiles_describe(profiles, reader->pool.arena);
    return true;
}

/* Each model that a display has, or with `auto` may turn out to have. */
static struct catalog list_models(struct config_reader *reader)
{
    const struct config *config = reader->config;
    const struct model **models =
        arena_new(&reader->scratch, config->catalog.count, sizeof(void *));
    size_t count = 0;

    for (size_t i = 0; i < config->catalog.count; i++) {
        const struct model *model = config->catalog.models[i];
        size_t at = 0;
        while (at < config->display_count && config->displays[at].options.model &&
               config->displays[at].options.model != model)
            at++;
        if (at < config->display_count)
            models[count++] = model;
    }
    return (struct catalog){models, count};
}

static bool is_name_of_input(const struct config *config, const struct assignment *item)
{
    for (size_t i = 0; strcasecmp(item->name, SETTING_INPUT) == 0 && i < config->display_count;
         i++) {
        const struct input_names *inputs = &config->displays[i].options.inputs;
        for (size_t j = 0; j < inputs->count; j++)
            if (text_alike(inputs->items[j].name, item->text))
                return true;
    }
    return false;
}

/* For a name that no table has. */
static bool check_other(struct config_reader *reader, const struct catalog *models,
                        const struct node_pair *pair)
{
    const struct config *config = reader->config;
    const char *name = pair->key->text;
    struct suggestion suggestion = {.word = name};
    struct message hint = {0};

    if (text_is_among(name, SETTING_RAW " " SETTING_PROFILE " restore_previous"))
        return node_fail(pair->key, reader->why, "a profile cannot hold %s", name);
    for (size_t i = 0; strcasecmp(name, SETTING_WALL) == 0 && i < config->group_count; i++)
        if (config->groups[i].options.columns > 0)
            return text_is_among(pair->value->text, "on off true false yes no 1 0") ||
                   node_fail(pair->value, reader->why, "in a profile, %s is ON or OFF", name);

    catalog_suggest_setting(models, &suggestion);
    suggestion_add_to(&suggestion, &hint);
    if (node_key_is_quotable(pair))
        config_warn(reader, pair->key, "no display has the setting \"%s\"%s", name, hint.text);
    else
        config_warn(reader, pair->key, "no display has this setting");
    return true;
}

/* What one display can take is fine: the others skip it. */
static bool check_value(struct config_reader *reader, const struct catalog *models,
                        const struct node_pair *pair)
{
    const struct assignment item = {.name = pair->key->text, .text = pair->value->text};
    const struct setting *first = NULL;
    const struct model *model;
    struct message why;
    struct value value;

    for (size_t i = 0; (model = possible_model(models, i)); i++) {
        const struct setting *setting = model_find_setting(model, item.name);
        if (setting && setting->writable && profile_can_hold(setting, item.text, &why) &&
            (value_parse(setting, item.text, &value, &why) ||
             is_name_of_input(reader->config, &item)))
            return true;
        first = first ? first : setting;
    }
    if (!first)
        return check_other(reader, models, pair);
    if (!profile_can_hold(first, item.text, reader->why))
        return node_blame(pair->key, reader->why);
    if (first->writable)
        value_parse(first, item.text, &value, &why);
    else
        message_fail(&why, "%s is read-only", first->name);
    config_warn(reader, pair->value, "no display can take this: %s", why.text);
    return true;
}

bool config_check_profiles(struct config_reader *reader, const struct node *map)
{
    if (!map)
        return true;

    const struct catalog models = list_models(reader);
    for (size_t i = 0; i < map->count; i++) {
        const struct node *values = map->pairs[i].value;
        for (size_t j = 0; j < values->count; j++)
            if (!check_value(reader, &models, &values->pairs[j]))
                return false;
    }
    return true;
}
