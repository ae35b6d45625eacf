/* The times here are the targets of docs/performance.md. The seed picks the moments and values. */
#include "tests/soak/soak_habits.h"

#include <string.h>

#include "tests/soak/soak_expect.h"
#include "tests/soak/soak_refusals.h"
#include "tests/soak/soak_requests.h"
#include "tests/soak/soak_site.h"
#include "tests/soak/soak_traffic.h"

enum { ROUNDS = 5, SETS = 200, FADE_STEPS = 100, FADE_STEP_MS = 100, HOUR_SECONDS = 3600 };

/* For at least that long, and up to half as long again. */
static void rest(struct soak_site *site, uint32_t seconds)
{
    soak_site_run(site, SOAK_SECONDS(seconds) + SOAK_MS(soak_roll(site, seconds * 500)));
}

static micros from_now(const struct soak_site *site, uint32_t seconds)
{
    return site->now + SOAK_SECONDS(seconds);
}

static struct soak_request *send_to_group(struct soak_site *site, enum soak_group_kind kind,
                                          const char *changes)
{
    return soak_expect_send(soak_requests_for_group(site, &site->groups[kind]), changes);
}

static void switch_all_by_remote(struct soak_site *site, int32_t position)
{
    SOAK_EACH_DISPLAY (display, site)
        soak_traffic_switch_by_remote(display, position);
}

/* Returns how long the result took. */
static micros set_any_volume(struct soak_display *display, uint32_t within_seconds)
{
    const micros began_at = display->site->now;
    struct message changes = {0};

    message_add(&changes, "volume=%u", soak_roll(display->site, 60));
    soak_expect_set(display, changes.text, SOAK_SECONDS(within_seconds));
    return display->site->now - began_at;
}

/* Rule 7. Of two requests in the second hour, each may be tried three times. */
static void check_ignored_gets_fade(struct soak_display *display)
{
    const struct model *model = soak_model(display);

    rest(display->site, HOUR_SECONDS);
    for (size_t i = 0; i < model->command_count; i++)
        display->polls[i].times_sent = 0;
    soak_site_run(display->site, SOAK_SECONDS(HOUR_SECONDS));
    for (size_t i = 0; i < model->command_count; i++)
        if (display->refuses[i] && display->polls[i].times_sent > 2 * 3)
            soak_breach(display, SOAK_IGNORED_GETS_FADE, "%s was asked for %u times in an hour",
                        model->commands[i].name, display->polls[i].times_sent);
}

/* It answers for its texts, and for power, input and volume. */
static void ignores_gets(struct soak_site *site)
{
    struct soak_display *display = site->displays;
    const struct model *model = soak_model(display);
    const uint32_t percent = 20 + soak_roll(site, 70);
    uint32_t slow = 0;

    for (const struct command *get = model->commands; get < model->commands + model->command_count;
         get++)
        if (get->has_get && get->poll != POLL_ONCE && !soak_is_common(get->settings) &&
            get != model->input->command)
            soak_refusals_set(display, get, soak_chance(site, percent));
    rest(site, 5);
    for (int i = 0; i < SETS; i++) {
        slow += set_any_volume(display, 10) > SOAK_MS(300);
        soak_site_run(site, SOAK_MS(soak_roll(site, 1500)));
    }
    if (slow > SETS / 20)
        soak_breach(display, SOAK_SET_WORKS, "%u of %d sets took over 300 ms", slow, SETS);
    check_ignored_gets_fade(display);
}

static void power_cut(struct soak_site *site)
{
    for (int round = 0; round < ROUNDS; round++) {
        soak_traffic_settle(site);
        rest(site, 30);
        soak_site_set_dead(site, UINT64_MAX);
        soak_site_run(site, SOAK_SECONDS(20));
        SOAK_EACH_DISPLAY (display, site)
            if (display_availability(display->core) != AVAILABILITY_OFFLINE)
                soak_breach(display, SOAK_AVAILABILITY_IS_TRUE, "it has been dead for 20 s");
        rest(site, 20);
        soak_site_set_dead(site, 0);
    }
}

static void on_after_off(struct soak_site *site)
{
    for (int round = 0; round < ROUNDS; round++) {
        rest(site, 90);
        const struct soak_request *off = send_to_group(site, SOAK_WALL, "power=OFF");
        soak_site_run(site, SOAK_SECONDS(1));
        const struct soak_request *on = send_to_group(site, SOAK_WALL, "power=ON");
        soak_site_run(site, SOAK_SECONDS(30));
        SOAK_EACH_DISPLAY (display, site)
            if (display->sim->phase != SIM_STARTING && display->sim->phase != SIM_ON)
                soak_breach(display, SOAK_SET_WORKS, "it has had no ON after 30 s");
        soak_expect_success(off, site->now);
        soak_expect_success(on, from_now(site, 60));
    }
}

static void off_to_all(struct soak_site *site)
{
    for (int round = 0; round < ROUNDS; round++) {
        const enum soak_group_kind kind = round % 2 ? SOAK_STAGGERED : SOAK_WALL;
        rest(site, 90);
        soak_expect_success(send_to_group(site, kind, "power=OFF"), from_now(site, 25));
        rest(site, 30);
        SOAK_EACH_DISPLAY (display, site)
            if (display->sim->phase != SIM_OFF)
                soak_breach(display, SOAK_SET_WORKS, "it is still on");
        switch_all_by_remote(site, SWITCH_ON);
    }
}

static void morning(struct soak_site *site)
{
    const uint32_t seconds = site->display_count > 25 ? 120 : 45;

    rest(site, 120);
    switch_all_by_remote(site, SWITCH_OFF);
    rest(site, 600);
    soak_expect_ok(send_to_group(site, SOAK_WALL, "power=ON,input=VGA"), from_now(site, seconds));
}

/* No set is lost, and the checks of soak_truth.c see to it that no key goes twice. */
static void sets_and_keys(struct soak_site *site)
{
    rest(site, 60);
    for (int i = 0; i < SETS; i++) {
        if (soak_chance(site, 20))
            soak_expect_press(site->displays, "volume_up");
        else
            set_any_volume(site->displays, 20);
        soak_site_run(site, SOAK_MS(soak_roll(site, 3000)));
    }
    soak_traffic_settle(site);
}

static void on_with_input(struct soak_site *site)
{
    for (int round = 0; round < 2 * ROUNDS; round++) {
        rest(site, 70);
        if (soak_chance(site, 50))
            soak_expect_set(site->displays, "power=OFF", SOAK_SECONDS(25));
        else
            switch_all_by_remote(site, SWITCH_OFF);
        rest(site, 30);
        soak_expect_set(site->displays, round % 2 ? "power=ON,input=VGA" : "power=ON,input=HDMI 2",
                        SOAK_SECONDS(45));
    }
}

/* The answer to one set after another is lost or spoiled. */
static void missed_answers(struct soak_site *site)
{
    static const char *const mishaps[] = {"set-unanswered=1x", "ack-corrupt=1x", "set-unanswered",
                                          "ack-corrupt"};
    const bool hangs = sim_fault_is_on(&site->line->faults, SIM_FAULT_NEEDS_RECONNECT);
    const struct sim_faults usual = site->line->faults;

    rest(site, 30);
    for (int i = 0; i < SETS / 4; i++) {
        soak_site_set_fault(site, mishaps[soak_roll(site, hangs ? 1 : COUNT_OF(mishaps))]);
        if (soak_chance(site, 20))
            soak_expect_press(site->displays, "volume_up");
        else
            set_any_volume(site->displays, 20);
        memcpy(site->line->faults.rules, usual.rules, sizeof usual.rules);
        if (soak_chance(site, 20))
            soak_site_set_fault(site, "lost=1x");
        rest(site, 10);
    }
    soak_traffic_settle(site);
}

static void usb_and_volume(struct soak_site *site)
{
    for (int round = 0; round < ROUNDS; round++) {
        rest(site, 10);
        soak_expect_set(site->displays, "input=USB,volume=30", SOAK_SECONDS(15));
        rest(site, 10);
        soak_expect_set(site->displays, "input=HDMI 1,volume=10", SOAK_SECONDS(15));
    }
}

static int32_t number_of(const struct soak_display *display, const char *name)
{
    return display->sim->store.values[model_find_setting(soak_model(display), name)->index].number;
}

/* Ten messages a second. Each setting moves meanwhile, and no message counts as a failure. */
static void fade(struct soak_site *site)
{
    struct soak_request *requests[FADE_STEPS];

    rest(site, 120);
    for (int32_t step = 0; step < FADE_STEPS; step++) {
        struct message changes = {0};
        message_add(&changes, "volume=%d,brightness=%d", step, step);
        requests[step] =
            site->group_count > 0
                ? send_to_group(site, SOAK_STAGGERED, changes.text)
                : soak_expect_send(soak_requests_for_display(site->displays), changes.text);
        soak_site_run(site, SOAK_MS(FADE_STEP_MS));
        SOAK_EACH_DISPLAY (display, site)
            if (step == FADE_STEPS - 1 &&
                MIN(number_of(display, "volume"), number_of(display, "brightness")) < step / 4)
                soak_breach(display, SOAK_SET_WORKS, "a setting has not followed the fade");
        if (step == 0)
            soak_expect_ok(requests[0], from_now(site, 10));
    }
    soak_expect_ok(requests[FADE_STEPS - 1], from_now(site, 15));
    for (size_t i = 0; i < FADE_STEPS; i++)
        if (soak_is_open(requests[i]) ||
            (requests[i]->status != STATUS_OK && requests[i]->status != STATUS_SUPERSEDED))
            soak_breach(site->displays, SOAK_SET_WORKS, "request %zu is neither ok nor superseded",
                        requests[i]->number);
}

#define ON_TCP(model) {model}, .answer_ms = {40}, .tcp = true, .baud = 57600, .learns_timeout = true
#define ON_SERIAL(model, ms) {model}, .answer_ms = {ms}, .baud = 9600, .learns_timeout = true
#define SILENT_WALL(count)                                                                         \
    ON_TCP("iiyama-lh"), .copies = count, .standby = SIM_STANDBY_HEARS_ON, .start_ms = 8000,       \
                         .stop_ms = 5000, .stays_online = true

const struct soak_plan soak_habits[] = {
    {"habit_ignores_gets", ON_TCP("philips-sicp-2"), .faults = {"unknown-unanswered"},
     .stays_online = true, .play = ignores_gets},
    {"habit_power_cut", ON_TCP("iiyama-lh"), .copies = 9, .play = power_cut},
    {"habit_on_after_off", SILENT_WALL(9), .play = on_after_off},
    {"habit_silent_after_off", SILENT_WALL(9), .play = off_to_all},
    {"habit_off_unanswered", SILENT_WALL(9), .faults = {"off-unanswered"}, .play = off_to_all},
    {"habit_25_asleep", SILENT_WALL(25), .play = morning},
    {"habit_50_asleep", SILENT_WALL(50), .play = morning},
    {"habit_slow_serial", ON_SERIAL("philips-sicp-2", 700), .play = sets_and_keys},
    {"habit_often_late", ON_TCP("philips-sicp-2"), .faults = {"late=1200,17%"},
     .stays_online = true, .play = sets_and_keys},
    {"habit_often_late_serial", ON_SERIAL("philips-sicp-2", 40), .faults = {"late=1200,17%"},
     .stays_online = true, .play = sets_and_keys},
    {"habit_silent_start", ON_TCP("philips-sicp-2"), .faults = {"on-unanswered", "silent-start"},
     .standby = SIM_STANDBY_REFUSE, .start_ms = 25000, .play = on_with_input},
    {"habit_warm_up", ON_TCP("philips-sicp-2"), .faults = {"warm-up=8000"}, .stays_online = true,
     .play = on_with_input},
    {"habit_needs_reconnect", ON_TCP("philips-sicp-2"), .faults = {"needs-reconnect"},
     .stays_online = true, .play = missed_answers},
    {"habit_missed_answers", ON_TCP("philips-sicp-2"), .stays_online = true,
     .play = missed_answers},
    {"habit_misreports_usb", ON_TCP("philips-sicp-2"), .misreports = {"USB", "Media player"},
     .switch_ms = 500, .stays_online = true, .play = usb_and_volume},
    {"habit_fade", ON_SERIAL("philips-sicp-2", 40), .stays_online = true, .play = fade},
    {"habit_group_fade", ON_SERIAL("philips-sicp-2", 40), .copies = 9, .stays_online = true,
     .play = fade},
    {0},
};
