#include "bridge/tables/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/yaml/document.h"

const char *const presentation_keys[] = {
    "title", "icon", "unit", "device_class", "state_class", "show", "copy", NULL,
};

bool presentation_read(const struct node *map, struct presentation *presentation,
                       struct message *why)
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
           node_read_flag(map, "copy", &presentation->copy, why);
}

static bool read_labels(struct arena *arena, const struct node *list, const struct node *sets,
                        struct vocabulary_entry *entry, struct message *why)
{
    if (list && list->kind == NODE_TEXT) {
        const struct node *name = list;
        list = node_get(sets, name->text);
        if (!list)
            return node_fail_unknown(name, "label set", name->text, sets, why);
    }
    if (!node_expect_texts(list, "labels", why))
        return false;

    entry->label_count = node_item_count(list);
    const char **labels = list ? arena_new(arena, entry->label_count, sizeof *labels) : NULL;
    for (size_t i = 0; labels && i < entry->label_count; i++)
        labels[i] = node_item(list, i)->text;
    entry->labels = labels;
    return true;
}

static bool read_entry(struct vocabulary *vocabulary, const struct node_pair *pair,
                       const struct node *sets, struct message *why)
{
    static const char *const keys[] = {"labels", NULL};
    const struct node *map = pair->value->kind == NODE_NULL ? NULL : pair->value;
    struct vocabulary_entry *entry = arena_new(&vocabulary->arena, 1, sizeof *entry);

    entry->name = pair->key->text;
    entry->presentation.copy = true;
    index_put(&vocabulary->entries, entry->name, entry);
    return node_expect_keys(map, entry->name, NODE_KEYS(presentation_keys, keys), why) &&
           presentation_read(map, &entry->presentation, why) &&
           read_labels(&vocabulary->arena, node_get(map, "labels"), sets, entry, why);
}

bool vocabulary_read(struct vocabulary *vocabulary, const struct file *file, struct message *why)
{
    static const char *const keys[] = {"format", "label_sets", "settings", NULL};
    const struct node *root = document_parse(file, &vocabulary->arena, why);
    if (!root || root->kind == NODE_NULL)
        return root != NULL;

    const struct node *sets = node_get(root, "label_sets");
    const struct node *settings = node_get(root, "settings");
    if (!node_check_format(root, why) ||
        !node_expect_keys(root, "the vocabulary", NODE_KEYS(keys), why) ||
        !node_expect(sets, NODE_MAP, "label_sets", why) ||
        !node_expect(settings, NODE_MAP, "settings", why))
        return false;

    for (size_t i = 0; settings && i < settings->count; i++)
        if (!read_entry(vocabulary, &settings->pairs[i], sets, why))
            return false;
    return true;
}

void vocabulary_free(struct vocabulary *vocabulary)
{
    index_free(&vocabulary->entries);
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
