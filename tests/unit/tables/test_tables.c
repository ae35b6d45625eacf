/* What the table loader builds. test_tables_mistakes.c has what it refuses. */
#include <stdlib.h>
#include <string.h>

#include "bridge/tables/tables.h"
#include "tests/support/reading.h"

static const char vocabulary[] =
    "label_sets: {inputs: [HDMI 1, Card]}\n"
    "settings:\n"
    "  input: {title: Source, icon: 'mdi:video-input-hdmi', show: everyday, labels: inputs}\n"
    "  page_N_start: {title: Page N begins (NTP), copy: false}\n"
    "  sensor: {unit: K, device_class: temperature}\n";

static struct arena arena;
static struct catalog catalog;
static struct file every_key;

static int read_sample(void **state)
{
    (void)state;
    return !file_read("tests/fuzz/seeds/table/every-key.yaml", &arena, &every_key,
                      &(struct message){0});
}

static int free_models(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

/* The sample is built in as "every-key", and a bare child of it as "variant". */
static const struct model *load(const char *path, const char *own, const char *name)
{
    const struct file builtin[] = {
        reading_file("variant.yaml", "extends: every-key"),
        every_key,
        reading_file("vocabulary.yaml", vocabulary),
    };
    const struct file file = reading_file(path, own ? own : "");
    struct message why = {0};

    EXPECT(tables_parse((struct file_list){builtin, COUNT_OF(builtin)},
                        (struct file_list){&file, own != NULL}, &arena, &catalog, &why),
           "%s", why.text);
    const struct model *model = catalog_find(&catalog, name);
    EXPECT(model, "there is no model %s", name);
    return model;
}

static const struct model *sample(void)
{
    return load("", NULL, "every-key");
}

static const struct setting *find(const struct model *model, const char *name)
{
    const struct setting *setting = model_find_setting(model, name);
    EXPECT(setting, "there is no setting %s", name);
    return setting;
}

static void expect_payload(const struct payload *payload, const char *hex)
{
    struct message written = {0};

    message_add(&written, payload->length ? "%02X " : "%02X", payload->code);
    message_add_hex(&written, payload->data, payload->length);
    assert_string_equal(written.text, hex);
}

static void the_heading_is_read(void **state)
{
    const struct model *model = sample();

    (void)state;
    assert_string_equal(model->title, "Every key");
    assert_string_equal(model->manufacturer, "Acme");
    assert_int_equal(model->framing_count, 2);
    assert_int_equal(model->framings[1], FRAMING_A6);
    assert_false(model->obeys_broadcast);
    assert_null(model_find_status(model, 0x06)->refusal);
    assert_string_equal(model_find_status(model, 0x15)->refusal, "NACK");
    assert_int_equal(model->identity_rule_count, 1);
    assert_ptr_equal(model->identity_rules->conditions->setting, find(model, "model_name"));
    assert_string_equal(model->identity_rules->conditions->pattern, "A*|>= 1.88 < 2");
    assert_ptr_equal(model->power, find(model, "power"));
    assert_ptr_equal(model->input, find(model, "input"));
}

static void commands_have_their_codes_and_defaults(void **state)
{
    const struct model *model = sample();
    const struct command *input = model->input->command;
    const struct command *name = find(model, "model_name")->command;
    const struct command *up = find(model, "up")->command;
    const struct command *limits = find(model, "low")->command;

    (void)state;
    expect_payload(&input->get, "AD");
    expect_payload(&input->report->payload, "AD");
    expect_payload(&input->set->payload, "AC 00 00 01");
    assert_memory_equal(input->set->mask, "\0\0\xFF", 3);
    assert_true(input->poll == POLL_SLOW && input->settle_ms == 300);
    assert_true(input->repeatable && input->replies && !input->dangerous);
    assert_true(input->needs_readback && input->refreshes_all);
    assert_true(model->power->command->poll == POLL_FAST && model->power->command->settle_ms == 0);

    expect_payload(&name->report->payload, "A1 00");
    assert_true(!name->has_set && name->source == SOURCE_SINGLE);
    assert_true(!up->has_get && !up->repeatable && !up->replies && up->dangerous);
    assert_true(up->adjusts == find(model, "low") && up->adjusts_by == 1);
    assert_string_equal(limits->name, "limits");
    assert_true(limits->order_count == 2 && limits->order[1] == find(model, "high"));
    assert_ptr_equal(find(model, "key")->command->requirement.setting, name->settings);
}

static void settings_have_their_kind_place_and_access(void **state)
{
    static const struct {
        const char *name;
        enum setting_kind kind;
        uint8_t at, width, low_bit, bit_count;
        bool readable, writable;
    } rows[] = {
        {"power", SETTING_SWITCH, 0, 1, 0, 0, true, true},
        {"input", SETTING_CHOICE, 0, 2, 0, 0, true, true},
        {"model_name", SETTING_TEXT, 1, 1, 0, 0, true, false},
        {"hours", SETTING_NUMBER, 0, 2, 0, 0, true, false},
        {"up", SETTING_ACTION, 0, 0, 0, 0, false, true},
        {"key", SETTING_CHOICE, 0, 1, 0, 0, false, true},
        {"high", SETTING_NUMBER, 1, 1, 0, 0, false, true},
        {"day", SETTING_DATE, 3, 3, 0, 0, true, true},
        {"page_2_on", SETTING_SWITCH, 0, 1, 0, 4, true, true},
        {"page_2_start", SETTING_TIME, 1, 2, 0, 0, true, true},
        {"page_2_days", SETTING_DAYS, 3, 1, 1, 7, true, true},
        {"failover_3", SETTING_CHOICE, 2, 1, 0, 0, true, true},
        {"inputs", SETTING_LIST, 0, 1, 0, 0, true, false},
    };
    const struct model *model = sample();

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct setting *is = find(model, rows[i].name);
        EXPECT(is->kind == rows[i].kind && is->at == rows[i].at && is->width == rows[i].width &&
                   is->set_width == rows[i].width && is->low_bit == rows[i].low_bit &&
                   is->bit_count == rows[i].bit_count && is->readable == rows[i].readable &&
                   is->writable == rows[i].writable && is == &model->settings[is->index],
               "%s differs", rows[i].name);
    }
}

static void numbers_and_options_are_read(void **state)
{
    const struct model *model = sample();
    const struct setting *kelvin = find(model, "kelvin");
    const struct setting *sensor = find(model, "sensor");
    const struct setting *hours = find(model, "hours");
    const struct choice *inputs = model->input->options;

    (void)state;
    assert_true(kelvin->minimum == 2000 && kelvin->maximum == 9000);
    assert_true(kelvin->scale == 100 && kelvin->step == 500 && kelvin->option_count == 1);
    assert_true(sensor->is_signed && sensor->minimum == -20 && sensor->step == 1);
    assert_true(sensor->has_unknown && sensor->unknown_code == 0x80);
    assert_ptr_equal(sensor->when.setting, model->power);
    assert_true(hours->low_first && hours->offset == 1 && hours->scale == 1);
    assert_true(find(model, "rows")->grid_part == GRID_ROWS && find(model, "rows")->grid_base == 5);
    assert_int_equal(find(model, "day")->maximum, 2050);
    assert_int_equal(find(model, "high")->fallback.number, 9);

    assert_true(inputs[0].set_code == 0x0900 && inputs[0].report_code == 0xFD0A);
    assert_true(inputs[1].reported && !inputs[1].settable);
    assert_string_equal(model->power->options[SWITCH_ON].label, "ON");
    assert_int_equal(model->power->options[SWITCH_ON].set_code, 0x02);
    assert_int_equal(find(model, "page_1_on")->options[SWITCH_ON].set_code, 0x01);
    assert_ptr_equal(find(model, "failover_1")->options, find(model, "inputs")->options);

    assert_true(value_equal(model->input->simulated, (struct value){VALUE_OPTION, 1, NULL}));
    assert_string_equal(find(model, "model_name")->simulated.text, "A1");
    assert_int_equal(model->power->simulated.kind, VALUE_UNKNOWN);
}

static void repeats_are_written_out(void **state)
{
    const struct model *model = sample();
    const struct setting *start = find(model, "page_2_start");

    (void)state;
    assert_string_equal(start->command->name, "page_2");
    expect_payload(&start->command->get, "5B 01");
    expect_payload(&start->command->set->payload, "5A 10");
    assert_int_equal(start->command->set->mask[0], 0xF0);
    assert_int_equal(start->command->refresh_count, 1);
    assert_ptr_equal(start->command->refreshes[0], find(model, "page_2_days"));
    assert_int_equal(start->unset_code, 0x183C);
    assert_int_equal(start->simulated.number, 7 * 60 + 30);
    assert_string_equal(find(model, "failover_1")->command->name, "failover");
    assert_int_equal(find(model, "failover_1")->command->setting_count, 3);
}

static void the_vocabulary_presents_settings(void **state)
{
    const struct model *model = sample();
    const struct presentation *input = model->input->presentation;
    const struct presentation *start = find(model, "page_2_start")->presentation;
    const struct presentation *sensor = find(model, "sensor")->presentation;

    (void)state;
    assert_string_equal(input->title, "Source");
    assert_string_equal(input->icon, "mdi:video-input-hdmi");
    assert_true(input->show == SHOW_EVERYDAY && input->copy && !input->unit);
    assert_string_equal(start->title, "Page 2 begins (NTP)");
    assert_false(start->copy);
    assert_string_equal(sensor->unit, "C"); /* the table's own key wins */
    assert_string_equal(sensor->device_class, "temperature");
    assert_string_equal(find(model, "page_1_on")->presentation->title, "Page 1");
    assert_string_equal(find(model, "model_name")->presentation->title, "Model name");
}

static void a_child_is_merged_key_by_key(void **state)
{
    const struct model *child = load("Child.YML",
                                     "extends: EVERY-KEY\n"
                                     "option_sets: {all: {DVI: 0x01 0x02}}\n"
                                     "commands:\n"
                                     "  kelvin: {range: 3000..4000, options: ~}\n"
                                     "  page_N: {fields: {page_N_days: ~, page_N_start: ~}}\n"
                                     "  inputs: ~\n"
                                     "  extra: {get: 0x77, type: switch}\n",
                                     "child");
    const struct setting *kelvin = find(child, "kelvin");

    (void)state;
    assert_string_equal(child->name, "child");
    assert_ptr_equal(child->parent, catalog_find(&catalog, "every-key"));
    assert_string_equal(child->title, "Every key");
    assert_true(!child->note && child->identity_rule_count == 0);
    assert_true(kelvin->maximum == 4000 && kelvin->scale == 100 && kelvin->option_count == 0);
    assert_int_equal(kelvin->index, find(child->parent, "kelvin")->index);
    assert_int_equal(find(child, "extra")->index, child->setting_count - 1);
    assert_string_equal(child->input->options[0].label, "DVI");
    assert_null(model_find_setting(child, "inputs"));

    /* What the parent said of removed settings and options is dropped. */
    assert_int_equal(find(child, "page_1_on")->command->refresh_count, 0);
    assert_int_equal(child->input->simulated.kind, VALUE_UNKNOWN);
    assert_int_equal(find(child->parent, "kelvin")->maximum, 9000);
}

static void a_file_replaces_the_builtin_of_its_name(void **state)
{
    const struct model *model =
        load("every-key.yaml", "extends: every-key\ntitle: Mine", "every-key");
    const struct model *variant = catalog_find(&catalog, "variant");

    (void)state;
    assert_int_equal(catalog.count, 2);
    assert_ptr_equal(catalog.models[0], model);
    assert_string_equal(model->title, "Mine");
    assert_ptr_equal(model->identity_rules->conditions->setting, find(model, "model_name"));
    assert_string_equal(variant->title, "Every key");
    assert_true(model_descends_from(variant, model));

    /* The line of parents must end even when the replacement extends a child. */
    model = load("every-key.yaml", "extends: variant", "every-key");
    assert_null(model->parent->parent->parent);
}

static void the_manuals_example_adds_a_model(void **state)
{
    struct file page;
    struct message why = {0};

    assert_true(file_read("docs/mappings.md", &arena, &page, &why));
    char *text = memory_require(file_decode(&page, &why));
    char *section = strstr(text, "## Add a model");
    char *example = section ? strstr(section, "```yaml\n") : NULL;
    char *end = example ? strstr(example, "\n```\n") : NULL;
    EXPECT(end, "docs/mappings.md has lost its example");
    *end = '\0';
    size_t lines = 0;
    for (const char *at = example; (at = strchr(at, '\n')); at++)
        lines++;
    assert_in_range(lines, 1, 19);

    reading_write(*state, "acme-55.yaml", strchr(example, '\n'));
    reading_write(*state, ".acme-55.yaml", "an editor's [");
    reading_write(*state, "acme-55.yaml.bak", "a copy [");
    free(text);
    EXPECT(tables_load(*state, &arena, &catalog, &why), "%s", why.text);

    const struct model *model = catalog_find(&catalog, "acme-55");
    EXPECT(model, "the example did not load");
    assert_true(model->framing_count == 1 && model->framings[0] == FRAMING_PHILIPS);
    assert_true(model_has_framing(model->parent, FRAMING_A6));
    assert_int_equal(model->input->option_count, 3);
    assert_string_equal(model->input->options[1].label, "HDMI 2");
    assert_int_equal(model->input->options[1].set_code, 0x22);
    assert_non_null(model_find_setting(model->parent, "keypad_lock"));
    assert_int_equal(model->setting_count, model->parent->setting_count - 1);
}

static void a_folders_mistakes_name_the_file(void **state)
{
    struct message why = {0};
    struct message room;

    assert_false(tables_load(reading_path(*state, "missing", &room), &arena, &catalog, &why));
    assert_non_null(strstr(why.text, "missing: No such file"));

    reading_write(*state, "a.yaml", "extends: planar-ra\n");
    reading_write(*state, "a.yml", "extends: planar-ra\n");
    reading_expect(&(struct mistake){"", 1, "is a table for a too"},
                   reading_path(*state, "a.yml", &room),
                   !tables_load(*state, &arena, &catalog, &why), &why);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_heading_is_read),
        cmocka_unit_test(commands_have_their_codes_and_defaults),
        cmocka_unit_test(settings_have_their_kind_place_and_access),
        cmocka_unit_test(numbers_and_options_are_read),
        cmocka_unit_test(repeats_are_written_out),
        cmocka_unit_test(the_vocabulary_presents_settings),
        cmocka_unit_test(a_child_is_merged_key_by_key),
        cmocka_unit_test(a_file_replaces_the_builtin_of_its_name),
        cmocka_unit_test_setup_teardown(the_manuals_example_adds_a_model, reading_make_folder,
                                        reading_remove_folder),
        cmocka_unit_test_setup_teardown(a_folders_mistakes_name_the_file, reading_make_folder,
                                        reading_remove_folder),
    };
    return cmocka_run_group_tests(tests, read_sample, free_models);
}
