/*
 * A check that cannot fail proves nothing. Each test here gives the core one flaw, and expects the
 * simulation to report the promise that it breaks. The linker puts these wrappers between the two.
 */
#include "tests/soak/soak_expect.h"
#include "tests/soak/soak_site.h"
#include "tests/soak/soak_traffic.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

enum { DISPLAYS = 3, ROUNDS_MAX = 20, LAZINESS = 1000 };

enum flaw {
    NO_FLAW,
    ANSWERS_TWICE,
    NEVER_ANSWERS,
    CALLS_SILENCE_OK,
    SENDS_TWICE,
    SENDS_OFF,
    HIDES_VALUES,
    POLLS_RARELY,
    READS_RARELY,
    ASKS_ANOTHER_ID,
    KEEPS_CONNECTION,
    WAITS_FOR_THE_DEAD,
    SPINS,
};

struct trial {
    const char *name;
    enum flaw flaw;
    enum soak_promise broken;
};

static const struct trial trials[] = {
    {"two_results", ANSWERS_TWICE, SOAK_ONE_RESULT},
    {"a_false_ok", CALLS_SILENCE_OK, SOAK_OK_IS_TRUE},
    {"a_key_twice", SENDS_TWICE, SOAK_NO_REPEAT},
    {"off_in_standby", SENDS_OFF, SOAK_NO_OFF_IN_STANDBY},
    {"an_unasked_set", SENDS_OFF, SOAK_NOTHING_UNASKED},
    {"stale_state", HIDES_VALUES, SOAK_STATE_CONVERGES},
    {"no_result", NEVER_ANSWERS, SOAK_REQUEST_ENDS},
    {"no_prompt_result", NEVER_ANSWERS, SOAK_REQUEST_IS_PROMPT},
    {"late_everyday_polls", POLLS_RARELY, SOAK_EVERYDAY_POLLS},
    {"late_slower_polls", READS_RARELY, SOAK_SLOWER_POLLS},
    {"a_display_never_found", ASKS_ANOTHER_ID, SOAK_DISPLAY_IS_FOUND},
    {"a_set_that_fails", ASKS_ANOTHER_ID, SOAK_SET_WORKS},
    {"a_hung_connection", KEEPS_CONNECTION, SOAK_CONNECTION_IS_REPLACED},
    {"a_line_lost_to_the_dead", WAITS_FOR_THE_DEAD, SOAK_DEAD_SHARE},
    {"spinning", SPINS, SOAK_NO_SPINNING},
};

static const struct soak_plan plan = {
    .name = "flawed",
    .models = {"iiyama-lhxx54", "iiyama-lhxx54", "iiyama-lhxx54"},
    .answer_ms = {40, 40, 40},
    .baud = 9600,
    .tcp = true,
    .sound_line = true,
};

static const struct catalog *catalog;
static enum flaw flaw;
static struct soak_site *site;
static struct link_hooks link_hooks;
static struct display_hooks display_hooks;
static struct arena given_options;
static void (*deliver_result)(void *context, const struct outcome *outcome);
static millis stalled_until;

__typeof__(link_new) __real_link_new, __wrap_link_new;
__typeof__(link_run) __real_link_run, __wrap_link_run;
__typeof__(link_add_display) __real_link_add_display, __wrap_link_add_display;
__typeof__(display_set) __real_display_set, __wrap_display_set;

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    static const uint8_t off[] = {0xA6, 0x01, 0x00, 0x00, 0x00, 0x04, 0x01, 0x18, 0x01, 0xBB};

    if (flaw == SENDS_OFF)
        link_hooks.send(context, off, sizeof off);
    if (flaw == SENDS_TWICE)
        link_hooks.send(context, bytes, length);
    link_hooks.send(context, bytes, length);
}

static void on_suspect(void *context)
{
    if (flaw != KEEPS_CONNECTION)
        link_hooks.suspect(context);
}

struct link *__wrap_link_new(const char *name, uint32_t baud, const struct catalog *tables,
                             struct link_hooks hooks)
{
    link_hooks = hooks;
    hooks.send = on_send;
    hooks.suspect = on_suspect;
    return __real_link_new(name, baud, tables, hooks);
}

/* It asks a dead display again and again, and waits the whole time-out each time. */
static void search_at_length(millis now)
{
    static const uint8_t get_power[] = {0xA6, DISPLAYS, 0x00, 0x00, 0x00, 0x03, 0x01, 0x19, 0xBE};

    link_hooks.send(link_hooks.context, get_power, sizeof get_power);
    stalled_until = now + site->displays->options.timeout_ms;
}

millis __wrap_link_run(struct link *link, millis now)
{
    if (flaw == WAITS_FOR_THE_DEAD && site->displays[DISPLAYS - 1].sim->dead) {
        if (now >= stalled_until)
            search_at_length(now);
        return stalled_until;
    }

    const millis due = __real_link_run(link, now);
    return flaw == SPINS && now < 10 ? now : due;
}

static void on_event(void *context, enum display_event event, const struct setting *setting)
{
    if (flaw != HIDES_VALUES || event != EVENT_VALUE)
        display_hooks.notify(context, event, setting);
}

struct display *__wrap_link_add_display(struct link *link, const struct display_options *options,
                                        struct display_hooks hooks)
{
    struct display_options *given = arena_new(&given_options, 1, sizeof *given);

    *given = *options;
    given->poll_ms[POLL_FAST] *= flaw == POLLS_RARELY ? LAZINESS : 1;
    given->poll_ms[POLL_NORMAL] *= flaw == READS_RARELY ? LAZINESS : 1;
    if (flaw == ASKS_ANOTHER_ID)
        given->id += DISPLAYS;
    display_hooks = hooks;
    hooks.notify = on_event;
    return __real_link_add_display(link, given, hooks);
}

static void on_result(void *context, const struct outcome *outcome)
{
    const struct assignment values[SOAK_CHANGES_MAX] = {
        {.text = ""}, {.text = ""}, {.text = ""}, {.text = ""}};

    if (flaw == CALLS_SILENCE_OK && outcome->status == STATUS_TIMEOUT)
        deliver_result(context, &(struct outcome){.values = {values, COUNT_OF(values)}});
    else if (flaw != NEVER_ANSWERS)
        deliver_result(context, outcome);
    if (flaw == ANSWERS_TWICE)
        deliver_result(context, outcome);
}

void __wrap_display_set(struct display *display, struct assignments assignments,
                        struct callback callback)
{
    deliver_result = callback.done;
    __real_display_set(display, assignments, (struct callback){on_result, callback.context});
}

/* Something of everything that the checks watch. It ends early once there are such breaches. */
static void play_round(const size_t *breaches)
{
    soak_site_run(site, SOAK_SECONDS(200));
    soak_expect_set(site->displays, "volume=17", SOAK_SECONDS(10));
    if (*breaches > 0)
        return;
    soak_site_set_dead(site, 1U << (DISPLAYS - 1));
    soak_traffic_run(site, SOAK_SECONDS(60));
    soak_site_set_dead(site, 0);
    soak_site_set_fault(site, "half-open=1x");
    soak_site_run(site, SOAK_SECONDS(200));
    if (*breaches == 0)
        soak_traffic_settle(site);
}

static void start(enum flaw chosen)
{
    flaw = chosen;
    stalled_until = 0;
    site = soak_site_new(&plan, catalog, 1);
}

static void the_flaw_is_reported(void **state)
{
    const struct trial *trial = *state;

    start(trial->flaw);
    for (int round = 0; round < ROUNDS_MAX && site->breaches[trial->broken] == 0; round++)
        play_round(&site->breaches[trial->broken]);
    assert_true(site->breaches[trial->broken] > 0);
}

static void without_a_flaw_nothing_is_reported(void **state)
{
    (void)state;
    start(NO_FLAW);
    for (int round = 0; round < 3; round++)
        play_round(&(size_t){0});
    for (size_t i = 0; i < SOAK_PROMISE_COUNT; i++)
        assert_string_equal(site->first_breach[i].text, "");
}

static int free_site(void **state)
{
    (void)state;
    soak_site_free(site);
    arena_free(&given_options);
    return 0;
}

int main(void)
{
    struct CMUnitTest tests[COUNT_OF(trials) + 1] = {
        cmocka_unit_test_teardown(without_a_flaw_nothing_is_reported, free_site)};
    void *tables = NULL;

    for (size_t i = 0; i < COUNT_OF(trials); i++)
        tests[i + 1] = (struct CMUnitTest){trials[i].name, the_flaw_is_reported, NULL, free_site,
                                           (void *)&trials[i]};
    if (shipped_load(&tables) != 0)
        return 1;
    catalog = tables;

    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    shipped_free(&tables);
    return failed;
}
