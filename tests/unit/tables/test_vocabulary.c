/* Holds the built-in tables to mappings/vocabulary.yaml, and to each other. */
#include <string.h>

#include "base/index.h"
#include "bridge/tables/builtin.h"
#include "bridge/yaml/document.h"
#include "tests/support/shipped.h"

static struct arena arena;
static const struct catalog *plain; /* the state has the variants too */
static const struct node *entries;
static const struct node *label_sets;
static const struct node *synonyms;

static int load(void **state)
{
    const struct builtin_file *builtin = builtin_files;
    struct message why = {0};

    while (strcmp(builtin->path, "mappings/vocabulary.yaml") != 0)
        builtin++;

    const struct file file = {
        .path = builtin->path, .size = builtin->size, .bytes = builtin->bytes};
    const struct node *root = document_parse(&file, &arena, &why);
    EXPECT(root, "%s", why.text);
    entries = node_get(root, "settings");
    label_sets = node_get(root, "label_sets");
    synonyms = node_get(root, "synonyms");
    shipped_load(state);
    plain = *state;
    *state = (void *)shipped_with_variants();
    return 0;
}

static int unload(void **state)
{
    arena_free(&arena);
    return shipped_free(state);
}

/* The setting's entry: by its name, or else with N for its index. */
static const struct node *entry_of(const struct setting *setting)
{
    const char *name = setting->name;
    const char *digits = name + strcspn(name, "0123456789");
    struct message general = {0};

    message_add(&general, "%.*sN%s", (int)(digits - name), name,
                digits + strspn(digits, "0123456789"));
    return node_get(entries, node_find(entries, name) ? name : general.text);
}

static const struct node *labels_of(const struct node *entry)
{
    const struct node *labels = node_get(entry, "labels");
    return labels && labels->kind == NODE_TEXT ? node_get(label_sets, labels->text) : labels;
}

static bool lists(const struct node *labels, const char *label)
{
    for (size_t i = 0; i < node_item_count(labels); i++)
        if (strcmp(node_item(labels, i)->text, label) == 0)
            return true;
    return false;
}

/* The settings of all models, one after the other. NULL beyond the last. */
static const struct setting *setting_at(const struct catalog *catalog, size_t at)
{
    for (size_t i = 0; i < catalog->count; at -= catalog->models[i++]->setting_count)
        if (at < catalog->models[i]->setting_count)
            return &catalog->models[i]->settings[at];
    return NULL;
}

static void every_setting_has_an_entry_with_its_labels(void **state)
{
    const struct setting *setting;

    for (size_t i = 0; (setting = setting_at(*state, i)); i++) {
        const struct node *entry = entry_of(setting);

        EXPECT(entry, "%s is not in the vocabulary", setting->name);
        for (size_t j = 0; setting->kind != SETTING_SWITCH && j < setting->option_count; j++)
            EXPECT(lists(labels_of(entry), setting->options[j].label),
                   "the vocabulary lacks \"%s\" for %s", setting->options[j].label, setting->name);
    }
}

static void a_name_has_one_kind_on_every_model(void **state)
{
    struct index by_name = {0};
    const struct setting *setting;

    for (size_t i = 0; (setting = setting_at(*state, i)); i++) {
        const struct setting *other = index_put(&by_name, setting->name, setting);
        EXPECT(!other || other->kind == setting->kind, "%s is of two kinds", setting->name);
    }
    index_free(&by_name);
}

static void every_entry_is_used(void **state)
{
    struct index used = {0};
    const struct setting *setting;

    for (size_t i = 0; (setting = setting_at(*state, i)); i++)
        index_put_bytes(&used, entry_of(setting), sizeof(struct node), setting);
    for (size_t i = 0; i < entries->count; i++)
        EXPECT(index_find_bytes(&used, entries->pairs[i].value, sizeof(struct node)),
               "no table has %s", entries->pairs[i].key->text);
    index_free(&used);
}

static void all_synonyms_belong_to_an_entry_or_a_label_set(void **state)
{
    (void)state;
    for (size_t i = 0; synonyms && i < synonyms->count; i++) {
        const char *name = synonyms->pairs[i].key->text;
        EXPECT(node_find(entries, name) || node_find(label_sets, name), "synonyms: what is %s?",
               name);
    }
}

static void every_variant_fits_its_table(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        const char *reason = "";

        for (size_t j = 0; j < model->command_count; j++)
            if ((model->commands[j].variants & model->misfits) && model->commands[j].withheld)
                reason = model->commands[j].withheld;
        for (size_t j = 0; j < model->variant_count; j++)
            EXPECT(!(model->misfits >> j & 1U), "%s cannot take %s: %s", model->name,
                   model->variants[j].name, reason);
    }
}

static bool is_offered(const struct catalog *catalog, const struct node *labels, const char *label)
{
    const struct setting *setting;

    for (size_t i = 0; (setting = setting_at(catalog, i)); i++)
        for (size_t j = 0; j < setting->option_count; j++)
            if (strcmp(setting->options[j].label, label) == 0 &&
                labels_of(entry_of(setting)) == labels)
                return true;
    return false;
}

/* A display and a group take labels loosely, so two alike would be one across models. */
static void check_labels(const struct catalog *catalog, const struct node *labels)
{
    for (size_t i = 0; i < node_item_count(labels); i++) {
        const struct node *label = node_item(labels, i);

        EXPECT(is_offered(catalog, labels, label->text), "line %u: no table has \"%s\"",
               (unsigned)label->line, label->text);
        for (size_t j = 0; j < i; j++)
            EXPECT(!text_alike(label->text, node_item(labels, j)->text),
                   "line %u: \"%s\" is there twice", (unsigned)label->line, label->text);
    }
}

static void every_label_is_used_and_distinct(void **state)
{
    for (size_t i = 0; i < label_sets->count; i++)
        check_labels(*state, label_sets->pairs[i].value);
    for (size_t i = 0; i < entries->count; i++) {
        const struct node *labels = node_get(entries->pairs[i].value, "labels");
        if (labels && labels->kind == NODE_LIST)
            check_labels(*state, labels);
    }
}

static void nothing_dangerous_is_copied_or_prominent(void **state)
{
    const struct setting *setting;

    for (size_t i = 0; (setting = setting_at(*state, i)); i++)
        EXPECT(!setting->command->dangerous ||
                   (!setting->presentation->copy && setting->presentation->show == SHOW_RARE),
               "%s is dangerous, so it needs `show: rare` and `copy: false`", setting->name);
}

/* A title is an entity's name in Home Assistant. */
static void no_two_settings_of_a_model_have_one_title(void **state)
{
    const struct catalog *catalog = shipped_with_variants();

    (void)state;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        struct index titles = {0};

        for (size_t j = 0; j < model->setting_count; j++) {
            const char *title = model->settings[j].presentation->title;
            EXPECT(!index_put(&titles, title, title), "%s has \"%s\" twice", model->name, title);
        }
        index_free(&titles);
    }
}

static void a_new_device_shows_only_a_few_entities(void **state)
{
    const struct catalog *catalog = *state;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        size_t everyday = 0;
        size_t common = 0;

        for (size_t j = 0; j < model->setting_count; j++) {
            everyday += model->settings[j].presentation->show == SHOW_EVERYDAY;
            common += model->settings[j].presentation->show == SHOW_COMMON;
        }
        EXPECT(everyday >= 4 && everyday <= 7 && common <= 16,
               "%s has %zu everyday settings and %zu common ones", model->name, everyday, common);
    }
}

/*
 * What a simulated `display` answers to the get behind a condition, which may be another
 * table's.
 */
static struct value answer_of(const struct model *display, const struct condition *condition)
{
    const struct command *command = model_find_get(display, &condition->setting->command->get);
    return command ? command->settings[0].simulated : (struct value){0};
}

static bool recognises(const struct model *table, const struct model *display)
{
    if (!model_has_framing(table, display->framings[0]))
        return false;
    for (size_t i = 0; i < table->identity_rule_count; i++) {
        const struct identity_rule *rule = &table->identity_rules[i];
        size_t held = 0;

        for (size_t j = 0; j < rule->condition_count; j++)
            held += condition_holds(&rule->conditions[j], answer_of(display, &rule->conditions[j]));
        if (held == rule->condition_count)
            return true;
    }
    return false;
}

static void each_simulated_display_is_recognised_as_itself(void **state)
{
    const struct catalog *catalog = plain;

    (void)state;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *display = catalog->models[i];

        if (display->identity_rule_count == 0)
            continue;
        EXPECT(recognises(display, display), "%s does not fit its own rules", display->name);
        for (size_t j = 0; j < catalog->count; j++) {
            const struct model *table = catalog->models[j];
            EXPECT(!recognises(table, display) || model_descends_from(display, table),
                   "%s also passes for %s", display->name, table->name);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_setting_has_an_entry_with_its_labels),
        cmocka_unit_test(a_name_has_one_kind_on_every_model),
        cmocka_unit_test(every_variant_fits_its_table),
        cmocka_unit_test(every_entry_is_used),
        cmocka_unit_test(all_synonyms_belong_to_an_entry_or_a_label_set),
        cmocka_unit_test(every_label_is_used_and_distinct),
        cmocka_unit_test(nothing_dangerous_is_copied_or_prominent),
        cmocka_unit_test(no_two_settings_of_a_model_have_one_title),
        cmocka_unit_test(a_new_device_shows_only_a_few_entities),
        cmocka_unit_test(each_simulated_display_is_recognised_as_itself),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
