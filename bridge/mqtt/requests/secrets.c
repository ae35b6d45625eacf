#include "bridge/mqtt/requests/secrets.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "codec/describe.h"
#include "codec/value.h"
#include "codec/variant.h"

enum { SECRET_LENGTH_MIN = 3 }; /* anything shorter is found in an error by chance */

/* The secret settings of all tables. */
struct secrets {
    const struct setting **items;
    size_t count;
};

static void add_secrets_of(const struct model *model, struct secrets *secrets)
{
    for (size_t i = 0; i < model->setting_count; i++) {
        if (model->settings[i].secret) {
            secrets->items =
                memory_resize(secrets->items, secrets->count + 1, sizeof(struct setting *));
            secrets->items[secrets->count++] = &model->settings[i];
        }
    }
}

/* Variants are slow to build, and no built-in one adds a secret. So only an owner's are built. */
static struct secrets list_secrets(const struct catalog *catalog)
{
    struct secrets secrets = {0};

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *table = catalog->models[i];
        const size_t inherited = table->parent ? table->parent->variant_count : 0;

        add_secrets_of(table, &secrets);
        for (size_t j = inherited; !table->is_builtin && j < table->variant_count; j++)
            add_secrets_of(model_with_variant(table, j), &secrets);
    }
    return secrets;
}

static bool is_near_a_secret(struct secrets secrets, const char *name)
{
    struct suggestion nearest = {.word = name};

    for (size_t i = 0; i < secrets.count; i++)
        setting_suggest(secrets.items[i], &nearest);
    return nearest.best != NULL;
}

/* As admin_menu begins admin_menu_pin, whose PIN is easily sent to the shorter name. */
static bool begins_a_secret(struct secrets secrets, const char *name)
{
    const size_t length = strlen(name);

    for (size_t i = 0; i < secrets.count; i++)
        if (strncasecmp(secrets.items[i]->name, name, length) == 0 &&
            secrets.items[i]->name[length] == '_')
            return true;
    return false;
}

static bool is_action_given_a_value(const struct setting *setting, const char *text)
{
    struct value value;
    struct message why = {0};

    return setting->kind == SETTING_ACTION && !value_parse(setting, text, &value, &why);
}

static bool is_secret(const struct model *model, struct secrets secrets,
                      const struct assignment *item)
{
    const struct setting *setting = model ? model_find_setting(model, item->name) : NULL;

    if (!setting)
        return begins_a_secret(secrets, item->name) || is_near_a_secret(secrets, item->name);
    return setting->secret ||
           (is_action_given_a_value(setting, item->text) && begins_a_secret(secrets, item->name));
}

static const char *hide_in(const char *error, const char *secret, struct arena *arena)
{
    struct message hidden = {0};

    if (!error || strlen(secret) < SECRET_LENGTH_MIN || !strstr(error, secret))
        return error;
    for (const char *found; (found = strstr(error, secret)); error = found + strlen(secret))
        message_add(&hidden, "%.*s" DESCRIBE_SECRET, (int)(found - error), error);
    message_add(&hidden, "%s", error);
    return arena_copy_text(arena, hidden.text);
}

/* A reason may quote what was sent, and is found by the setting's name. */
static struct assignments hide_in_reasons(struct assignments skipped,
                                          const struct assignment *secret, struct arena *arena)
{
    for (size_t i = 0; i < skipped.count; i++) {
        const char *reason = skipped.items[i].text;
        if (strcasecmp(skipped.items[i].name, secret->name) == 0 && strstr(reason, secret->text)) {
            struct assignment *copy = assignments_copy(skipped, arena);
            copy[i].text = hide_in(reason, secret->text, arena);
            skipped.items = copy;
        }
    }
    return skipped;
}

struct outcome secrets_hide(const struct outcome *outcome, const struct model *model,
                            const struct catalog *catalog, struct arena *arena)
{
    struct assignment *items = arena_new(arena, outcome->values.count, sizeof *items);
    struct outcome shown = *outcome;
    const struct secrets secrets = list_secrets(catalog);
    struct assignments *by_member = NULL;

    if (outcome->members_skipped) {
        by_member = arena_new(arena, outcome->member_count, sizeof *by_member);
        shown.members_skipped =
            memcpy(by_member, outcome->members_skipped, outcome->member_count * sizeof *by_member);
    }
    for (size_t i = 0; i < outcome->values.count; i++) {
        items[i] = outcome->values.items[i];
        if (items[i].text && is_secret(model, secrets, &items[i])) {
            shown.error = hide_in(shown.error, items[i].text, arena);
            shown.skipped = hide_in_reasons(shown.skipped, &items[i], arena);
            for (size_t j = 0; by_member && j < outcome->member_count; j++)
                by_member[j] = hide_in_reasons(by_member[j], &items[i], arena);
            items[i] = (struct assignment){.name = items[i].name, .text = DESCRIBE_SECRET};
        }
    }
    shown.values.items = items;
    free(secrets.items);
    return shown;
}
