/*
 * The simulated display against the manuals. Frames that end in "xor" are not among their
 * examples.
 */
#include "bridge/sim/remote.h"
#include "codec/field.h"
#include "tests/support/sim_rig.h"

#define PHILIPS_ACK "06 01 01 00 06 xor"
#define PHILIPS_NACK "06 01 01 00 15 xor"
#define PHILIPS_NAV "06 01 01 00 18 xor"
#define PHILIPS_GET_POWER "05 01 00 19 1D"
#define PHILIPS_IS_ON "06 01 01 19 02 1D"
#define PHILIPS_IS_OFF "06 01 01 19 01 xor"
#define PHILIPS_SET_ON "06 01 00 18 02 xor"
#define PHILIPS_SET_OFF "06 01 00 18 01 1E"
#define PHILIPS_GET_VOLUME "05 01 00 45 41"
#define A6_DONE "21 01 00 00 04 01 00 00 25"
#define A6_UNKNOWN "21 01 00 00 04 01 00 03 26"
#define A6_BAD "21 01 00 00 04 01 00 04 21"

static void a_set_changes_what_is_reported(void **state)
{
    static const struct {
        const char *model, *set, *ack, *get, *report;
    } rows[] = {
        {"philips-sicp-1.88", "0C 01 00 32 37 37 37 37 37 37 03 3C", PHILIPS_ACK, "05 01 00 33 37",
         "0C 01 01 33 37 37 37 37 37 37 03 xor"},
        {"philips-sicp-1.88", "09 01 00 22 01 00 02 12 3B", PHILIPS_ACK, "05 01 00 23 27",
         "09 01 01 23 01 00 02 12 xor"},
        {"philips-sicp-1.88", "09 01 00 84 FD 01 05 0E 7B", PHILIPS_ACK, "05 01 00 85 81",
         "09 01 01 85 FD 01 05 0E xor"},
        {"philips-sicp-1.88", "09 01 00 3C 01 02 00 00 37", PHILIPS_ACK, "05 01 00 3D 39",
         "09 01 01 3D 01 02 00 00 xor"},
        {"iiyama-lhxx54", "A6 01 00 00 00 04 01 3A 03 9B", A6_DONE, "A6 01 00 00 00 03 01 3B 9E",
         "21 01 00 00 04 01 3B 03 1D"},
        /* Offsets are written, but read as 0. */
        {"iiyama-lhxx54", "A6 01 00 00 00 09 01 36 FF FF FF FF FF FF 99", A6_DONE,
         "A6 01 00 00 00 03 01 37 92", "21 01 00 00 09 01 37 FF FF FF 00 00 00 xor"},
        {"iiyama-tfxx39", "A6 01 00 00 00 04 01 1A 03 BB", A6_DONE, "A6 01 00 00 00 03 01 1B BE",
         "21 01 00 00 04 01 1B 03 3D"},
        {"agneovo", "A6 01 00 00 00 06 01 36 80 80 80 16", A6_DONE, "A6 01 00 00 00 03 01 37 92",
         "21 01 00 00 06 01 37 80 80 80 90"},
        /* DVI-D has one code in the set, and another in the report. */
        {"agneovo", "A6 01 00 00 00 07 01 AC 09 01 00 00 xor", A6_DONE,
         "A6 01 00 00 00 03 01 AD 08", "21 01 00 00 07 01 AD FD 0B 00 00 xor"},
        {"planar-ra", "A6 01 00 00 00 04 01 0A 02 AA", A6_DONE, "A6 01 00 00 00 03 01 0B AE",
         "21 01 00 00 04 01 0B 02 2C"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        sim_rig_start(*state, rows[i].model, 1);
        assert_exchange(*state, rows[i].set, rows[i].ack);
        assert_exchange(*state, rows[i].get, rows[i].report);
    }
}

static void each_cause_gets_the_manuals_refusal(void **state)
{
    static const struct {
        const char *model, *request, *refusal;
    } rows[] = {
        {"philips-sicp-1.88", "06 01 00 17 01 11", PHILIPS_NACK},
        {"philips-sicp-1.88", "06 01 00 18 04 xor", PHILIPS_NAV},
        {"philips-sicp-1.88", "05 01 00 19 1E", PHILIPS_NAV},           /* checksum */
        {"philips-sicp-1.88", "08 01 00 B8 33 4D 32 xor", PHILIPS_NAV}, /* minimum above start */
        {"philips-sicp-1.88", "05 01 00 44 xor", PHILIPS_NAV},          /* no data */
        {"planar-ra", "A6 01 00 00 00 03 01 EE xor", A6_UNKNOWN},
        {"planar-ra", "A6 01 00 00 00 04 01 0A 09 xor", A6_BAD},
        {"planar-ra", "A6 01 00 00 00 03 01 AD 09", A6_BAD},
        {"agneovo", "A6 01 00 00 00 04 01 44 3D xor", "21 01 00 00 04 01 00 01 xor"},
        {"agneovo", "A6 01 00 00 00 05 01 42 29 32 xor", "21 01 00 00 04 01 00 02 xor"},
        {"iiyama-lhxx54", "A6 01 00 00 00 04 01 18 07 xor", A6_UNKNOWN},
        {"iiyama-lhxx54", "A6 01 00 00 00 03 01 19 BD", A6_BAD},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        sim_rig_start(*state, rows[i].model, 1);
        assert_exchange(*state, rows[i].request, rows[i].refusal);
    }
}

static void a_refused_set_changes_no_field(void **state)
{
    sim_rig_start(*state, "philips-sicp-1.88", 1);
    assert_exchange(*state, "07 01 00 44 16 32 66", PHILIPS_ACK);
    assert_exchange(*state, "07 01 00 44 0A 65 xor", PHILIPS_NAV);
    assert_exchange(*state, PHILIPS_GET_VOLUME, "07 01 01 45 16 32 xor");
}

static void a_short_set_leaves_the_other_fields(void **state)
{
    sim_rig_start(*state, "philips-sicp-1.88", 1);
    sim_rig_remote(*state, "audio_out_volume 10");
    assert_exchange(*state, "06 01 00 44 16 xor", PHILIPS_ACK);
    assert_exchange(*state, PHILIPS_GET_VOLUME, "07 01 01 45 16 0A xor");
}

static void a_set_may_repeat_what_can_only_be_reported(void **state)
{
    sim_rig_start(*state, "philips-sicp-1.88", 1);
    assert_exchange(*state, "09 01 00 3C 01 04 00 00 xor", PHILIPS_NAV);
    sim_rig_remote(*state, "pip_position Other");
    assert_exchange(*state, "09 01 00 3C 01 04 00 00 xor", PHILIPS_ACK);
    assert_remote(*state, "pip", "pip=On");
}

static void only_the_addressed_display_acts(void **state)
{
    sim_rig_start(*state, "philips-sicp-1.88", 2);
    assert_exchange(*state, "06 03 00 18 01 xor", "");
    assert_exchange(*state, "A6 01 00 00 00 04 01 18 01 BB", "");
    assert_exchange(*state, "06 02 00 18 01 xor", "06 02 01 00 06 xor");
    assert_remote(*state, "1 power", "power=ON");
    assert_remote(*state, "2 power", "power=OFF");
}

static void broadcast_and_group_are_obeyed_in_silence(void **state)
{
    sim_rig_start(*state, "philips-sicp-1.88", 2);
    assert_exchange(*state, "07 00 00 44 16 32 xor", "");
    assert_remote(*state, "1 volume", "volume=22");
    assert_remote(*state, "2 volume", "volume=22");

    sim_rig_remote(*state, "2 group_id 7");
    assert_exchange(*state, "07 01 07 44 0A 32 xor", "");
    assert_remote(*state, "1 volume", "volume=22");
    assert_remote(*state, "2 volume", "volume=10");

    sim_rig_start(*state, "planar-ra", 1);
    assert_exchange(*state, "A6 00 00 00 00 04 01 A3 01 xor", "");
    assert_remote(*state, "power", "power=ON");
}

static void a_new_monitor_id_holds_after_the_ack(void **state)
{
    sim_rig_start(*state, "philips-sicp-2", 1);
    assert_exchange(*state, "06 01 00 69 05 xor", PHILIPS_ACK);
    assert_exchange(*state, PHILIPS_GET_POWER, "");
    assert_exchange(*state, "05 05 00 19 xor", "06 05 01 19 02 xor");
}

static void steps_are_counted_and_stop_at_the_end(void **state)
{
    sim_rig_start(*state, "planar-ra", 1);
    sim_rig_remote(*state, "volume 58");
    for (int i = 0; i < 3; i++)
        assert_exchange(*state, "A6 01 00 00 00 04 01 B1 01 12", A6_DONE);
    assert_exchange(*state, "A6 01 00 00 00 04 01 B1 00 13", A6_DONE);
    assert_exchange(*state, "A6 01 00 00 00 04 01 DB A0 D9", A6_DONE);
    assert_remote(*state, "volume", "volume=59");
    assert_remote(*state, "volume_up", "volume_up=3");
    assert_remote(*state, "remote_key", "remote_key=1");
}

static void a_reset_restores_settings_but_not_identity(void **state)
{
    struct sim_rig *rig = *state;

    sim_rig_start(rig, "iiyama-tfxx39", 1);
    sim_rig_remote(rig, "volume");
    const struct message at_first = rig->heard;
    sim_rig_remote(rig, "volume 1");
    sim_rig_remote(rig, "model_name TF9939 B");
    assert_exchange(rig, "A6 01 00 00 00 03 01 01 A4", "");
    assert_remote(rig, "volume", at_first.text);
    assert_remote(rig, "model_name", "model_name=TF9939 B");
}

static void a_command_needs_the_version_that_has_it(void **state)
{
    sim_rig_start(*state, "philips-sicp-2", 1);
    assert_exchange(*state, "07 01 00 FE 54 00 xor", PHILIPS_ACK);
    sim_rig_remote(*state, "sicp_version v2.07");
    assert_exchange(*state, "07 01 00 FE 54 00 xor", PHILIPS_NACK);
}

static void shared_bytes_show_the_setting_that_applies(void **state)
{
    sim_rig_start(*state, "planar-ra", 1);
    sim_rig_remote(*state, "horizontal_position -16");
    sim_rig_remote(*state, "vga_horizontal_position 100");
    assert_exchange(*state, "A6 01 00 00 00 03 01 28 8D", "21 01 00 00 05 01 28 00 10 xor");
    sim_rig_remote(*state, "input VGA");
    assert_exchange(*state, "A6 01 00 00 00 03 01 28 8D", "21 01 00 00 05 01 28 64 10 xor");
}

static void standby_takes_five_forms(void **state)
{
    static const struct {
        const char *power, *volume;
        bool reachable;
    } forms[SIM_STANDBY_COUNT] = {
        [SIM_STANDBY_FULL] = {PHILIPS_IS_OFF, "07 01 01 45 16 32 xor", true},
        [SIM_STANDBY_REFUSE] = {PHILIPS_IS_OFF, PHILIPS_NAV, true},
        [SIM_STANDBY_HEARS_ON] = {"", "", true},
        [SIM_STANDBY_SILENT] = {"", "", true},
        [SIM_STANDBY_UNREACHABLE] = {"", "", false},
    };
    struct sim_rig *rig = *state;

    for (enum sim_standby form = 0; form < SIM_STANDBY_COUNT; form++) {
        rig->display.standby = form;
        sim_rig_start(rig, "philips-sicp-1.88", 1);
        assert_exchange(rig, "07 01 00 44 16 32 66", PHILIPS_ACK);
        assert_exchange(rig, PHILIPS_SET_OFF, PHILIPS_ACK);
        assert_exchange(rig, PHILIPS_GET_POWER, forms[form].power);
        assert_exchange(rig, PHILIPS_GET_VOLUME, forms[form].volume);
        assert_int_equal(sim_line_is_reachable(rig->line), forms[form].reachable);

        sim_display_wake(&rig->line->displays[0], rig->now);
        assert_true(sim_line_is_reachable(rig->line));
        assert_exchange(rig, PHILIPS_GET_POWER, PHILIPS_IS_ON);
    }
}

static void a_transition_hides_itself_and_loses_the_opposite_command(void **state)
{
    struct sim_rig *rig = *state;

    rig->display = (struct sim_display_options){.off = true, .start_ms = 40000, .stop_ms = 8000};
    sim_rig_start(rig, "philips-sicp-1.88", 1);
    assert_exchange(rig, PHILIPS_SET_ON, PHILIPS_ACK);
    sim_rig_wait(rig, 39999999);
    assert_exchange(rig, PHILIPS_GET_POWER, PHILIPS_IS_OFF);
    assert_exchange(rig, PHILIPS_GET_VOLUME, PHILIPS_NAV);
    assert_exchange(rig, PHILIPS_SET_OFF, PHILIPS_ACK);
    sim_rig_wait(rig, 1);
    assert_exchange(rig, PHILIPS_GET_POWER, PHILIPS_IS_ON);

    assert_exchange(rig, PHILIPS_SET_OFF, PHILIPS_ACK);
    sim_rig_wait(rig, 7999999);
    assert_exchange(rig, PHILIPS_GET_POWER, PHILIPS_IS_ON);
    assert_exchange(rig, PHILIPS_SET_ON, PHILIPS_ACK);
    sim_rig_wait(rig, 60000000);
    assert_exchange(rig, PHILIPS_GET_POWER, PHILIPS_IS_OFF);
}

static void assert_takes_its_own_report(const struct sim_store *store,
                                        const struct command *command)
{
    struct payload report;
    struct payload set;
    struct value values[COMMAND_SETTINGS_MAX];

    sim_store_report(store, command, &report);
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct value_text room;
        if (!setting->readable || !sim_store_holds(store, &setting->when))
            continue;
        field_decode(setting, &report, DIRECTION_REPLY, &values[i], &room);
        if (values[i].kind == VALUE_UNKNOWN ||
            !value_equal(values[i], store->values[setting->index]))
            fail_msg("%s does not report the %s it starts with", store->model->name, setting->name);
    }
    command_start_set(command, &report, &set);
    if (command->has_set && command_is_shared(command) &&
        sim_store_judge(store, command, &set, values) != SIM_ACCEPTED)
        fail_msg("%s refuses the %s that it reports", store->model->name, command->name);
}

static void every_model_starts_in_a_valid_state(void **state)
{
    struct sim_rig *rig = *state;

    assert_true(rig->catalog.count > 0);
    for (size_t i = 0; i < rig->catalog.count; i++) {
        sim_rig_start(rig, rig->catalog.models[i]->name, 1);

        const struct sim_store *store = &rig->line->displays[0].store;
        for (size_t j = 0; j < store->model->command_count; j++)
            if (store->model->commands[j].has_get)
                assert_takes_its_own_report(store, &store->model->commands[j]);
    }
}

static void the_remote_names_a_mistake(void **state)
{
    static const char *const rows[][2] = {
        {"volum 3", "*did you mean \"volume\"*"},
        {"volume 61", "*from 0 to 60"},
        {"2 volume", "no display has the monitor ID 2"},
        {"input Card DVI-D", "*never reports*"},
        {"fault lat", "*did you mean \"late\"*"},
        {"fault lost=5", "the fault lost takes a chance*"},
        {"fault lost=101%", "the fault lost takes a chance*"},
        {"fault late=", "the fault late takes MS*"},
        {"fault dead=50%", "the fault dead takes ID (0 to 255)"},
    };
    struct sim_rig *rig = *state;

    sim_rig_start(rig, "agneovo", 1);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct message why;
        if (sim_remote_obey(rig->line, rows[i][0], 0, &why) || !text_matches(rows[i][1], why.text))
            fail_msg("\"%s\" gave \"%s\"", rows[i][0], why.text);
    }
    assert_remote(rig, "  1\tINPUT  hdmi 2 \r", "");
    assert_remote(rig, "input", "input=HDMI 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SIM_RIG_TEST(a_set_changes_what_is_reported),
        SIM_RIG_TEST(each_cause_gets_the_manuals_refusal),
        SIM_RIG_TEST(a_refused_set_changes_no_field),
        SIM_RIG_TEST(a_short_set_leaves_the_other_fields),
        SIM_RIG_TEST(a_set_may_repeat_what_can_only_be_reported),
        SIM_RIG_TEST(only_the_addressed_display_acts),
        SIM_RIG_TEST(broadcast_and_group_are_obeyed_in_silence),
        SIM_RIG_TEST(a_new_monitor_id_holds_after_the_ack),
        SIM_RIG_TEST(steps_are_counted_and_stop_at_the_end),
        SIM_RIG_TEST(a_reset_restores_settings_but_not_identity),
        SIM_RIG_TEST(a_command_needs_the_version_that_has_it),
        SIM_RIG_TEST(shared_bytes_show_the_setting_that_applies),
        SIM_RIG_TEST(standby_takes_five_forms),
        SIM_RIG_TEST(a_transition_hides_itself_and_loses_the_opposite_command),
        SIM_RIG_TEST(every_model_starts_in_a_valid_state),
        SIM_RIG_TEST(the_remote_names_a_mistake),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
