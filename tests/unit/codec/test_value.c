/* Values as people type them, and as they are refused. */
#include "codec/step.h"
#include "codec/value.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

struct row {
    const char *model;
    const char *setting;
    const char *typed;
    const char *expected; /* as published, or a part of the refusal */
};

#define PHILIPS "philips-sicp-1.88"

static const struct setting *setting_of(void **catalog, const char *model, const char *name)
{
    const struct setting *setting = model_find_setting(catalog_find(*catalog, model), name);

    assert_non_null(setting);
    return setting;
}

static void values_are_read_as_people_type_them(void **state)
{
    static const struct row rows[] = {
        {PHILIPS, "volume", "0", "0"},
        {PHILIPS, "volume", "+100", "100"},
        {PHILIPS, "volume", "50.0", "50"},
        {PHILIPS, "volume", "010", "10"},
        {PHILIPS, "volume", "57.99999999999999", "58"},
        {PHILIPS, "volume", "7.000000000000001 %", "7"},
        {PHILIPS, "volume", "100.000001", "100"},
        {PHILIPS, "volume", "57.999999", "58"},
        {PHILIPS, "volume", "-5.551115123125783e-17", "0"},
        {"agneovo", "treble", "-7.999999999999999", "-8"},
        {PHILIPS, "gamma", "2.1999999999999997", "2.2"},
        {PHILIPS, "power", "0.9999999999999999", "ON"},
        {PHILIPS, "volume", " \"50\"\r\n", "50"},
        {"agneovo", "treble", "-8", "-8"},
        {PHILIPS, "color_temperature_kelvin", "6500", "6500"},
        {PHILIPS, "power_on_delay", "auto", "Auto"},
        {PHILIPS, "power_on_delay", "2", "2"},
        {PHILIPS, "power", "on", "ON"},
        {PHILIPS, "power", "True", "ON"},
        {PHILIPS, "power", "1.0", "ON"},
        {PHILIPS, "power", "0", "OFF"},
        {PHILIPS, "power", "' off '", "OFF"},
        {PHILIPS, "power_on_logo", "false", "Off"},
        {PHILIPS, "input", "hdmi1", "HDMI 1"},
        {PHILIPS, "input", "display_port", "DisplayPort"},
        {PHILIPS, "input", "dvid", "DVI-D"},
        {PHILIPS, "gamma", "2.20", "2.2"},
        {PHILIPS, "picture_format", "16:9", "16:9"},
        {"agneovo", "remote_key", "7", "7"},
        {PHILIPS, "volume_up", "press", "PRESS"},
        {PHILIPS, "schedule_1_start", "7:30", "07:30"},
        {PHILIPS, "schedule_1_start", "23:59:00", "23:59"},
        {PHILIPS, "schedule_1_start", "Unset", "unset"},
        {PHILIPS, "schedule_1_days", "friday, MON tue", "Mon,Tue,Fri"},
        {PHILIPS, "schedule_1_days", "Sat - Mon", "Mon,Sat,Sun"},
        {PHILIPS, "schedule_1_days", "unset", "unset"},
        {PHILIPS, "volume", "50%", "50"},
        {PHILIPS, "volume", "50 %", "50"},
        {PHILIPS, "color_temperature_kelvin", "6500 k", "6500"},
        {PHILIPS, "power_on_delay", "30s", "30"},
        {PHILIPS, "power", "yes", "ON"},
        {PHILIPS, "power", "No", "OFF"},
        {PHILIPS, "power", "standby", "OFF"},
        {PHILIPS, "power_on_logo", "disabled", "Off"},
        {PHILIPS, "input", "HDMI\u00A02", "HDMI 2"},
        {PHILIPS, "volume", "50\u00A0%", "50"},
        {PHILIPS, "input", "DP", "DisplayPort"},
        {PHILIPS, "input", "dp1", "DisplayPort"},
        {PHILIPS, "input", "DVI", "DVI-D"},
        {PHILIPS, "input", "D-Sub", "VGA"},
        {PHILIPS, "input", "VGA 1", "VGA"},
        {PHILIPS, "color_temperature", "6500", "6500K"},
        {PHILIPS, "color_temperature", "6500 K", "6500K"},
        {PHILIPS, "gamma", "2,2", "2.2"},
        {PHILIPS, "schedule_1_start", "7:30 pm", "19:30"},
        {PHILIPS, "schedule_1_start", "7PM", "19:00"},
        {PHILIPS, "schedule_1_start", "12:05 a.m.", "00:05"},
        {PHILIPS, "schedule_1_start", "12 pm", "12:00"},
        {PHILIPS, "schedule_1_start", "7:30:00\u202FPM", "19:30"},
        {PHILIPS, "schedule_1_start", "7.30am", "07:30"},
        {PHILIPS, "schedule_1_start", "19h30", "19:30"},
        {PHILIPS, "schedule_1_start", "noon", "12:00"},
        {PHILIPS, "schedule_1_start", "midnight", "00:00"},
        {PHILIPS, "schedule_1_days", "daily", "Mon,Tue,Wed,Thu,Fri,Sat,Sun"},
        {PHILIPS, "schedule_1_days", "Weekdays", "Mon,Tue,Wed,Thu,Fri"},
        {PHILIPS, "schedule_1_days", "weekends and Fri", "Fri,Sat,Sun"},
        {PHILIPS, "schedule_1_days", "Mon to Wed; Sun", "Mon,Tue,Wed,Sun"},
        {PHILIPS, "schedule_1_days", "Mon–Tue", "Mon,Tue"},
    };

    for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
        const struct setting *setting = setting_of(state, row->model, row->setting);
        struct value value;
        struct value_text room;
        struct message why;
        EXPECT(value_parse(setting, row->typed, &value, &why), "%s", why.text);
        assert_string_equal(value_format(setting, value, &room), row->expected);
    }
}

static void a_refusal_says_what_is_allowed(void **state)
{
    static const struct row rows[] = {
        {PHILIPS, "volume", "101",
         "volume cannot be \"101\"; it takes a whole number from 0 to 100"},
        {PHILIPS, "color_temperature_kelvin", "6550", "from 2000 to 10000 in steps of 100"},
        {PHILIPS, "power_on_delay", "1", "from 2 to 255, or Off, Auto"},
        {PHILIPS, "power", "2", "ON, OFF or TOGGLE"},
        {PHILIPS, "power", "-1", "ON, OFF or TOGGLE"},
        {PHILIPS, "power_on_logo", "1", "one of Off, On, User"},
        {PHILIPS, "input", "HDMI", "may mean HDMI 1, HDMI 2"},
        {PHILIPS, "input", "HDMI 9", "one of "},
        {PHILIPS, "color_temperature", "user", "may mean User 1 or User 2"},
        {PHILIPS, "picture_format", "16", "one of "},
        {PHILIPS, "power_on_delay", "50%", "from 2 to 255"},
        {PHILIPS, "power_on_delay", "5 min", "from 2 to 255"},
        {PHILIPS, "color_temperature_kelvin", "6,500", "from 2000"},
        {PHILIPS, "power_on_logo", "standby", "one of Off"},
        {PHILIPS, "schedule_1_start", "7", "a time"},
        {PHILIPS, "schedule_1_start", "7.25", "a time"},
        {PHILIPS, "schedule_1_start", "13:00 pm", "a time"},
        {PHILIPS, "schedule_1_start", "0 am", "a time"},
        {PHILIPS, "pip_position", "Other", "Bottom right"},
        {PHILIPS, "gamma", "22", "2.2, 2.4"},
        {"agneovo", "remote_key", "-1", "one of Power"},
        {PHILIPS, "volume_up", "", "PRESS"},
        {PHILIPS, "volume_up", "987654", "volume_up cannot be that; it takes PRESS"},
        {PHILIPS, "schedule_1_start", "24:00", "from 00:00 to 23:59, or unset"},
        {PHILIPS, "schedule_1_start", "7:60", "a time"},
        {PHILIPS, "schedule_1_start", "7:5", "a time"},
        {PHILIPS, "schedule_1_start", "07:30:15", "a time"},
        {"philips-sicp-2", "time", "unset", "a time"},
        {PHILIPS, "schedule_1_days", "Mo", "weekdays"},
        {PHILIPS, "schedule_1_days", "Mon-", "weekdays"},
        {PHILIPS, "schedule_1_days", "Mondays", "weekdays"},
        {PHILIPS, "input", "a\nb\xFF", "\"a?b?\""},
    };

    for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
        struct value value;
        struct message why;
        EXPECT(!value_parse(setting_of(state, row->model, row->setting), row->typed, &value, &why),
               "%s took \"%s\"", row->setting, row->typed);
        assert_contains(why.text, row->expected);
    }
}

static void nothing_is_rounded_clamped_or_guessed(void **state)
{
    static const char *const texts[] = {
        "",
        " ",
        "-1",
        "50.5",
        "50.0000011",
        "49.999998",
        "5e-1",
        "5e-",
        "2147483647.9999999",
        "5 0",
        "50%%",
        "0x10",
        "1e1",
        "NaN",
        "None",
        "true",
        "\"50'",
        "4294967346",
        "99999999999999999999",
    };
    const struct setting *volume = setting_of(state, PHILIPS, "volume");
    char long_text[1000] = "";
    struct value value;
    struct message why;

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        EXPECT(!value_parse(volume, texts[i], &value, &why), "volume took \"%s\"", texts[i]);
    memset(long_text, '0', sizeof long_text - 2);
    long_text[sizeof long_text - 2] = 'x';
    assert_false(value_parse(volume, long_text, &value, &why));
    assert_contains(why.text, "from 0 to 100");
}

static void a_date_must_exist_and_start_with_its_year(void **state)
{
    (void)state;
    static const char *const refused[] = {"2025-02-29", "2100-02-28", "1999-12-31", "2026-13-01",
                                          "2026-04-31", "31-01-2026", "2026-01-01x"};
    static const char *const spelled_out[] = {"31 Jan 2026", "31-jan-2026", "January 31, 2026"};
    const struct setting date = {
        .name = "date", .kind = SETTING_DATE, .minimum = 2000, .maximum = 2099};
    struct value value;
    struct value_text room;
    struct message why;

    assert_true(value_parse(&date, "2028/2/29", &value, &why));
    assert_string_equal(value_format(&date, value, &room), "2028-02-29");
    for (size_t i = 0; i < COUNT_OF(spelled_out); i++) {
        assert_true(value_parse(&date, spelled_out[i], &value, &why));
        assert_string_equal(value_format(&date, value, &room), "2026-01-31");
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_false(value_parse(&date, refused[i], &value, &why));
        assert_contains(why.text, "from 2000-01-01 to 2099-12-31, with the year first");
    }
}

static void a_tables_own_label_wins(void **state)
{
    (void)state;
    static const struct choice options[] = {
        {.label = "On"}, {.label = "DisplayPort"}, {.label = "HDMI 1"},
        {.label = "DP"}, {.label = "Yes"},         {.label = "50%"},
        {.label = "Up"}, {.label = "1,5"},         {.label = "1.5"},
    };
    static const char *const rows[][2] = {
        {"dp", "DP"}, {"yes", "Yes"}, {"true", "On"}, {"hdmi", "HDMI 1"}, {"50%", "50%"},
        {"50", "50"}, {"UP", "Up"},   {"1.5", "1.5"}, {"1,5", "1,5"},
    };
    const struct setting own = {.name = "own",
                                .maximum = 100,
                                .step = 1,
                                .options = options,
                                .option_count = COUNT_OF(options)};
    struct value value;
    struct value_text room;
    struct message why;
    int32_t steps;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        EXPECT(value_parse(&own, rows[i][0], &value, &why), "%s", why.text);
        assert_string_equal(value_format(&own, value, &room), rows[i][1]);
    }
    assert_false(step_parse(&own, "UP", &steps));
    assert_true(step_parse(&own, "DOWN", &steps));
}

static void another_makers_word_is_taken_if_the_table_lacks_it(void **state)
{
    (void)state;
    static const struct choice options[] = {
        {.label = "Full"}, {.label = "4:3"}, {.label = "Normal"}};
    struct setting format = {.name = "format",
                             .kind = SETTING_CHOICE,
                             .options = options,
                             .option_count = 2,
                             .presentation = &(struct presentation){
                                 .synonyms = (const char *const[]){"Normal", "4:3", "", NULL}}};
    struct value value;
    struct message why;

    assert_true(value_parse(&format, "normal", &value, &why) && value.number == 1);
    format.option_count = 3;
    assert_true(value_parse(&format, "normal", &value, &why) && value.number == 2);
}

static void a_wrong_pin_is_refused_without_being_shown(void **state)
{
    (void)state;
    const struct setting pin = {.name = "pin",
                                .kind = SETTING_TEXT,
                                .form = FORM_DIGITS,
                                .minimum = 6,
                                .maximum = 6,
                                .writable = true,
                                .secret = true};
    const struct setting code = {.name = "code", .maximum = 9999, .step = 1, .secret = true};
    struct value value;
    struct message why;

    assert_true(value_parse(&pin, "004711", &value, &why));
    assert_false(value_parse(&pin, "47110", &value, &why));
    assert_contains(why.text, "6 digits");
    assert_null(strstr(why.text, "4711"));
    assert_false(value_parse(&code, "47110", &value, &why));
    assert_null(strstr(why.text, "4711"));
}

static void up_and_down_step_a_number(void **state)
{
    static const char *const rows[][4] = {
        {"volume", "20", "UP", "21"},
        {"volume", "20", " 'down 5' ", "15"},
        {"volume", "98", "Up5", "100"},
        {"volume", "0", "DOWN", "0"},
        {"volume", "1", "UP 99999999999", "100"},
        {"color_temperature_kelvin", "6500", "DOWN 2", "6300"},
        {"power_on_delay", "Off", "UP", "2"},
        {"power_on_delay", "Off", "DOWN", "Off"},
        {"power_on_delay", "2", "DOWN", "2"},
    };
    struct value value;
    struct value_text room;
    struct message why;
    int32_t steps;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct setting *setting = setting_of(state, PHILIPS, rows[i][0]);
        assert_true(value_parse(setting, rows[i][1], &value, &why));
        assert_true(step_parse(setting, rows[i][2], &steps));
        assert_true(step_apply(setting, value, steps, &value, &why));
        assert_string_equal(value_format(setting, value, &room), rows[i][3]);
    }

    const struct setting *kelvin = setting_of(state, PHILIPS, "color_temperature_kelvin");
    const struct value between = {.kind = VALUE_NUMBER, .number = 6550};
    assert_true(step_apply(kelvin, between, 1, &value, &why) && value.number == 6600);
    assert_true(step_apply(kelvin, between, -1, &value, &why) && value.number == 6500);
}

static void a_step_needs_its_word_and_a_number_to_start_from(void **state)
{
    static const char *const texts[] = {"+5", "UP 0", "UP -1", "UP +1", "UP 1.5", "upper", ""};
    const struct setting *delay = setting_of(state, PHILIPS, "power_on_delay");
    struct value value;
    struct message why;
    int32_t steps;

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        EXPECT(!step_parse(delay, texts[i], &steps), "\"%s\" is a step", texts[i]);
    assert_false(step_parse(setting_of(state, PHILIPS, "input"), "UP", &steps));
    assert_true(value_parse(delay, "Auto", &value, &why));
    assert_false(step_apply(delay, value, 1, &value, &why));
    assert_contains(why.text, "power_on_delay is Auto");
    assert_false(step_apply(delay, (struct value){0}, 1, &value, &why));
    assert_contains(why.text, "not known");
}

static void now_is_a_time_or_a_date(void **state)
{
    assert_true(value_is_now(&(struct setting){.kind = SETTING_TIME}, " Now "));
    assert_true(value_is_now(&(struct setting){.kind = SETTING_DATE}, "now"));
    assert_true(value_is_now(&(struct setting){.kind = SETTING_DATE}, "today"));
    assert_false(value_is_now(&(struct setting){.kind = SETTING_TIME}, "today"));
    assert_false(value_is_now(setting_of(state, PHILIPS, "volume"), "now"));
}

static void only_a_switch_toggles(void **state)
{
    assert_true(value_is_toggle(setting_of(state, PHILIPS, "power"), " 'Toggle' "));
    assert_false(value_is_toggle(setting_of(state, PHILIPS, "power"), "ON"));
    assert_false(value_is_toggle(setting_of(state, PHILIPS, "power_on_logo"), "TOGGLE"));
}

static void only_numbers_are_numbers_in_json(void **state)
{
    const struct setting *delay = setting_of(state, PHILIPS, "power_on_delay");
    const struct value number = {.kind = VALUE_NUMBER, .number = 5};
    struct value_text room;

    assert_true(value_is_numeric(delay, number));
    assert_false(value_is_numeric(delay, (struct value){.kind = VALUE_OPTION}));
    assert_false(value_is_numeric(setting_of(state, PHILIPS, "schedule_1_start"), number));
    assert_string_equal(value_format(delay, (struct value){0}, &room), "None");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_read_as_people_type_them),
        cmocka_unit_test(a_refusal_says_what_is_allowed),
        cmocka_unit_test(nothing_is_rounded_clamped_or_guessed),
        cmocka_unit_test(a_date_must_exist_and_start_with_its_year),
        cmocka_unit_test(a_tables_own_label_wins),
        cmocka_unit_test(another_makers_word_is_taken_if_the_table_lacks_it),
        cmocka_unit_test(a_wrong_pin_is_refused_without_being_shown),
        cmocka_unit_test(up_and_down_step_a_number),
        cmocka_unit_test(a_step_needs_its_word_and_a_number_to_start_from),
        cmocka_unit_test(now_is_a_time_or_a_date),
        cmocka_unit_test(only_a_switch_toggles),
        cmocka_unit_test(only_numbers_are_numbers_in_json),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
