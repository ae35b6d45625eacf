/* Groups as walls: `video_wall`, members that differ, and members that are dead or deaf. */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static struct rig_group *start_group(const char *names, struct group_options options)
{
    rig_build();
    struct rig_group *group = rig_group(names, options);
    rig_start();
    return group;
}

static struct rig_display *add_tile(const char *model)
{
    struct rig_display *display = rig_add(model);

    screen_reports(&display->screen, "23", "23 00 01 01 01");
    screen_reports(&display->screen, "52", "52 00 01 01 01 01 00 64 00 64");
    return display;
}

/* Each manual gives the size as (rows - 1) x base + columns; Planar's has a byte for each. */
static void a_wall_gives_each_member_its_tile_in_its_makers_numbers(void **state)
{
    (void)state;
    add_tile(PHILIPS);
    add_tile("philips-zero-bezel");
    rig_add_line();
    struct rig_display *c = add_tile("agneovo");
    add_tile("planar-ra");
    struct rig_group *wall = start_group("abcd", (struct group_options){.columns = 2});

    assert_value(wall, "video_wall", "OFF");
    assert_string_equal(rig_await(rig_group_set(wall, "video_wall=on"))->values, "video_wall=ON");
    assert_int_equal(record_count_sent("22 01 01 01 07"), 1);
    assert_int_equal(record_count_sent("2:22 01 01 02 11"), 1);
    assert_int_equal(record_count_sent("3:22 01 01 03 0C"), 1);
    assert_int_equal(record_count_sent("4:51 01 02 02 04 01 00 64 00 64"), 1);
    assert_value(wall, "video_wall", "ON");

    rig_pass(SECONDS(1));
    screen_reports(&c->screen, "23", "23 01 01 04 0C");
    assert_string_equal(rig_await(rig_group_get(wall, "video_wall"))->values, "video_wall=OFF");
    assert_string_equal(
        rig_await(rig_group_set(wall, "volume=5,video_wall=TOGGLE,input=HDMI 1"))->values,
        "volume=5,video_wall=ON,input=HDMI 1");

    record_forget_sent();
    assert_ends(rig_group_set(wall, "video_wall=OFF"), "ok");
    assert_int_equal(record_count_sent("22 00") + record_count_sent("4:51 00"), 2);
    assert_value(wall, "video_wall", "OFF");
}

static void a_wall_with_an_offline_member_is_not_on(void **state)
{
    (void)state;
    add_tile(PHILIPS);
    struct rig_display *b = add_tile(PHILIPS);
    struct rig_group *wall =
        start_group("ab", (struct group_options){.columns = 2, .broadcast = true});

    assert_ends(rig_group_set(wall, "video_wall=ON"), "ok");
    b->screen.dead = true;
    assert_ends(rig_get(b, "power"), "timeout");
    assert_value(wall, "video_wall", "None");
}

static void a_layout_that_a_member_cannot_do_is_refused_by_name(void **state)
{
    (void)state;
    for (int i = 0; i < 6; i++)
        add_tile(i == 4 ? PHILIPS : "agneovo");
    struct rig_group *wall = start_group("abcdef", (struct group_options){.columns = 6});
    const struct rig_result *result = rig_group_set(wall, "volume=5,video_wall=ON");

    assert_ends(result, "invalid");
    assert_contains(result->error, "e: it cannot be part of a wall 6 wide and 1 high");
    assert_sent("");

    rig_reset();
    add_tile("agneovo");
    add_tile("iiyama-lhxx54");
    wall = start_group("ab", (struct group_options){.columns = 1});
    assert_contains(rig_await(rig_group_set(wall, "video_wall=ON"))->error,
                    "b: it cannot be part of a video wall");
    assert_sent("");
}

static void without_a_layout_there_is_no_wall(void **state)
{
    (void)state;
    add_tile(PHILIPS);
    const struct rig_result *result =
        rig_group_set(start_group("a", (struct group_options){0}), "video_wall=ON");
    assert_ends(result, "invalid");
    assert_contains(result->error, "only if it is configured with a layout");
}

static void a_refusal_names_the_member_at_fault(void **state)
{
    (void)state;
    rig_add("planar-ra")->options.allow_dangerous = true;
    rig_add("agneovo");
    rig_add("philips-sicp-2");
    struct rig_group *wall = start_group("abc", (struct group_options){0});

    assert_contains(rig_await(rig_group_set(wall, "time=12:00"))->error,
                    "b: this display has no setting \"time\"");
    assert_contains(rig_await(rig_group_get(wall, "time"))->error,
                    "b: this display has no setting \"time\"");
    assert_contains(rig_await(rig_group_set(wall, "raw=19"))->error, "b: raw is dangerous");
    assert_contains(rig_await(rig_group_set(wall, "tiling_frame_horizontal=999"))->error, "a: ");
    assert_contains(rig_await(rig_group_set(wall, "volume=80"))->error, "a: ");
    assert_contains(rig_await(rig_group_set(wall, "volme=8"))->error, "did you mean \"volume\"");
    assert_sent("");
}

static void each_member_steps_from_its_own_value(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);

    screen_reports(&b->screen, "45", "45 40 1E");
    struct rig_group *wall = start_group("ab", (struct group_options){.broadcast = true});
    assert_string_equal(rig_await(rig_group_set(wall, "volume=UP 2"))->values, "volume=UP 2");
    assert_value(a, "volume", "27");
    assert_value(b, "volume", "66");
}

static void only_members_that_are_online_count_for_a_toggle(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);
    struct rig_display *b = rig_add(PHILIPS);
    struct rig_group *wall = start_group("ab", (struct group_options){0});

    b->screen.dead = true;
    assert_ends(rig_get(b, "power"), "timeout");
    for (int i = 0; i < 4; i++) {
        assert_string_equal(rig_await(rig_group_set(wall, "power=TOGGLE"))->members,
                            "a=ok,b=timeout");
        assert_value(a, "power", i % 2 ? "ON" : "OFF");
    }
}

static void a_member_that_misses_a_broadcast_on_gets_its_own_frame(void **state)
{
    (void)state;
    screen_reports(&rig_add(PHILIPS)->screen, "19", "19 01");
    struct rig_display *b = rig_add(PHILIPS);
    screen_reports(&b->screen, "19", "19 01");
    struct rig_group *wall = start_group("ab", (struct group_options){.broadcast = true});
    const millis start = rig_now();

    screen_plays(&b->screen, "18", 1, "");
    assert_ends(rig_group_set(wall, "power=ON"), "ok");
    assert_in_range(rig_now() - start, 0, SECONDS(3));
    assert_int_equal(record_count_sent("0:18 02"), 1);
    assert_int_equal(record_count_sent("2:18 02"), 1);
    assert_int_equal(record_count_sent("18"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_wall_gives_each_member_its_tile_in_its_makers_numbers),
        RIG_TEST(a_wall_with_an_offline_member_is_not_on),
        RIG_TEST(a_layout_that_a_member_cannot_do_is_refused_by_name),
        RIG_TEST(without_a_layout_there_is_no_wall),
        RIG_TEST(a_refusal_names_the_member_at_fault),
        RIG_TEST(each_member_steps_from_its_own_value),
        RIG_TEST(only_members_that_are_online_count_for_a_toggle),
        RIG_TEST(a_member_that_misses_a_broadcast_on_gets_its_own_frame),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
