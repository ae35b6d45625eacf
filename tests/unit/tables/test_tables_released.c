/* What users stored with each release still opens, beside today's built-in tables. */
#include <stdlib.h>
#include <string.h>

#include "bridge/config/config.h"
#include "bridge/tables/tables.h"
#include "bridge/yaml/document.h"
#include "tests/support/core_rig.h"
#include "tests/support/reading.h"

#define FIRST "tests/data/first-release/"
#define SECOND "tests/data/second-release/"

enum { CHANGES_MAX = 1000 };

/* The first release has the first ten. */
static const char *const models[] = {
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
    "agneovo-qx",
    "iiyama-lh",
    "philips-bdm",
    "planar-vm",
};

static struct release {
    const char *configuration;
    const char *folder;
    size_t model_count;
    struct catalog own; /* with its tables as a user's own, under their own names */
} releases[] = {
    {FIRST "sicp2mqtt.yaml", FIRST "mappings/", 10, {0}},
    {SECOND "sicp2mqtt.yaml", SECOND "mappings/", 14, {0}},
    {0},
};

static struct arena arena;
static struct catalog today;

static struct file read_table(const char *folder, const char *model)
{
    struct message path = {0};
    struct message why = {0};
    struct file file;

    message_add(&path, "%s%s.yaml", folder, model);
    EXPECT(file_read(arena_copy_text(&arena, path.text), &arena, &file, &why), "%s", why.text);
    return file;
}

static const struct node *parse(const char *folder, const char *model)
{
    const struct file file = read_table(folder, model);
    struct message why = {0};
    const struct node *root = document_parse(&file, &arena, &why);

    EXPECT(root, "%s", why.text);
    return root;
}

static struct catalog load(const char *folder)
{
    struct catalog catalog;
    struct message why = {0};

    EXPECT(tables_load(folder, &arena, &catalog, &why), "%s", why.text);
    return catalog;
}

static int set_up(void **state)
{
    (void)state;
    today = load(NULL);
    for (size_t i = 0; releases[i].folder; i++)
        releases[i].own = load(releases[i].folder);
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

static const char *name_copy(const char *model, const char *ending)
{
    struct message name = {0};

    message_add(&name, "my-%s%s", model, ending);
    return arena_copy_text(&arena, name.text);
}

/* Each table of the release has a copy in the folder, which has all its settings. */
static struct catalog load_copies(const struct release *release, const char *folder)
{
    const struct catalog catalog = load(folder);

    for (size_t i = 0; i < release->model_count; i++) {
        const struct model *old = catalog_find(&release->own, models[i]);
        const struct model *copy = catalog_find(&catalog, name_copy(models[i], ""));
        assert_non_null(copy);
        for (size_t j = 0; j < old->setting_count; j++)
            EXPECT(model_find_setting(copy, old->settings[j].name), "%s has lost %s", copy->name,
                   old->settings[j].name);
    }
    return catalog;
}

static void the_example_configurations_open(void **state)
{
    (void)state;
    for (const struct release *release = releases; release->folder; release++) {
        struct message why = {0};
        struct config *config = config_load(release->configuration, &why);

        EXPECT(config, "%s", why.text);
        assert_string_equal(config->mqtt.host, "localhost");
        assert_int_equal(config->display_count, 1);
        assert_string_equal(config->displays[0].options.name, "lobby");
        config_free(config);
    }
}

/* The counts are those that each release's own program gives. */
static void the_tables_open_together_as_a_users_own(void **state)
{
    (void)state;
    assert_int_equal(catalog_find(&releases[0].own, "philips-sicp-2")->setting_count, 233);
    assert_int_equal(catalog_find(&releases[0].own, "iiyama-lhxx54")->setting_count, 28);
    assert_int_equal(catalog_find(&releases[1].own, "philips-sicp-2")->setting_count, 295);
    assert_int_equal(catalog_find(&releases[1].own, "iiyama-lhxx54")->setting_count, 87);
}

/* Starts such a display under that model, and gives the names of all that it is offered. */
static const char *list_offers(const struct catalog *catalog, const char *screen, const char *model)
{
    void *state = (void *)catalog;
    char names[16384] = "";
    char *end = names;

    rig_set_up(&state);

    struct rig_display *a = rig_add(screen);
    a->options.model = rig_model(model);
    rig_open();

    const struct rig_result *result = rig_await(rig_set(a, "power=ON,volume=5"));
    EXPECT(strcmp(result->status, "ok") == 0, "%s as %s: %s", screen, model, result->error);

    const struct model *used = display_model(a->display);
    for (size_t i = 0; i < used->setting_count; i++)
        if (display_offers(a->display, &used->settings[i]) != OFFER_NO)
            end = stpcpy(stpcpy(end, used->settings[i].name), " ");
    rig_tear_down(&state);
    return arena_copy_text(&arena, names);
}

static void expect_no_effect(const struct catalog *catalog, const char *screen, const char *model)
{
    assert_string_equal(list_offers(catalog, screen, model), list_offers(&today, screen, model));
}

/* A copy of a table that extends another then lies on today's version of that one. */
static void renamed_copies_work_and_take_nothing_from_the_built_in_tables(void **state)
{
    for (const struct release *release = releases; release->folder; release++) {
        for (size_t i = 0; i < release->model_count; i++) {
            const struct file file = read_table(release->folder, models[i]);
            reading_write(*state, name_copy(models[i], ".yaml"),
                          memcpy(arena_new(&arena, file.size + 1, 1), file.bytes, file.size));
        }

        const struct catalog catalog = load_copies(release, *state);
        for (size_t i = 0; i < releases[0].model_count; i++) {
            assert_contains(list_offers(&release->own, models[i], models[i]), " input ");
            assert_contains(list_offers(&catalog, models[i], name_copy(models[i], "")), " input ");
            expect_no_effect(&catalog, models[i], models[i]);
        }
        expect_no_effect(&catalog, "philips-sicp-1.88", "philips-sicp-2");
        expect_no_effect(&catalog, "philips-sicp-2", "philips-sicp-1.88");
        expect_no_effect(&catalog, "iiyama-lhxx54", "iiyama-lh");
        assert_contains(list_offers(&catalog, "philips-sicp-1.88", "my-philips-sicp-2"), " input ");
    }
}

static void print_names(FILE *table, const struct node *map, const char *before, const char *after)
{
    for (size_t i = 0; map && i < map->count; i++)
        if (map->pairs[i].value->kind != NODE_NULL)
            fprintf(table, "%s%s%s\n", before, map->pairs[i].key->text, after);
}

/* A table that names each command, field and option set of a released one, as it extends it. */
static void write_extension(const char *folder, const char *model, const struct node *root)
{
    struct message path;
    const struct node *commands = node_get(root, "commands");

    FILE *table = fopen(reading_path(folder, name_copy(model, ".yaml"), &path), "we");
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
    for (const struct release *release = releases; release->folder; release++) {
        for (size_t i = 0; i < release->model_count; i++)
            write_extension(*state, models[i], parse(release->folder, models[i]));
        load_copies(release, *state);
    }
}

/* How many of the tables open, up to the first that does not, over a model of that folder. */
static size_t count_opening(const char *folder, const struct model *model, struct file_list own)
{
    struct file lineage[4];
    struct arena models_arena = {0};
    struct catalog catalog;
    struct message why;
    size_t count = 0;

    for (; model; model = model->parent)
        lineage[count++] = read_table(folder, model->name);

    const bool all_open =
        tables_parse((struct file_list){lineage, count}, own, &models_arena, &catalog, &why);
    arena_free(&models_arena);
    for (count = 0; count < own.count; count++)
        if (!all_open &&
            strncmp(why.text, own.files[count].path, strlen(own.files[count].path)) == 0)
            break;
    EXPECT(all_open || count < own.count, "%s", why.text);
    return count;
}

static struct file make_change(const char *model, const char *command, const char *change)
{
    struct message name = {0};
    struct message text = {0};

    message_add(&name, "%s-%s-%zu.yaml", model, command, strlen(change));
    message_add(&text, "{extends: %s, commands: {%s: %s}}", model, command, change);
    return reading_file(arena_copy_text(&arena, name.text), arena_copy_text(&arena, text.text));
}

/* Each command that the model's own file names in any release, removed, once. */
static size_t list_removals(size_t model, struct file *changes)
{
    const struct node *listed = NULL;
    size_t count = 0;

    for (const struct release *release = releases; release->folder; release++) {
        if (model >= release->model_count)
            continue;

        const struct node *commands = node_get(parse(release->folder, models[model]), "commands");
        for (size_t i = 0; i < commands->count; i++) {
            const char *command = commands->pairs[i].key->text;
            if (node_find(listed, command))
                continue;
            changes[count++] = make_change(models[model], command, "~");
            if (text_is_among(command, "input vga_resolution"))
                changes[count++] = make_change(models[model], command, "{get: ~, confirm: ~}");
        }
        listed = commands;
    }
    return count;
}

/* What today's tables have gained must not lean on what a user has taken away. */
static void a_table_may_still_remove_any_command_or_its_get(void **state)
{
    static struct file changes[CHANGES_MAX];
    size_t opened = 0;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const size_t count = list_removals(i, changes);

        for (size_t at = 0; at < count; at++) {
            const size_t open = count_opening("mappings/", catalog_find(&today, models[i]),
                                              (struct file_list){changes + at, count - at});
            opened += open;
            at += open;
            for (const struct release *release = releases; release->folder; release++)
                EXPECT(at == count || i >= release->model_count ||
                           count_opening(release->folder, catalog_find(&release->own, models[i]),
                                         (struct file_list){changes + at, 1}) == 0,
                       "%s opened with %s", changes[at].path, release->folder);
        }
    }
    assert_true(opened > 400);
}

/*
 * Picture in picture has a code of its own for one input, which must not cut it off from the
 * set.
 */
static void a_tables_own_inputs_still_reach_picture_in_picture(void **state)
{
    reading_write(*state, "mine.yaml",
                  "extends: philips-sicp-legacy\n"
                  "option_sets: {inputs: {PC: 0x08, S-Video: 0x02}}\n");

    const struct catalog catalog = load(*state);
    const struct setting *input = model_find_setting(catalog_find(&catalog, "mine"), "pip_input");
    assert_int_equal(input->option_count, 2);
    assert_string_equal(input->options[0].label, "PC");
    assert_int_equal(input->options[1].set_code, 0x02);
}

static void an_owners_own_blink_stays_theirs(void **state)
{
    reading_write(*state, "command.yaml",
                  "{extends: philips-sicp-2, commands: {blink: {set: 0xEE, type: switch}}}");
    reading_write(
        *state, "field.yaml",
        "{extends: agneovo, commands: {led: {set: 0xEE, fields: {blink: {type: switch}}}}}");

    const struct catalog catalog = load(*state);
    assert_int_equal(model_find_setting(catalog_find(&catalog, "command"), "blink")->kind,
                     SETTING_SWITCH);
    assert_int_equal(model_find_setting(catalog_find(&catalog, "field"), "blink")->kind,
                     SETTING_SWITCH);
}

/* Counts the frames with that code that a display gets under a table of the owner's. */
static size_t count_polls(const char *folder, const char *table, const char *screen, bool verifies,
                          const char *code)
{
    reading_write(folder, "acme-55.yaml", table);

    struct catalog catalog = load(folder);
    void *state = &catalog;
    rig_set_up(&state);

    struct rig_display *a = rig_add(screen);
    a->options.model = rig_model("acme-55");
    a->options.verify_model = verifies;
    if (strcmp(screen, "iiyama-lhxx54") != 0) {
        screen_reports(&a->screen, "A1 00", "A1 'ACME 55'");
        screen_reports(&a->screen, "A2 00", NULL);
        screen_reports(&a->screen, "A2 01", NULL);
    }
    rig_open();
    rig_pass(SECONDS(60));
    assert_value(a, "volume", "25");

    const size_t count = record_count_sent(code);
    rig_tear_down(&state);
    return count;
}

/* C0 reads the iiyama's language, but sets a Philips's monitor ID and a QX's brightness. */
static void what_a_release_added_changes_no_display_under_an_owners_table(void **state)
{
    static const char plain[] = "extends: iiyama-lhxx54\n";
    static const char own_name[] = "{extends: iiyama-lhxx54, identify: [{model_name: ACME*}]}";
    static const char of_the_first_manual[] =
        "{extends: iiyama-lhxx54, framing: philips, status: {0x06: ok, 0x15: NACK, 0x18: NAV}}";
    static const char asks_for_it[] = "{extends: iiyama-lhxx54, commands: {osd_language: {}}}";

    for (int verifies = false; verifies <= true; verifies++) {
        assert_int_equal(count_polls(*state, of_the_first_manual, "philips-sicp-2", verifies, "C0"),
                         0);
        assert_int_equal(count_polls(*state, plain, "agneovo", verifies, "C0"), 0);
        assert_int_equal(count_polls(*state, own_name, "agneovo", verifies, "C0"), 0);
        assert_int_not_equal(count_polls(*state, asks_for_it, "agneovo", verifies, "C0"), 0);
    }
    assert_int_not_equal(count_polls(*state, plain, "agneovo", true, "0F 02"), 0);
    assert_int_not_equal(count_polls(*state, plain, "iiyama-lhxx54", true, "C0"), 0);
}

/* Whether it is under `added` in a built-in table or one that it extends, with N for an index. */
static bool is_added(const struct model *model, const char *name, const struct node *const *lists)
{
    const char *digits = name + strcspn(name, "0123456789");
    struct message general = {0};

    message_add(&general, "%.*sN%s", (int)(digits - name), name,
                digits + strspn(digits, "0123456789"));
    for (size_t i = 0; i < COUNT_OF(models); i++)
        for (size_t j = 0; j < node_item_count(lists[i]); j++)
            if ((text_alike(node_item(lists[i], j)->text, name) ||
                 text_alike(node_item(lists[i], j)->text, general.text)) &&
                model_descends_from(model, catalog_find(&today, models[i])))
                return true;
    return false;
}

static void whatever_a_released_table_gains_is_listed_as_added(void **state)
{
    const struct node *lists[COUNT_OF(models)];

    (void)state;
    for (size_t i = 0; i < COUNT_OF(models); i++)
        lists[i] = node_get(parse("mappings/", models[i]), "added");
    for (const struct release *release = releases; release->folder; release++) {
        for (size_t i = 0; i < release->model_count; i++) {
            const struct model *model = catalog_find(&today, models[i]);

            for (const struct setting *setting = model->settings;
                 setting < model->settings + model->setting_count; setting++)
                EXPECT(model_find_setting(catalog_find(&release->own, models[i]), setting->name) ||
                           is_added(model, setting->command->name, lists) ||
                           is_added(model, setting->name, lists),
                       "%s: list %s, or its command %s, under added", model->name, setting->name,
                       setting->command->name);
        }
    }
}

#define IN_FOLDER(test)                                                                            \
    cmocka_unit_test_setup_teardown(test, reading_make_folder, reading_remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_configurations_open),
        cmocka_unit_test(the_tables_open_together_as_a_users_own),
        cmocka_unit_test(whatever_a_released_table_gains_is_listed_as_added),
        cmocka_unit_test(a_table_may_still_remove_any_command_or_its_get),
        IN_FOLDER(a_tables_own_inputs_still_reach_picture_in_picture),
        IN_FOLDER(an_owners_own_blink_stays_theirs),
        IN_FOLDER(renamed_copies_work_and_take_nothing_from_the_built_in_tables),
        IN_FOLDER(a_table_may_name_any_released_command_field_or_option_set),
        IN_FOLDER(what_a_release_added_changes_no_display_under_an_owners_table),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
