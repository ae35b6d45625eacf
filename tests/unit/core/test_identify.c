/* Choosing a table, and what is offered under it (rules 10 and 11). */
#include "tests/support/core_rig.h"

static const char *const models[] = {
    "philips-sicp-1.88",  "philips-phoenix-2.0", "philips-himalaya-1.0",
    "philips-zero-bezel", "philips-sicp-legacy", "philips-sicp-2",
    "iiyama-lhxx54",      "iiyama-tfxx39",       "agneovo",
    "planar-ra",
};

static struct rig_display *add_automatic(const char *model)
{
    struct rig_display *display = rig_add(model);

    display->options.model = NULL;
    return display;
}

static struct rig_display *add_as(const char *model, const char *configured)
{
    struct rig_display *display = rig_add(model);

    display->options.model = rig_model(configured);
    return display;
}

static void switch_off(struct rig_display *display)
{
    const bool planar = strcmp(display->options.model->name, "planar-ra") == 0;

    screen_reports(&display->screen, planar ? "A4" : "19", planar ? "A4 01" : "19 01");
}

/* No manual uses these codes for a set. A4 reads Planar's power, and others' power-on state. */
static void assert_only_harmless_gets(void)
{
    assert_int_equal(record_count_sent(""), record_count_sent("19") + record_count_sent("A1 0") +
                                                record_count_sent("A2 0") +
                                                record_count_sent("C8 0") +
                                                record_count_sent("A4"));
}

static enum offer offer_of(const struct rig_display *display, const char *name)
{
    return display_offers(display->display,
                          model_find_setting(display_model(display->display), name));
}

static void auto_finds_every_model_with_harmless_gets(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(models); i++, rig_reset()) {
        struct rig_display *a = add_automatic(models[i]);
        rig_open();
        while (display_is_provisional(a->display)) {
            assert_only_harmless_gets();
            assert_true(record_count_sent("") < 20);
            rig_pass(1);
        }
        assert_string_equal(display_model(a->display)->name, models[i]);
        assert_true(display_is_identified(a->display));
        assert_in_range(record_count_sent("A2 00"), 0, 2);
        assert_int_equal(record_count_sent("C8 00"), strcmp(models[i], "planar-ra") == 0);
        rig_pass(SECONDS(5));
        assert_value(a, "volume", "25");
        assert_value(a, "input", "HDMI 1");
    }
}

static void a_set_waits_for_the_model_and_is_checked_under_it(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("planar-ra");

    rig_open();
    assert_true(rig_set(a, "volume=500")->done);
    assert_true(rig_set(a, "volme=5")->done);
    const struct rig_result *too_high = rig_set(a, "input=VGA,volume=80");
    assert_set(a, "input=HDMI 2,power=OFF", "ok");
    assert_ends(too_high, "invalid");
    assert_int_equal(record_count_sent("A5"), 1);
    assert_int_equal(record_count_sent("A5 04"), 1);
    assert_int_equal(record_count_sent("A3 01"), 1);
    assert_int_equal(record_count_sent("18"), 0);
}

static void an_unknown_display_is_described_and_keeps_its_power_switch(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("iiyama-tfxx39");

    screen_reports(&a->screen, "A1 00", "A1 'XB2481'");
    rig_open();
    rig_pass(SECONDS(600));
    assert_only_harmless_gets();
    assert_true(display_is_provisional(a->display));
    assert_contains(display_identity_problem(a->display), "\"XB2481\"");
    assert_int_equal(record_count_logged("the model cannot be told"), 1);
    assert_set(a, "volume=5", "invalid");
    assert_set(a, "power=OFF", "ok");
}

static void answers_that_fit_two_tables_choose_neither(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("iiyama-lhxx54");

    screen_reports(&a->screen, "A1 00", "A1 'LH5554 TF3239'");
    rig_start();
    assert_contains(display_identity_problem(a->display), "fits iiyama-lhxx54 and iiyama-tfxx39");
    assert_set(a, "volume=5", "invalid");
}

static void a_lost_probe_is_made_up_for(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("philips-zero-bezel");

    screen_plays(&a->screen, "A1 00", 1, "");
    rig_start();
    assert_string_equal(display_model(a->display)->name, "philips-zero-bezel");
}

static void a_display_that_is_another_model_gets_nothing_more(void **state)
{
    (void)state;
    const size_t first_a6 = 6;

    for (size_t actual = first_a6; actual < COUNT_OF(models); actual++) {
        for (size_t given = first_a6; given < COUNT_OF(models); given++, rig_reset()) {
            if (given == actual)
                continue;
            struct rig_display *a = add_as(models[actual], models[given]);
            rig_open();
            assert_set(a, "volume=5", "invalid");
            assert_contains(display_identity_problem(a->display), models[actual]);
            assert_only_harmless_gets();
            assert_offline(a);

            record_forget_sent();
            assert_set(a, "power=ON", "invalid");
            assert_ends(rig_get(a, NULL), "invalid");
            rig_line_closes(a->line, false);
            rig_line_opens(a->line);
            rig_pass(SECONDS(600));
            assert_sent("");
            assert_int_equal(record_count_logged("not the configured model"), 1);
        }
    }
}

static void the_guard_works_in_standby_where_power_differs(void **state)
{
    (void)state;
    struct rig_display *a = add_as("iiyama-tfxx39", "planar-ra");

    screen_reports(&a->screen, "19", "19 01");
    rig_open();
    assert_set(a, "power=ON", "invalid");
    assert_only_harmless_gets();
}

static void the_guard_waits_for_a_display_that_is_starting(void **state)
{
    (void)state;
    struct rig_display *a = add_as("iiyama-tfxx39", "agneovo");

    switch_off(a);
    rig_start();
    a->screen.starting = true;
    const struct rig_result *result = rig_set(a, "power=ON,backlight_level=1");
    rig_pass(SECONDS(10));
    a->screen.starting = false;
    assert_ends(result, "rejected");
    assert_int_equal(record_count_sent("30"), 0);
}

static void a_lost_probe_does_not_open_the_guard(void **state)
{
    (void)state;
    struct rig_display *a = add_as("iiyama-tfxx39", "agneovo");

    screen_plays(&a->screen, "A1 00", 1, "");
    rig_open();
    assert_set(a, "backlight_level=1", "invalid");
    assert_only_harmless_gets();
}

static void an_unknown_iiyama_is_not_taken_for_a_planar(void **state)
{
    (void)state;
    struct rig_display *a = add_as("iiyama-lhxx54", "planar-ra");

    screen_reports(&a->screen, "A1 00", "A1 50 4C 35 35 37 30"); /* PL5570 */
    screen_reports(&a->screen, "A4", "A4 02"); /* its power-on state, which reads as Planar's ON */
    rig_open();
    assert_set(a, "picture_style=Vivid", "invalid");
    rig_pass(SECONDS(10));
    assert_only_harmless_gets();
}

static void a_display_that_gives_no_identity_is_trusted(void **state)
{
    (void)state;
    static const char *const scripts[] = {"NAV", ""};

    for (size_t i = 0; i < COUNT_OF(scripts); i++, rig_reset()) {
        struct rig_display *a = rig_add("iiyama-lhxx54");
        screen_plays(&a->screen, "A1", SCREEN_ALWAYS, scripts[i]);
        screen_plays(&a->screen, "A2", SCREEN_ALWAYS, scripts[i]);
        screen_plays(&a->screen, "C8", SCREEN_ALWAYS, scripts[i]);
        rig_open();
        assert_set(a, "volume=5", "ok");
        assert_false(display_is_identified(a->display));
        rig_pass(SECONDS(600));
        assert_int_equal(record_count_logged("offline"), 0);
    }
}

static void one_without_identity_is_read_as_soon_as_it_has_started(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    screen_reports(&a->screen, "19", "19 01");
    rig_start();
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(3));
    assert_value(a, "input", "HDMI 1");
}

static void a_table_is_trusted_for_its_kin(void **state)
{
    (void)state;
    struct rig_display *a = add_as("philips-sicp-1.88", "philips-zero-bezel");
    struct rig_display *b = add_as("philips-sicp-2", "philips-sicp-1.88");

    rig_start();
    assert_set(a, "volume=5", "ok");
    assert_set(b, "volume=5", "ok");
    assert_string_equal(display_model(b->display)->name, "philips-sicp-1.88");
}

static void without_verify_model_the_table_is_taken_as_given(void **state)
{
    (void)state;
    struct rig_display *a = add_as("iiyama-tfxx39", "iiyama-lhxx54");

    a->options.verify_model = false;
    rig_open();
    assert_set(a, "volume=5", "ok");
    assert_sent("19, 45, 44 05 1E");
}

static void a_display_in_standby_is_switched_on_and_then_identified(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(models); i++, rig_reset()) {
        struct rig_display *a = rig_add(models[i]);
        switch_off(a);
        a->options.model = NULL;
        rig_open();
        rig_pass(SECONDS(60));
        assert_only_harmless_gets();
        assert_online(a);
        assert_value(a, "power", "OFF");
        assert_null(display_identity_problem(a->display));

        a->screen.starting = true;
        const struct rig_result *result = rig_set(a, "power=ON,volume=5");
        rig_pass(SECONDS(30));
        a->screen.starting = false;
        assert_ends(result, "ok");
        assert_string_equal(display_model(a->display)->name, models[i]);
    }
}

static void an_exchanged_display_is_identified_anew(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("agneovo");

    rig_start();
    rig_line_closes(a->line, false);
    screen_init(&a->screen, "philips-sicp-2", 1);
    rig_line_opens(a->line);
    rig_pass(SECONDS(60));
    assert_string_equal(display_model(a->display)->name, "philips-sicp-2");
    assert_set(a, "mute=ON", "ok");
}

static void the_remote_key_needs_a_version_that_has_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-2");
    struct rig_display *b = rig_add("philips-sicp-2");
    struct rig_display *c = rig_add("philips-sicp-2");

    screen_reports(&b->screen, "A2 00", "A2 '2.09'");
    screen_reports(&c->screen, "A2 00", NULL);
    rig_open();
    const struct rig_result *old = rig_set(b, "remote_key=Home");
    const struct rig_result *unknown = rig_set(c, "remote_key=Home");
    assert_set(a, "remote_key=Home", "ok");
    assert_ends(old, "invalid");
    assert_ends(unknown, "invalid");
    assert_contains(old->error, ">= 2.10");
    assert_int_equal(offer_of(b, "remote_key"), OFFER_NO);
    assert_int_equal(offer_of(c, "remote_key"), OFFER_UNDECIDED);
    assert_int_equal(record_count_sent("FE 54 00"), 1);
    assert_int_equal(record_count_sent("2:FE") + record_count_sent("3:FE"), 0);
}

static void a_version_read_before_an_exchange_does_not_open_the_gate(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    rig_line_closes(a->line, false);
    screen_reports(&a->screen, "A2 00", "A2 '2.03'");
    rig_line_opens(a->line);
    assert_set(a, "remote_key=Home", "invalid");
    assert_int_equal(record_count_sent("FE"), 0);
}

static void dangerous_commands_need_permission(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-1.88");
    struct rig_display *b = rig_add("philips-sicp-1.88");

    b->options.allow_dangerous = true;
    rig_start();
    assert_int_equal(offer_of(a, "factory_reset"), OFFER_NO);
    assert_contains(rig_await(rig_set(a, "factory_reset=PRESS"))->error, "allow_dangerous");
    assert_set(b, "factory_reset=PRESS", "ok");
    assert_sent("2:56");
}

static void include_and_exclude_limit_sets_and_polls(void **state)
{
    (void)state;
    static const char *const include[] = {"*volume", "input", "brightness"};
    static const char *const exclude[] = {"audio_*", "input"};
    struct rig_display *a = rig_add("philips-sicp-1.88");

    a->options.include = (struct name_patterns){include, COUNT_OF(include)};
    a->options.exclude = (struct name_patterns){exclude, COUNT_OF(exclude)};
    rig_start();
    assert_set(a, "input=VGA", "invalid");
    assert_set(a, "contrast=1", "invalid");
    assert_string_equal(rig_await(rig_get(a, NULL))->values, "volume=25,brightness=70");
    assert_sent("19, 45, 33");
    assert_set(a, "volume=5", "ok");
    assert_sent("45, 44 05 1E");
}

static void a_nameless_display_is_trusted_once_its_start_is_over(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("agneovo");

    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    switch_off(a);
    rig_start();
    assert_set(a, "power=ON,backlight_level=1", "ok");
}

static void silence_in_another_framing_does_not_slow_identification(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("planar-ra");

    rig_open();
    rig_pass(RIG_TIMEOUT_MS + 200);
    assert_true(display_is_identified(a->display));
}

static void a_lost_power_get_does_not_make_another_makers_the_power_command(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("iiyama-lhxx54");

    a->options.has_framing = true;
    a->options.framing = FRAMING_A6;
    screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "");
    rig_open();
    assert_set(a, "power=ON", "invalid");
    assert_only_harmless_gets();
}

static void a_variant_is_found_though_it_names_itself_late_in_its_start(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-zero-bezel");

    switch_off(a);
    a->options.model = NULL;
    rig_start();
    screen_reports(&a->screen, "A1 00", NULL);
    assert_set(a, "power=ON", "ok");
    rig_pass(SECONDS(10));
    screen_reports(&a->screen, "A1 00", "A1 'BDL4675XU'");
    rig_pass(SECONDS(60));
    assert_string_equal(display_model(a->display)->name, "philips-zero-bezel");
}

static void refusals_alone_do_not_unseat_a_model(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("iiyama-lhxx54");

    rig_start();
    rig_line_closes(a->line, false);
    screen_plays(&a->screen, "19", 1, "NAV");
    screen_plays(&a->screen, "A1", 1, "NAV");
    rig_line_opens(a->line);
    assert_set(a, "power=OFF", "ok");
    assert_int_equal(record_count_sent("A3"), 0);
}

static void a_display_that_dies_amid_its_probes_is_offline(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("iiyama-lhxx54");

    rig_line_closes(a->line, false);
    screen_plays(&a->screen, "19", 1, "19 02");
    screen_plays(&a->screen, "", SCREEN_ALWAYS, "");
    rig_line_opens(a->line);
    assert_set(a, "volume=5", "timeout");
    rig_pass(SECONDS(5));
    assert_offline(a);
}

/* Its answer to A4 is its power-on state, which planar-ra would take for power. */
static struct rig_display *add_planar_vm_as_planar_ra(void)
{
    struct rig_display *a = add_as("iiyama-lhxx54", "planar-ra");

    screen_reports(&a->screen, "A1 00", "A1 'VM55LX-U2'");
    screen_reports(&a->screen, "A2 00", NULL);
    screen_reports(&a->screen, "A2 01", NULL);
    return a;
}

static void a_name_turns_away_a_table_with_another_power_command(void **state)
{
    (void)state;
    struct rig_display *a = add_planar_vm_as_planar_ra();

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "");
    rig_open();
    assert_set(a, "power=OFF", "invalid");
    assert_contains(display_identity_problem(a->display), "not the configured model");
    assert_only_harmless_gets();
}

static void lost_probes_after_a_reload_do_not_let_the_wrong_table_in(void **state)
{
    (void)state;
    struct rig_display *a = add_planar_vm_as_planar_ra();

    rig_start();
    screen_plays(&a->screen, "19", 2, "");
    screen_plays(&a->screen, "A1", 2, "");
    rig_reload(a->line);
    assert_set(a, "power=OFF", "invalid");
    rig_pass(SECONDS(30));
    assert_contains(display_identity_problem(a->display), "this is not the configured model");
    assert_offline(a);
    assert_int_equal(record_count_sent("A3"), 0);
}

/* Its names go unanswered, so round follows round. It is switched off at every moment of them. */
static void a_round_beside_the_polls_publishes_no_old_power(void **state)
{
    (void)state;
    for (millis delay = 0; delay < SECONDS(8); delay += 200, rig_reset()) {
        struct rig_display *a = rig_add("iiyama-lhxx54");

        screen_plays(&a->screen, "A1", SCREEN_ALWAYS, "");
        screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "");
        rig_open();
        assert_set(a, "volume=5", "ok");
        rig_pass(delay);
        switch_off(a);
        assert_ends(rig_get(a, "power"), "ok");

        const size_t events = record_events(&a->topics, "power");
        rig_pass(SECONDS(20));
        assert_value(a, "power", "OFF");
        assert_int_equal(record_events(&a->topics, "power"), events);
    }
}

static void a_display_of_another_framing_in_its_place_is_not_the_configured_model(void **state)
{
    static const char *const pairs[][2] = {{"philips-sicp-2", "iiyama-lhxx54"},
                                           {"agneovo", "philips-sicp-2"},
                                           {"planar-ra", "philips-sicp-legacy"},
                                           {"philips-sicp-1.88", "planar-ra"}};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(pairs); i++, rig_reset()) {
        struct rig_display *a = rig_start_one(pairs[i][0]);

        rig_line_closes(a->line, false);
        screen_init(&a->screen, pairs[i][1], 1);
        rig_line_opens(a->line);
        rig_pass(SECONDS(30));
        assert_contains(display_diagnostics(a->display)->last_error, "not the configured model");
        assert_contains(display_diagnostics(a->display)->last_error, pairs[i][1]);
        assert_offline(a);
        assert_set(a, "power=OFF", "invalid");
        assert_only_harmless_gets();
    }
}

static void a_port_that_has_opened_is_no_longer_blamed_for_silence(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");

    rig_line_closes(a->line, false);
    assert_contains(display_diagnostics(a->display)->last_error, "connection refused");
    a->screen.dead = true;
    rig_line_opens(a->line);
    rig_pass(SECONDS(30));
    assert_string_equal(display_diagnostics(a->display)->last_error, "offline: it does not answer");
    assert_int_equal(record_count_logged("does not answer"), 1);
}

/* A3 02 is Planar's ON, and sets an AG Neovo's power-on state. */
static void a_power_report_that_comes_out_of_turn_keeps_its_tables_possible(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("agneovo");

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV, +15 19 01");
    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "A4 02");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    rig_open();
    assert_set(a, "power=ON", "invalid");
    assert_int_equal(record_count_sent("A3"), 0);
}

static void one_frame_of_another_framing_condemns_no_display(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("planar-ra");

    rig_poll_every(a, 2000, 30000, 300000);
    rig_start();
    a->screen.framing = FRAMING_PHILIPS;
    screen_plays(&a->screen, "19", 1, "19 02");
    screen_plays(&a->screen, "", SCREEN_ALWAYS, "");
    rig_pass(SECONDS(90));
    assert_int_equal(record_count_logged("a: online"), 2);

    a->screen.framing = FRAMING_A6;
    a->screen.rule_count = 0;
    rig_pass(SECONDS(10));
    assert_online(a);
}

static void a_name_that_comes_out_of_turn_keeps_its_tables_possible(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("agneovo");

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "A4 02");
    screen_plays(&a->screen, "A1 00", SCREEN_ALWAYS, "NAV, +5 A2 'AGNEOVO SX-19G'");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    rig_open();
    assert_set(a, "power=ON", "invalid");
    assert_int_equal(record_count_sent("A3"), 0);
}

static void a_refused_power_get_rules_no_table_out_while_replies_are_late(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("agneovo");

    a->options.timeout_is_pinned = true;
    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "A4 02");
    screen_plays(&a->screen, "A1 00", 1, "+515 NAV");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    rig_open();
    assert_set(a, "power=ON", "invalid");
    assert_int_equal(record_count_sent("A3"), 0);
}

static void power_waits_once_a_probe_speaks_against_the_table_that_stands_in(void **state)
{
    (void)state;
    struct rig_display *a = add_automatic("agneovo");

    screen_plays(&a->screen, "19", SCREEN_ALWAYS, "NAV");
    screen_plays(&a->screen, "A4", SCREEN_ALWAYS, "A4 02");
    screen_plays(&a->screen, "A2", SCREEN_ALWAYS, "NAV");
    rig_open();
    while (record_count_logged("cannot be told") == 0)
        rig_pass(1);
    a->screen.rule_count = 0;
    record_forget_sent();
    while (record_count_sent("19") == 0)
        rig_pass(1);
    assert_set(a, "power=ON", "ok");
    assert_int_equal(record_count_sent("A3"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(auto_finds_every_model_with_harmless_gets),
        RIG_TEST(a_set_waits_for_the_model_and_is_checked_under_it),
        RIG_TEST(an_unknown_display_is_described_and_keeps_its_power_switch),
        RIG_TEST(answers_that_fit_two_tables_choose_neither),
        RIG_TEST(a_lost_probe_is_made_up_for),
        RIG_TEST(a_display_that_is_another_model_gets_nothing_more),
        RIG_TEST(the_guard_works_in_standby_where_power_differs),
        RIG_TEST(the_guard_waits_for_a_display_that_is_starting),
        RIG_TEST(a_lost_probe_does_not_open_the_guard),
        RIG_TEST(an_unknown_iiyama_is_not_taken_for_a_planar),
        RIG_TEST(a_display_that_gives_no_identity_is_trusted),
        RIG_TEST(one_without_identity_is_read_as_soon_as_it_has_started),
        RIG_TEST(a_table_is_trusted_for_its_kin),
        RIG_TEST(without_verify_model_the_table_is_taken_as_given),
        RIG_TEST(a_display_in_standby_is_switched_on_and_then_identified),
        RIG_TEST(an_exchanged_display_is_identified_anew),
        RIG_TEST(the_remote_key_needs_a_version_that_has_it),
        RIG_TEST(a_version_read_before_an_exchange_does_not_open_the_gate),
        RIG_TEST(dangerous_commands_need_permission),
        RIG_TEST(include_and_exclude_limit_sets_and_polls),
        RIG_TEST(a_nameless_display_is_trusted_once_its_start_is_over),
        RIG_TEST(silence_in_another_framing_does_not_slow_identification),
        RIG_TEST(a_lost_power_get_does_not_make_another_makers_the_power_command),
        RIG_TEST(a_variant_is_found_though_it_names_itself_late_in_its_start),
        RIG_TEST(refusals_alone_do_not_unseat_a_model),
        RIG_TEST(a_display_that_dies_amid_its_probes_is_offline),
        RIG_TEST(a_name_turns_away_a_table_with_another_power_command),
        RIG_TEST(lost_probes_after_a_reload_do_not_let_the_wrong_table_in),
        RIG_TEST(a_round_beside_the_polls_publishes_no_old_power),
        RIG_TEST(a_display_of_another_framing_in_its_place_is_not_the_configured_model),
        RIG_TEST(a_port_that_has_opened_is_no_longer_blamed_for_silence),
        RIG_TEST(a_power_report_that_comes_out_of_turn_keeps_its_tables_possible),
        RIG_TEST(one_frame_of_another_framing_condemns_no_display),
        RIG_TEST(a_name_that_comes_out_of_turn_keeps_its_tables_possible),
        RIG_TEST(a_refused_power_get_rules_no_table_out_while_replies_are_late),
        RIG_TEST(power_waits_once_a_probe_speaks_against_the_table_that_stands_in),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
