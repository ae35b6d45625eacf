/*
 * A seeded run of a shop with profiles, through a whole bridge on the fake clock. After each few
 * disturbances the bridge gets some time. Then each display must be as profile_rules.h says, and
 * must have been sent no more sets than that needed. seed.h says how to choose a run.
 */
#include <stdio.h>

#include "base/log.h"
#include "bridge/io/host_clock.h"
#include "bridge/sim/fault.h"
#include "tests/soak/profile_rules.h"
#include "tests/soak/seed.h"
#include "tests/support/fake_bridge.h"

enum {
    DISPLAYS = 3,
    EPISODES = 40,
    BRIEF_EPISODES = 10,
    NOTICE_S = 45, /* for a change with the remote, or a display that has gone */
    REST_S = 90,
    RESTORE_S = 400,
    DAY_S = 24 * 3600,
    OPENS_S = 8 * 3600,
    CLOSES_S = 20 * 3600,
};

enum profile_choice { OPEN, MEETING, CLOSED, QUIET, MANUAL, AUTO, CHOICE_COUNT };

static const char *const choice_names[] = {"open", "meeting", "closed", "quiet", "manual", "auto"};

static const struct kept_values first_profiles[MANUAL + 1] = {
    [OPEN] = {{KEPT_ON, 0, 1}},
    [MEETING] = {{KEPT_ON, 1, KEPT_NONE}},
    [CLOSED] = {{KEPT_OFF, KEPT_NONE, KEPT_NONE}},
    [QUIET] = {{KEPT_NONE, KEPT_NONE, 0}},
    [MANUAL] = {{KEPT_NONE, KEPT_NONE, KEPT_NONE}},
};

/* The bytes are from the Philips 1.88 manual. */
static const struct {
    const char *name;
    const char *get;
    const char *rest; /* of the report, after the value */
    uint32_t count;
    const char *texts[3];
    uint8_t codes[3];
} settings[KEPT_COUNT] = {
    {"power", "19", "", 2, {"OFF", "ON"}, {0x01, 0x02}},
    {"input", "AD", "00 01 00", 3, {"VGA", "DVI-D", "DisplayPort"}, {0x05, 0x0E, 0x0A}},
    {"volume", "45", "1E", 3, {"5", "15", "40"}, {5, 15, 40}},
};

struct shown {
    char name[2];
    struct screen *screen;
    struct rules rules;
    enum profile_choice choice;
    uint32_t sets_at_rest;
};

#define EACH_SHOWN(display)                                                                        \
    for (struct shown *display = shop.displays; display < shop.displays + DISPLAYS; display++)

static struct {
    const char *name;
    bool restores;
    uint64_t dice;
    struct fake_bridge *bridge;
    struct shown displays[DISPLAYS];
    struct kept_values profiles[MANUAL + 1];
    int64_t clock_ahead_s; /* of the fake clock, from the start of 1 March */
    bool has_change;       /* by a person, since the last rest */
} shop;

static uint32_t roll(uint32_t limit)
{
    return sim_roll(&shop.dice, limit);
}

static int64_t host_seconds(void)
{
    return (int64_t)(fake_now() / 1000) + shop.clock_ahead_s;
}

struct host_time host_clock_read(void)
{
    return (struct host_time){.date = 20270301 + (int32_t)(host_seconds() / DAY_S),
                              .seconds = (int32_t)(host_seconds() % DAY_S)};
}

static bool is_open(void)
{
    return host_seconds() % DAY_S >= OPENS_S && host_seconds() % DAY_S < CLOSES_S;
}

static enum profile_choice in_force(const struct shown *display)
{
    return display->choice != AUTO ? display->choice : is_open() ? OPEN : CLOSED;
}

static void pass(uint32_t seconds)
{
    fake_pass((millis)seconds * 1000 + roll(1000));
    record_forget_sent();
}

static const char *write_config(void)
{
    static char text[1024];
    FILE *file = fmemopen(text, sizeof text, "w");

    fprintf(file, "profiles:\n");
    for (enum profile_choice profile = OPEN; profile < MANUAL; profile++) {
        fprintf(file, "  %s:\n", choice_names[profile]);
        for (enum kept at = 0; at < KEPT_COUNT; at++)
            if (shop.profiles[profile].of[at] != KEPT_NONE)
                fprintf(file, "    %s: %s\n", settings[at].name,
                        settings[at].texts[shop.profiles[profile].of[at]]);
    }
    fprintf(file, "poll: {fast: 5, normal: 600, slow: 3600}\n"
                  "defaults: {model: philips-sicp-1.88, include: [power, input, volume]}\n"
                  "displays:\n"
                  "  a: {port: tcp://chain, id: 1}\n"
                  "  b: {port: tcp://chain, id: 2}\n"
                  "  c: {port: tcp://alone}\n"
                  "groups:\n"
                  "  shop:\n"
                  "    displays: [a, b, c]\n"
                  "    profile: closed\n"
                  "    timetable: [{profile: open, from: '08:00', to: '20:00'}]\n");
    if (shop.restores)
        fprintf(file, "    restore_after: %d\n", RESTORE_S);
    fclose(file);
    return text;
}

/* The displays themselves */

static void put(struct shown *display, enum kept at, int value)
{
    struct message report = {0};

    message_add(&report, "%s %02X%s%s", settings[at].get, settings[at].codes[value],
                *settings[at].rest ? " " : "", settings[at].rest);
    screen_reports(display->screen, settings[at].get, report.text);
}

static int look(const struct shown *display, enum kept at)
{
    const uint8_t code = screen_report(display->screen, settings[at].get)->at[1];

    for (uint32_t value = 0; value < settings[at].count; value++)
        if (settings[at].codes[value] == code)
            return (int)value;
    fail_msg("%s has a %s that nobody named", display->name, settings[at].name);
    return 0;
}

static void judge(struct shown *display)
{
    const struct kept_values actual = {
        {look(display, KEPT_POWER), look(display, KEPT_INPUT), look(display, KEPT_VOLUME)}};
    const uint32_t sets = display->screen->sets_heard - display->sets_at_rest;
    const uint32_t needed = display->rules.sets;
    const enum kept wrong = rules_judge(&display->rules, actual);
    struct message topic = {0};
    struct message breach = {0};

    message_add(&topic, "sicp2mqtt/%s/profile", display->name);
    if (wrong != KEPT_COUNT)
        message_add(&breach, "%s is %s", settings[wrong].name,
                    settings[wrong].texts[actual.of[wrong]]);
    else if (sets > 2 * needed) /* one may have been cut off by a reload */
        message_add(&breach, "it got %u sets, and needed %u", sets, needed);
    else if (strcmp(fake_retained(topic.text), choice_names[in_force(display)]) != 0)
        message_add(&breach, "its profile is published as \"%s\"", fake_retained(topic.text));
    display->sets_at_rest = display->screen->sets_heard;
    if (breach.text[0] == '\0')
        return;
    print_error("%s: broken: a display is as its profile says. At %.3f s, %s under %s: %s\n",
                shop.name, (double)fake_now() / 1000, display->name,
                choice_names[in_force(display)], breach.text);
    fail();
}

static void rest(void)
{
    pass(REST_S);
    EACH_SHOWN (display)
        judge(display);
}

/* What may happen at any moment */

static void enter(struct shown *display, enum profile_choice choice)
{
    display->choice = choice;
    rules_enter(&display->rules, shop.profiles[in_force(display)]);
}

static void choose(struct shown *one)
{
    const enum profile_choice choice = roll(CHOICE_COUNT);
    const bool for_all = roll(2);
    struct message topic = {0};

    message_add(&topic, "sicp2mqtt/%s/profile/set", for_all ? "shop" : one->name);
    log_debug("soak: %s %s", topic.text, choice_names[choice]);
    fake_publish(topic.text, choice_names[choice]);
    EACH_SHOWN (display)
        if (for_all || display == one)
            enter(display, choice);
    fake_pass(10);
}

static void start_bridge(void)
{
    log_debug("soak: the bridge starts");
    shop.bridge = fake_bridge_start(write_config());
    EACH_SHOWN (display)
        rules_restart(&display->rules);
    pass(5); /* until it hears sets */
}

static void restart(struct shown *unused)
{
    (void)unused;
    fake_bridge_stop(shop.bridge);
    pass(roll(20));
    start_bridge();
}

static void reload(struct shown *unused)
{
    (void)unused;
    log_debug("soak: reload");
    fake_bridge_reload(shop.bridge, write_config());
}

static void edit(struct shown *unused)
{
    const enum profile_choice profile = roll(2) ? OPEN : QUIET;
    int *volume = &shop.profiles[profile].of[KEPT_VOLUME];

    *volume = (*volume + 1) % (int)settings[KEPT_VOLUME].count;
    log_debug("soak: %s gets volume %s", choice_names[profile],
              settings[KEPT_VOLUME].texts[*volume]);
    reload(unused);
    EACH_SHOWN (display)
        if (in_force(display) == profile)
            rules_edit(&display->rules, KEPT_VOLUME, *volume);
}

/* The host's clock jumps to the next opening or closing, perhaps while the bridge is stopped. */
static void turn_of_day(struct shown *unused)
{
    const int64_t left =
        ((is_open() ? CLOSES_S : OPENS_S) - host_seconds() % DAY_S + DAY_S) % DAY_S;
    const bool is_stopped = roll(3) == 0;

    (void)unused;
    if (host_seconds() > INT64_C(29) * DAY_S)
        return;
    log_debug("soak: the shop %s", is_open() ? "closes" : "opens");
    if (is_stopped)
        fake_bridge_stop(shop.bridge);
    shop.clock_ahead_s += left - 2;
    pass(15);
    if (is_stopped)
        start_bridge();
    EACH_SHOWN (display)
        enter(display, AUTO);
}

static void pull_or_plug(struct shown *display)
{
    display->screen->dead = !display->screen->dead;
    log_debug("soak: %s %s", display->name, display->screen->dead ? "goes" : "returns");
    rules_set_away(&display->rules, display->screen->dead);
    pass(NOTICE_S);
}

/* What people do once the shop is at rest, so that it is plain what they have changed */

static void power_cut(struct shown *display)
{
    if (!display->screen->dead)
        pull_or_plug(display);
    for (enum kept at = 0; at < KEPT_COUNT; at++) {
        const int value = roll(2) ? (int)roll(settings[at].count) : look(display, at);
        log_debug("soak: %s will have %s=%s", display->name, settings[at].name,
                  settings[at].texts[value]);
        put(display, at, value);
        shop.has_change = rules_spoil(&display->rules, at, value) || shop.has_change;
    }
    pull_or_plug(display);
}

static void change(struct shown *display)
{
    const enum kept at = look(display, KEPT_POWER) == KEPT_OFF ? KEPT_POWER : roll(KEPT_COUNT);
    const int value = (look(display, at) + 1) % (int)settings[at].count;
    const bool by_remote = roll(2);
    struct message target = {0};

    if (display->screen->dead)
        return;
    message_add(&target, "%s/%s", display->name, settings[at].name);
    log_debug("soak: %s=%s, %s", target.text, settings[at].texts[value],
              by_remote ? "with the remote" : "by a set");
    if (by_remote)
        put(display, at, value);
    else
        assert_contains(fake_set(target.text, settings[at].texts[value]), "\"ok\"");
    display->rules.sets += !by_remote;
    rules_change(&display->rules, at, value);
    shop.has_change = true;
    pass(by_remote ? NOTICE_S : 0);
}

/* A change stands at first, through a restart or a reload too, and is then undone. */
static void await_restore(struct shown *changed)
{
    const millis due_at = fake_now() + (millis)RESTORE_S * 1000;

    if (roll(2))
        (roll(2) ? restart : reload)(changed);
    rest();
    fake_pass(due_at - fake_now());
    rules_enter(&changed->rules, changed->rules.profile);
}

static void play_episode(void)
{
    static void (*const events[])(struct shown *) = {choose, choose,      restart,     reload,
                                                     edit,   turn_of_day, pull_or_plug};
    struct shown *first = &shop.displays[roll(DISPLAYS)];

    if (roll(2))
        (roll(3) ? change : power_cut)(first);
    if (shop.has_change && shop.restores)
        await_restore(first);
    else
        for (uint32_t left = roll(4); left > 0; left--) {
            void (*const event)(struct shown *) = events[roll(COUNT_OF(events))];
            event(&shop.displays[roll(DISPLAYS)]);
            fake_pass(roll(roll(2) ? 200 : 20000));
        }
    shop.has_change = false;
    rest();
}

static void print_line(enum log_level level, const char *line)
{
    (void)level;
    printf("%10.3f %s\n", (double)fake_now() / 1000, line);
}

static void open_shop(const char *name, bool restores)
{
    memset(&shop, 0, sizeof shop);
    shop.name = name;
    shop.restores = restores;
    shop.dice = soak_seed_for(name);
    shop.clock_ahead_s = OPENS_S - host_seconds();
    memcpy(shop.profiles, first_profiles, sizeof shop.profiles);
    if (soak_is_logged())
        log_configure(print_line, LOG_LEVEL_DEBUG);
    EACH_SHOWN (display) {
        display->name[0] = (char)('a' + (display - shop.displays));
        display->screen =
            fake_screen(display->name[0] == 'c' ? "alone" : "chain", "philips-sicp-1.88");
        display->screen->reply_ms = 20 + roll(100);
        for (enum kept at = 0; at < KEPT_COUNT; at++) {
            const int value = (int)roll(settings[at].count);
            put(display, at, value);
            rules_spoil(&display->rules, at, value);
        }
        enter(display, AUTO);
    }
    start_bridge();
}

static void play_shop(const char *name, bool restores)
{
    open_shop(name, restores);
    rest();
    for (int left = soak_is_brief() ? BRIEF_EPISODES : EPISODES; left > 0; left--)
        play_episode();
}

static void profiles_in_a_shop(void **state)
{
    (void)state;
    play_shop(__func__, false);
}

static void profiles_with_restore_after(void **state)
{
    (void)state;
    play_shop(__func__, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(profiles_in_a_shop),
        FAKE_TEST(profiles_with_restore_after),
    };

    cmocka_set_test_filter(soak_chosen_sites());
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
