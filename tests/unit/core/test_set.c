/* Sets: what is sent for them, in which order, and what their results say (rules 1, 4 and 5). */
#include "tests/support/core_rig.h"

#define PHILIPS "philips-sicp-1.88"

static void a_set_is_acknowledged_published_and_read_back(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const millis start = rig_now();
    const struct rig_result *result = rig_set(a, "Color_Temperature= 9300k");

    rig_pass(SCREEN_REPLY_MS - 1);
    assert_value(a, "color_temperature", "6500K");
    assert_ends(result, "ok");
    assert_int_equal(result->at - start, SCREEN_REPLY_MS);
    assert_string_equal(result->values, "color_temperature=9300K");
    assert_value(a, "color_temperature", "9300K");
    rig_pass(SECONDS(10));
    assert_sent("34 04, 35");
    assert_int_equal(record_events(&a->topics, "color_temperature"), 2);
}

static void whole_frames_are_those_of_the_manuals(void **state)
{
    (void)state;
    static const struct {
        const char *model, *get, *report, *set, *ack;
    } rows[] = {
        {PHILIPS, "05 01 00 19 1D", "raw 06 01 00 19 02 1C", "06 01 00 18 01 1E",
         "raw 06 01 00 00 06 01"},
        {"iiyama-lhxx54", "A6 01 00 00 00 03 01 19 BC", "raw 21 01 00 00 04 01 19 02 3E",
         "A6 01 00 00 00 04 01 18 01 BB", "raw 21 01 00 00 04 01 00 00 25"},
        {"philips-sicp-legacy", "04 01 19 1C", "raw 05 01 19 02 1F", "05 01 18 01 1D",
         "raw 05 01 00 06 02"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++, rig_reset()) {
        struct rig_display *a = rig_start_one(rows[i].model);
        screen_plays(&a->screen, "19", 1, rows[i].report);
        screen_plays(&a->screen, "18", 1, rows[i].ack);
        assert_set(a, "power=OFF", "ok");
        assert_string_equal(record_sent_bytes(0), rows[i].get);
        assert_string_equal(record_sent_bytes(1), rows[i].set);
    }
}

static void a_refusal_is_rejected_with_its_reason(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "NAV");
    const struct rig_result *result = rig_set(a, "color_temperature=9300K");
    assert_ends(result, "rejected");
    assert_string_equal(result->failed, "color_temperature");
    assert_string_equal(result->error, "the display answered NAV (not available)");
    assert_value(a, "color_temperature", "6500K");
    assert_sent("34 04");

    rig_pass(SECONDS(1));
    screen_plays(&a->screen, "34", 1, "00 7E");
    assert_contains(rig_await(rig_set(a, "color_temperature=9300K"))->error, "status 7E");
}

static void a_bad_message_is_invalid_at_once_and_sends_nothing(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {"volume=101", "volume", "from 0 to 100"},
        {"volume=5,input=Radio", "input", "HDMI 1, HDMI 2"},
        {"volme=5", "volme", "did you mean \"volume\""},
        {"temperature=5", "temperature", "read-only"},
        {"volume=5,VOLUME=6", "", "twice"},
        {"", "", "no setting"},
        {"volume_min=50,volume_max=40", "volume_min", "may not be above"},
    };
    struct rig_display *a = rig_start_one(PHILIPS);

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct rig_result *result = rig_set(a, rows[i][0]);
        assert_true(result->done);
        assert_string_equal(result->status, "invalid");
        assert_string_equal(result->failed, rows[i][1]);
        assert_contains(result->error, rows[i][2]);
    }
    rig_pass(SECONDS(10));
    assert_sent("");
}

static void an_ignored_set_is_corrected_and_counted(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "ACK");
    assert_set(a, "color_temperature=9300K", "ok");
    rig_pass(SECONDS(1));
    assert_value(a, "color_temperature", "6500K");
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 1);
}

static void with_readback_the_result_waits_for_the_report(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.confirm_by_readback = true;
    rig_start();
    assert_set(a, "color_temperature=9300K", "ok");
    assert_sent("34 04, 35");

    rig_pass(SECONDS(1));
    screen_plays(&a->screen, "34", 1, "ACK");
    assert_set(a, "color_temperature=5000K", "rejected");
    assert_value(a, "color_temperature", "9300K");
    assert_int_equal(record_count_sent("34"), 1);
}

static void the_old_value_is_not_believed_while_a_setting_settles(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    rig_poll_every(a, 300, RIG_RARELY_MS, RIG_RARELY_MS);
    rig_start();
    screen_plays(&a->screen, "AC", 1, "ACK");
    assert_set(a, "input=HDMI 2", "ok");
    assert_ends(rig_get(a, "input"), "ok");
    rig_pass(1500);
    screen_reports(&a->screen, "AD", "AD 06 00 01 00");
    rig_pass(SECONDS(5));
    assert_value(a, "input", "HDMI 2");
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
}

static void a_readback_allows_for_the_settling_time(void **state)
{
    (void)state;
    struct rig_display *a = rig_add(PHILIPS);

    a->options.confirm_by_readback = true;
    rig_start();
    screen_plays(&a->screen, "AC", 1, "ACK");
    const struct rig_result *result = rig_set(a, "input=HDMI 2");
    rig_pass(1900);
    assert_false(result->done);
    screen_reports(&a->screen, "AD", "AD 06 00 01 00");
    assert_ends(result, "ok");
    assert_sent("AC 06 00 01 00, AD, AD");
}

static void a_shared_command_is_written_from_a_fresh_read(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "45", "45 19 4D");
    assert_set(a, "volume=10", "ok");
    assert_sent("45, 44 0A 4D");
    assert_value(a, "audio_out_volume", "77");
}

static void a_set_has_the_shape_of_the_report(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "33", "33 46 37 32 28 32 32 03 AA BB");
    assert_set(a, "brightness=1", "ok");
    assert_sent("33, 32 01 37 32 28 32 32 03 AA BB");

    rig_pass(SECONDS(1));
    record_forget_sent();
    screen_reports(&a->screen, "33", "33 46 37 32 28 32");
    assert_set(a, "brightness=2", "ok");
    assert_sent("33, 32 02 37 32 28 32");
    assert_value(a, "gamma", "None");
    assert_set(a, "gamma=2.4", "rejected");
    assert_int_equal(record_count_sent("32"), 0);
}

static void without_a_report_only_a_whole_command_is_written(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "45", SCREEN_ALWAYS, "NAV");
    assert_set(a, "volume=10", "rejected");
    assert_int_equal(record_count_sent("44"), 0);
    assert_set(a, "volume=10,audio_out_volume=11", "ok");
    assert_int_equal(record_count_sent("44 0A 0B"), 1);
}

static void queued_changes_to_one_command_share_a_frame(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *first = rig_set(a, "brightness=1,contrast=3");
    const struct rig_result *other = rig_set(a, "color_temperature=9300K");
    const struct rig_result *last = rig_set(a, "tint=5");

    assert_ends(first, "ok");
    assert_true(last->done);
    assert_ends(last, "ok");
    assert_sent("33, 32 01 37 03 28 05 32 03");
    assert_ends(other, "ok");
}

static void nothing_is_merged_across_a_change_of_input(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    rig_set(a, "brightness=1");
    rig_set(a, "input=VGA");
    assert_set(a, "brightness=2", "ok");
    assert_true(record_sent_at("32 01", 0) < record_sent_at("AC 05", 0));
    assert_true(record_sent_at("AC 05", 0) < record_sent_at("32 02", 0));
}

static void the_newest_value_supersedes_those_not_yet_sent(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *sent = rig_set(a, "color_temperature=3000K");

    rig_pass(1);
    const struct rig_result *waiting = rig_set(a, "color_temperature=4000K");
    assert_set(a, "color_temperature=5000K", "ok");
    assert_ends(sent, "ok");
    assert_ends(waiting, "superseded");
    assert_int_equal(record_count_sent("34"), 2);
    assert_value(a, "color_temperature", "5000K");
}

static void a_value_is_superseded_during_the_read_before_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);
    const struct rig_result *old = rig_set(a, "volume=1,color_temperature=9300K");

    rig_pass(1);
    assert_set(a, "volume=2", "ok");
    assert_ends(old, "superseded");
    assert_string_equal(old->failed, "volume");
    assert_int_equal(record_count_sent("44 01"), 0);
    assert_value(a, "volume", "2");
    assert_value(a, "color_temperature", "9300K");
}

static void each_toggle_is_decided_by_its_own_read(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    screen_reports(&a->screen, "46", "46 01");
    const struct rig_result *first = rig_set(a, "mute=TOGGLE");
    const struct rig_result *second = rig_set(a, "mute=toggle");
    assert_ends(second, "ok");
    assert_string_equal(first->values, "mute=OFF");
    assert_string_equal(second->values, "mute=ON");
    assert_sent("46, 47 00, 46, 47 01");
}

static void a_retried_toggle_keeps_its_direction(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("philips-sicp-2");

    screen_plays(&a->screen, "47", 1, "");
    assert_set(a, "mute=TOGGLE", "ok");
    assert_sent("46, 47 01, 46, 47 01, 46");
}

static void steps_are_neither_merged_nor_retried(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    rig_set(a, "volume_up=PRESS");
    rig_set(a, "volume_up=PRESS");
    assert_set(a, "volume_up=PRESS", "ok");
    assert_int_equal(record_count_sent("41 01"), 3);

    screen_plays(&a->screen, "41", 1, "");
    screen_reports(&a->screen, "45", "45 1B 1E");
    assert_set(a, "volume_down=PRESS", "timeout");
    rig_pass(SECONDS(60));
    assert_int_equal(record_count_sent("41 00"), 1);
    assert_value(a, "volume", "27");
}

static void a_message_stops_at_its_first_failure(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_plays(&a->screen, "34", 1, "NAV");
    const struct rig_result *result = rig_set(a, "volume=1,color_temperature=9300K,brightness=2");
    assert_ends(result, "rejected");
    assert_string_equal(result->failed, "color_temperature");
    rig_pass(SECONDS(10));
    assert_value(a, "volume", "1");
    assert_int_equal(record_count_sent("32"), 0);
}

static void a_full_queue_is_busy_but_takes_a_newer_value(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    for (size_t i = 1; i < REQUESTS_MAX; i++)
        assert_false(rig_set(a, "volume_up=PRESS")->done);
    const struct rig_result *last = rig_set(a, "brightness=1");
    assert_set(a, "contrast=1", "busy");
    assert_set(a, "brightness=2", "ok");
    assert_ends(last, "superseded");
    assert_int_equal(record_count_sent("41"), REQUESTS_MAX - 1);
}

static void an_order_rule_is_checked_against_the_display(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    screen_reports(&a->screen, "B6", "B6 00 32 19");
    const struct rig_result *bad = rig_set(a, "volume_start=60");
    const struct rig_result *good = rig_set(a, "volume_min=5");
    assert_ends(good, "ok");
    assert_ends(bad, "invalid");
    assert_string_equal(bad->error, "volume_start (60) may not be above volume_max (50)");
    assert_sent("B6, B8 05 32 19");
    assert_set(a, "volume_start=60,volume_max=70", "ok");
}

static void unreadable_fields_are_assumed_and_listed(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one("agneovo");

    assert_string_equal(rig_await(rig_set(a, "volume_max=50"))->assumed,
                        "volume_min=0,volume_start=30");
    assert_sent("B8 00 32 1E");
    assert_string_equal(rig_await(rig_set(a, "volume_min=5"))->assumed,
                        "volume_max=50,volume_start=30");
    assert_int_equal(record_count_sent("B8 05 32 1E"), 1);
}

static void unreadable_fields_are_recalled_even_before_the_model_is_known(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    a->options.model = NULL;
    rig_build();
    rig_recall(a, "red_offset=7,blue_offset=no number,red_gain=1");
    rig_start();
    display_stop_awaiting(a->display);
    rig_recall(a, "red_offset=8");
    display_stop_awaiting(a->display);
    assert_set(a, "green_gain=16", "ok");
    assert_sent("37, 36 FF 10 FF 07 00 00");
}

/* A set for a display that is not yet identified is tried only on the variants that may matter. */
static void a_variant_that_is_passed_over_takes_nothing_more_than_its_table(void **state)
{
    const struct catalog *catalog = *state;
    size_t passed_over = 0;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *table = catalog->models[i];
        for (size_t j = 0; j < table->variant_count; j++) {
            const struct model *varied = model_with_variant(table, j);
            passed_over += !variant_may_change(table, j, "nonesuch");
            for (size_t k = 0; k < varied->setting_count; k++) {
                const struct setting *setting = &varied->settings[k];
                const struct setting *plain = model_find_setting(table, setting->name);
                if (!variant_may_change(table, j, setting->name) &&
                    (!plain || plain->writable != setting->writable ||
                     plain->option_count != setting->option_count ||
                     plain->maximum != setting->maximum))
                    fail_msg("%s changes %s", table->variants[j].name, setting->name);
            }
        }
    }
    assert_true(passed_over > 0);
}

static void a_command_without_a_reply_is_only_sent(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-tfxx39");

    a->options.allow_dangerous = true;
    rig_start();
    screen_plays(&a->screen, "01", 1, "");
    screen_reports(&a->screen, "45", "45 32 32");
    assert_set(a, "factory_reset=PRESS", "sent");
    rig_pass(SECONDS(10));
    assert_int_equal(record_count_sent("01"), 1);
    assert_value(a, "volume", "50");
}

static void a_step_is_not_undone_by_the_value_acknowledged_before_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    assert_set(a, "volume=50,volume_up=PRESS", "ok");
    screen_reports(&a->screen, "45", "45 33 1E");
    assert_set(a, "audio_out_volume=7", "ok");
    rig_pass(SECONDS(1));
    assert_value(a, "volume", "51");
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
}

static void a_value_is_not_carried_over_to_another_input(void **state)
{
    (void)state;
    struct rig_display *a = rig_start_one(PHILIPS);

    assert_set(a, "brightness=1,input=VGA", "ok");
    screen_reports(&a->screen, "33", "33 46 37 32 28 32 32 03");
    assert_set(a, "contrast=3", "ok");
    rig_pass(SECONDS(5));
    assert_value(a, "brightness", "70");
    assert_int_equal(display_diagnostics(a->display)->ignored_sets, 0);
}

/* In a flood, a poll may come between a set's read and its frame. */
static void a_set_carries_the_newest_report_whoever_asked_for_it(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("philips-sicp-1.88");
    unsigned reported = 0;
    size_t sets = 0;

    a->screen.reply_ms = 60;
    a->options.gap_ms = 140; /* the last set has settled just after the read */
    rig_poll_every(a, 20000, 1, RIG_RARELY_MS);
    rig_start();
    for (unsigned ms = 0, present = 1; ms < 30000; ms++) {
        struct message text = {0};
        message_add(&text, "45 19 %02X", present);
        screen_reports(&a->screen, "45", text.text);
        if (ms % 100 == 0)
            rig_set(a, "volume=5");
        rig_pass(1);
        message_fail(&text, "44 05 %02X", reported);
        assert_int_equal(record_count_sent("44"), record_count_sent(text.text));
        sets += record_count_sent("44");
        if (record_count_sent("45") > 0) {
            reported = present;
            present = present % 100 + 1;
        }
        record_forget_sent();
    }
    assert_true(sets > 20);
}

static void an_input_that_was_slow_to_show_does_not_settle_a_second_time(void **state)
{
    (void)state;
    struct rig_display *a = rig_add("iiyama-lhxx54");

    a->options.confirm_by_readback = true;
    rig_poll_every(a, 200, RIG_RARELY_MS, RIG_RARELY_MS);
    rig_start();
    screen_plays(&a->screen, "AC", 1, "ACK");
    const struct rig_result *result = rig_set(a, "input=VGA");
    rig_pass(SECONDS(3));
    screen_reports(&a->screen, "AD", "AD 05 00 01 00");
    assert_ends(result, "ok");
    screen_reports(&a->screen, "AD", "AD 0D 00 01 00");
    rig_pass(500);
    assert_value(a, "input", "HDMI 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_set_is_acknowledged_published_and_read_back),
        RIG_TEST(whole_frames_are_those_of_the_manuals),
        RIG_TEST(a_refusal_is_rejected_with_its_reason),
        RIG_TEST(a_bad_message_is_invalid_at_once_and_sends_nothing),
        RIG_TEST(an_ignored_set_is_corrected_and_counted),
        RIG_TEST(with_readback_the_result_waits_for_the_report),
        RIG_TEST(the_old_value_is_not_believed_while_a_setting_settles),
        RIG_TEST(a_readback_allows_for_the_settling_time),
        RIG_TEST(a_shared_command_is_written_from_a_fresh_read),
        RIG_TEST(a_set_has_the_shape_of_the_report),
        RIG_TEST(without_a_report_only_a_whole_command_is_written),
        RIG_TEST(queued_changes_to_one_command_share_a_frame),
        RIG_TEST(nothing_is_merged_across_a_change_of_input),
        RIG_TEST(the_newest_value_supersedes_those_not_yet_sent),
        RIG_TEST(a_value_is_superseded_during_the_read_before_it),
        RIG_TEST(each_toggle_is_decided_by_its_own_read),
        RIG_TEST(a_retried_toggle_keeps_its_direction),
        RIG_TEST(steps_are_neither_merged_nor_retried),
        RIG_TEST(a_message_stops_at_its_first_failure),
        RIG_TEST(a_full_queue_is_busy_but_takes_a_newer_value),
        RIG_TEST(an_order_rule_is_checked_against_the_display),
        RIG_TEST(unreadable_fields_are_assumed_and_listed),
        RIG_TEST(unreadable_fields_are_recalled_even_before_the_model_is_known),
        RIG_TEST(a_variant_that_is_passed_over_takes_nothing_more_than_its_table),
        RIG_TEST(a_command_without_a_reply_is_only_sent),
        RIG_TEST(a_step_is_not_undone_by_the_value_acknowledged_before_it),
        RIG_TEST(a_value_is_not_carried_over_to_another_input),
        RIG_TEST(a_set_carries_the_newest_report_whoever_asked_for_it),
        RIG_TEST(an_input_that_was_slow_to_show_does_not_settle_a_second_time),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
