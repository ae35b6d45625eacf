#include "bridge/mqtt/requests/secrets.h"

#include <string.h>
#include <strings.h>

#include "codec/describe.h"
#include "codec/possible.h"
#include "codec/value.h"

enum { SECRET_LENGTH_MIN = 3 }; /* anything shorter is found in an error by chance */

/* This spares most unknown names the comparison with every setting, which is slow. */
static bool is_near_a_secret(const struct catalog *catalog, const char *name)
{
    struct suggestion nearest = {.word = name};
    const struct model *model;

    for (size_t i = 0; (model = possible_model(catalog, i)); i++)
        for (size_t j = 0; j < model->setting_count; j++)
            if (model->settings[j].secret)
                setting_suggest(&model->settings[j], &nearest);
    return nearest.best != NULL;
}

/* As admin_menu begins admin_menu_pin, whose PIN is easily sent to the shorter name. */
static bool begins_a_secret(const struct catalog *catalog, const char *name)
{
    const size_t length = strlen(name);
    const struct model *model;

    for (size_t i = 0; (model = possible_model(catalog, i)); i++)
        for (size_t j = 0; j < model->setting_count; j++)
            if (model->settings[j].secret &&
                strncasecmp(model->settings[j].name, name, length) == 0 &&
                model->settings[j].name[length] == '_')
                return true;
    return false;
}

static bool is_action_given_a_value(const struct setting *setting, const char *text)
{
    struct value value;
    struct message why = {0};

    return setting->kind == SETTING_ACTION && !value_parse(setting, text, &value, &why);
}

static bool is_secret(const struct model *model, const struct catalog *catalog,
                      const struct assignment *item)
{
    const char *name = item->name;
    const struct setting *setting = model ? model_find_setting(model, name) : NULL;
    struct suggestion nearest = {.word = name};

    if (setting)
        return setting->secret ||
               (is_action_given_a_value(setting, item->text) && begins_a_secret(catalog, name));
    if (begins_a_secret(catalog, name))
        return true;
    if (!is_near_a_secret(catalog, name))
        return false;
    for (size_t i = 0; (model = possible_model(catalog, i)); i++)
        model_suggest_setting(model, &nearest);
    for (size_t i = 0; (model = possible_model(catalog, i)); i++) {
        setting = model_find_setting(model, nearest.best ? nearest.best : name);
        if (setting && setting->secret)
            return true;
    }
    return false;
}

static const char *hide_in(const char *error, const char *secret, struct arena *arena)
{
    struct message hidden = {0};

    if (!error || strlen(secret) < SECRET_LENGTH_MIN)
        return error;
    for (const char *found; (found = strstr(error, secret)); error = found + strlen(secret))
        message_add(&hidden, "%.*s" DESCRIBE_SECRET, (int)(found - error), error);
    message_add(&hidden, "%s", error);
    return arena_copy_text(arena, hidden.text);
}

struct outcome secrets_hide(const struct outcome *outcome, const struct model *model,
                            const struct catalog *catalog, struct arena *arena)
{
    struct assignment *items = arena_new(arena, outcome->values.count, sizeof *items);
    struct outcome shown = *outcome;

    for (size_t i = 0; i < outcome->values.count; i++) {
        items[i] = outcome->values.items[i];
        if (items[i].text && is_secret(model, catalog, &items[i])) {
            shown.error = hide_in(shown.error, items[i].text, arena);
            items[i] = (struct assignment){.name = items[i].name, .text = DESCRIBE_SECRET};
        }
    }
    shown.values.items = items;
    return shown;
}
