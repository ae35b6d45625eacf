/* Groups: what the members share, their results, staggering and broadcasts. */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static const struct group_options broadcast = {.broadcast = true};

static struct rig_group *start_group(const char *names, struct group_options options)
{
    rig_build();
    struct rig_group *group = rig_group(names, options);
    rig_start();
    return group;
}

static struct rig_display *add_off(void)
{
    struct rig_display *display = rig_add(PHILIPS);

    screen_reports(&display->screen, "19", "19 01");
    return display;
}

/* Without waiting for members that will never be ready for a broadcast. */
static void assert_sent_to_each(struct rig_group *group, const char *assignments)
{
    const millis start = rig_now();

    assert_ends(rig_group_set(group, assignments), "ok");
    assert_int_equal(record_count_sent("0:") + record_count_sent("0/"), 0);
    assert_true(rig_now() - start < 200);
}

static void a_group_takes_what_all_its_members_take(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    rig_add("planar-ra")->options.model = NULL;
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    assert_null(model_find_setting(group_model(wall->group), "model_name"));
    assert_contains(rig_await(rig_group_set(wall, "volume=61"))->error, "from 0 to 60");
    assert_ends(rig_group_set(wall, "input=HDMI 3"), "invalid");
    assert_sent("");

    const struct rig_result *result = rig_group_set(wall, "input=hdmi2");
    assert_ends(result, "ok");
    assert_string_equal(result->values, "input=HDMI 2");
    assert_string_equal(result->members, "a=ok,b=ok");
    assert_int_equal(record_count_sent("AC 06") + record_count_sent("2:A5 04"), 2);
}

static void its_value_is_theirs_where_they_agree(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    rig_add("agneovo");
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    assert_value(wall, "input", "HDMI 1");
    assert_value(wall, "volume", "25");
    assert_set(a, "volume=5", "ok");
    assert_value(wall, "volume", "None");

    rig_pass(SECONDS(1));
    screen_reports(&a->screen, "45", "45 19 1E");
    assert_string_equal(rig_await(rig_group_get(wall, "volume"))->values, "volume=25");
    assert_ends(rig_group_get(wall, "gamma"), "invalid");

    assert_online(wall);
    rig_line_closes(a->line, false);
    rig_pass(1);
    assert_offline(wall);
    assert_value(wall, "volume", "None");
}

static void the_result_names_each_member(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    screen_plays(&b->screen, "34", SCREEN_ALWAYS, "NAV");
    const struct rig_result *result = rig_group_set(wall, "color_temperature=9300K");
    assert_ends(result, "partial");
    assert_string_equal(result->members, "a=ok,b=rejected");
    assert_contains(result->error, "b: the display answered NAV");

    screen_plays(&a->screen, "34", SCREEN_ALWAYS, "NAV");
    assert_ends(rig_group_set(wall, "color_temperature=5000K"), "rejected");
}

static void links_work_in_parallel(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    rig_add_line();
    struct rig_display *b = rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    a->screen.dead = true;
    const struct rig_result *result = rig_group_set(wall, "color_temperature=9300K");
    rig_pass(SCREEN_REPLY_MS);
    assert_value(b, "color_temperature", "9300K");
    assert_string_equal(rig_await(result)->members, "a=timeout,b=ok");
}

static void members_that_disagree_toggle_to_off(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    add_off();
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    assert_string_equal(rig_await(rig_group_set(wall, "power=TOGGLE"))->values, "power=OFF");
    assert_value(wall, "power", "OFF");
    assert_string_equal(rig_await(rig_group_set(wall, "power=TOGGLE"))->values, "power=ON");
    assert_value(wall, "power", "ON");
}

static void a_toggle_follows_the_one_before_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    screen_reports(&a->screen, "23", "23 00 01 01 01");
    screen_reports(&b->screen, "23", "23 00 01 01 01");
    struct rig_group *wall = start_group("ab", (struct group_options){.columns = 2});

    rig_group_set(wall, "tiling=TOGGLE");
    while (strcmp(record_published(&a->topics, "tiling"), "ON") != 0)
        rig_pass(1);
    assert_value(b, "tiling", "OFF");
    rig_group_set(wall, "tiling=TOGGLE");
    assert_string_equal(rig_await(rig_group_set(wall, "tiling=TOGGLE"))->values, "tiling=ON");

    assert_ends(rig_group_set(wall, "tiling=OFF"), "ok");
    rig_group_set(wall, "video_wall=TOGGLE");
    assert_string_equal(rig_await(rig_group_set(wall, "video_wall=TOGGLE"))->values,
                        "video_wall=OFF");
    assert_value(wall, "video_wall", "OFF");
}

static void a_slider_on_a_healthy_group_is_never_partial(void **state)
{
    const struct rig_result *results[40];
    size_t mixed = 0;

    (void)state;
    for (int i = 0; i < 9; i++)
        rig_add(PHILIPS)->screen.reply_ms = 40;
    struct rig_group *wall = start_group("abcdefghi", (struct group_options){0});

    for (size_t i = 0; i < COUNT_OF(results); i++) {
        struct message set = {0};
        message_add(&set, "volume=%zu", i);
        results[i] = rig_group_set(wall, set.text);
        rig_pass(100);
    }
    assert_ends(results[COUNT_OF(results) - 1], "ok");
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        const bool any_superseded = strstr(results[i]->members, "=superseded");
        assert_ends(results[i], any_superseded ? "superseded" : "ok");
        mixed += any_superseded && strstr(results[i]->members, "=ok");
    }
    assert_true(mixed > 0);
}

static void what_must_be_unique_is_refused(void **state)
{
    (void)state;
    for (int is_lenient = 0; is_lenient < 2; is_lenient++, rig_reset()) {
        rig_add("philips-sicp-2")->options.allow_dangerous = true;
        rig_add("philips-sicp-2")->options.allow_dangerous = true;
        struct rig_group *wall =
            start_group("ab", (struct group_options){.is_lenient = is_lenient});

        assert_contains(rig_await(rig_group_set(wall, "volume=5,Monitor_ID=7"))->error,
                        "monitor_id must be different on each display");
        assert_ends(rig_group_set(wall, "static_ip_address=192.0.2.7"), "invalid");
        assert_sent("");
    }
}

static void a_lenient_group_does_what_any_member_can(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");
    struct rig_display *b = rig_add(PHILIPS);
    screen_reports(&b->screen, "23", "23 00 01 01 01");
    struct rig_group *wall = start_group("ab", (struct group_options){.is_lenient = true});

    assert_value(wall, "tiling", "OFF");
    assert_string_equal(rig_await(rig_group_get(wall, "tiling"))->members, "a=skipped,b=ok");

    const struct rig_result *result = rig_group_set(wall, "tiling=ON");
    assert_ends(result, "ok");
    assert_string_equal(result->members, "a=skipped,b=ok");
    assert_string_equal(result->skipped, "a:tiling");
    assert_value(wall, "tiling", "ON");
    assert_ends(rig_group_set(wall, "nonesuch=1"), "invalid");

    a->screen.dead = true;
    result = rig_group_set(wall, "tiling=OFF,volume=7");
    assert_ends(result, "partial");
    assert_contains(result->error, "a: the display d");
    assert_ends(rig_get(a, "power"), "timeout");
    assert_value(wall, "volume", "7");
}

static void power_on_is_staggered_across_links_and_off_is_not(void **state)
{
    (void)state;
    add_off();
    rig_add(PHILIPS);
    add_off();
    rig_add_line();
    add_off();
    struct rig_group *wall =
        start_group("abcd", (struct group_options){.stagger_ms = 700, .broadcast = true});
    const millis start = rig_now();

    assert_ends(rig_group_set(wall, "power=ON"), "ok");
    assert_in_range(record_sent_at("18", 0) - start, 0, 20);
    assert_in_range(record_sent_at("3:18", 0) - record_sent_at("18", 0), 700, 750);
    assert_in_range(record_sent_at("4:18", 0) - record_sent_at("3:18", 0), 700, 750);
    rig_pass(SECONDS(60));
    assert_sent_to_each(wall, "power=OFF");
}

static void a_broadcast_is_one_frame_and_each_member_is_read_back(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", broadcast);

    assert_ends(rig_group_set(wall, "color_temperature=9300K"), "ok");
    assert_string_equal(record_sent_bytes(0), "06 00 00 34 04 36");
    assert_int_equal(record_count_sent(""), 3);
    assert_value(wall, "color_temperature", "9300K");

    assert_ends(rig_group_set(wall, "power=OFF"), "ok");
    assert_int_equal(record_count_sent("0:18 01"), 1);
    assert_ends(rig_group_set(wall, "power=ON,volume=5"), "ok");
    assert_int_equal(record_count_sent("18") + record_count_sent("2:18"), 0);
}

static void a_member_that_missed_the_broadcast_gets_its_own_frame(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", broadcast);

    screen_plays(&b->screen, "34", 1, "");
    assert_ends(rig_group_set(wall, "color_temperature=9300K"), "ok");
    assert_int_equal(record_count_sent("2:34"), 1);

    screen_plays(&b->screen, "34", SCREEN_ALWAYS, "NAV");
    assert_string_equal(rig_await(rig_group_set(wall, "color_temperature=5000K"))->members,
                        "a=ok,b=rejected");

    screen_plays(&b->screen, "18", 1, "");
    assert_ends(rig_group_set(wall, "power=OFF"), "ok");
    assert_int_equal(record_count_sent("2:18 01"), 1);
}

static void a_broadcast_step_is_only_sent(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    rig_add(PHILIPS);

    assert_ends(rig_group_set(start_group("ab", broadcast), "volume_up=PRESS"), "sent");
    assert_int_equal(record_count_sent("0:41 01"), 1);
    assert_int_equal(record_count_sent("41") + record_count_sent("2:41"), 0);
}

static void a_philips_group_id_spares_the_others(void **state)
{
    (void)state;
    for (uint8_t i = 0; i < 3; i++) {
        struct rig_display *display = rig_add(PHILIPS);
        display->options.group_id = display->screen.group = i < 2 ? 7 : 8;
    }
    assert_ends(rig_group_set(start_group("ab", broadcast), "color_temperature=9300K"), "ok");
    assert_int_equal(record_count_sent("0/7:34 04"), 1);
    assert_int_equal(record_count_sent(""), 3);
}

static void no_broadcast_that_would_reach_an_outsider(void **state)
{
    (void)state;
    for (uint8_t group_id = 0; group_id < 2; group_id++, rig_reset()) {
        for (int i = 0; i < 3; i++)
            rig_add(PHILIPS)->options.group_id = group_id;
        assert_sent_to_each(start_group("ab", broadcast), "color_temperature=9300K");
    }
}

static void no_broadcast_that_members_would_read_differently(void **state)
{
    (void)state;
    rig_add("iiyama-lhxx54");
    rig_add("agneovo");
    assert_sent_to_each(start_group("ab", broadcast), "input=HDMI 2");
}

static void no_broadcast_to_models_that_do_not_obey_one(void **state)
{
    (void)state;
    rig_add("planar-ra");
    rig_add("planar-ra");
    assert_sent_to_each(start_group("ab", broadcast), "volume=5");
}

static void no_broadcast_over_fields_that_differ(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    screen_reports(&rig_add(PHILIPS)->screen, "45", "45 19 4D");
    assert_sent_to_each(start_group("ab", broadcast), "volume=5");
    assert_int_equal(record_count_sent("44 05 1E") + record_count_sent("2:44 05 4D"), 2);
}

static void no_broadcast_of_off_to_one_that_is_off(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    add_off();
    assert_sent_to_each(start_group("ab", broadcast), "power=OFF");
    assert_int_equal(record_count_sent("2:18"), 0);
}

static void no_broadcast_across_links(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    rig_add_line();
    rig_add(PHILIPS);
    assert_sent_to_each(start_group("ab", broadcast), "color_temperature=9300K");
}

static void a_dead_member_holds_a_broadcast_up_only_briefly(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    rig_add(PHILIPS)->screen.dead = true;
    struct rig_group *wall = start_group("ab", broadcast);
    const millis start = rig_now();

    assert_string_equal(rig_await(rig_group_set(wall, "color_temperature=9300K"))->members,
                        "a=ok,b=timeout");
    assert_true(record_sent_at("34", 0) - start <= SECONDS(3));
}

static void a_link_may_drop_while_members_wait_for_each_other(void **state)
{
    (void)state;
    rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", broadcast);

    screen_plays(&b->screen, "45", SCREEN_ALWAYS, "");
    const struct rig_result *result = rig_group_set(wall, "volume=5");
    rig_pass(700);
    rig_line_closes(b->line, true);
    assert_ends(result, "offline");
    rig_pass(SECONDS(10));
    assert_int_equal(record_count_sent("44") + record_count_sent("0:"), 0);
}

static void the_stagger_holds_on_a_line_that_was_busy(void **state)
{
    (void)state;
    struct rig_display *a = add_off();
    add_off();
    struct rig_group *wall = start_group("ab", (struct group_options){.stagger_ms = 300});

    screen_plays(&a->screen, "19", 1, "+450 19 01");
    rig_get(a, "power");
    rig_pass(1);
    assert_ends(rig_group_set(wall, "power=ON"), "ok");
    const millis first = record_sent_at("18", 0);
    const millis second = record_sent_at("2:18", 0);
    assert_true(MAX(first, second) - MIN(first, second) >= 300);
}

static void no_broadcast_of_a_value_that_only_an_ack_can_confirm(void **state)
{
    (void)state;
    rig_add("agneovo");
    rig_add("agneovo");
    struct rig_group *wall = start_group("ab", broadcast);

    assert_sent_to_each(wall, "volume_max=50");
    assert_value(wall, "volume_max", "50");
    assert_contains(rig_await(rig_group_set(wall, "volume_min=5"))->assumed, "volume_max=50");
}

static void a_member_of_unknown_model_does_not_narrow_the_group(void **state)
{
    (void)state;
    add_off()->options.model = NULL;
    rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    assert_false(group_is_provisional(wall->group));
    assert_ends(rig_group_set(wall, "volume=1,Volume=2"), "invalid");
    assert_ends(rig_group_set(wall, "power=ON,volume=5"), "ok");
    assert_value(wall, "volume", "5");
}

static void a_member_that_is_known_to_be_gone_does_not_hold_it_up_at_all(void **state)
{
    (void)state;
    rig_add(PHILIPS)->screen.dead = true;
    rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", broadcast);

    for (int i = 0; i < 3; i++, record_forget_sent()) {
        const millis start = rig_now();
        assert_ends(rig_group_set(wall, "color_temperature=9300K"), "partial");
        assert_in_range(record_sent_at("2:34", 0) - start, 0, 150);
    }
}

static void a_frame_that_waits_for_the_others_keeps_what_is_read_meanwhile(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    rig_poll_every(a, 500, RIG_RARELY_MS, RIG_RARELY_MS);
    struct rig_group *wall = start_group("ab", broadcast);

    screen_plays(&b->screen, "AD", SCREEN_ALWAYS, "NAV");
    assert_set(b, "input=HDMI 2", "ok"); /* what follows waits two seconds */
    const struct rig_result *result = rig_group_set(wall, "volume=5");
    rig_pass(200);
    screen_reports(&a->screen, "45", "45 19 40");
    assert_ends(result, "ok");
    assert_int_equal(record_count_sent("44 05 40") + record_count_sent("2:44 05 1E"), 2);
}

static void off_is_read_again_if_its_reading_has_grown_old_in_the_wait_for_a_broadcast(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++)
        rig_add(PHILIPS)->options.gap_ms = 1000;
    add_off();
    struct rig_group *wall = start_group("abcdefghi", broadcast);
    rig_pass(SECONDS(600));
    record_forget_sent();

    assert_ends(rig_group_set(wall, "power=OFF"), "ok");
    for (int id = 2; id <= 8; id++) {
        struct message get = {0};
        struct message off = {0};
        size_t last = 0;
        message_add(&get, "%d:19", id);
        message_add(&off, "%d:18", id);
        while (last + 1 < record_count_sent(get.text) &&
               record_sent_at(get.text, last + 1) < record_sent_at(off.text, 0))
            last++;
        assert_in_range(record_sent_at(off.text, 0) - record_sent_at(get.text, last), 0, 5100);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_group_takes_what_all_its_members_take),
        RIG_TEST(its_value_is_theirs_where_they_agree),
        RIG_TEST(the_result_names_each_member),
        RIG_TEST(links_work_in_parallel),
        RIG_TEST(members_that_disagree_toggle_to_off),
        RIG_TEST(a_toggle_follows_the_one_before_it),
        RIG_TEST(a_slider_on_a_healthy_group_is_never_partial),
        RIG_TEST(what_must_be_unique_is_refused),
        RIG_TEST(a_lenient_group_does_what_any_member_can),
        RIG_TEST(power_on_is_staggered_across_links_and_off_is_not),
        RIG_TEST(a_broadcast_is_one_frame_and_each_member_is_read_back),
        RIG_TEST(a_member_that_missed_the_broadcast_gets_its_own_frame),
        RIG_TEST(a_broadcast_step_is_only_sent),
        RIG_TEST(a_philips_group_id_spares_the_others),
        RIG_TEST(no_broadcast_that_would_reach_an_outsider),
        RIG_TEST(no_broadcast_that_members_would_read_differently),
        RIG_TEST(no_broadcast_to_models_that_do_not_obey_one),
        RIG_TEST(no_broadcast_over_fields_that_differ),
        RIG_TEST(no_broadcast_of_off_to_one_that_is_off),
        RIG_TEST(no_broadcast_across_links),
        RIG_TEST(a_dead_member_holds_a_broadcast_up_only_briefly),
        RIG_TEST(a_link_may_drop_while_members_wait_for_each_other),
        RIG_TEST(the_stagger_holds_on_a_line_that_was_busy),
        RIG_TEST(no_broadcast_of_a_value_that_only_an_ack_can_confirm),
        RIG_TEST(a_member_of_unknown_model_does_not_narrow_the_group),
        RIG_TEST(a_member_that_is_known_to_be_gone_does_not_hold_it_up_at_all),
        RIG_TEST(a_frame_that_waits_for_the_others_keeps_what_is_read_meanwhile),
        RIG_TEST(off_is_read_again_if_its_reading_has_grown_old_in_the_wait_for_a_broadcast),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
