#include "bridge/tables/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/yaml/document.h"

const char *const presentation_keys[] = {
    "title", "icon",        "unit",        "device_class", "state_class",
    "show",  "copy",        "description", "private",      "also_called",
    "light", "also_sensor", "place",       "unique",       NULL,
};

bool words_read(const struct node *map, const char *key, struct arena *arena,
                const char *const **words, struct message *why)
{
    const struct node *list = node_get(map, key);

    if (!list)
        return true;
    if (!node_expect_texts(list, key, why))
        return false;

    const char **read = arena_new(arena, node_item_count(list) + 1, sizeof *read);
    for (size_t i = 0; i < node_item_count(list); i++)
        read[i] = node_item(list, i)->text;
    *words = read;
    return true;
}

static bool read_light(const struct node *list, struct presentation *presentation,
                       struct message *why)
{
    if (!list)
        return true;
    if (!node_expect_texts(list, "light", why))
        return false;
    if (node_item_count(list) != LIGHT_COLORS)
        return node_fail(list, why, "light must list the settings for red, green and blue");
    for (size_t i = 0; i < LIGHT_COLORS; i++)
        presentation->light[i] = node_item(list, i)->text;
    return true;
}

bool presentation_read(const struct node *map, struct arena *arena,
                       struct presentation *presentation, struct message *why)
{
    static const char *const shows[] = {
        [SHOW_COMMON] = "common", [SHOW_EVERYDAY] = "everyday", [SHOW_RARE] = "rare", NULL};
    int32_t show = (int32_t)presentation->show;

    if (!node_read_word(map, "show", shows, &show, why))
        return false;
    presentation->show = (enum prominence)show;
    return node_read_text(map, "title", &presentation->title, why) &&
           node_read_text(map, "icon", &presentation->icon, why) &&
           node_read_text(map, "unit", &presentation->unit, why) &&
           node_read_text(map, "device_class", &presentation->device_class, why) &&
           node_read_text(map, "state_class", &presentation->state_class, why) &&
           node_read_text(map, "description", &presentation->description, why) &&
           words_read(map, "also_called", arena, &presentation->also_called, why) &&
           read_light(node_get(map, "light"), presentation, why) &&
           node_read_flag(map, "private", &presentation->is_private, why) &&
           node_read_flag(map, "also_sensor", &presentation->also_sensor, why) &&
           node_read_flag(map, "place", &presentation->is_place, why) &&
           node_read_flag(map, "unique", &presentation->is_unique, why) &&
           node_read_flag(map, "copy", &presentation->copy, why);
}

static bool read_labels(const struct node *labels, const struct node *sets,
                        struct vocabulary_entry *entry, struct message *why)
{
    if (labels && labels->kind == NODE_TEXT) {
        entry->label_set = labels->text;
        if (!node_get(sets, labels->text))
            return node_fail_unknown(labels, "label set", labels->text, sets, why);
        labels = node_get(sets, labels->text);
    }
    return node_expect_texts(labels, "labels", why);
}

/* An entry that replaces another changes how the setting looks, and not what it is. */
static void keep_meaning(const struct vocabulary_entry *old, struct vocabulary_entry *entry)
{
    entry->label_set = old->label_set;
    entry->presentation.description = old->presentation.description;
    entry->presentation.also_called = old->presentation.also_called;
    entry->presentation.is_private = old->presentation.is_private;
    entry->presentation.is_place = old->presentation.is_place;
    entry->presentation.is_unique = old->presentation.is_unique;
    entry->presentation.also_sensor = old->presentation.also_sensor;
    memcpy(entry->presentation.light, old->presentation.light, sizeof old->presentation.light);
}

static bool read_entry(struct vocabulary *vocabulary, const struct node_pair *pair,
                       const struct node *sets, struct message *why)
{
    static const char *const keys[] = {"labels", NULL};
    const struct node *map = pair->value->kind == NODE_NULL ? NULL : pair->value;
    struct vocabulary_entry *entry = arena_new(&vocabulary->arena, 1, sizeof *entry);

    entry->name = pair->key->text;
    entry->presentation.copy = true;

    const struct vocabulary_entry *old = index_put(&vocabulary->entries, entry->name, entry);
    if (old)
        keep_meaning(old, entry);
    return node_expect_keys(map, entry->name, NODE_KEYS(presentation_keys, keys), why) &&
           presentation_read(map, &vocabulary->arena, &entry->presentation, why) &&
           read_labels(node_get(map, "labels"), sets, entry, why);
}

static bool read_synonyms(struct vocabulary *vocabulary, const struct node_pair *pair,
                          struct message *why)
{
    const struct node *groups = pair->value;
    size_t count = 0;

    if (!node_expect(groups, NODE_LIST, pair->key->text, why))
        return false;
    for (size_t i = 0; i < groups->count; i++) {
        const struct node *group = node_item(groups, i);
        if (group->kind != NODE_LIST || group->count < 2)
            return node_fail(group, why,
                             "synonyms come in lists of two or more, such as [[Off, 0]]");
        if (!node_expect_texts(group, "synonyms", why))
            return false;
        count += group->count + 1;
    }

    const char **words = arena_new(&vocabulary->arena, count + 1, sizeof *words);
    index_put(&vocabulary->synonyms, pair->key->text, words);
    for (size_t i = 0; i < groups->count; i++) {
        for (size_t j = 0; j < node_item(groups, i)->count; j++)
            *words++ = node_item(node_item(groups, i), j)->text;
        *words++ = "";
    }
    return true;
}

bool vocabulary_read(struct vocabulary *vocabulary, const struct file *file, struct message *why)
{
    static const char *const keys[] = {"format", "label_sets", "settings", "synonyms", NULL};
    const struct node *root = document_parse(file, &vocabulary->arena, why);
    if (!root || root->kind == NODE_NULL)
        return root != NULL;

    const struct node *sets = node_get(root, "label_sets");
    const struct node *settings = node_get(root, "settings");
    const struct node *synonyms = node_get(root, "synonyms");
    if (!node_check_format(root, why) ||
        !node_expect_keys(root, "the vocabulary", NODE_KEYS(keys), why) ||
        !node_expect(sets, NODE_MAP, "label_sets", why) ||
        !node_expect(synonyms, NODE_MAP, "synonyms", why) ||
        !node_expect(settings, NODE_MAP, "settings", why))
        return false;

    for (size_t i = 0; settings && i < settings->count; i++)
        if (!read_entry(vocabulary, &settings->pairs[i], sets, why))
            return false;
    for (size_t i = 0; synonyms && i < synonyms->count; i++)
        if (!read_synonyms(vocabulary, &synonyms->pairs[i], why))
            return false;
    return true;
}

void vocabulary_free(struct vocabulary *vocabulary)
{
    index_free(&vocabulary->entries);
    index_free(&vocabulary->synonyms);
    arena_free(&vocabulary->arena);
}

const struct vocabulary_entry *vocabulary_find(const struct vocabulary *vocabulary,
                                               const char *setting, int32_t *index)
{
    static const char digits[] = "0123456789";
    const struct vocabulary_entry *entry = index_find(&vocabulary->entries, setting);

    *index = NO_INDEX;
    for (const char *at = setting; !entry && (at = strpbrk(at, digits)); at += strspn(at, digits)) {
        char general[SETTING_NAME_MAX + 1];
        snprintf(general, sizeof general, "%.*sN%s", (int)(at - setting), setting,
                 at + strspn(at, digits));
        entry = index_find(&vocabulary->entries, general);
        if (entry)
            *index = (int32_t)MIN(strtoul(at, NULL, 10), INT32_MAX);
    }
    return entry;
}

const char *const *vocabulary_synonyms(const struct vocabulary *vocabulary,
                                       const struct vocabulary_entry *entry)
{
    const char *const *own = index_find(&vocabulary->synonyms, entry->name);
    return own || !entry->label_set ? own : index_find(&vocabulary->synonyms, entry->label_set);
}
