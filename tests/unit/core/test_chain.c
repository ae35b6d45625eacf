/* A wall of slow displays on one line, some of them dead: nobody starves (rules 2, 8 and 9). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"
#define IIYAMA "iiyama-lhxx54"

enum {
    WALL = 9,
    EXCHANGE_MS = 60,             /* 40 ms to answer, and both frames at 9600 baud */
    FRESH_MS = 130 * EXCHANGE_MS, /* three rounds of a wall's fast polls */
    TCP_TIMEOUT_MS = 2000,
};

static struct rig_display *wall[WALL];

static void add_wall(const char *model, millis exchange_ms)
{
    for (size_t i = 0; i < WALL; i++) {
        wall[i] = rig_add(model);
        wall[i]->screen.reply_ms = exchange_ms;
        rig_poll_every(wall[i], 2000, 30000, 300000);
    }
}

/* The record's pattern for a code that goes to the display at this index. */
static const char *to(size_t at, const char *code)
{
    struct message pattern = {0};

    if (at > 0)
        message_add(&pattern, "%zu:", at + 1);
    message_add(&pattern, "%s", code);
    return record_keep(pattern.text);
}

/* The longest that it went unsent, from `start` until now. */
static millis longest_gap(const char *pattern, millis start)
{
    const size_t count = record_count_sent(pattern);

    assert_true(count > 1);
    return MAX(record_longest_pause(pattern), MAX(record_sent_at(pattern, 0) - start,
                                                  rig_now() - record_sent_at(pattern, count - 1)));
}

static void everyday_settings_stay_fresh_while_the_rest_is_first_read(void **state)
{
    (void)state;
    for (millis exchange = EXCHANGE_MS; exchange <= 2 * (millis)EXCHANGE_MS;
         exchange *= 2, rig_reset()) {
        const millis start = rig_now();
        add_wall(PHILIPS, exchange);
        rig_open();
        rig_pass(SECONDS(400));
        for (size_t i = 0; i < WALL; i++) {
            assert_in_range(longest_gap(to(i, "AD"), start), 0, 130 * exchange);
            assert_in_range(longest_gap(to(i, "45"), start), 0, 130 * exchange);
            assert_value(wall[i], "power_on_state", "Last status");
        }
    }
}

static void a_current_philips_is_asked_each_text_once_and_needs_no_barrier(void **state)
{
    (void)state;
    const millis start = rig_now();

    add_wall("philips-sicp-2", EXCHANGE_MS);
    for (size_t i = 0; i < WALL; i++)
        screen_reports(&wall[i]->screen, "A2 01", "A2 'BDL4550D'");
    rig_open();
    while (!display_is_identified(wall[WALL - 1]->display))
        rig_pass(1);
    assert_int_equal(record_count_sent("9:"), 4); /* power, version, model and platform */
    rig_pass(SECONDS(120));
    for (size_t i = 0; i < WALL; i++)
        assert_in_range(longest_gap(to(i, "AD"), start), 0, FRESH_MS);
}

static void dead_displays_share_a_small_part_of_the_line_and_each_gets_its_turn(void **state)
{
    (void)state;
    for (size_t dead = 1; dead < WALL; dead += 2, rig_reset()) {
        add_wall(PHILIPS, EXCHANGE_MS);
        for (size_t i = 0; i < WALL; i++) {
            wall[i]->options.timeout_ms = TCP_TIMEOUT_MS;
            wall[i]->screen.dead = i >= WALL - dead;
            rig_poll_every(wall[i], 1, 30000, 300000);
        }
        rig_open();
        rig_pass(FRESH_MS);
        for (size_t i = 0; i < WALL - dead; i++)
            assert_value(wall[i], "input", "HDMI 1");

        rig_pass(SECONDS(120));
        record_forget_sent();

        const millis start = rig_now();
        size_t answered = 0;
        rig_pass(SECONDS(120));
        answered = record_count_sent("");
        for (size_t i = WALL - dead; i < WALL; i++) {
            answered -= record_count_sent(to(i, ""));
            assert_offline(wall[i]);
            assert_in_range(longest_gap(to(i, ""), start), 0, SECONDS(10));
        }
        assert_true(answered * EXCHANGE_MS >= SECONDS(120) * 85 / 100);

        wall[WALL - 1]->screen.dead = false;
        rig_pass(SECONDS(10));
        assert_online(wall[WALL - 1]);
    }
}

static void the_last_of_many_dead_displays_is_found(void **state)
{
    (void)state;
    add_wall(PHILIPS, EXCHANGE_MS);
    for (size_t i = 0; i < WALL; i++)
        wall[i]->screen.dead = true;
    rig_start();
    wall[WALL - 1]->screen.dead = false;
    rig_pass(SECONDS(10));
    assert_online(wall[WALL - 1]);
}

static void a_display_that_is_slower_than_a_hurried_search_is_still_found(void **state)
{
    (void)state;
    static const char *const models[] = {PHILIPS, IIYAMA};

    for (size_t i = 0; i < COUNT_OF(models); i++, rig_reset()) {
        struct rig_display *a = rig_add(PHILIPS);
        struct rig_display *b = rig_add(models[i]);
        rig_poll_every(a, 1, 30000, 300000);
        b->screen.dead = true;
        b->screen.reply_ms = 400;
        rig_start();
        b->screen.dead = false;
        assert_set(b, "volume=5", "ok");
    }
}

static millis time_to_come_up(const char *model, bool automatic)
{
    const millis start = rig_now();

    add_wall(model, EXCHANGE_MS);
    for (size_t i = 0; automatic && i < WALL; i++)
        wall[i]->options.model = NULL;
    rig_open();
    for (size_t i = 0; i < WALL; i++)
        while (!*record_published(&wall[i]->topics, "input") ||
               !*record_published(&wall[i]->topics, "volume"))
            rig_pass(10);
    return rig_now() - start;
}

static void the_search_for_a_chains_framing_is_paid_once(void **state)
{
    (void)state;
    static const struct {
        const char *model;
        uint64_t framings_before_its_own;
    } chains[] = {{PHILIPS, 0},    {"philips-sicp-2", 0}, {"philips-sicp-legacy", 2},
                  {IIYAMA, 1},     {"iiyama-tfxx39", 1},  {"agneovo", 1},
                  {"planar-ra", 1}};

    for (size_t i = 0; i < COUNT_OF(chains); i++, rig_reset()) {
        const millis named = time_to_come_up(chains[i].model, false);
        uint64_t timeouts = 0;

        rig_reset();
        assert_in_range(time_to_come_up(chains[i].model, true), 0, named * 14 / 10);
        for (size_t j = 0; j < WALL; j++)
            timeouts += display_diagnostics(wall[j]->display)->timeouts;
        assert_int_equal(timeouts, chains[i].framings_before_its_own);
    }
}

static void fade(struct rig_display *display, int steps)
{
    for (int i = 0; i < steps; i++) {
        struct message set = {0};
        message_add(&set, "brightness=%d", i % 100);
        rig_set(display, set.text);
        rig_pass(100);
    }
}

static void a_broadcast_takes_its_turn_during_a_fade(void **state)
{
    (void)state;
    for (uint8_t i = 0; i < 3; i++) {
        wall[i] = rig_add(PHILIPS);
        wall[i]->screen.reply_ms = EXCHANGE_MS;
        wall[i]->options.group_id = wall[i]->screen.group = i < 2 ? 7 : 8;
    }
    rig_build();

    struct rig_group *pair = rig_group("ab", (struct group_options){.broadcast = true});
    rig_start();
    wall[2]->screen.reply_ms = 110; /* so that its next set is always waiting */
    fade(wall[2], 10);

    const millis start = rig_now();
    const struct rig_result *off = rig_group_set(pair, "power=OFF");
    fade(wall[2], 30);
    assert_in_range(record_sent_at("0/7:18 01", 0) - start, 0, 8 * (millis)EXCHANGE_MS);
    assert_true(off->done);
}

static void a_flood_of_sets_leaves_room_for_polls_and_gets_and_is_no_overload(void **state)
{
    (void)state;
    add_wall(PHILIPS, 2 * (millis)SCREEN_REPLY_MS);
    wall[0]->screen.reply_ms = EXCHANGE_MS;
    rig_start();
    fade(wall[0], 20);

    const struct rig_result *get = rig_get(wall[0], "input");
    fade(wall[0], 5);
    assert_true(get->done);

    const millis start = rig_now();
    record_forget_sent();
    fade(wall[0], 450);
    assert_true((record_count_sent("") - record_count_sent("33") - record_count_sent("32")) * 20 >=
                SECONDS(45) / 10);
    for (size_t i = 0; i < WALL; i++)
        assert_in_range(longest_gap(to(i, "AD"), start), 0, SECONDS(15));
    rig_pass(SECONDS(120));
    assert_int_equal(record_count_logged("too slow"), 0);
}

static void a_hung_connection_is_doubted_whoever_is_on_it(void **state)
{
    (void)state;
    add_wall(IIYAMA, EXCHANGE_MS);
    wall[0]->options.model = rig_model("planar-ra");
    rig_start();
    assert_offline(wall[0]);
    for (size_t i = 0; i < WALL; i++)
        wall[i]->screen.dead = true;
    rig_pass(3 * (millis)WALL * RIG_TIMEOUT_MS);
    assert_true(wall[0]->line->suspicions > 0);
}

static void a_display_that_wants_a_long_pause_is_identified_and_switched_off(void **state)
{
    (void)state;
    static const millis gaps[] = {300, 500, 950};

    for (size_t i = 0; i < 2 * COUNT_OF(gaps); i++, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-legacy");
        a->options.model = NULL;
        a->options.on_demand = i >= COUNT_OF(gaps);
        a->screen.needs_gap_ms = gaps[i % COUNT_OF(gaps)];
        rig_open();
        assert_set(a, "power=OFF", "ok");
        assert_string_equal(display_model(a->display)->name, "philips-sicp-legacy");
        assert_int_equal(record_count_sent("18 01"), 1);
    }
}

static void frames_that_are_lost_now_and_then_do_not_slow_the_line(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    for (int i = 0; i < 20; i++) {
        screen_plays(&a->screen, "45", 1, "");
        assert_ends(rig_get(a, NULL), "ok");
    }
    record_forget_sent();
    rig_get(a, "input");
    assert_ends(rig_get(a, "volume"), "ok");
    assert_int_equal(record_sent_at("45", 0) - record_sent_at("AD", 0), SCREEN_REPLY_MS);
}

static void a_get_ends_when_the_display_dies_while_it_is_asked_again_what_it_is(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(IIYAMA);

    screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    rig_open();
    rig_pass(SECONDS(3));
    record_forget_sent();
    while (record_count_sent("A") == 0)
        rig_pass(1);
    a->screen.dead = true;
    assert_ends(rig_get(a, NULL), "timeout");
}

static void what_a_set_changes_on_the_side_is_read_without_holding_up_the_fast_polls(void **state)
{
    (void)state;
    for (int i = 0; i < 9; i++) {
        struct rig_display *display = rig_add("planar-ra");
        display->screen.reply_ms = 60;
        screen_plays(&display->screen, "01", SCREEN_ALWAYS, "ACK");
        rig_poll_every(display, 2000, RIG_RARELY_MS, RIG_RARELY_MS);
    }
    rig_start();
    rig_pass(SECONDS(60));
    record_forget_sent();
    rig_pass(SECONDS(5));
    assert_ends(
        rig_group_set(rig_group("abcdefghi", (struct group_options){0}), "picture_style=Vivid"),
        "ok");
    rig_pass(SECONDS(20));
    assert_in_range(record_longest_pause("A6"), 0, 4500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(everyday_settings_stay_fresh_while_the_rest_is_first_read),
        RIG_TEST(a_current_philips_is_asked_each_text_once_and_needs_no_barrier),
        RIG_TEST(dead_displays_share_a_small_part_of_the_line_and_each_gets_its_turn),
        RIG_TEST(the_last_of_many_dead_displays_is_found),
        RIG_TEST(a_display_that_is_slower_than_a_hurried_search_is_still_found),
        RIG_TEST(the_search_for_a_chains_framing_is_paid_once),
        RIG_TEST(a_broadcast_takes_its_turn_during_a_fade),
        RIG_TEST(a_flood_of_sets_leaves_room_for_polls_and_gets_and_is_no_overload),
        RIG_TEST(a_hung_connection_is_doubted_whoever_is_on_it),
        RIG_TEST(a_display_that_wants_a_long_pause_is_identified_and_switched_off),
        RIG_TEST(frames_that_are_lost_now_and_then_do_not_slow_the_line),
        RIG_TEST(a_get_ends_when_the_display_dies_while_it_is_asked_again_what_it_is),
        RIG_TEST(what_a_set_changes_on_the_side_is_read_without_holding_up_the_fast_polls),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
