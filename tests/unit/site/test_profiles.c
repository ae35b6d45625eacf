/* What a profile sends, and what it leaves alone. test_timetable.c has when it is in force. */
#include "tests/support/shop.h"

#define SLOW_POLLS "poll: {fast: 120, normal: 3600, slow: 3600}, "

static void at_a_first_start_only_what_differs_is_sent(void **state)
{
    (void)state;
    shop_screen();
    shop_start(SHOP("profile: open"));

    assert_shows("a/input", "HDMI 2");
    assert_shows("a/volume", "15");
    assert_shows("a/profile", "open");
    assert_int_equal(record_count_sent(SET_POWER), 0);
    assert_int_equal(shop_take_sets(), 2);
    assert_int_equal(record_count_logged("a: profile open: setting input=HDMI 2, volume=15, since"),
                     1);

    assert_contains(fake_set("a/profile", "Open"),
                    "{\"status\":\"ok\",\"set\":{\"profile\":\"open\"}");
    fake_pass(MINUTES(5));
    assert_int_equal(shop_take_sets(), 0);
}

static void without_profiles_nothing_is_new(void **state)
{
    (void)state;
    shop_screen();
    shop_start(SHOP_DISPLAY(""));

    assert_contains(fake_set("a/profile", "open"), "\"invalid\"");
    assert_int_equal(fake_count_heard("sicp2mqtt/a/profile"), 0);
    assert_int_equal(fake_count_heard("sicp2mqtt/a/bridge-snapshot"), 0);
    assert_int_equal(shop_take_sets(), 0);
}

static void a_choice_lasts_until_auto(void **state)
{
    (void)state;
    shop_screen();
    shop_start(SHOP("profile: open"));

    assert_contains(fake_set("a/profile", "quiet"), "\"ok\"");
    assert_shows("a/volume", "5");
    assert_shows("a/profile", "quiet");
    assert_contains(fake_set("a/profile", "manual"), "\"ok\"");
    assert_shows("a/profile", "manual");
    assert_contains(fake_set("a/profile", "auto"), "\"ok\"");
    assert_shows("a/profile", "open");
    assert_shows("a/volume", "15");

    assert_contains(fake_set("a/profile", "opne"), "\"invalid\"");
    assert_contains(fake_set("a", "{\"profile\":\"quiet\",\"volume\":1}"), "a message of its own");
    fake_forget_heard();
    fake_publish("sicp2mqtt/a/profile/get", "");
    assert_within(100, fake_count_heard("sicp2mqtt/a/profile") == 1);
}

static void a_value_that_only_seems_right_is_put_right(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP(SLOW_POLLS "profile: quiet"));

    shop_turn_volume(a, 60);
    shop_take_sets();
    assert_contains(fake_set("a/profile", "quiet"), "\"ok\"");
    assert_int_equal(record_count_sent(SET_VOLUME " 05"), 1);
}

static void it_keeps_its_place_among_sets(void **state)
{
    (void)state;
    shop_switch(shop_screen(), false);
    shop_start(SHOP(""));

    fake_publish("sicp2mqtt/a/profile/set", "open");
    fake_publish("sicp2mqtt/a/volume/set", "33");
    fake_pass(MINUTES(2));
    assert_true(record_sent_at(SET_POWER, 0) < record_sent_at(SET_INPUT, 0));
    assert_true(record_sent_at(SET_INPUT, 0) < record_sent_at(SET_VOLUME " 21", 0));
    assert_shows("a/volume", "33");
}

static void what_a_display_lacks_is_skipped(void **state)
{
    (void)state;
    shop_screen();
    shop_start("profiles: {p: {mute: ON, volume: 5, brightness: 1}}\n" SHOP_DISPLAY(""));

    const char *result = fake_set("a/profile", "p");
    assert_contains(result, "\"status\":\"ok\"");
    assert_contains(result, "\"skipped\":{\"mute\":\"this display has no setting");
    assert_contains(result, "\"brightness\":\"brightness is left out");
    assert_shows("a/volume", "5");
}

static void a_display_that_is_away_gets_it_when_it_is_back(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP(""));

    for (int is_known_gone = 0; is_known_gone < 2; is_known_gone++) {
        a->dead = true;
        fake_pass(is_known_gone ? SECONDS(30) : 0);
        assert_contains(fake_set("a/profile", is_known_gone ? "open" : "quiet"), "\"deferred\"");
        assert_contains(fake_set("a/volume", "70"), "\"timeout\"");
        fake_pass(MINUTES(3));
        a->dead = false;
        fake_pass(SECONDS(15));
        assert_shows("a/volume", is_known_gone ? "15" : "5");
    }
    assert_int_equal(record_count_logged("does not keep"), 0);
}

static void one_that_is_off_gets_the_rest_when_it_is_on(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_switch(a, false);
    shop_start(SHOP(""));

    assert_contains(fake_set("a/profile", "quiet"), "\"deferred\"");
    fake_pass(MINUTES(1));
    assert_int_equal(shop_take_sets(), 0);
    shop_switch(a, true);
    fake_pass(SECONDS(10));
    assert_shows("a/volume", "5");
}

static void a_set_wins_over_what_is_still_owed(void **state)
{
    (void)state;
    shop_switch(shop_screen(), false);
    shop_start("profiles: {p: {input: HDMI 2, volume: 5}}\n" SHOP_DISPLAY("profile: p"));

    assert_contains(fake_set("a", "{\"power\":\"ON\",\"input\":\"VGA\"}"), "\"ok\"");
    fake_pass(MINUTES(2));
    assert_shows("a/input", "VGA");
    assert_shows("a/volume", "5");
    assert_int_equal(record_count_sent(SET_INPUT), 1);
}

static void one_of_unknown_model_in_standby_gets_it_all(void **state)
{
    (void)state;
    shop_switch(shop_screen(), false);
    shop_start(SHOP_PROFILES "displays: {a: {port: tcp://a}}");

    assert_contains(fake_set("a/profile", "open"), "\"ok\"");
    assert_shows("a/input", "HDMI 2");
    assert_shows("a/volume", "15");
    fake_pass(MINUTES(1));
    assert_int_equal(shop_take_sets(), 3);
}

static void what_cannot_be_asked_in_standby_is_read_before_it_is_sent(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_switch(a, false);
    shop_turn_volume(a, 15);
    shop_start(SHOP("profile: open"));

    assert_shows("a/input", "HDMI 2");
    assert_int_equal(record_count_sent(SET_VOLUME), 0);
}

static void go_away(struct screen *screen, bool comes_back_on, unsigned volume)
{
    screen->dead = true;
    fake_pass(MINUTES(1));
    shop_switch(screen, comes_back_on);
    shop_turn_volume(screen, volume);
    screen->dead = false;
    fake_pass(SECONDS(30));
}

static void a_power_cut_is_put_right_and_a_lost_cable_is_not(void **state)
{
    static const char *const configs[] = {SHOP("profile: open"),
                                          SHOP("profile: open, standby: silent")};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(configs); i++, fake_reset()) {
        struct screen *a = shop_screen();
        shop_start(configs[i]);
        shop_turn_volume(a, 40);
        fake_pass(SECONDS(5));
        shop_take_sets();

        go_away(a, true, 40);
        assert_int_equal(shop_take_sets(), 0);
        go_away(a, true, 77);
        assert_shows("a/volume", "15");
        assert_int_equal(shop_take_sets(), 1);
        assert_int_equal(record_count_logged("since the display came back with other values"), 1);
    }
}

static void a_power_cut_may_leave_it_off_or_on(void **state)
{
    static const char *const configs[] = {
        SHOP("profile: open"),
        SHOP("profile: open, mac: 00005e005301, wol_address: '127.0.0.1:9'")};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(configs); i++, fake_reset()) {
        struct screen *a = shop_screen();
        shop_start(configs[i]);

        go_away(a, false, 77);
        assert_shows("a/power", "ON");
        assert_shows("a/volume", "15");

        assert_contains(fake_set("a/profile", "closed"), "\"ok\"");
        fake_pass(MINUTES(1));
        go_away(a, true, 15);
        assert_shows("a/power", "OFF");
    }
}

static void that_it_answers_in_standby_outlasts_a_restart(void **state)
{
    (void)state;
    for (int is_cut_before = 0; is_cut_before < 2; is_cut_before++, fake_reset()) {
        struct screen *a = shop_screen();
        struct fake_bridge *bridge = shop_start(SHOP("profile: closed"));
        fake_pass(MINUTES(1));
        fake_bridge_stop(bridge);

        a->dead = is_cut_before;
        fake_bridge_start(is_cut_before ? SHOP("profile: closed")
                                        : SHOP("profile: closed, mac: 00005e005301"));
        fake_pass(SECONDS(is_cut_before ? 30 : 10));
        assert_shows("a/availability", "online");
        go_away(a, true, 25);
        assert_shows("a/power", "OFF");
    }
}

static void one_unplugged_at_closing_time_is_closed_when_it_is_back(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP("profile: closed, mac: 00005e005301"));
    fake_pass(MINUTES(1));
    fake_set("a/profile", "open");
    fake_pass(MINUTES(2));

    a->dead = true;
    fake_pass(MINUTES(1));
    assert_contains(fake_set("a/profile", "closed"), "\"deferred\"");
    go_away(a, true, 15);
    assert_shows("a/power", "OFF");
}

static void what_was_remembered_of_it_hides_no_value_that_is_owed(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    struct fake_bridge *bridge = shop_start(SHOP("profile: closed"));
    fake_bridge_stop(bridge);

    shop_turn_volume(a, 60);
    shop_start(SHOP("profile: quiet"));
    shop_switch(a, true);
    fake_pass(SECONDS(30));
    assert_shows("a/volume", "5");
}

static void one_that_sleeps_in_silence_is_woken_and_may_be_woken(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    a->standby = SCREEN_IS_SILENT;
    shop_start(SHOP("profile: closed"));
    fake_pass(MINUTES(2));
    assert_shows("a/power", "OFF");
    assert_int_equal(shop_take_sets(), 1);

    assert_contains(fake_set("a/profile", "open"), "\"ok\"");
    assert_shows("a/volume", "15");
    fake_set("a/profile", "closed");
    fake_pass(MINUTES(2));
    shop_take_sets();
    shop_switch(a, true);
    fake_pass(MINUTES(2));
    assert_shows("a/power", "ON");
    assert_int_equal(shop_take_sets(), 0);
}

static void people_win_until_restore_after(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP("profile: open, restore_after: 100"));
    shop_take_sets();

    shop_turn_volume(a, 40);
    fake_pass(SECONDS(80));
    assert_contains(fake_set("a/input", "VGA"), "\"ok\"");
    fake_pass(SECONDS(95));
    assert_int_equal(shop_take_sets(), 1);
    fake_pass(SECONDS(15));
    assert_shows("a/volume", "15");
    assert_shows("a/input", "HDMI 2");
    assert_int_equal(record_count_logged("since restore_after has passed"), 1);

    shop_switch(a, false);
    fake_pass(SECONDS(95));
    assert_shows("a/power", "OFF");
    fake_pass(SECONDS(15));
    assert_shows("a/power", "ON");
}

static void without_restore_after_they_win_for_good(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP(SLOW_POLLS "profile: closed"));
    shop_take_sets();

    shop_switch(a, true);
    fake_pass(HOURS(3));
    assert_shows("a/power", "ON");
    assert_int_equal(shop_take_sets(), 0);
}

static void a_reload_or_a_restart_undoes_nothing_and_repeats_nothing(void **state)
{
    static const char config[] = SHOP("profile: closed");

    (void)state;
    struct screen *a = shop_screen();
    struct fake_bridge *bridge = shop_start(config);
    fake_set("a/profile", "open");
    fake_pass(SECONDS(10));
    shop_turn_volume(a, 40);
    fake_pass(SECONDS(5));
    shop_take_sets();

    fake_bridge_reload(bridge, config);
    fake_pass(SECONDS(30));
    fake_bridge_stop(bridge);
    shop_turn_volume(a, 41);
    fake_forget_heard();
    shop_start(config);
    assert_int_equal(shop_take_sets(), 0);
    assert_string_equal(fake_heard("sicp2mqtt/a/profile", 0)->payload, "open");
    assert_shows("a/profile", "open");
}

static void a_restart_keeps_what_is_owed_and_the_time_of_a_change(void **state)
{
    static const char config[] = SHOP("profile: quiet, restore_after: 200");

    (void)state;
    struct screen *a = shop_screen();
    shop_set_clock("2026-06-01 12:00");
    struct fake_bridge *bridge = shop_start(config);
    fake_set("a/volume", "40");
    fake_pass(SECONDS(100));
    fake_bridge_stop(bridge);
    bridge = shop_start(config);
    fake_pass(SECONDS(65));
    assert_shows("a/volume", "40");
    fake_pass(SECONDS(10));
    assert_shows("a/volume", "5");

    a->dead = true;
    assert_contains(fake_set("a/profile", "open"), "\"deferred\"");
    fake_bridge_stop(bridge);
    a->dead = false;
    shop_start(config);
    assert_shows("a/volume", "15");
}

static void an_edit_is_applied_and_nothing_else(void **state)
{
    (void)state;
    shop_screen();
    struct fake_bridge *bridge = shop_start(SHOP("profile: open"));
    fake_set("a/input", "VGA");
    shop_take_sets();

    fake_bridge_reload(
        bridge,
        "profiles: {open: {power: ON, input: HDMI 2, volume: 20}}\n" SHOP_DISPLAY("profile: open"));
    fake_pass(SECONDS(30));
    assert_shows("a/volume", "20");
    assert_int_equal(shop_take_sets(), 1);

    fake_bridge_reload(bridge, SHOP_DISPLAY(""));
    fake_pass(SECONDS(30));
    assert_shows("a/profile", "");
    assert_shows("a/bridge-snapshot", "");
}

static void a_damaged_snapshot_is_a_first_start(void **state)
{
    (void)state;
    shop_screen();
    fake_retain(
        "sicp2mqtt/a/bridge-snapshot",
        "{\"version\":1,\"profile\":{\"applied\":\"quiet\",\"choice\":\"gone\",\"by_file\":"
        "\"quiet\","
        "\"since\":\"-9223372036854775808\",\"changed_at\":\"x\",\"value.volume\":\"1 2\"}}");
    shop_start(SHOP("profile: quiet"));
    assert_shows("a/volume", "5");
}

static void a_value_that_does_not_hold_is_tried_less_and_less(void **state)
{
    static const char *const scripts[] = {"ACK", "NAV", ""};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(scripts); i++, fake_reset()) {
        struct screen *a = shop_screen();
        screen_plays(a, SET_VOLUME, SCREEN_ALWAYS, scripts[i]);
        shop_start(SHOP(SLOW_POLLS "profile: quiet, restore_after: 60"));
        fake_pass(SECONDS(30));
        assert_int_equal(record_count_logged("problem: differs_from_profile"), 1);

        fake_pass(HOURS(2));
        assert_int_equal(record_count_logged("setting volume=5"), 6);
        shop_take_sets();
        fake_pass(HOURS(3));
        assert_int_equal(shop_take_sets(), 0);
        assert_int_equal(record_count_logged("does not keep volume at 5, and reports 25"), 1);
    }
}

static void nor_is_one_fought_that_falls_back_later(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    shop_start(SHOP("poll: {fast: 10}, profile: quiet, restore_after: 30"));

    for (int i = 0; i < 200; i++) {
        shop_turn_volume(a, 25);
        fake_pass(SECONDS(30));
    }
    assert_in_range(shop_take_sets(), 3, 6);
    assert_int_equal(record_count_logged("does not keep"), 1);
}

#define PAIR                                                                                       \
    "displays:\n"                                                                                  \
    "  a: {port: tcp://a, model: philips-sicp-1.88}\n"                                             \
    "  b: {port: tcp://b, model: iiyama-lhxx54}\n"

static void a_group_has_the_profile_of_its_members(void **state)
{
    (void)state;
    struct screen *a = shop_screen();
    struct screen *b = fake_screen("b", "iiyama-lhxx54");
    shop_switch(a, false);
    shop_switch(b, false);
    shop_start(SHOP_PROFILES PAIR "groups: {g: {displays: [a, b], stagger_ms: 700}}");
    assert_shows("g/profile", "manual");

    assert_contains(fake_set("g/profile", "open"), "\"displays\":{\"a\":\"ok\",\"b\":\"ok\"}");
    assert_shows("g/profile", "open");
    assert_in_range(record_sent_at(SET_POWER, 1) - record_sent_at(SET_POWER, 0), 700, 900);

    b->dead = true;
    assert_contains(fake_set("g/profile", "quiet"), "{\"status\":\"deferred\"");
    fake_set("a/profile", "open");
    fake_pass(SECONDS(2));
    assert_shows("g/profile", "None");

    /* A set to the group is somebody's too. */
    b->dead = false;
    fake_pass(SECONDS(20));
    assert_contains(fake_set("g/volume", "50"), "\"status\":\"ok\"");
    fake_pass(MINUTES(1));
    assert_shows("g/volume", "50");
}

static void a_profile_may_switch_a_wall(void **state)
{
    (void)state;
    screen_reports(shop_screen(), "23", "23 00 01 01 01");
    screen_reports(fake_screen("a", "philips-sicp-1.88"), "23", "23 00 01 01 01");
    shop_start("profiles: {p: {video_wall: true}}\n"
               "displays: {a: {port: tcp://a}, b: {port: tcp://a, id: 2}}\n"
               "groups: {g: {layout: [[a, b]], profile: p}}");

    assert_int_equal(record_count_sent("22 01 01 01 02"), 1);
    assert_int_equal(record_count_sent("2:22 01 01 02 02"), 1);
    assert_shows("g/video_wall", "ON");
}

static void strict_is_a_key_of_a_message(void **state)
{
    (void)state;
    screen_reports(shop_screen(), "23", "23 00 01 01 01");
    fake_screen("b", "iiyama-lhxx54");
    shop_start(PAIR "groups: {g: [a, b], loose: {displays: [a, b], strict: false}}");

    assert_contains(fake_set("g", "{\"tiling\":\"ON\"}"), "\"status\":\"invalid\"");
    assert_contains(fake_set("loose", "{\"tiling\":\"ON\",\"strict\":true}"),
                    "\"status\":\"invalid\"");
    assert_contains(fake_set("g", "{\"tiling\":\"ON\",\"strict\":false}"),
                    "\"skipped\":{\"b\":{\"tiling\":");
    fake_pass(100);
    assert_shows("loose/tiling", "ON");
    assert_contains(fake_set("b", "{\"strict\":false,\"tiling\":\"ON\",\"volume\":3}"),
                    "\"status\":\"ok\"");
    assert_contains(fake_set("b", "{\"strict\":\"rather\",\"volume\":3}"), "true or false");
    assert_contains(fake_set("b", "{\"strict\":false}"), "names no setting");
}

static void each_set_of_it_gets_one_result(void **state)
{
    (void)state;
    shop_screen();
    struct fake_bridge *bridge = shop_start(SHOP(""));

    fake_publish("sicp2mqtt/a/profile/set", "open");
    fake_publish("sicp2mqtt/a/profile/set", "quiet");
    fake_pass(10);
    fake_bridge_reload(bridge, SHOP(""));
    fake_pass(SECONDS(30));
    assert_int_equal(fake_count_heard("sicp2mqtt/a/result"), 2);
    assert_contains(fake_heard("sicp2mqtt/a/result", 0)->payload, "\"superseded\"");
    assert_shows("a/volume", "5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(at_a_first_start_only_what_differs_is_sent),
        FAKE_TEST(without_profiles_nothing_is_new),
        FAKE_TEST(a_choice_lasts_until_auto),
        FAKE_TEST(a_value_that_only_seems_right_is_put_right),
        FAKE_TEST(it_keeps_its_place_among_sets),
        FAKE_TEST(what_a_display_lacks_is_skipped),
        FAKE_TEST(a_display_that_is_away_gets_it_when_it_is_back),
        FAKE_TEST(one_that_is_off_gets_the_rest_when_it_is_on),
        FAKE_TEST(a_set_wins_over_what_is_still_owed),
        FAKE_TEST(one_of_unknown_model_in_standby_gets_it_all),
        FAKE_TEST(what_cannot_be_asked_in_standby_is_read_before_it_is_sent),
        FAKE_TEST(a_power_cut_is_put_right_and_a_lost_cable_is_not),
        FAKE_TEST(a_power_cut_may_leave_it_off_or_on),
        FAKE_TEST(that_it_answers_in_standby_outlasts_a_restart),
        FAKE_TEST(one_unplugged_at_closing_time_is_closed_when_it_is_back),
        FAKE_TEST(what_was_remembered_of_it_hides_no_value_that_is_owed),
        FAKE_TEST(one_that_sleeps_in_silence_is_woken_and_may_be_woken),
        FAKE_TEST(people_win_until_restore_after),
        FAKE_TEST(without_restore_after_they_win_for_good),
        FAKE_TEST(a_reload_or_a_restart_undoes_nothing_and_repeats_nothing),
        FAKE_TEST(a_restart_keeps_what_is_owed_and_the_time_of_a_change),
        FAKE_TEST(an_edit_is_applied_and_nothing_else),
        FAKE_TEST(a_damaged_snapshot_is_a_first_start),
        FAKE_TEST(a_value_that_does_not_hold_is_tried_less_and_less),
        FAKE_TEST(nor_is_one_fought_that_falls_back_later),
        FAKE_TEST(a_group_has_the_profile_of_its_members),
        FAKE_TEST(a_profile_may_switch_a_wall),
        FAKE_TEST(strict_is_a_key_of_a_message),
        FAKE_TEST(each_set_of_it_gets_one_result),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
