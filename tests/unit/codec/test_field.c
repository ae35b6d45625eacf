/* Values as bytes: each kind of field, odd reports, and the start of a set. */
#include "codec/field.h"
#include "tests/support/screen.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

#define PHILIPS "philips-sicp-1.88"

static struct payload payload_of(const char *hex)
{
    const struct screen_bytes bytes = screen_parse(hex);
    struct payload payload = {.code = bytes.at[0], .length = (uint8_t)(bytes.length - 1)};

    memcpy(payload.data, bytes.at + 1, payload.length);
    return payload;
}

static void assert_payload(const struct payload *payload, const char *hex)
{
    struct message text = {0};

    message_add(&text, "%02X%s", payload->code, payload->length > 0 ? " " : "");
    message_add_hex(&text, payload->data, payload->length);
    assert_string_equal(text.text, hex);
}

static void assert_reads(const struct setting *setting, const char *report, enum field_state state,
                         const char *text)
{
    const struct payload payload = payload_of(report);
    struct value value;
    struct value_text rooms[2];

    assert_non_null(setting);
    const enum field_state found = field_decode(setting, &payload, DIRECTION_REPLY, &value, rooms);
    assert_string_equal(value_format(setting, value, &rooms[1]), text);
    assert_int_equal(found, state);
}

static void reports_are_read(void **state)
{
    static const struct {
        const char *model, *setting, *report;
        enum field_state state;
        const char *text;
    } rows[] = {
        {PHILIPS, "operating_hours", "0F 01 4D", FIELD_READ, "333"},
        {PHILIPS, "color_temperature_kelvin", "12 41", FIELD_READ, "6500"},
        {PHILIPS, "picture_format", "3B F3", FIELD_READ, "Full"},
        {PHILIPS, "power_on_delay", "55 01", FIELD_READ, "Auto"},
        {"philips-phoenix-2.0", "bass", "43 00 F8", FIELD_READ, "-8"},
        {"agneovo", "treble", "43 2A 32", FIELD_READ, "-8"},
        {"agneovo", "keypad_lock", "1D 01", FIELD_READ, "Locked"},
        {"agneovo", "input", "AD FD 09 00 00", FIELD_READ, "HDMI 2"},
        /* A wall of full width, on which the manuals' formula fails */
        {PHILIPS, "tiling_columns", "23 01 00 01 0A", FIELD_READ, "5"},
        {PHILIPS, "tiling_rows", "23 01 00 01 0A", FIELD_READ, "2"},
        {PHILIPS, "schedule_1_start", "5B 01 06 1E 16 00 0A FF", FIELD_READ, "06:30"},
        {PHILIPS, "schedule_1_days", "5B 01 06 1E 16 00 0A 83", FIELD_READ, "Mon,Sun"},
        /* Bytes that mean "no value" */
        {PHILIPS, "schedule_1_start", "5B 01 18 00", FIELD_READ, "unset"},
        {PHILIPS, "tiling_rows", "23 00 00 01 00", FIELD_READ, "None"},
        {PHILIPS, "temperature_2", "2F 1C FF", FIELD_READ, "None"},
        /* Short reports, and bytes without a meaning */
        {PHILIPS, "temperature_2", "2F 1C", FIELD_ABSENT, "None"},
        {PHILIPS, "operating_hours", "0F 01", FIELD_ABSENT, "None"},
        {PHILIPS, "volume", "45 65 00", FIELD_STRANGE, "None"},
        {PHILIPS, "power", "19 00", FIELD_STRANGE, "None"},
        {PHILIPS, "schedule_1_start", "5B 01 06 3D", FIELD_STRANGE, "None"},
        /* Texts and lists */
        {PHILIPS, "model_name", "A1 ' PL 3239 ' 0A", FIELD_READ, "PL 3239"},
        {PHILIPS, "model_name", "A1 'BDL' FF 00 'rest'", FIELD_READ, "BDL"},
        {PHILIPS, "model_name", "A1 'a' 1B E9 'b'", FIELD_READ, "a??b"},
        {PHILIPS, "model_name", "A1 00 00", FIELD_READ, "None"},
        {"philips-sicp-2", "available_inputs", "AB 02 0D 7F 05", FIELD_READ, "HDMI 1, 0x7F"},
        {"philips-sicp-2", "available_inputs", "AB FF 05", FIELD_READ, "VGA"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_reads(model_find_setting(catalog_find(*state, rows[i].model), rows[i].setting),
                     rows[i].report, rows[i].state, rows[i].text);
}

static void a_set_changes_one_field_of_the_report(void **state)
{
    static const struct {
        const char *model, *setting, *text, *report, *set;
    } rows[] = {
        {PHILIPS, "input", "VGA", NULL, "AC 05 00 01 00"},
        {"agneovo", "input", "HDMI 2", NULL, "AC 05 01 00 00"},
        {PHILIPS, "color_temperature_kelvin", "10000", NULL, "11 64"},
        {PHILIPS, "volume_down", "PRESS", NULL, "41 00"},
        {PHILIPS, "audio_out_volume", "1", "45 FF 1E 77", "44 FF 01 77"},
        {"philips-phoenix-2.0", "treble", "-1", "43 02 03", "42 FF 03"},
        {"agneovo", "keypad_lock", "Locked", "1D FF", "1C FD"},
        {PHILIPS, "pip", "On", "3D 00 02 55 55", "3C 01 02 00 00"},
        {PHILIPS, "tiling_columns", "3", "23 01 00 01 0A", "22 01 00 01 08"},
        {PHILIPS, "tiling_rows", "5", "23 01 00 01 0A", "22 01 00 01 19"},
        {PHILIPS, "tiling_rows", "2", "23 00 00 01 00", "22 00 00 01 06"},
        {PHILIPS, "schedule_3_end", "unset", "5B 01 06 1E 16 00 0A FF", "5A 31 06 1E 18 3C 0A FF"},
        {PHILIPS, "schedule_1_days", "Tue", "5B 00 06 1E 16 00 0A FF", "5A 10 06 1E 16 00 0A 05"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct setting *setting =
            model_find_setting(catalog_find(*state, rows[i].model), rows[i].setting);
        const struct payload report = payload_of(rows[i].report ? rows[i].report : "00");
        struct payload set;
        struct value value;
        struct message why;
        assert_true(value_parse(setting, rows[i].text, &value, &why));
        command_start_set(setting->command, rows[i].report ? &report : NULL, &set);
        field_encode(setting, value, DIRECTION_REQUEST, &set);
        assert_payload(&set, rows[i].set);
    }
}

static void a_number_may_come_low_byte_first_and_grows_a_short_payload(void **state)
{
    (void)state;
    const struct setting setting = {.at = 1,
                                    .width = 2,
                                    .set_width = 2,
                                    .low_first = true,
                                    .maximum = 4096,
                                    .step = 1,
                                    .scale = 1};
    struct payload set = payload_of("4B");

    assert_reads(&setting, "4A 00 80 07", FIELD_READ, "1920");
    field_encode(&setting, (struct value){.kind = VALUE_NUMBER, .number = 1080}, DIRECTION_REQUEST,
                 &set);
    assert_payload(&set, "4B 00 38 04");
}

static void a_date_counts_its_years_from_2000(void **state)
{
    (void)state;
    const struct setting date = {
        .kind = SETTING_DATE, .width = 3, .minimum = 2000, .maximum = 2099};

    assert_reads(&date, "00 1A 0C 1F", FIELD_READ, "2026-12-31");
    assert_reads(&date, "00 1A 02 1E", FIELD_STRANGE, "None");
    assert_reads(&date, "00 19 65 01", FIELD_STRANGE, "None");
}

static void an_order_rule_passes_over_unknown_values(void **state)
{
    const struct command *limits =
        model_find_setting(catalog_find(*state, PHILIPS), "volume_min")->command;
    struct value values[] = {{VALUE_NUMBER, 40, NULL}, {VALUE_NUMBER, 40, NULL}, {0}};
    struct message why;

    assert_true(command_check_order(limits, values, &why));
    values[1].number = 39;
    assert_false(command_check_order(limits, values, &why));
    assert_string_equal(why.text, "volume_min (40) may not be above volume_max (39)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_are_read),
        cmocka_unit_test(a_set_changes_one_field_of_the_report),
        cmocka_unit_test(a_number_may_come_low_byte_first_and_grows_a_short_payload),
        cmocka_unit_test(a_date_counts_its_years_from_2000),
        cmocka_unit_test(an_order_rule_passes_over_unknown_values),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
