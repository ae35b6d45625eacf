/* The less usual layouts, from a table's keys to bytes. The bytes are from the makers' manuals. */
#include <string.h>

#include "bridge/sim/store.h"
#include "bridge/tables/tables.h"
#include "codec/describe.h"
#include "codec/field.h"
#include "codec/rules.h"
#include "codec/text_form.h"
#include "tests/support/reading.h"
#include "tests/support/unit.h"

#define OWN "extends: forms\ncommands:\n  "

static const char vocabulary[] =
    "label_sets: {inputs: [VGA, HDMI]}\n"
    "settings: {input: {labels: inputs, also_called: source}, volume: {}}\n"
    "synonyms: {inputs: [[VGA, D-Sub, PC], [HDMI, TV]], volume: [[Off, 0]]}\n";

static struct arena arena;
static struct catalog catalog;
static const struct model *model;

static bool parse(const char *path, const char *own, struct message *why)
{
    struct file builtin[] = {reading_file("vocabulary.yaml", vocabulary), {0}};
    const struct file file = reading_file(path, own);

    assert_true(file_read("tests/fuzz/seeds/table/forms.yaml", &arena, &builtin[1], why));
    return tables_parse((struct file_list){builtin, 2}, (struct file_list){&file, 1}, &arena,
                        &catalog, why);
}

/* A user's entry for `input` must not cost it its synonyms. */
static int load(void **state)
{
    struct message why = {0};

    (void)state;
    EXPECT(parse("vocabulary.yaml", "settings: {input: {title: Mine}}", &why), "%s", why.text);
    model = catalog_find(&catalog, "forms");
    return 0;
}

static int unload(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

static const struct setting *find(const char *name)
{
    const struct setting *setting = model_find_setting(model, name);
    EXPECT(setting, "there is no setting %s", name);
    return setting;
}

static struct payload payload_of(const char *hex)
{
    uint8_t bytes[1 + PAYLOAD_DATA_MAX];
    size_t size;
    struct payload payload = {0};

    assert_true(text_to_bytes(hex, bytes, sizeof bytes, &size));
    payload.code = bytes[0];
    payload.length = (uint8_t)(size - 1);
    memcpy(payload.data, bytes + 1, payload.length);
    return payload;
}

static void expect_payload(const struct payload *payload, const char *hex)
{
    struct message written = {0};

    message_add(&written, "%02X ", payload->code);
    message_add_hex(&written, payload->data, payload->length);
    assert_string_equal(written.text, hex);
}

static struct value value_of(const char *name, const char *text)
{
    struct value value;
    struct message why = {0};

    EXPECT(value_parse(find(name), text, &value, &why), "%s", why.text);
    return value;
}

static struct payload set_of(const char *name, const char *text)
{
    struct payload set;

    command_start_set(find(name)->command, NULL, &set);
    field_encode(find(name), value_of(name, text), DIRECTION_REQUEST, &set);
    return set;
}

static void reports_are_read(void **state)
{
    static const char *const rows[][3] = {
        {"power", "19 03", "OFF"},
        {"date", "95 0A 04 15 14", "2021-04-10"},
        {"date", "95 1F 04 15 14", "None"},
        {"mac_address", "82 00 01 06 30 38 35 62 44 36 30 38 36 31 42 39", "08:5B:D6:08:61:B9"},
        {"mac_address", "82 00 01 06 30 38 35 47 44 36 30 38 36 31 42 39", "None"},
        {"ip_address", "82 01 01 01 31 39 32 31 36 38 30 30 31 30 31 30", "192.168.1.10"},
        {"ip_address", "82 01 01 01 32 35 36 31 36 38 30 30 31 30 31 30", "None"},
        {"raw_mac", "06 01 03 00 20 5E 00 FF 00", "00:20:5E:00:FF:00"},
        {"raw_mac", "06 01 03 00 20 5E 00 FF", "None"},
        {"raw_ip", "06 02 01 0A 00 00 20", "10.0.0.32"},
        {"page_level", "7C 32", "50"},
        {"input", "AD 22 00 00 00", "HDMI"},
        {"input", "AD FD 20 00 00", "VGA"},
        {"input", "AD 00 22", "HDMI"},
        {"input", "AD FD", "None"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct payload report = payload_of(rows[i][1]);
        struct value value;
        struct value_text rooms[2];

        field_decode(find(rows[i][0]), &report, DIRECTION_REPLY, &value, &rooms[0]);
        assert_string_equal(value_format(find(rows[i][0]), value, &rooms[1]), rows[i][2]);
    }
}

static void sets_are_written(void **state)
{
    static const char *const rows[][3] = {
        {"power", "OFF", "18 01"},
        {"date", "2021-04-10", "96 0A 04 15 14"},
        {"ip_address", "192.168.1.10", "81 FF 01 01 31 39 32 31 36 38 30 30 31 30 31 30"},
        {"raw_ip", "10.0.0.32", "05 02 01 0A 00 00 20"},
        {"host", "A b", "09 41 20 62"},
        {"pin", "012345", "73 30 31 32 33 34 35"},
        {"page_level", "50", "7D 01 32"},
        {"volume", "22", "44 16 16"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct payload set = set_of(rows[i][0], rows[i][1]);
        expect_payload(&set, rows[i][2]);
    }
    assert_false(find("mac_address")->writable);
}

static void a_text_that_would_not_come_back_alike_is_refused(void **state)
{
    static const char *const rows[][2] = {
        {"host", ""},
        {"host", " a"},
        {"host", "seventeen letters"},
        {"host", "caf\xC3\xA9"},
        {"host", "a\tb"},
        {"raw_ip", "10.0.0"},
        {"raw_ip", "10.0.0.256"},
        {"raw_ip", "10.0.0.010"},
        {"raw_ip", "10.0.0.1.2"},
        {"pin", "12345"},
        {"pin", "12345a"},
    };
    struct message why;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        EXPECT(!text_form_check(find(rows[i][0]), rows[i][1], &why), "took \"%s\"", rows[i][1]);
    assert_string_equal(why.text, "pin takes 6 digits");
    assert_true(text_form_check(find("host"), "sixteen letters.", &why));
}

static void a_secret_is_masked(void **state)
{
    struct frame frame = {.framing = FRAMING_PHILIPS, .id = 1, .payload = set_of("pin", "012345")};
    struct message bytes = {0};
    struct message words = {0};

    (void)state;
    assert_false(setting_has_state(find("pin")));
    describe_request(model, &frame.payload, &words);
    assert_string_equal(words.text, "set pin=(hidden)");
    describe_bytes(model, &frame, &bytes);
    assert_string_equal(bytes.text, "0B 01 00 73 XX XX XX XX XX XX XX");

    frame.payload = payload_of("19");
    bytes = (struct message){0};
    describe_bytes(model, &frame, &bytes);
    assert_string_equal(bytes.text, "05 01 00 19 1D");
}

static void a_reported_code_is_sent_back_only_as_a_set_has_it(void **state)
{
    const struct setting *corner = find("page_corner");
    struct payload report = payload_of("5B 01 04");
    struct payload set;

    (void)state;
    assert_true(field_is_only_reported(corner, &report));
    command_start_set(corner->command, &report, &set);
    expect_payload(&set, "5A 01 01");

    report = payload_of("5B 00 11");
    assert_false(field_is_only_reported(corner, &report));
    command_start_set(corner->command, &report, &set);
    expect_payload(&set, "5A 00 01");
}

static void a_page_is_written_disabled_before_it_is_enabled(void **state)
{
    const struct command *page = find("page_on")->command;
    const struct payload enabled = payload_of("5A 31 01");
    const struct payload disabled = payload_of("5A 30 01");
    struct payload first;

    (void)state;
    assert_true(command_make_first_set(page, &enabled, &first));
    expect_payload(&first, "5A 30 01");
    assert_false(command_make_first_set(page, &disabled, &first));
}

static void a_reported_value_shows_unless_it_is_blank(void **state)
{
    const struct payload blank = payload_of("37 FF 00");
    const struct payload real = payload_of("37 FF 10");
    struct value value = {0};

    (void)state;
    assert_false(field_reported_anyway(find("offset"), &blank, &value));
    assert_false(field_reported_anyway(find("gain"), &real, &value));
    assert_true(field_reported_anyway(find("offset"), &real, &value));
    assert_int_equal(value.number, 0x10);
}

static void a_set_may_have_an_answer_of_its_own(void **state)
{
    const struct command *upgrade = find("upgrade")->command;

    (void)state;
    assert_true(command_is_acknowledged_by(upgrade, &(struct payload){0x20, 1, {0x06}}));
    assert_false(command_is_acknowledged_by(upgrade, &(struct payload){0x20, 1, {0x00}}));
    assert_false(command_is_acknowledged_by(upgrade, &(struct payload){.code = 0x20}));
}

static void rules_go_by_the_value(void **state)
{
    const struct condition *needed =
        setting_requirement(find("mode"), value_of("mode", "1680x1050"));

    (void)state;
    assert_null(setting_warning(find("saving"), value_of("saving", "A")));
    assert_string_equal(setting_warning(find("saving"), value_of("saving", "C")), "It sleeps.");
    assert_string_equal(setting_warning(find("upgrade"), value_of("upgrade", "PRESS")),
                        "It takes minutes.");
    assert_null(setting_requirement(find("saving"), value_of("saving", "C")));
    assert_null(setting_requirement(find("mode"), value_of("mode", "1024x768")));
    assert_non_null(needed);
    assert_false(condition_holds(needed, value_of("mode", "1024x768")));
    assert_true(condition_holds(needed, value_of("mode", "1680x1050")));
}

static void the_vocabulary_gives_other_words(void **state)
{
    struct message why;

    (void)state;
    assert_string_equal(setting_synonym(find("input"), "dsub", 0), "VGA");
    assert_string_equal(setting_synonym(find("input"), "dsub", 1), "PC");
    assert_null(setting_synonym(find("input"), "dsub", 2));
    assert_string_equal(setting_synonym(find("input"), "tv", 0), "HDMI");
    assert_string_equal(setting_synonym(find("volume"), "OFF", 0), "0");
    assert_null(setting_synonym(find("date"), "OFF", 0));

    model_explain_unknown(model, "source", &why);
    assert_contains(why.text, "did you mean \"input\"?");
    model_explain_unknown(model, "sound_level", &why);
    assert_contains(why.text, "did you mean \"volume\"?");
    assert_true(find("host")->presentation->is_private &&
                find("raw_mac")->presentation->is_private);
    assert_false(find("date")->presentation->is_private);
    assert_string_equal(find("strip")->presentation->light[2], "blue");
}

static void a_simulated_display_keeps_a_text(void **state)
{
    const struct command *host = find("host")->command;
    const struct payload set = set_of("host", "Hall");
    const struct payload short_pin = payload_of("73 31");
    struct value values[COMMAND_SETTINGS_MAX];
    struct sim_store store;
    struct payload report;

    (void)state;
    sim_store_init(&store, model, (struct variant_choices){0});
    assert_int_equal(sim_store_judge(&store, host, &set, values), SIM_ACCEPTED);
    sim_store_apply(&store, host, values);
    sim_store_report(&store, host, &report);
    expect_payload(&report, "0A 48 61 6C 6C");
    assert_int_equal(sim_store_judge(&store, find("pin")->command, &short_pin, values),
                     SIM_BAD_VALUE);
    sim_store_free(&store);
}

static void mistakes_are_placed(void **state)
{
    static const struct mistake mistakes[] = {
        {OWN "date: {layout: [day, month, century]}", 3, "day, month and year once each"},
        {OWN "date: {layout: [day, day, year, month]}", 3, "day, month and year once each"},
        {OWN "raw_ip: {length: 4}", 3, "an address has no length"},
        {OWN "pin: {length: ~}", 1, "digits need a length"},
        {OWN "host: {byte: 50}", 3, "beyond byte 54"},
        {OWN "host: {set: 0x09 XX 0x00}", 3, "lies on the constant bytes"},
        {OWN "volume: {also_byte: 1}", 3, "lies on volume itself"},
        {OWN "volume: {secret: true}", 3, "cannot have the key \"secret\""},
        {OWN "volume: {light: [red, green, blue]}", 3, "light is for a switch"},
        {OWN "balance: {fields: {gain: {also_byte: 2}}}", 1, "written to the same bits"},
        {OWN "balance: {fields: {gain: {set_byte: 3}}}", 3, "alone in its command"},
        {OWN "input: {skip: [0x00 0x01]}", 3, "single bytes"},
        {OWN "input: {options: {A: {set: 01, report: [01, 02]}, B: 02}}", 3, "the same code"},
        {OWN "saving: {warning: {D: Mind.}}", 3, "no option of saving fits \"D\""},
        {OWN "saving: {value_requires: {A: {mod: B}}}", 3, "did you mean \"mode\"?"},
        {OWN "page: {send_first: {gain: 0}}", 3, "takes a field of page"},
        {OWN "raw_mac: {ack: 0x06}", 3, "an ack needs a set"},
        {"extends: forms\nsimulate: {raw_mac: none}", 2, "a MAC address"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        struct message why = {0};
        reading_expect(&mistakes[i], "own.yaml", !parse("own.yaml", mistakes[i].text, &why), &why);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_are_read),
        cmocka_unit_test(sets_are_written),
        cmocka_unit_test(a_text_that_would_not_come_back_alike_is_refused),
        cmocka_unit_test(a_secret_is_masked),
        cmocka_unit_test(a_reported_code_is_sent_back_only_as_a_set_has_it),
        cmocka_unit_test(a_page_is_written_disabled_before_it_is_enabled),
        cmocka_unit_test(a_reported_value_shows_unless_it_is_blank),
        cmocka_unit_test(a_set_may_have_an_answer_of_its_own),
        cmocka_unit_test(rules_go_by_the_value),
        cmocka_unit_test(the_vocabulary_gives_other_words),
        cmocka_unit_test(a_simulated_display_keeps_a_text),
        cmocka_unit_test(mistakes_are_placed),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
