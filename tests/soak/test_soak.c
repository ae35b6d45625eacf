/*
 * The core's promises, on a fake clock: that it says nothing false under any fault of display and
 * link, and that nothing starves on a long chain of slow displays. soak.h has a map of the parts.
 * seed.h says how to choose a run.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include "base/log.h"
#include "bridge/tables/tables.h"
#include "tests/soak/seed.h"
#include "tests/soak/soak_faults.h"
#include "tests/soak/soak_habits.h"
#include "tests/soak/soak_site.h"
#include "tests/soak/soak_walls.h"

#define NINE(each)                                                                                 \
    {                                                                                              \
        each, each, each, each, each, each, each, each, each                                       \
    }
#define BRIEF_WALLS "wall_serial|wall_auto|wall_tcp_*|wall_related_*"
#define DIRECT_TCP .tcp = true, .baud = 57600

enum {
    REQUESTS = 11111,
    BRIEF_REQUESTS = 1500,
    RANDOM_WALLS = 12,
    PINNED_WALLS = 8,
    SITES_MAX = 100
};

static const struct soak_plan faulty_sites[] = {
    {"philips_chain",
     {"philips-sicp-1.88", "philips-sicp-2", "philips-himalaya-1.0"},
     .baud = 9600,
     .standby = SIM_STANDBY_REFUSE,
     .start_ms = 6000,
     .stop_ms = 3000},
    {"mixed_chain",
     {"planar-ra", "agneovo", "iiyama-tfxx39", "iiyama-lhxx54"},
     .answer_ms = {20, 40, 100, 150},
     .baud = 9600,
     .start_ms = 2000},
    {"serial_instant", {"planar-ra"}, .baud = 9600},
    {"serial_old_framing",
     {"philips-sicp-legacy"},
     .baud = 9600,
     .last_framing = true,
     .standby = SIM_STANDBY_REFUSE,
     .stop_ms = 1000},
    {"serial_hears_on",
     {"iiyama-lh", "planar-vm", "philips-bdm"},
     .answer_ms = {40, 40, 40},
     .baud = 9600,
     .standby = SIM_STANDBY_HEARS_ON,
     .start_ms = 9000},
    {"tcp_auto",
     {"agneovo"},
     DIRECT_TCP,
     .auto_model = true,
     .standby = SIM_STANDBY_REFUSE,
     .start_ms = 4000},
    {"tcp_readback",
     {"iiyama-tfxx39"},
     DIRECT_TCP,
     .readback = true,
     .start_ms = 1000,
     .stop_ms = 1000},
    {"tcp_silent_standby",
     {"philips-sicp-2"},
     DIRECT_TCP,
     .wake_on_lan = true,
     .standby = SIM_STANDBY_SILENT,
     .start_ms = 8000,
     .stop_ms = 2000},
    {"tcp_unreachable_standby",
     {"iiyama-lhxx54"},
     DIRECT_TCP,
     .wake_on_lan = true,
     .standby = SIM_STANDBY_UNREACHABLE,
     .start_ms = 5000},
    {"habits_serial",
     {"philips-sicp-2", "philips-sicp-1.88"},
     .answer_ms = {40, 120},
     .baud = 9600,
     .standby = SIM_STANDBY_REFUSE,
     .start_ms = 9000,
     .learns_timeout = true,
     .has_habits = true},
    {"habits_tcp",
     {"iiyama-lh"},
     .answer_ms = {40},
     DIRECT_TCP,
     .start_ms = 4000,
     .stop_ms = 2000,
     .learns_timeout = true,
     .has_habits = true},
};

static const struct soak_plan walls[] = {
    {"wall_serial", NINE("planar-ra"), .answer_ms = NINE(40), .baud = 9600, .start_ms = 10000,
     .sound_line = true},
    {"wall_slow", NINE("philips-sicp-1.88"), .answer_ms = NINE(100), .baud = 9600,
     .standby = SIM_STANDBY_REFUSE, .stop_ms = 8000, .switch_ms = 1000, .sound_line = true},
    {"wall_auto", NINE("iiyama-lhxx54"), .answer_ms = NINE(40), .baud = 9600, .auto_model = true,
     .sound_line = true},
    {"wall_endless_polls", NINE("planar-ra"), .answer_ms = NINE(40), .dead = 0x0F0, .baud = 9600,
     .endless_polls = true, .sound_line = true},
    {"wall_all_dead", NINE("agneovo"), .answer_ms = NINE(40), .dead = 0x1FF, .baud = 9600,
     .sound_line = true},
    {"wall_tcp_five_dead", NINE("planar-ra"), .answer_ms = NINE(40), .dead = 0x1F0, .baud = 9600,
     .tcp = true, .sound_line = true},
    {"wall_tcp_wrong_neighbour",
     {"iiyama-lhxx54", "agneovo"},
     .mistaken_for = {NULL, "iiyama-lhxx54"},
     .answer_ms = {40, 40},
     .baud = 9600,
     .tcp = true,
     .sound_line = true},
    {"wall_related_philips",
     {"philips-sicp-2", "philips-himalaya-1.0", "philips-sicp-1.88"},
     .runs_as = {"philips-himalaya-1.0", "philips-phoenix-2.0"},
     .answer_ms = {40, 40, 40},
     .baud = 9600,
     .start_ms = 5000,
     .sound_line = true},
    {"wall_related_a6",
     {"agneovo-qx", "planar-vm", "agneovo"},
     .runs_as = {"agneovo", "agneovo"},
     .answer_ms = {40, 40, 40},
     .baud = 9600,
     .tcp = true,
     .sound_line = true},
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

static void check_variety(void)
{
    /* A core that did nothing, or a run in which nothing went wrong, would keep every promise. */
    if (site->results[STATUS_OK] <= site->request_count / 10)
        soak_breach(site->displays, SOAK_RUN_TELLS, "few results are ok");
    for (enum status status = STATUS_INVALID; status <= STATUS_SUPERSEDED; status++)
        if (!soak_is_brief() && site->results[status] == 0)
            soak_breach(site->displays, SOAK_RUN_TELLS, "no result is %s", status_name(status));
}

static void assert_promises_were_kept(void)
{
    struct message tally = {0};
    size_t breaches = 0;

    for (enum status status = 0; status < COUNT_OF(site->results); status++)
        message_add(&tally, ", %zu %s", site->results[status], status_name(status));
    print_message("%zu requests%s\n", site->request_count, tally.text);
    for (size_t i = 0; i < SOAK_PROMISE_COUNT; i++) {
        if (site->breaches[i] > 0)
            print_error("%s: broken %zu times: %s. First %s\n", site->plan->name, site->breaches[i],
                        soak_promises[i], site->first_breach[i].text);
        breaches += site->breaches[i];
    }
    assert_int_equal(breaches, 0);
}

static void promises_are_kept(void **state)
{
    const struct soak_plan *plan = *state;

    site = soak_site_new(plan, &catalog, soak_seed_for(plan->name));
    if (plan->play) {
        plan->play(site);
    } else if (plan->sound_line) {
        soak_walls_run(site);
    } else {
        soak_faults_run(site, soak_is_brief() ? BRIEF_REQUESTS : REQUESTS);
        check_variety();
    }
    assert_promises_were_kept();
}

static struct CMUnitTest test_of(const struct soak_plan *plan)
{
    return (struct CMUnitTest){plan->name, promises_are_kept, NULL, free_site, (void *)plan};
}

int main(void)
{
    static struct soak_plan random_walls[RANDOM_WALLS];
    static char names[RANDOM_WALLS][24];
    struct CMUnitTest tests[SITES_MAX];
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(faulty_sites); i++)
        tests[count++] = test_of(&faulty_sites[i]);
    for (size_t i = 0; i < COUNT_OF(walls); i++)
        if (!soak_is_brief() || text_matches(BRIEF_WALLS, walls[i].name))
            tests[count++] = test_of(&walls[i]);
    for (size_t i = 0; i < RANDOM_WALLS && !soak_is_brief(); i++) {
        snprintf(names[i], sizeof names[i], "wall_random_%zu", i + 1);
        random_walls[i] = soak_walls_make_up(names[i], ~soak_seed_for(names[i]));
        random_walls[i].learns_timeout = i >= PINNED_WALLS;
        tests[count++] = test_of(&random_walls[i]);
    }
    for (const struct soak_plan *plan = soak_habits; plan->name; plan++)
        tests[count++] = test_of(plan);
    if (soak_is_logged())
        log_configure(print_line, LOG_LEVEL_DEBUG);
    cmocka_set_test_filter(soak_chosen_sites());
    return _cmocka_run_group_tests("soak", tests, count, load_tables, free_tables);
}
