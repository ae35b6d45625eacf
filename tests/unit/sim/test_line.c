/* The simulated line: its pace, and each of its faults. */
#include <string.h>

#include "bridge/cli/cli.h"
#include "tests/support/sim_rig.h"

/* From Planar's manual. */
#define GET_VOLUME "A6 01 00 00 00 03 01 AD 08"
#define VOLUME_IS_25 "21 01 00 00 04 01 AD 19 91"
#define SET_VOLUME_30 "A6 01 00 00 00 04 01 AC 1E 10"
#define SET_OFF "A6 01 00 00 00 04 01 A3 01 00"
#define DONE "21 01 00 00 04 01 00 00 25"
#define NAV "21 01 00 00 04 01 00 04 21"

#define MS ((micros)MICROS_A_MILLI)

static struct sim_rig *start(void **state, const char *fault)
{
    sim_rig_start(*state, "planar-ra", 2);
    sim_rig_remote(*state, "volume 25");
    sim_rig_remote(*state, fault);
    return *state;
}

static void an_exchange_takes_the_wire_time_of_both_frames(void **state)
{
    struct sim_rig *rig = *state;

    rig->baud = 9600;
    start(state, "");
    sim_rig_send(rig, SET_VOLUME_30);
    sim_rig_wait(rig, 10415); /* 100 bits take 10,416.7 us */
    assert_remote(rig, "volume", "volume=25");
    sim_rig_wait(rig, 2);
    assert_remote(rig, "volume", "volume=30");
    assert_heard(rig, 100 * MS, DONE);
    assert_in_range(rig->last_output_at, 19791, 19792); /* 190 bits */
}

static void requests_sent_together_queue_for_the_wire(void **state)
{
    struct sim_rig *rig = *state;

    rig->baud = 9600;
    start(state, "");
    sim_rig_send(rig, GET_VOLUME " " GET_VOLUME);
    assert_heard(rig, 18750, VOLUME_IS_25);
    assert_heard(rig, 9374, "");
    assert_heard(rig, 1, VOLUME_IS_25);
}

static void a_request_is_found_in_pieces_behind_noise(void **state)
{
    struct sim_rig *rig = start(state, "");

    assert_exchange(rig, "A6 A6 01 00 00 00 20 01 A6 01 00", "");
    assert_exchange(rig, "00 00 03 01 AD 08", VOLUME_IS_25);

    assert_exchange(rig, "A6 01 00", "");
    sim_rig_wait(rig, 500 * MS);
    assert_exchange(rig, "00 00 03 01 AD 08", "");
}

static void a_flood_overruns_and_the_line_recovers(void **state)
{
    struct sim_rig *rig = *state;

    rig->baud = 9600;
    start(state, "");
    for (int i = 0; i < 100000; i++)
        sim_rig_send(rig, GET_VOLUME);
    assert_in_range(rig->line->event_count, 1, 2000);
    sim_rig_wait(rig, 20000 * MS);
    sim_rig_send(rig, SET_VOLUME_30);
    assert_heard(rig, 20 * MS, DONE);
}

static void faults_that_change_one_exchange(void **state)
{
    static const struct {
        const char *fault, *heard, *volume;
    } rows[] = {
        {"fault none", DONE, "volume=30"},
        {"fault lost", "", "volume=30"},
        {"fault unheard", "", "volume=25"},
        {"fault doubled", DONE " " DONE, "volume=30"},
        {"fault misaddressed", "21 FF 00 00 04 01 00 00 xor", "volume=30"},
        {"fault echo", SET_VOLUME_30 " " DONE, "volume=30"},
        {"fault refused", NAV, "volume=25"},
        {"fault unchanged", DONE, "volume=25"},
        {"fault dead", "", "volume=25"},
        {"fault dead=1", "", "volume=25"},
        {"fault dead=2", DONE, "volume=30"},
        {"fault reset", "reset", "volume=30"},
        {"fault close-after-reply", DONE " close", "volume=30"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct sim_rig *rig = start(state, rows[i].fault);
        assert_exchange(rig, SET_VOLUME_30, rows[i].heard);
        assert_remote(rig, "volume", rows[i].volume);
    }
}

static void a_late_reply_holds_up_its_own_display_only(void **state)
{
    struct sim_rig *rig = start(state, "fault late=700,1x");

    assert_exchange(rig, GET_VOLUME, "");
    assert_exchange(rig, SET_VOLUME_30, "");
    assert_exchange(rig, "A6 02 00 00 00 03 01 A4 xor", "21 02 00 00 04 01 A4 02 xor");
    assert_heard(rig, 699 * MS, "");
    assert_heard(rig, MS, VOLUME_IS_25 " " DONE);
}

static void a_trickled_reply_comes_byte_by_byte(void **state)
{
    struct sim_rig *rig = start(state, "fault trickled=20");

    assert_exchange(rig, GET_VOLUME, "21");
    assert_heard(rig, 59 * MS, "01 00");
    assert_heard(rig, 101 * MS, "00 04 01 AD 19 91");
}

static void a_twin_comes_after_its_delay(void **state)
{
    struct sim_rig *rig = start(state, "fault doubled=30");

    assert_exchange(rig, SET_VOLUME_30, DONE);
    assert_heard(rig, 29 * MS, "");
    assert_heard(rig, MS, DONE);
}

static const char *ask_volume(struct sim_rig *rig)
{
    sim_rig_send(rig, GET_VOLUME);
    return sim_rig_wait(rig, 0);
}

static void damage_is_random_but_never_nothing(void **state)
{
    const size_t whole = strlen(VOLUME_IS_25);

    for (struct sim_rig *rig = start(state, "fault cut"); rig->now < 100; rig->now++) {
        const char *heard = ask_volume(rig);
        assert_in_range(strlen(heard), 2, whole - 3);
        assert_memory_equal(heard, VOLUME_IS_25, strlen(heard));
    }
    for (struct sim_rig *rig = start(state, "fault corrupt"); rig->now < 200; rig->now++) {
        assert_int_equal(strlen(ask_volume(rig)), whole);
        assert_string_not_equal(rig->heard.text, VOLUME_IS_25);
    }
    assert_string_equal(ask_volume(start(state, "fault noise=2")) + strlen("00 00 "), VOLUME_IS_25);
}

static void reports_differ_from_the_manual(void **state)
{
    sim_rig_start(*state, "iiyama-lhxx54", 1);
    assert_exchange(*state, "A6 01 00 00 00 05 01 44 32 00 D5", DONE);
    sim_rig_remote(*state, "fault short=9,1x");
    assert_exchange(*state, "A6 01 00 00 00 03 01 45 E0", "21 01 00 00 04 01 45 32 xor");
    sim_rig_remote(*state, "fault long=1,1x");
    assert_exchange(*state, "A6 01 00 00 00 03 01 45 E0", "21 01 00 00 06 01 45 32 00 5A xor");
    sim_rig_remote(*state, "sicp_version V1");
    sim_rig_remote(*state, "fault bad-text");
    assert_exchange(*state, "A6 01 00 00 00 04 01 A2 00 00", "21 01 00 00 06 01 A2 56 31 E9 xor");
}

static void a_request_that_comes_too_soon_is_lost(void **state)
{
    struct sim_rig *rig = start(state, "fault needs-gap=100");

    sim_rig_wait(rig, MS);
    assert_exchange(rig, GET_VOLUME, VOLUME_IS_25);
    sim_rig_wait(rig, 99 * MS);
    assert_exchange(rig, GET_VOLUME, "");
    sim_rig_wait(rig, MS);
    assert_exchange(rig, GET_VOLUME, VOLUME_IS_25);
}

static void a_new_connection_gets_stale_bytes(void **state)
{
    struct sim_rig *rig = start(state, "fault stale=1x");

    assert_exchange(rig, GET_VOLUME, VOLUME_IS_25);
    sim_line_connect(rig->line, rig->now);
    assert_heard(rig, 0, "04 01 AD 19 91 " VOLUME_IS_25);
    sim_line_connect(rig->line, rig->now);
    assert_heard(rig, 0, "");
}

static void faults_of_power(void **state)
{
    struct sim_rig *rig = start(state, "fault slow-stop=500");

    assert_exchange(rig, SET_OFF, DONE);
    assert_remote(rig, "power", "power=ON");
    sim_rig_wait(rig, 500 * MS);
    assert_exchange(rig, SET_OFF, DONE);
    assert_remote(rig, "power", "power=OFF");

    sim_rig_remote(rig, "fault standby-refuse");
    assert_exchange(rig, GET_VOLUME, NAV);
    sim_rig_remote(rig, "fault standby-silent");
    assert_exchange(rig, GET_VOLUME, "");
    sim_rig_remote(rig, "fault standby-unreachable");
    assert_false(sim_line_is_reachable(rig->line));

    sim_rig_remote(rig, "fault none");
    sim_rig_remote(rig, "fault off-wakes");
    sim_rig_remote(rig, "fault slow-start=900");
    assert_exchange(rig, SET_OFF, DONE);
    assert_remote(rig, "power", "power=OFF");
    sim_rig_wait(rig, 900 * MS);
    assert_remote(rig, "power", "power=ON");
}

static void the_port_closes_only_once_the_ack_is_out(void **state)
{
    struct sim_rig *rig = *state;

    rig->baud = 9600;
    rig->display.standby = SIM_STANDBY_UNREACHABLE;
    start(state, "");
    sim_rig_send(rig, SET_OFF);
    assert_heard(rig, 15 * MS, "");
    assert_remote(rig, "power", "power=OFF");
    assert_true(sim_line_is_reachable(rig->line));
    assert_heard(rig, 5 * MS, DONE);
    assert_false(sim_line_is_reachable(rig->line));
}

/* One bit for each of 64 occasions. */
static uint64_t strikes(uint64_t seed, const char *text)
{
    struct sim_faults faults = {.dice = seed};
    struct message why;
    uint64_t struck = 0;

    assert_true(sim_faults_parse(&faults, text, &why));
    for (int i = 0; i < 64; i++)
        struck |= (uint64_t)sim_fault_strikes(&faults, SIM_FAULT_LOST) << i;
    return struck;
}

static void a_chance_follows_the_seed_and_a_count_runs_out(void **state)
{
    int total = 0;

    (void)state;
    assert_true(strikes(1, "lost") == UINT64_MAX);
    assert_true(strikes(1, "lost=0%") == 0);
    assert_true(strikes(1, "lost=3x") == 7);
    assert_true(strikes(1, "lost=50%") == strikes(1, "lost=50%"));
    assert_true(strikes(1, "lost=50%") != strikes(2, "lost=50%"));
    for (uint64_t seed = 0; seed < 100; seed++)
        total += __builtin_popcountll(strikes(seed, "lost=12.5%"));
    assert_in_range(total, 700, 900);
}

static void help_lists_every_fault(void **state)
{
    (void)state;
    for (size_t i = 0; i < SIM_FAULT_COUNT; i++) {
        const struct sim_fault_kind *kind = &sim_fault_kinds[i];
        struct message pattern = {0};
        message_add(&pattern, "  %s%s", kind->name, kind->amount_name ? "[=" : " ");
        if (!strstr(cli_command_simulate.description, pattern.text))
            fail_msg("--help lacks %s", kind->name);
    }
}

/* 0C, a whole A6 frame and 05 09 have the size and checksum of a Philips frame. */
static void a_request_in_one_framing_hides_none_in_another(void **state)
{
    struct sim_rig *rig = *state;
    const struct sim_display_options chain[] = {
        {.model = catalog_find(&rig->catalog, "iiyama-lhxx54"), .id = 5, .framing = FRAMING_A6},
        {.model = catalog_find(&rig->catalog, "philips-sicp-1.88"),
         .id = 9,
         .framing = FRAMING_PHILIPS},
    };

    rig->line = sim_line_new(&(struct sim_line_options){.displays = chain, .display_count = 2});
    sim_rig_send(rig, "A6 05 00 00 00 03 01 AD 0C");
    sim_rig_send(rig, "A6 05 00 00 00 03 01 45 E4");
    sim_rig_wait(rig, MS);
    rig->heard = (struct message){0};
    assert_exchange(rig, "05 09 00 19 15", "06 09 01 19 02 15");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SIM_RIG_TEST(an_exchange_takes_the_wire_time_of_both_frames),
        SIM_RIG_TEST(requests_sent_together_queue_for_the_wire),
        SIM_RIG_TEST(a_request_is_found_in_pieces_behind_noise),
        SIM_RIG_TEST(a_flood_overruns_and_the_line_recovers),
        SIM_RIG_TEST(faults_that_change_one_exchange),
        SIM_RIG_TEST(a_late_reply_holds_up_its_own_display_only),
        SIM_RIG_TEST(a_trickled_reply_comes_byte_by_byte),
        SIM_RIG_TEST(a_twin_comes_after_its_delay),
        SIM_RIG_TEST(damage_is_random_but_never_nothing),
        SIM_RIG_TEST(reports_differ_from_the_manual),
        SIM_RIG_TEST(a_request_that_comes_too_soon_is_lost),
        SIM_RIG_TEST(a_new_connection_gets_stale_bytes),
        SIM_RIG_TEST(faults_of_power),
        SIM_RIG_TEST(the_port_closes_only_once_the_ack_is_out),
        SIM_RIG_TEST(a_chance_follows_the_seed_and_a_count_runs_out),
        SIM_RIG_TEST(help_lists_every_fault),
        SIM_RIG_TEST(a_request_in_one_framing_hides_none_in_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
