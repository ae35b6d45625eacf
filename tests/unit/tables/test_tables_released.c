/* What users stored with the first release still opens, beside today's built-in tables. */
#include <stdlib.h>
#include <string.h>

#include "bridge/config/config.h"
#include "bridge/tables/tables.h"
#include "bridge/yaml/document.h"
#include "tests/support/reading.h"

#define RELEASE "tests/data/first-release/"

static const char *const released_models[] = {
    "agneovo",
    "iiyama-lhxx54",
    "iiyama-tfxx39",
    "philips-himalaya-1.0",
    "philips-phoenix-2.0",
    "philips-sicp-1.88",
    "philips-sicp-2",
    "philips-sicp-legacy",
    "philips-zero-bezel",
    "planar-ra",
};

static const struct file *read_table(const char *folder, const char *model, struct arena *arena)
{
    struct file *file = arena_new(arena, 1, sizeof *file);
    struct message path = {0};
    struct message why = {0};

    message_add(&path, "%s%s.yaml", folder, model);
    EXPECT(file_read(arena_copy_text(arena, path.text), arena, file, &why), "%s", why.text);
    return file;
}

static const struct node *parse(const char *folder, const char *model, struct arena *arena)
{
    struct message why = {0};
    const struct node *root = document_parse(read_table(folder, model, arena), arena, &why);

    EXPECT(root, "%s", why.text);
    return root;
}

static const char *text_of(const struct file *file, struct arena *arena)
{
    return memcpy(arena_new(arena, file->size + 1, 1), file->bytes, file->size);
}

static struct catalog load(const char *folder, struct arena *arena)
{
    struct catalog catalog;
    struct message why = {0};

    EXPECT(tables_load(folder, arena, &catalog, &why), "%s", why.text);
    return catalog;
}

static void expect_settings_of(const struct model *released, const struct model *model)
{
    assert_non_null(model);
    for (size_t i = 0; i < released->setting_count; i++)
        EXPECT(model_find_setting(model, released->settings[i].name), "%s has lost %s", model->name,
               released->settings[i].name);
}

static void the_example_configuration_opens(void **state)
{
    struct message why = {0};
    struct config *config = config_load(RELEASE "sicp2mqtt.yaml", &why);

    (void)state;
    EXPECT(config, "%s", why.text);
    assert_string_equal(config->mqtt.host, "localhost");
    assert_int_equal(config->display_count, 1);
    assert_string_equal(config->displays[0].options.name, "lobby");
    config_free(config);
}

static void the_tables_open_together_as_a_users_own(void **state)
{
    struct arena arena = {0};
    const struct catalog catalog = load(RELEASE "mappings", &arena);

    (void)state;
    assert_int_equal(catalog_find(&catalog, "philips-sicp-2")->setting_count, 233);
    assert_int_equal(catalog_find(&catalog, "iiyama-lhxx54")->setting_count, 28);
    arena_free(&arena);
}

/* A copy of a table that extends another then lies on today's version of that one. */
static void each_table_opens_under_another_name(void **state)
{
    struct arena arena = {0};
    const struct catalog released = load(RELEASE "mappings", &arena);
    struct message names[COUNT_OF(released_models)] = {0};

    for (size_t i = 0; i < COUNT_OF(released_models); i++) {
        struct message file = {0};
        message_add(&names[i], "my-%s", released_models[i]);
        message_add(&file, "%s.yaml", names[i].text);
        reading_write(*state, file.text,
                      text_of(read_table(RELEASE "mappings/", released_models[i], &arena), &arena));
    }

    const struct catalog catalog = load(*state, &arena);
    for (size_t i = 0; i < COUNT_OF(released_models); i++)
        expect_settings_of(catalog_find(&released, released_models[i]),
                           catalog_find(&catalog, names[i].text));
    arena_free(&arena);
}

static void print_names(FILE *table, const struct node *map, const char *before, const char *after)
{
    for (size_t i = 0; map && i < map->count; i++)
        if (map->pairs[i].value->kind != NODE_NULL)
            fprintf(table, "%s%s%s\n", before, map->pairs[i].key->text, after);
}

/* A table that names each command, field and option set of a released one, as it extends it. */
static void write_extension(const char *folder, const char *model, struct arena *arena)
{
    struct message name = {0};
    struct message path;
    const struct node *root = parse(RELEASE "mappings/", model, arena);
    const struct node *commands = node_get(root, "commands");

    message_add(&name, "my-%s.yaml", model);
    FILE *table = fopen(reading_path(folder, name.text, &path), "we");
    assert_non_null(table);
    fprintf(table, "extends: %s\noption_sets:\n  mine: {Mine: 0x01}\n", model);

    const struct node *sets = node_get(root, "option_sets");
    for (size_t i = 0; sets && i < sets->count; i++)
        fprintf(table, "  mine_%zu: %s\n", i, sets->pairs[i].key->text);

    fputs("commands:\n", table);
    for (size_t i = 0; i < commands->count; i++) {
        const struct node *fields = node_get(commands->pairs[i].value, "fields");
        if (commands->pairs[i].value->kind == NODE_NULL)
            continue;
        fprintf(table, "  %s:\n    settle_ms: 123\n%s", commands->pairs[i].key->text,
                fields ? "    fields:\n      <<: {}\n" : "");
        print_names(table, fields, "      ", ": {note: Mine.}");
    }
    assert_int_equal(fclose(table), 0);
}

static void a_table_may_name_any_released_command_field_or_option_set(void **state)
{
    struct arena arena = {0};
    const struct catalog released = load(RELEASE "mappings", &arena);

    for (size_t i = 0; i < COUNT_OF(released_models); i++)
        write_extension(*state, released_models[i], &arena);

    const struct catalog catalog = load(*state, &arena);
    for (size_t i = 0; i < COUNT_OF(released_models); i++) {
        struct message name = {0};
        message_add(&name, "my-%s", released_models[i]);
        expect_settings_of(catalog_find(&released, released_models[i]),
                           catalog_find(&catalog, name.text));
    }
    arena_free(&arena);
}

static bool opened_at_release(const char *model, const struct file *own, struct arena *arena)
{
    const struct node *parent = node_get(parse(RELEASE "mappings/", model, arena), "extends");
    const struct file files[] = {
        *read_table(RELEASE "mappings/", model, arena),
        *read_table(RELEASE "mappings/", parent ? parent->text : "vocabulary", arena),
    };
    struct catalog catalog;
    struct message why;

    return tables_parse((struct file_list){files, COUNT_OF(files)}, (struct file_list){own, 1},
                        arena, &catalog, &why);
}

/* Writes the table if the release's own tables take it, and returns whether they do. */
static bool write_change(const char *folder, const char *model, const char *command,
                         const char *change)
{
    struct arena arena = {0};
    struct message name = {0};
    struct message text = {0};

    message_add(&name, "%s-%s-%zu.yaml", model, command, strlen(change));
    message_add(&text, "{extends: %s, commands: {%s: %s}}", model, command, change);

    const struct file own = reading_file(name.text, text.text);
    const bool opened = opened_at_release(model, &own, &arena);
    if (opened)
        reading_write(folder, name.text, text.text);
    arena_free(&arena);
    return opened;
}

/* What today's tables have gained must not lean on what a user has taken away. */
static void a_table_may_still_remove_any_command_or_its_get(void **state)
{
    struct arena arena = {0};
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(released_models); i++) {
        const char *model = released_models[i];
        const struct node *commands =
            node_get(parse(RELEASE "mappings/", model, &arena), "commands");

        for (size_t j = 0; j < commands->count; j++) {
            const char *command = commands->pairs[j].key->text;
            count += write_change(*state, model, command, "~");
            if (text_is_among(command, "input vga_resolution"))
                count += write_change(*state, model, command, "{get: ~, confirm: ~}");
        }
    }
    assert_true(count > 250);
    load(*state, &arena);
    arena_free(&arena);
}

/* Picture in picture has a code of its own for one input, which must not cut it off from the set.
 */
static void a_tables_own_inputs_still_reach_picture_in_picture(void **state)
{
    struct arena arena = {0};

    reading_write(*state, "mine.yaml",
                  "extends: philips-sicp-legacy\n"
                  "option_sets: {inputs: {PC: 0x08, S-Video: 0x02}}\n");

    const struct catalog catalog = load(*state, &arena);
    const struct setting *input = model_find_setting(catalog_find(&catalog, "mine"), "pip_input");
    assert_int_equal(input->option_count, 2);
    assert_string_equal(input->options[0].label, "PC");
    assert_int_equal(input->options[1].set_code, 0x02);
    arena_free(&arena);
}

/* The `added` lists of a built-in table and of those that it extends. */
static bool is_listed_as_added(const struct model *model, const char *name, struct arena *arena)
{
    for (; model; model = model->parent) {
        const struct node *added = node_get(parse("mappings/", model->name, arena), "added");
        for (size_t i = 0; i < node_item_count(added); i++)
            if (text_alike(node_item(added, i)->text, name))
                return true;
    }
    return false;
}

/* With N for the index, if it is one of a repeat. */
static bool is_added(const struct model *model, const char *name, struct arena *arena)
{
    const char *digits = name + strcspn(name, "0123456789");
    struct message general = {0};

    message_add(&general, "%.*sN%s", (int)(digits - name), name,
                digits + strspn(digits, "0123456789"));
    return is_listed_as_added(model, name, arena) || is_listed_as_added(model, general.text, arena);
}

static void whatever_a_released_table_gains_is_listed_as_added(void **state)
{
    struct arena arena = {0};
    const struct catalog released = load(RELEASE "mappings", &arena);
    const struct catalog catalog = load(NULL, &arena);
    size_t missing = 0;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(released_models); i++) {
        const struct model *old = catalog_find(&released, released_models[i]);
        const struct model *model = catalog_find(&catalog, released_models[i]);

        for (const struct setting *setting = model->settings;
             setting < model->settings + model->setting_count; setting++) {
            struct arena trees = {0};
            if (!model_find_setting(old, setting->name) &&
                !is_added(model, setting->command->name, &trees) &&
                !is_added(model, setting->name, &trees)) {
                print_error("%s: list %s, or its command %s, under added\n", model->name,
                            setting->name, setting->command->name);
                missing++;
            }
            arena_free(&trees);
        }
    }
    arena_free(&arena);
    assert_int_equal(missing, 0);
}

#define IN_FOLDER(test)                                                                            \
    cmocka_unit_test_setup_teardown(test, reading_make_folder, reading_remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_configuration_opens),
        cmocka_unit_test(the_tables_open_together_as_a_users_own),
        cmocka_unit_test(whatever_a_released_table_gains_is_listed_as_added),
        IN_FOLDER(a_table_may_still_remove_any_command_or_its_get),
        IN_FOLDER(a_tables_own_inputs_still_reach_picture_in_picture),
        IN_FOLDER(each_table_opens_under_another_name),
        IN_FOLDER(a_table_may_name_any_released_command_field_or_option_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
