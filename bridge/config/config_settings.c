#include "bridge/config/config_settings.h"

#include <string.h>

#include "codec/label.h"
#include "codec/possible.h"
#include "codec/value.h"

enum { INPUT_NAME_LENGTH_MAX = 100 };

/* The display's own model, or with `auto` all that it may turn out to be. */
static struct catalog possible_models(const struct config_reader *reader,
                                      const struct display_options *options)
{
    return options->model ? (struct catalog){&options->model, 1} : reader->config->catalog;
}

static const char *name_of(const struct catalog *possible)
{
    return possible->count == 1 ? possible->models[0]->name : "any model";
}

/* A plain name that nothing has is a mistake. A pattern may be meant for other models too. */
static bool check_pattern(struct config_reader *reader, const struct node *item, const char *key,
                          const struct catalog *possible)
{
    struct suggestion suggestion = {.word = item->text};

    if (possible_has_setting(possible, item->text))
        return true;
    if (text_is_pattern(item->text)) {
        config_warn(reader, item, "\"%.64s\" in %s matches no setting of %s", item->text, key,
                    name_of(possible));
        return true;
    }
    catalog_suggest_setting(possible, &suggestion);
    node_fail(item, reader->why, "unknown setting \"%.64s\" for %s", item->text, name_of(possible));
    suggestion_add_to(&suggestion, reader->why);
    return false;
}

static bool read_patterns(struct config_reader *reader, const struct node *map, const char *key,
                          const struct catalog *possible, struct name_patterns *patterns)
{
    const struct node *list = node_get(map, key);
    const size_t count = node_item_count(list);

    if (!node_expect_texts(list, key, reader->why))
        return false;
    if (count == 0)
        return true;

    const char **texts = arena_new(&reader->scratch, count, sizeof *texts);
    for (size_t i = 0; i < count; i++) {
        const struct node *item = node_item(list, i);
        if (!check_pattern(reader, item, key, possible))
            return false;
        texts[i] = pool_text(&reader->pool, item->text);
    }
    patterns->patterns = pool_bytes(&reader->pool, texts, count * sizeof *texts);
    patterns->count = count;
    return true;
}

bool config_read_patterns(struct config_reader *reader, const struct node *map,
                          struct display_options *options)
{
    const struct catalog possible = possible_models(reader, options);

    return read_patterns(reader, map, "include", &possible, &options->include) &&
           read_patterns(reader, map, "exclude", &possible, &options->exclude);
}

bool config_read_variants(struct config_reader *reader, const struct node *map,
                          struct display_options *options)
{
    const struct node *variants = node_get(map, "variants");

    if (!variants)
        return true;
    if (variants->kind != NODE_MAP)
        return node_fail(variants, reader->why, "variants must be a map, as in {NAME: true}");

    struct variant_choice *items = arena_new(reader->pool.arena, variants->count, sizeof *items);
    options->variants.items = items;
    for (size_t i = 0; i < variants->count; i++) {
        const struct node *name = variants->pairs[i].key;
        if (!variant_check_name(&reader->config->catalog, options->model, name->text, reader->why))
            return node_blame(name, reader->why);
        if (!node_get(variants, name->text))
            continue;

        struct variant_choice *choice = &items[options->variants.count++];
        choice->name = pool_text(&reader->pool, name->text);
        if (!node_read_flag(variants, name->text, &choice->wanted, reader->why))
            return false;
    }
    return true;
}

/* The inputs that only a variant has count if no other fits. */
static struct label_search search_inputs(const struct catalog *possible, const char *text,
                                         bool in_variants_too)
{
    struct label_search search = {.text = text};

    for (size_t i = 0; i < possible->count || (in_variants_too && search.count == 0); i++) {
        const struct model *model = possible_model(possible, i);
        if (!model)
            break;
        for (size_t j = 0; model->input && j < model->input->option_count; j++)
            label_offer(&search, &model->input->options[j]);
    }
    return search;
}

/* The label as the tables have it, or NULL. */
static const char *read_label(const struct catalog *possible, const struct node *typed,
                              struct message *why)
{
    if (!node_expect(typed, NODE_TEXT, "an input", why))
        return NULL;

    const struct label_search search = search_inputs(possible, typed->text, true);
    if (search.count == 1)
        return search.options[0]->label;
    if (search.count > 1) {
        node_fail(typed, why, "the input \"%.64s\" may mean ", typed->text);
        label_add_matches(&search, why);
        return NULL;
    }

    node_fail(typed, why, "unknown input \"%.64s\" for %s", typed->text, name_of(possible));
    if (possible->count == 1 && possible->models[0]->input) {
        message_add(why, "; it takes ");
        value_describe_allowed(possible->models[0]->input, why);
    } else {
        message_add(why, "; \"sicp2mqtt models MODEL\" lists the inputs, such as HDMI 1");
    }
    return NULL;
}

/* A set may carry a name or a label, so a name that reads as another input is ambiguous. */
static bool check_input_name(const struct catalog *possible, const struct node *name,
                             const char *label, struct message *why)
{
    struct value_text room;

    if (!node_expect(name, NODE_TEXT, "the name of an input", why))
        return false;
    if (strlen(name->text) > INPUT_NAME_LENGTH_MAX)
        return node_fail(name, why, "the name of %s is longer than %d bytes", label,
                         INPUT_NAME_LENGTH_MAX);
    if (strcmp(value_strip(name->text, &room), name->text) != 0)
        return node_fail(name, why, "the name of %s has spaces or quotes around it", label);
    if (text_alike(name->text, VALUE_WORD_UNKNOWN))
        return node_fail(name, why, "%s cannot be called \"%s\", which stands for an unknown value",
                         label, name->text);

    const struct label_search search = search_inputs(possible, name->text, false);
    for (size_t i = 0; i < search.count; i++)
        if (strcmp(search.options[i]->label, label) == 0)
            return true;
    if (search.count == 0)
        return true;
    node_fail(name, why, "%s cannot be called \"%s\", which would be mistaken for the input ",
              label, name->text);
    label_add_matches(&search, why);
    if (possible->count > 1)
        message_add(why, "; choose another name, or give the model if it has no such input");
    return false;
}

/* The last of the inputs must differ from those before it. */
static bool check_distinct(struct input_names inputs, const struct node *at, struct message *why)
{
    const struct input_name *last = &inputs.items[inputs.count - 1];

    for (const struct input_name *other = inputs.items; other < last; other++) {
        if (strcmp(other->label, last->label) == 0)
            return node_fail(at, why, "%s is in inputs twice", last->label);
        if (text_alike(other->name, last->name))
            return node_fail(at, why, "%s and %s are both called \"%s\"", other->label, last->label,
                             last->name);
    }
    return true;
}

/* An entry of the map, or an item of the list. There, "- HDMI 1: Laptop" is a map of one entry. */
static struct node_pair label_and_name(const struct node *inputs, size_t at)
{
    if (inputs->kind == NODE_MAP)
        return inputs->pairs[at];

    const struct node *item = node_item(inputs, at);
    return item->kind == NODE_MAP && item->count == 1 ? item->pairs[0]
                                                      : (struct node_pair){.key = item};
}

bool config_read_inputs(struct config_reader *reader, const struct node *map,
                        struct display_options *options)
{
    const struct catalog possible = possible_models(reader, options);
    const struct node *inputs = node_get(map, "inputs");

    if (!inputs)
        return true;

    const size_t count = inputs->kind == NODE_MAP ? inputs->count : node_item_count(inputs);
    if (count == 0)
        return true;

    struct input_name *items = arena_new(&reader->scratch, count, sizeof *items);
    for (size_t i = 0; i < count; i++) {
        const struct node_pair entry = label_and_name(inputs, i);
        const bool named = entry.value && entry.value->kind != NODE_NULL;
        const char *label = read_label(&possible, entry.key, reader->why);
        if (!label || (named && !check_input_name(&possible, entry.value, label, reader->why)))
            return false;

        items[i].label = label;
        items[i].name = named ? pool_text(&reader->pool, entry.value->text) : label;
        if (!check_distinct((struct input_names){items, i + 1}, entry.key, reader->why))
            return false;
    }
    options->inputs.items = pool_bytes(&reader->pool, items, count * sizeof *items);
    options->inputs.count = count;
    return true;
}
