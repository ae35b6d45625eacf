/* The awkward habits of real displays, as the simulator plays them. */
#include "tests/support/sim_rig.h"

/* From the Philips 1.88 manual. */
#define GET_POWER "05 01 00 19 1D"
#define POWER_IS_ON "06 01 01 19 02 1D"
#define SET_OFF "06 01 00 18 01 1E"
#define SET_ON "06 01 00 18 02 1D"
#define GET_VOLUME "05 01 00 45 41"
#define SET_VOLUME "07 01 00 44 16 0A xor"
#define SET_DVI "09 01 00 AC 0E 00 01 00 xor"
#define GET_INPUT "05 01 00 AD xor"
#define ACK "06 01 01 00 06 00"
#define NAV "06 01 01 00 18 1E"

#define MS ((micros)MICROS_A_MILLI)

static struct sim_rig *start(void **state, struct sim_display_options options, size_t count)
{
    struct sim_rig *rig = *state;

    rig->display = options;
    sim_rig_start(rig, "philips-sicp-1.88", count);
    return rig;
}

static void each_answer_takes_its_time_on_top_of_the_wire(void **state)
{
    ((struct sim_rig *)*state)->baud = 10000; /* a byte a millisecond */
    struct sim_rig *rig = start(state, (struct sim_display_options){.answer_ms = 40}, 1);

    sim_rig_send(rig, GET_POWER " " GET_POWER);
    assert_heard(rig, (5 + 40 + 6) * MS - 1, "");
    assert_heard(rig, 1, POWER_IS_ON);
    assert_heard(rig, 40 * MS - 1, "");
    assert_heard(rig, 1, POWER_IS_ON);
}

static void any_displays_of_a_chain_may_be_dead(void **state)
{
    struct sim_rig *rig = start(state, (struct sim_display_options){0}, 3);

    sim_rig_remote(rig, "dead 1");
    sim_rig_remote(rig, "dead 3");
    assert_exchange(rig, SET_OFF, "");
    assert_exchange(rig, "05 03 00 19 xor", "");
    assert_exchange(rig, "05 02 00 19 xor", "06 02 01 19 02 xor");
    sim_rig_remote(rig, "alive 1");
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
}

static void the_old_input_gets_a_picture_that_is_set_while_it_switches(void **state)
{
    struct sim_rig *rig =
        start(state, (struct sim_display_options){.switch_ms = 1000, .per_input = "bright*"}, 1);

    sim_rig_remote(rig, "input VGA");
    sim_rig_wait(rig, 1000 * MS);
    assert_remote(rig, "brightness", "brightness=70");

    assert_exchange(rig, SET_DVI, ACK);
    sim_rig_wait(rig, 999 * MS);
    assert_remote(rig, "input", "input=VGA");
    sim_rig_remote(rig, "brightness 30");
    sim_rig_remote(rig, "contrast 31");
    sim_rig_wait(rig, MS);
    assert_remote(rig, "input", "input=DVI-D");
    assert_remote(rig, "brightness", "brightness=70");
    assert_remote(rig, "contrast", "contrast=31");

    sim_rig_remote(rig, "input VGA");
    sim_rig_wait(rig, 1000 * MS);
    assert_remote(rig, "brightness", "brightness=30");
}

static void a_display_may_fall_silent_with_off_and_still_hear_on(void **state)
{
    const struct sim_display_options options = {
        .standby = SIM_STANDBY_HEARS_ON, .start_ms = 500, .stop_ms = 500};
    struct sim_rig *rig = start(state, options, 1);

    sim_rig_remote(rig, "volume 40");
    sim_rig_remote(rig, "fault off-unanswered");
    assert_exchange(rig, SET_OFF, "");
    assert_exchange(rig, GET_POWER, "");
    sim_rig_wait(rig, 500 * MS);
    assert_remote(rig, "power", "power=OFF");
    assert_exchange(rig, GET_POWER, "");
    assert_exchange(rig, SET_VOLUME, "");
    assert_remote(rig, "volume", "volume=40");

    assert_exchange(rig, SET_ON, "");
    sim_rig_wait(rig, 500 * MS);
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
    assert_exchange(rig, SET_ON, ACK);
}

static void some_settings_may_work_in_standby(void **state)
{
    const struct sim_display_options options = {
        .off = true, .standby = SIM_STANDBY_REFUSE, .in_standby = "volume"};
    struct sim_rig *rig = start(state, options, 1);

    assert_exchange(rig, SET_VOLUME, ACK);
    assert_exchange(rig, GET_VOLUME, "07 01 01 45 16 0A xor");
    assert_exchange(rig, SET_DVI, NAV);
}

static void what_it_lacks_is_refused_or_ignored(void **state)
{
    struct sim_rig *rig = start(state, (struct sim_display_options){.lacks = "volume"}, 1);

    assert_exchange(rig, GET_VOLUME, "06 01 01 00 15 xor");
    sim_rig_remote(rig, "fault unknown-unanswered");
    assert_exchange(rig, GET_VOLUME, "");
    assert_exchange(rig, "05 01 00 EE xor", "");
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
}

static void it_may_start_without_a_word(void **state)
{
    struct sim_rig *rig =
        start(state, (struct sim_display_options){.off = true, .start_ms = 25000}, 1);

    sim_rig_remote(rig, "fault on-unanswered");
    sim_rig_remote(rig, "fault silent-start");
    assert_exchange(rig, GET_POWER, "06 01 01 19 01 xor");
    assert_exchange(rig, SET_ON, "");
    sim_rig_wait(rig, 25000 * MS - 1);
    assert_exchange(rig, GET_POWER, "");
    sim_rig_wait(rig, 1);
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
    assert_exchange(rig, SET_OFF, ACK);
}

static void while_it_warms_up_a_set_is_only_acknowledged(void **state)
{
    struct sim_rig *rig = start(state, (struct sim_display_options){.off = true}, 1);

    sim_rig_remote(rig, "volume 40");
    sim_rig_remote(rig, "fault warm-up");
    assert_exchange(rig, SET_ON, ACK);
    sim_rig_wait(rig, 8000 * MS - 1);
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
    assert_exchange(rig, SET_VOLUME, ACK);
    assert_remote(rig, "volume", "volume=40");
    sim_rig_wait(rig, 1);
    assert_exchange(rig, SET_VOLUME, ACK);
    assert_remote(rig, "volume", "volume=22");
}

static void after_a_missed_reply_it_may_need_a_new_connection(void **state)
{
    struct sim_rig *rig = start(state, (struct sim_display_options){0}, 1);

    sim_rig_remote(rig, "fault needs-reconnect");
    sim_rig_remote(rig, "fault set-unanswered=1x");
    assert_exchange(rig, GET_POWER, POWER_IS_ON);
    assert_exchange(rig, SET_VOLUME, "");
    assert_exchange(rig, GET_POWER, "");
    sim_line_connect(rig->line, rig->now);
    assert_exchange(rig, GET_VOLUME, "07 01 01 45 16 0A xor");
}

static void only_the_ack_may_be_spoiled(void **state)
{
    struct sim_rig *rig = start(state, (struct sim_display_options){0}, 1);

    sim_rig_remote(rig, "fault ack-corrupt");
    sim_rig_send(rig, SET_VOLUME);
    assert_string_not_equal(sim_rig_wait(rig, 0), ACK);
    assert_exchange(rig, GET_VOLUME, "07 01 01 45 16 0A xor");
}

static void one_input_may_be_reported_as_another(void **state)
{
    const struct sim_display_options options = {.misreported_input = "DVI-D", .reported_as = "VGA"};
    struct sim_rig *rig = start(state, options, 1);

    assert_exchange(rig, SET_DVI, ACK);
    assert_remote(rig, "input", "input=DVI-D");
    assert_exchange(rig, GET_INPUT, "09 01 01 AD 05 00 00 00 xor");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SIM_RIG_TEST(each_answer_takes_its_time_on_top_of_the_wire),
        SIM_RIG_TEST(any_displays_of_a_chain_may_be_dead),
        SIM_RIG_TEST(the_old_input_gets_a_picture_that_is_set_while_it_switches),
        SIM_RIG_TEST(a_display_may_fall_silent_with_off_and_still_hear_on),
        SIM_RIG_TEST(some_settings_may_work_in_standby),
        SIM_RIG_TEST(what_it_lacks_is_refused_or_ignored),
        SIM_RIG_TEST(it_may_start_without_a_word),
        SIM_RIG_TEST(while_it_warms_up_a_set_is_only_acknowledged),
        SIM_RIG_TEST(after_a_missed_reply_it_may_need_a_new_connection),
        SIM_RIG_TEST(only_the_ack_may_be_spoiled),
        SIM_RIG_TEST(one_input_may_be_reported_as_another),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
