/*
 * The core's promises under every fault of display and link, over 100,000 set messages.
 *
 * A run is the same every time. SOAK_SEED=N gives another, SOAK_SITE=PATTERN picks sites by name,
 * and SOAK_LOG=1 prints each frame, message and fault with its time on the fake clock.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "base/log.h"
#include "bridge/tables/tables.h"
#include "tests/unit/soak.h"

enum { MESSAGES = 100000, SPELLS_BETWEEN_CALMS = 8 };

static const struct soak_plan plans[] = {
    {"philips_chain",
     {"philips-sicp-1.88", "philips-sicp-2", "philips-himalaya-1.0"},
     .baud = 9600,
     .standby = SIM_STANDBY_REFUSE,
     .start_ms = 6000,
     .stop_ms = 3000},
    {"mixed_chain",
     {"planar-ra", "agneovo", "iiyama-tfxx39", "iiyama-lhxx54"},
     .baud = 9600,
     .start_ms = 2000},
    {"serial_instant", {"planar-ra"}, .baud = 9600},
    {"serial_old_framing",
     {"philips-sicp-legacy"},
     .baud = 9600,
     .last_framing = true,
     .standby = SIM_STANDBY_REFUSE,
     .stop_ms = 1000},
    {"tcp_auto", {"agneovo"}, .auto_model = true, .standby = SIM_STANDBY_REFUSE, .start_ms = 4000},
    {"tcp_readback", {"iiyama-tfxx39"}, .readback = true, .start_ms = 1000, .stop_ms = 1000},
    {"tcp_silent_standby",
     {"philips-sicp-2"},
     .wake_on_lan = true,
     .standby = SIM_STANDBY_SILENT,
     .start_ms = 8000,
     .stop_ms = 2000},
    {"tcp_unreachable_standby",
     {"iiyama-lhxx54"},
     .wake_on_lan = true,
     .standby = SIM_STANDBY_UNREACHABLE,
     .start_ms = 5000},
};

static const char *const promises[SOAK_PROMISE_COUNT] = {
    [SOAK_ONE_RESULT] = "each message gets exactly one result",
    [SOAK_OK_IS_TRUE] = "ok means acknowledged or shown",
    [SOAK_NO_REPEAT] = "a key press is never repeated",
    [SOAK_NO_OFF_IN_STANDBY] = "no OFF reaches a display in standby",
    [SOAK_NOTHING_UNASKED] = "nothing fires after its result",
    [SOAK_STATE_CONVERGES] = "published state ends up right",
};

static struct arena tables;
static struct catalog catalog;
static struct soak_site *site;

static void print_line(enum log_level level, const char *line)
{
    (void)level;
    printf("%10.3f %s\n", (double)site->now / 1e6, line);
}

static int load_tables(void **state)
{
    struct message why = {0};

    (void)state;
    if (!tables_load(NULL, &tables, &catalog, &why))
        fail_msg("%s", why.text);
    return 0;
}

static int free_tables(void **state)
{
    (void)state;
    arena_free(&tables);
    return 0;
}

static int free_site(void **state)
{
    (void)state;
    soak_site_free(site);
    return 0;
}

static void promises_are_kept(void **state)
{
    const struct soak_plan *plan = *state;
    const char *seed = getenv("SOAK_SEED");
    struct message tally = {0};
    size_t breaches = 0;

    site = soak_site_new(plan, &catalog,
                         strtoull(seed ? seed : "1", NULL, 10) << 32 | (uint64_t)(plan - plans));
    while (site->message_count < MESSAGES / COUNT_OF(plans)) {
        for (int i = 0; i < SPELLS_BETWEEN_CALMS; i++)
            soak_traffic_spell(site);
        soak_traffic_calm(site);
    }

    for (enum status status = 0; status < COUNT_OF(site->results); status++)
        message_add(&tally, ", %zu %s", site->results[status], status_name(status));
    print_message("%zu messages%s\n", site->message_count, tally.text);
    for (size_t i = 0; i < SOAK_PROMISE_COUNT; i++) {
        if (site->breaches[i] > 0)
            print_error("Broken %zu times: %s. First %s\n", site->breaches[i], promises[i],
                        site->first_breach[i].text);
        breaches += site->breaches[i];
    }
    assert_int_equal(breaches, 0);

    /* A core that did nothing, or a run in which nothing went wrong, would keep them too. */
    assert_true(site->results[STATUS_OK] > site->message_count / 10);
    for (enum status status = STATUS_INVALID; status <= STATUS_SUPERSEDED; status++)
        assert_true(site->results[status] > 0);
}

int main(void)
{
    struct CMUnitTest tests[COUNT_OF(plans)];

    for (size_t i = 0; i < COUNT_OF(plans); i++)
        tests[i] = (struct CMUnitTest){plans[i].name, promises_are_kept, NULL, free_site,
                                       (void *)&plans[i]};
    if (getenv("SOAK_LOG"))
        log_configure(print_line, LOG_LEVEL_DEBUG);
    cmocka_set_test_filter(getenv("SOAK_SITE"));
    return cmocka_run_group_tests(tests, load_tables, free_tables);
}
