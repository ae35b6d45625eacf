/* Many displays on one TCP port that fall silent, where each silence costs two seconds (rule 9). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

enum { WALL = 9, EXCHANGE_MS = 60, TCP_TIMEOUT_MS = 2000 };

static struct rig_display *wall[WALL];

static void add_wall(const char *model)
{
    for (size_t i = 0; i < WALL; i++) {
        wall[i] = rig_add(model);
        wall[i]->screen.reply_ms = EXCHANGE_MS;
        wall[i]->options.timeout_ms = TCP_TIMEOUT_MS;
        rig_poll_every(wall[i], 2000, 30000, 300000);
    }
}

static void the_first_pass_does_not_wait_out_each_dead_display(void **state)
{
    (void)state;
    for (int automatic = 0; automatic < 2; automatic++, rig_reset()) {
        add_wall("iiyama-lhxx54");
        for (size_t i = 0; i < WALL; i++) {
            wall[i]->screen.dead = i < WALL - 1;
            wall[i]->options.model = automatic ? NULL : wall[i]->options.model;
        }
        rig_open();
        rig_pass(SECONDS(automatic ? 16 : 6));
        assert_value(wall[WALL - 1], "input", "HDMI 1");
        assert_int_equal(wall[0]->line->suspicions, 0);
    }
}

static void displays_that_are_all_slower_than_the_first_pass_are_still_found(void **state)
{
    (void)state;
    static const char *const models[] = {PHILIPS, "iiyama-lhxx54", "philips-sicp-legacy"};

    for (size_t i = 0; i < COUNT_OF(models); i++, rig_reset()) {
        for (size_t j = 0; j < 3; j++) {
            wall[j] = rig_add(models[i]);
            wall[j]->screen.reply_ms = 1200;
            wall[j]->options.timeout_ms = TCP_TIMEOUT_MS;
            wall[j]->options.model = NULL;
        }
        rig_open();
        for (size_t j = 0; j < 3; j++)
            assert_set(wall[j], "volume=5", "ok");
        assert_int_equal(record_count_logged("offline"), 0);
    }
}

static void displays_that_die_together_each_cost_the_others_one_time_out(void **state)
{
    (void)state;
    add_wall(PHILIPS);
    rig_start();
    for (size_t i = 0; i < 5; i++)
        wall[i]->screen.dead = true;
    rig_pass(SECONDS(25));
    for (size_t i = 0; i < 5; i++)
        assert_offline(wall[i]);
    rig_pass(SECONDS(20));
    assert_in_range(record_longest_pause("9:AD"), 0, 7 * TCP_TIMEOUT_MS);
}

static void a_wall_that_goes_off_without_a_word_is_off_and_comes_on_again(void **state)
{
    (void)state;
    static const char *const answers_to_off[] = {"obey", "obey, ACK"};

    for (size_t i = 0; i < COUNT_OF(answers_to_off); i++, rig_reset()) {
        add_wall(PHILIPS);
        for (size_t j = 0; j < WALL; j++) {
            wall[j]->screen.standby = SCREEN_IS_SILENT;
            screen_plays(&wall[j]->screen, "18 01", 1, answers_to_off[i]);
        }
        rig_build();

        struct rig_group *group = rig_group("abcdefghi", (struct group_options){0});
        rig_start();
        assert_ends(rig_group_set(group, "power=OFF"), i == 0 ? "sent" : "ok");
        rig_pass(SECONDS(120));
        assert_value(group, "power", "OFF");
        assert_int_equal(record_count_logged("offline"), 0);

        /* All but the first miss two ONs, while the first has its use for the line again. */
        for (size_t j = 1; j < WALL; j++)
            screen_plays(&wall[j]->screen, "18 02", 2, "");
        assert_ends(rig_group_set(group, "power=ON"), "ok");
        assert_value(group, "power", "ON");
    }
}

static void searches_keep_to_their_share_on_a_line_that_is_mostly_idle(void **state)
{
    (void)state;
    enum { SLOW_MS = 300 };

    add_wall(PHILIPS);
    wall[0]->screen.reply_ms = SLOW_MS;
    rig_poll_every(wall[0], 30000, RIG_RARELY_MS, RIG_RARELY_MS);
    for (size_t i = 1; i < WALL; i++)
        wall[i]->screen.dead = true;
    rig_start();
    rig_pass(SECONDS(300));
    record_forget_sent();
    rig_pass(SECONDS(300));
    assert_in_range(record_count_sent("9:") * (WALL - 1) * 2 * SLOW_MS, 1, SECONDS(300) * 15 / 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_first_pass_does_not_wait_out_each_dead_display),
        RIG_TEST(displays_that_are_all_slower_than_the_first_pass_are_still_found),
        RIG_TEST(displays_that_die_together_each_cost_the_others_one_time_out),
        RIG_TEST(a_wall_that_goes_off_without_a_word_is_off_and_comes_on_again),
        RIG_TEST(searches_keep_to_their_share_on_a_line_that_is_mostly_idle),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
