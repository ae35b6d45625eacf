/* Variants, and how they and `added` entries meet a user's own table. */
#include <string.h>

#include "bridge/sim/store.h"
#include "bridge/tables/tables.h"
#include "codec/variant.h"
#include "tests/support/reading.h"
#include "tests/support/unit.h"

#define NO_CHOICES ((struct variant_choices){0})
#define CHOOSING(name, wanted) ((struct variant_choices){&(struct variant_choice){name, wanted}, 1})
#define OWN "extends: variants\n"

static struct arena arena;
static struct catalog catalog;

static int free_models(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

static bool parse(const char *own, struct message *why)
{
    const struct file file = reading_file("own.yaml", own ? own : "");
    struct file builtin;

    assert_true(file_read("tests/fuzz/seeds/table/variants.yaml", &arena, &builtin, why));
    return tables_parse((struct file_list){&builtin, 1}, (struct file_list){&file, own != NULL},
                        &arena, &catalog, why);
}

/* The sample, or a user's table beside it. */
static const struct model *load(const char *own)
{
    struct message why = {0};

    EXPECT(parse(own, &why), "%s", why.text);
    return catalog_find(&catalog, own ? "own" : "variants");
}

static const struct model *vary(const struct model *table, const char *version, const char *name)
{
    return model_vary(table, (const char *[]){version, name}, NO_CHOICES);
}

static const struct setting *find(const struct model *model, const char *name)
{
    const struct setting *setting = model_find_setting(model, name);
    EXPECT(setting, "there is no setting %s", name);
    return setting;
}

static const char *withheld(const struct model *model, const char *name)
{
    return find(model, name)->command->withheld;
}

static void a_display_that_fits_no_variant_has_the_table_itself(void **state)
{
    const struct model *table = load(NULL);

    (void)state;
    assert_int_equal(table->decider_count, 2);
    assert_string_equal(table->deciders[0]->name, "version");
    assert_string_equal(table->deciders[1]->name, "name");
    assert_ptr_equal(vary(table, "V2.10", "A"), table);
}

static void variants_apply_together_and_are_shared(void **state)
{
    const struct model *table = load(NULL);
    const struct model *model = vary(table, "V1.86", "QX");

    (void)state;
    assert_string_equal(model->name, "variants");
    assert_ptr_equal(model->base, table);
    assert_true(model_descends_from(model, table));
    assert_int_equal(model->misfits, 0);
    assert_int_equal(find(model, "input")->options[0].set_code, 0x0A);
    assert_int_equal(find(model, "volume")->maximum, 60);
    assert_int_equal(find(model, "tiling")->grid_base, 15);
    assert_non_null(model_find_setting(model, "gap"));
    assert_null(model_find_setting(model, "line"));

    assert_string_equal(withheld(model, "lock"), "it needs 1.88");
    assert_false(find(model, "lock")->command->undecided);
    assert_null(model_find_get(model, &(struct payload){.code = 0x1D}));
    assert_null(model_find_set(model, &(struct payload){0x1C, 1, {0x01}}));

    assert_ptr_equal(vary(table, "1.6", "Q2X"), model);
    assert_ptr_equal(vary(model, "V2.10", "A"), table);
    assert_int_equal(find(table, "volume")->maximum, 100);
}

static void a_refused_text_counts_as_empty(void **state)
{
    const struct model *table = load(NULL);

    (void)state;
    assert_ptr_equal(vary(table, "", ""), table);
    assert_int_equal(find(vary(table, "V3.0", ""), "volume")->maximum, 60);
    assert_int_equal(find(vary(table, "V3.0", "A"), "volume")->maximum, 100);
}

static void what_depends_on_an_unknown_text_is_withheld(void **state)
{
    const struct model *table = load(NULL);
    const struct model *silent = model_vary(table, NULL, NO_CHOICES);
    const struct model *nameless = vary(table, "V2.10", NULL);

    (void)state;
    assert_contains(withheld(silent, "input"), "variant old");
    assert_true(find(silent, "input")->command->undecided);
    assert_null(withheld(silent, "power"));
    assert_null(withheld(silent, "version"));
    assert_null(withheld(silent, "hours")); /* a variant changes only its poll class */

    assert_null(withheld(nameless, "input"));
    assert_contains(withheld(nameless, "tiling"), "variant wide");
    assert_contains(withheld(nameless, "volume"), "variant quiet");
}

static void a_firm_reason_outlasts_an_open_variant(void **state)
{
    const struct model *table = load(OWN "variants: {wide: {commands: {lock: {set: 0x1A}}}}");
    const struct model *model = vary(table, "V1.86", NULL);

    (void)state;
    assert_string_equal(withheld(model, "lock"), "it needs 1.88");
}

static void an_owner_overrules_the_display(void **state)
{
    const struct model *table = load(NULL);
    const char *wide[] = {"V2.10", "AX"};
    struct message why;

    (void)state;
    assert_ptr_equal(model_vary(table, wide, CHOOSING("wide", false)), table);

    const struct model *model = model_vary(table, NULL, CHOOSING("Wide", true));
    assert_null(withheld(model, "tiling"));
    assert_int_equal(find(model, "tiling")->grid_base, 15);

    assert_true(variant_check_name(&catalog, NULL, "rival", &why));
    assert_false(variant_check_name(&catalog, table, "wider", &why));
    assert_string_equal(why.text, "unknown variant \"wider\" for variants; did you mean \"wide\"?");
}

static void variants_that_cannot_be_combined_withhold_the_later_ones_commands(void **state)
{
    const char *texts[] = {"V2.10", "QX"};
    const struct model *model = model_vary(load(NULL), texts, CHOOSING("rival", true));

    (void)state;
    assert_contains(withheld(model, "tiling"), "gap has the same set as tiling");
    assert_false(find(model, "tiling")->command->undecided);
    assert_null(withheld(model, "gap"));
    assert_int_equal(find(model, "volume")->maximum, 60);
}

static void a_child_has_the_last_word_on_the_bytes_that_it_gives(void **state)
{
    const struct model *table = load(OWN "option_sets: {inputs: {HDMI 1: 0x77}}\n"
                                         "commands:\n"
                                         "  tiling: {range: 1..4}\n"
                                         "  lock: ~\n"
                                         "  sound: {poll: fast, fields: {volume: {title: V}}}\n");
    const struct model *model = vary(table, "V1.86", "QX");

    (void)state;
    assert_int_equal(model->misfits, 0);
    assert_int_equal(find(model, "tiling")->grid_base, 5);
    assert_int_equal(find(model, "input")->options[0].set_code, 0x77);
    assert_null(model_find_setting(model, "lock"));
    assert_int_equal(find(model, "volume")->maximum, 60);
    assert_int_equal(find(model, "volume")->command->poll, POLL_FAST);
    assert_null(withheld(vary(table, NULL, NULL), "tiling"));
}

static void a_child_may_name_change_or_remove_a_variant(void **state)
{
    const struct model *table =
        load(OWN "commands: {tiling: {range: 1..4}}\n"
                 "variants: {wide: {}, quiet: {when: always, commands: {lock: ~}}, rival: ~}\n");

    (void)state;
    assert_int_equal(table->variant_count, 3);
    assert_int_equal(find(vary(table, "V2.10", "X"), "tiling")->maximum, 15);
    assert_int_equal(find(table, "volume")->maximum, 60);
    assert_null(model_find_setting(table, "lock"));

    const char *texts[] = {"V2.10", "A"};
    assert_int_equal(find(model_vary(table, texts, CHOOSING("quiet", false)), "volume")->maximum,
                     100);
}

static void a_text_that_a_child_removes_counts_as_refused(void **state)
{
    const struct model *table = load(OWN "commands: {name: ~}");

    (void)state;
    assert_int_equal(table->decider_count, 1);
    assert_ptr_equal(vary(table, "V2.10", NULL), table);
    assert_int_equal(find(vary(table, "V3.0", NULL), "volume")->maximum, 60);
}

static void an_added_entry_gives_way_to_a_users_own(void **state)
{
    const struct model *by_code = load(OWN "commands: {runtime: {get: 0x0F 0x02, range: 0..9}}");
    const struct model *by_name = load(OWN "commands: {hours: {get: 0x10, range: 0..9}}");
    const struct model *by_field = load(OWN "commands: {use: {get: 0x10, fields: {hours: {range: "
                                            "0..9}, playlist: {byte: 2, range: 0..3}}}}");
    const struct model *tweaked = load(OWN "commands: {hours: {range: 0..999}}");

    (void)state;
    assert_null(model_find_setting(by_code, "hours"));
    assert_int_equal(find(by_name, "hours")->width, 1);
    assert_string_equal(find(by_field, "hours")->command->name, "use");
    assert_int_equal(find(by_field, "playlist")->maximum, 3);
    assert_int_equal(find(by_field, "input")->command->setting_count, 1);
    assert_int_equal(find(tweaked, "hours")->width, 2);
    assert_int_equal(vary(by_code, "V2.10", "Q")->misfits, 0);
}

static void an_added_entry_that_a_child_breaks_is_dropped(void **state)
{
    const struct model *unread = load(OWN "commands: {input: {get: ~}}");
    const struct model *split =
        load(OWN "commands: {input: {options: ~, fields: {input: {options: inputs}}}}");

    (void)state;
    assert_null(model_find_setting(unread, "playlist"));
    assert_true(unread->input->writable);
    assert_null(model_find_setting(split, "playlist"));
    assert_false(find(load(NULL), "playlist")->writable);
    assert_false(command_is_shared(load(NULL)->input->command));
}

static void an_inherited_option_gives_way_to_a_users_own(void **state)
{
    const struct setting *input = find(
        load(OWN "commands: {input: {options: [{Dock: 0x1F}, all_inputs, {vga: 0x30}]}}"), "input");

    (void)state;
    assert_int_equal(input->option_count, 3);
    assert_string_equal(input->options[0].label, "Dock");
    assert_string_equal(input->options[1].label, "HDMI 1");
    assert_int_equal(input->options[2].set_code, 0x30);
}

static void put_text(struct sim_store *store, const char *name, const char *text)
{
    sim_store_put(store, find(store->model, name), (struct value){VALUE_TEXT, 0, text});
}

static void a_simulated_display_follows_its_identity(void **state)
{
    const struct model *table = load(NULL);
    struct sim_store store;
    struct payload report;

    (void)state;
    sim_store_init(&store, table, NO_CHOICES);
    assert_ptr_equal(store.model, table);
    sim_store_put(&store, table->input, (struct value){VALUE_OPTION, 1, NULL});
    put_text(&store, "version", "V1.86");
    put_text(&store, "name", "Q");
    assert_true(sim_store_follow_identity(&store));
    assert_false(sim_store_follow_identity(&store));

    sim_store_report(&store, store.model->input->command, &report);
    assert_int_equal(report.data[0], 0x08);
    sim_store_report(&store, find(store.model, "volume")->command, &report);
    assert_true(payload_equal(&report, &(struct payload){0x45, 1, {10}}));
    sim_store_free(&store);
}

static void mistakes_in_a_variant_are_found_at_once(void **state)
{
#define VARIANT(keys) OWN "variants:\n  v: {" keys "}"
    static const struct mistake mistakes[] = {
        {OWN "variants: [a]", 2, "variants must be a map"},
        {OWN "variants: {wid: ~}", 2, "did you mean \"wide\"?"},
        {OWN "variants:\n  Big: {commands: {}}", 3, "small letters"},
        {VARIANT("when: {name: A}"), 3, "needs commands or option_sets"},
        {VARIANT("command: {}"), 3, "did you mean \"commands\"?"},
        {VARIANT("commands: {}, when: sometimes"), 3, "when must be always"},
        {VARIANT("commands: {}, when: {nam: A}"), 3, "did you mean \"name\"?"},
        {VARIANT("commands: {}, when: {volume: 1}"), 3, "only on texts"},
        {VARIANT("commands: {tiling: {range: 1..6}}"), 3, "within 1..5"},
        {VARIANT("commands: {tilling: ~}"), 3, "did you mean \"tiling\"?"},
        {VARIANT("commands: {power: {withheld: no}}"), 3, "power cannot be withheld"},
        {OWN "commands:\n  mine: {get: 0x1D, range: 0..9}", 3, "same get as lock"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        struct message why = {0};
        reading_expect(&mistakes[i], "own.yaml", !parse(mistakes[i].text, &why), &why);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_display_that_fits_no_variant_has_the_table_itself),
        cmocka_unit_test(variants_apply_together_and_are_shared),
        cmocka_unit_test(a_refused_text_counts_as_empty),
        cmocka_unit_test(what_depends_on_an_unknown_text_is_withheld),
        cmocka_unit_test(a_firm_reason_outlasts_an_open_variant),
        cmocka_unit_test(an_owner_overrules_the_display),
        cmocka_unit_test(variants_that_cannot_be_combined_withhold_the_later_ones_commands),
        cmocka_unit_test(a_child_has_the_last_word_on_the_bytes_that_it_gives),
        cmocka_unit_test(a_child_may_name_change_or_remove_a_variant),
        cmocka_unit_test(a_text_that_a_child_removes_counts_as_refused),
        cmocka_unit_test(an_added_entry_gives_way_to_a_users_own),
        cmocka_unit_test(an_added_entry_that_a_child_breaks_is_dropped),
        cmocka_unit_test(an_inherited_option_gives_way_to_a_users_own),
        cmocka_unit_test(a_simulated_display_follows_its_identity),
        cmocka_unit_test(mistakes_in_a_variant_are_found_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, free_models);
}
