/*
 * A display gets its own bytes or none, however its table was chosen (rule 10). The bytes are those
 * of the Philips manual of each display's version.
 */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

/* The ways in which an owner may have configured a Philips display. */
static const struct setup {
    const char *model; /* NULL for auto */
    bool verify_model;
} setups[] = {
    {NULL, true},
    {PHILIPS, true},
    {PHILIPS, false},
    {"philips-sicp-2", true},
    {"philips-sicp-2", false},
    {"philips-phoenix-2.0", true},
    {"philips-phoenix-2.0", false},
    {"philips-himalaya-1.0", true},
    {"philips-zero-bezel", true},
};

static struct rig_display *add(const struct setup *setup)
{
    struct rig_display *display = rig_add(PHILIPS);

    display->options.model = setup->model ? rig_model(setup->model) : NULL;
    display->options.verify_model = setup->verify_model;
    return display;
}

static void become_phoenix(struct rig_display *display)
{
    screen_reports(&display->screen, "A2 00", "A2 'V1.99'");
    screen_reports(&display->screen, "A2 01", "A2 'Phoenix'");
    screen_reports(&display->screen, "A2 02", "A2 '2.0'");
    screen_reports(&display->screen, "A1 00", "A1 'BDL4970EL'");
    screen_reports(&display->screen, "43", "43 F8 FF");
}

static struct rig_display *add_phoenix(const struct setup *setup)
{
    struct rig_display *display = add(setup);

    become_phoenix(display);
    return display;
}

static void switch_off(struct rig_display *display)
{
    screen_reports(&display->screen, "19", "19 01");
}

static void assert_volume_stops_at_60(struct rig_display *display)
{
    assert_contains(rig_await(rig_set(display, "volume=90"))->error, "60");
    assert_int_equal(record_count_sent("44"), 0);
    assert_set(display, "volume=60", "ok");
    assert_int_equal(record_count_sent("44 3C"), 1);
}

static void for_each_setup(void (*check)(const struct setup *setup))
{
    for (size_t i = 0; i < COUNT_OF(setups); i++, rig_reset())
        check(&setups[i]);
}

static void check_zero_bezel(const struct setup *setup)
{
    struct rig_display *a = add(setup);

    screen_reports(&a->screen, "A2 00", "A2 'V1.99'");
    screen_reports(&a->screen, "A1 00", "A1 'BDL4675XU'");
    screen_reports(&a->screen, "23", "23 01 00 02 12");
    rig_start();
    assert_value(a, "tiling_columns", "3");
    assert_value(a, "tiling_rows", "2");
    assert_int_equal(record_events(&a->topics, "tiling_rows"), 1);
}

static void a_zero_bezel_wall_at_1_99_is_three_by_two(void **state)
{
    (void)state;
    for_each_setup(check_zero_bezel);
}

static void check_phoenix(const struct setup *setup)
{
    struct rig_display *a = add_phoenix(setup);

    rig_open();
    assert_volume_stops_at_60(a);
    rig_pass(SECONDS(60));
    assert_value(a, "treble", "-8");
    assert_value(a, "bass", "-1");
}

static void a_phoenix_at_1_99_has_its_own_ranges_from_the_first_set(void **state)
{
    (void)state;
    for_each_setup(check_phoenix);
}

static void check_old_locks(const struct setup *setup)
{
    struct rig_display *a = add(setup);

    screen_plays(&a->screen, "A2 00", SCREEN_ALWAYS, "A2 'V1.86'");
    screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    screen_reports(&a->screen, "1D", "1D 02");
    screen_plays(&a->screen, "1C", SCREEN_ALWAYS, "ACK");
    rig_open();
    assert_set(a, "remote_lock=Unlocked", "ok");
    assert_int_equal(record_count_sent("1C"), 1);
    assert_int_equal(record_count_sent("1C 03"), 1);
}

static void unlocking_the_remote_at_1_86_does_not_lock_the_keypad(void **state)
{
    (void)state;
    for_each_setup(check_old_locks);
}

static void check_lost_frame(const struct setup *setup)
{
    static const char *const gets[] = {"19", "A2 00", "A2 01", "A2 02", "A1 00"};

    for (size_t i = 0; i < 2 * COUNT_OF(gets); i++, rig_reset()) {
        struct rig_display *a = add_phoenix(setup);
        screen_reports(&a->screen, "A1 00", "A1 'BDL9999'"); /* so that only its platform tells */
        a->options.searches_twice = true;
        screen_plays(&a->screen, gets[i / 2], 1, i % 2 ? "NAV" : "");
        rig_open();
        assert_volume_stops_at_60(a);
    }
}

static void one_lost_or_refused_text_decides_no_variant(void **state)
{
    (void)state;
    for_each_setup(check_lost_frame);
}

static void check_silent_texts(const struct setup *setup)
{
    for (int refuses = 0; refuses < 2; refuses++, rig_reset()) {
        struct rig_display *a = add_phoenix(setup);
        screen_reports(&a->screen, "A1 00", "A1 'BDL9999'");
        rig_start();
        rig_line_closes(a->line, false);
        screen_plays(&a->screen, "A2 01", refuses ? 2 : SCREEN_ALWAYS, refuses ? "NAV" : "");
        rig_line_opens(a->line);
        rig_pass(SECONDS(60));
        assert_volume_stops_at_60(a);
    }
}

static void a_text_that_fails_later_leaves_the_variant(void **state)
{
    (void)state;
    for_each_setup(check_silent_texts);
}

static void a_text_that_stays_refused_ends_the_variant_only_on_another_model(void **state)
{
    (void)state;
    for (int is_other = 0; is_other < 2; is_other++, rig_reset()) {
        struct rig_display *a = add_phoenix(&setups[0]);
        screen_reports(&a->screen, "A1 00", "A1 'BDL9999'");
        rig_start();
        rig_line_closes(a->line, false);
        screen_plays(&a->screen, "A2 01", SCREEN_ALWAYS, "NAV");
        if (is_other)
            screen_reports(&a->screen, "A1 00", "A1 'BDL9998'");
        rig_line_opens(a->line);
        rig_pass(SECONDS(60));
        assert_set(a, "volume=90", is_other ? "ok" : "invalid");
    }
}

static void switch_on_with_volume_90(struct rig_display *display)
{
    display->screen.starting = true;

    const struct rig_result *result = rig_set(display, "power=ON,volume=90");
    rig_pass(SECONDS(20));
    display->screen.starting = false;
    assert_string_not_equal(rig_await(result)->status, "ok");
}

static void check_standby(const struct setup *setup)
{
    struct rig_display *a = add_phoenix(setup);

    switch_off(a);
    rig_start();
    switch_on_with_volume_90(a);
    assert_volume_stops_at_60(a);
}

static void a_set_waits_for_the_variant_of_a_display_found_in_standby(void **state)
{
    (void)state;
    for_each_setup(check_standby);
}

static void check_exchange(const struct setup *setup)
{
    struct rig_display *a = add(setup);

    rig_start();
    rig_line_closes(a->line, false);
    become_phoenix(a);
    switch_off(a);
    rig_line_opens(a->line);
    rig_pass(SECONDS(60));
    assert_contains(rig_await(rig_set(a, "power=ON,volume=90"))->error, "60");
    assert_volume_stops_at_60(a);
}

static void a_display_that_was_exchanged_in_standby_gets_its_own_variant(void **state)
{
    (void)state;
    for_each_setup(check_exchange);
}

static void check_reload(const struct setup *setup)
{
    for (int is_off = 0; is_off < 2; is_off++, rig_reset()) {
        struct rig_display *a = add_phoenix(setup);
        rig_start();
        if (is_off) {
            switch_off(a);
            assert_ends(rig_get(a, "power"), "ok");
        }

        const struct model *before = display_model(a->display);
        rig_reload(a->line);
        assert_ptr_equal(display_model(a->display), before);
        rig_pass(SECONDS(60));
        assert_ptr_equal(display_model(a->display), before);
        assert_false(display_is_provisional(a->display));
        assert_value(a, "treble", "-8");
        assert_set(a, "power=ON", "ok");
        assert_volume_stops_at_60(a);
    }
}

static void a_reload_keeps_the_table_and_its_variants_also_in_standby(void **state)
{
    (void)state;
    for_each_setup(check_reload);
}

static void a_command_with_other_bytes_in_a_closer_table_is_refused_with_the_reason(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    screen_reports(&a->screen, "A2 01", "A2 'AGNEOVO QX-43'");
    rig_open();
    for (int reloads = 0; reloads < 2; reloads++, rig_reload(a->line)) {
        const struct rig_result *result = rig_await(rig_set(a, "input=HDMI 1"));
        assert_string_equal(result->status, "invalid");
        assert_contains(result->error, "agneovo-qx");
        assert_contains(result->error, "model: auto");
        assert_set(a, "volume=5", "ok");
    }
    assert_int_equal(record_count_sent("AC"), 0);
}

static void a_command_held_back_for_want_of_a_name_returns_with_the_name(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-tfxx39");

    /* C0 reads an iiyama's language, and sets the brightness of an AG Neovo QX. */
    screen_plays(&a->screen, "A1 00", 20, "NAV");
    screen_reports(&a->screen, "C0", "C0 00");
    rig_open();
    rig_pass(SECONDS(300));
    assert_int_equal(record_count_sent("C0"), 0);
    rig_pass(SECONDS(3600));
    assert_value(a, "osd_language", "English");
}

/* As a 65BDL3511Q does. */
static void usb_that_is_reported_as_the_media_player_has_been_set(void **state)
{
    (void)state;
    for (int reads_back = false; reads_back <= true; reads_back++, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-2");

        a->options.confirm_by_readback = reads_back;
        rig_start();
        screen_plays(&a->screen, "AC", SCREEN_ALWAYS, "ACK");
        const struct rig_result *result = rig_set(a, "input=USB,volume=30");
        rig_pass(SECONDS(1));
        screen_reports(&a->screen, "AD", "AD 16 00 01 00");
        assert_ends(result, "ok");
        rig_pass(SECONDS(10));
        assert_value(a, "input", "Media player");
        assert_value(a, "volume", "30");
        assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
        assert_set(a, "input=Browser,volume=31", "rejected");
    }
}

/* The 2.10 manual has 24:60 in the report alone (11.6.3). */
static void auto_restart_is_never_sent_without_a_time(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-2");

    screen_reports(&a->screen, "9E", "9E 00 18 3C");
    screen_plays(&a->screen, "9F", SCREEN_ALWAYS, "ACK");
    rig_start();
    assert_value(a, "auto_restart_time", "unset");
    assert_set(a, "auto_restart_time=unset", "invalid");
    assert_string_equal(rig_await(rig_set(a, "auto_restart=ON"))->assumed,
                        "auto_restart_time=04:00");
    assert_sent("9E, 9F 01 04 00");
}

/* Here a frame waits longer for the line than a round does for the next. */
static void a_set_waits_for_one_round_of_probes_and_not_for_every_later_one(void **state)
{
    (void)state;
    struct rig_display *a = add_phoenix(&setups[0]);

    a->options.gap_ms = 1100;
    rig_start();
    rig_line_closes(a->line, false);
    switch_off(a);
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "NAV");
    rig_line_opens(a->line);
    assert_set(a, "power=ON", "ok");

    const millis start = rig_now();
    assert_in_range(rig_await(rig_set(a, "volume=30"))->at - start, 0, SECONDS(40));
    assert_value(a, "volume", "30");
}

static void texts_that_came_amid_stray_replies_are_asked_for_again(void **state)
{
    (void)state;
    struct rig_display *a = add_phoenix(&setups[2]);

    screen_reports(&a->screen, "A1 00", "A1 'BDL9999'");
    screen_reports(&a->screen, "A1 01", "A1 'FB01.02'");
    screen_plays(&a->screen, "19", 1, "19 02, ACK");
    screen_plays(&a->screen, "A2 01", 1, "A2 'V1.99'");
    screen_plays(&a->screen, "A1 01", 1, "A1 'BDL9999'");
    rig_poll_every(a, 2000, 30000, 60000);
    rig_open();
    rig_pass(SECONDS(90));
    assert_value(a, "firmware", "FB01.02");
    assert_volume_stops_at_60(a);
}

static void a_display_that_was_on_the_media_player_must_acknowledge_usb(void **state)
{
    (void)state;
    for (int hears = 0; hears < 2; hears++, rig_reset()) {
        struct rig_display *a = rig_add("philips-sicp-2");
        screen_reports(&a->screen, "AD", "AD 16 00 01 00");
        rig_start();
        screen_plays(&a->screen, "AC", 1, "");
        screen_plays(&a->screen, "AC", SCREEN_ALWAYS, hears ? "ACK" : "");
        assert_set(a, "input=USB", hears ? "ok" : "timeout");
    }
}

static void a_text_that_only_comes_late_does_not_count_as_empty(void **state)
{
    (void)state;
    struct rig_display *a = add_phoenix(&setups[2]);

    a->options.timeout_is_pinned = true;
    screen_plays(&a->screen, "A2 01", 1, "+505 A2 'Phoenix'");
    screen_plays(&a->screen, "A2 01", 1, "");
    screen_reports(&a->screen, "A1 00", "A1 'BDL9999'");
    rig_open();
    assert_string_not_equal(rig_await(rig_set(a, "volume=90"))->status, "ok");
    assert_int_equal(record_count_sent("44"), 0);
}

static void a_display_that_no_longer_says_what_it_is_keeps_its_variant(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-2");

    screen_reports(&a->screen, "A2 00", "A2 'v2.05'");
    rig_start();

    const struct model *variant = display_model(a->display);
    assert_ptr_not_equal(variant, variant->base);
    rig_line_closes(a->line, false);
    screen_plays(&a->screen, "A2 00", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A1 00", SCREEN_ALWAYS, "NAV");
    rig_line_opens(a->line);
    rig_pass(SECONDS(120));
    assert_ptr_equal(display_model(a->display), variant);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_zero_bezel_wall_at_1_99_is_three_by_two),
        RIG_TEST(a_phoenix_at_1_99_has_its_own_ranges_from_the_first_set),
        RIG_TEST(unlocking_the_remote_at_1_86_does_not_lock_the_keypad),
        RIG_TEST(one_lost_or_refused_text_decides_no_variant),
        RIG_TEST(a_text_that_fails_later_leaves_the_variant),
        RIG_TEST(a_text_that_stays_refused_ends_the_variant_only_on_another_model),
        RIG_TEST(a_set_waits_for_the_variant_of_a_display_found_in_standby),
        RIG_TEST(a_display_that_was_exchanged_in_standby_gets_its_own_variant),
        RIG_TEST(a_reload_keeps_the_table_and_its_variants_also_in_standby),
        RIG_TEST(a_command_with_other_bytes_in_a_closer_table_is_refused_with_the_reason),
        RIG_TEST(a_command_held_back_for_want_of_a_name_returns_with_the_name),
        RIG_TEST(usb_that_is_reported_as_the_media_player_has_been_set),
        RIG_TEST(auto_restart_is_never_sent_without_a_time),
        RIG_TEST(a_set_waits_for_one_round_of_probes_and_not_for_every_later_one),
        RIG_TEST(texts_that_came_amid_stray_replies_are_asked_for_again),
        RIG_TEST(a_display_that_was_on_the_media_player_must_acknowledge_usb),
        RIG_TEST(a_text_that_only_comes_late_does_not_count_as_empty),
        RIG_TEST(a_display_that_no_longer_says_what_it_is_keeps_its_variant),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
