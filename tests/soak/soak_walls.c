#include "tests/soak/soak_walls.h"

#include "base/log.h"
#include "tests/soak/soak_expect.h"
#include "tests/soak/soak_refusals.h"
#include "tests/soak/soak_requests.h"
#include "tests/soak/soak_site.h"
#include "tests/soak/soak_traffic.h"

enum { SCENE_SECONDS = 60, FADE_STEP_MS = 100 };

/* A model, and another of its framing that its answers rule out. */
static const struct {
    const char *model;
    const char *mistaken_for;
} kinds[] = {
    {"planar-ra", "iiyama-lhxx54"}, {"iiyama-lhxx54", "agneovo"}, {"iiyama-tfxx39", "planar-ra"},
    {"agneovo", "iiyama-tfxx39"},   {"iiyama-lh", "planar-ra"},   {"planar-vm", "planar-ra"},
    {"philips-sicp-1.88", NULL},    {"philips-sicp-2", NULL},     {"philips-himalaya-1.0", NULL},
};

struct soak_plan soak_walls_make_up(const char *name, uint64_t seed)
{
    struct soak_plan plan = {.name = name, .baud = 9600, .sound_line = true};
    const uint32_t count =
        sim_roll(&seed, 2) ? SOAK_CHAIN_MAX : 1 + sim_roll(&seed, SOAK_CHAIN_MAX);
    const uint32_t usual_kind = sim_roll(&seed, COUNT_OF(kinds));
    const uint32_t usual_ms = 20 + sim_roll(&seed, 131);
    const bool mixed = sim_roll(&seed, 3) == 0;
    const uint32_t right_one = sim_roll(&seed, count); /* or there would be nothing to check */
    const uint32_t wrong = sim_roll(&seed, 3) ? 0 : sim_roll(&seed, 1U << count);

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t kind = mixed ? sim_roll(&seed, COUNT_OF(kinds)) : usual_kind;
        plan.models[i] = kinds[kind].model;
        plan.mistaken_for[i] = wrong >> i & 1 && i != right_one ? kinds[kind].mistaken_for : NULL;
        plan.answer_ms[i] = mixed ? 20 + sim_roll(&seed, 131) : usual_ms;
    }
    plan.dead = sim_roll(&seed, 2) ? sim_roll(&seed, 1U << count) : 0;
    plan.tcp = sim_roll(&seed, 2);
    plan.auto_model = sim_roll(&seed, 3) == 0;
    plan.readback = sim_roll(&seed, 4) == 0;
    plan.standby = sim_roll(&seed, 2) ? SIM_STANDBY_REFUSE : SIM_STANDBY_FULL;
    plan.start_ms = sim_roll(&seed, 40000);
    plan.stop_ms = sim_roll(&seed, 15000);
    plan.switch_ms = sim_roll(&seed, 2) ? sim_roll(&seed, 3000) : 0;
    plan.endless_polls = sim_roll(&seed, 8) == 0;
    return plan;
}

static void idle(struct soak_site *site)
{
    soak_site_run(site, SOAK_SECONDS(SCENE_SECONDS));
}

static void busy_day(struct soak_site *site)
{
    soak_traffic_run(site, SOAK_SECONDS(SCENE_SECONDS));
}

static bool is_recovering(const struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site)
        if (!display->reached && !display->sim->dead && !display->is_wrong_model &&
            !display->hides_identity)
            return true;
    return site->half_open || !list_is_empty(&site->open);
}

static size_t count_breaches(const struct soak_site *site)
{
    return site->breaches[SOAK_DISPLAY_IS_FOUND] + site->breaches[SOAK_CONNECTION_IS_REPLACED] +
           site->breaches[SOAK_REQUEST_ENDS];
}

/* Leaves the site alone until all that it waits for has happened, or has missed its bound. */
static void recover(struct soak_site *site)
{
    const size_t before = count_breaches(site);

    while (is_recovering(site) && count_breaches(site) == before)
        soak_site_run(site, SOAK_SECONDS(1));
}

static struct soak_request *for_group(struct soak_site *site, enum soak_group_kind kind)
{
    return site->group_count > 0 ? soak_requests_for_group(site, &site->groups[kind])
                                 : soak_requests_for_display(site->displays);
}

static void set_volume(struct soak_request *request)
{
    soak_traffic_set(request, model_find_setting(soak_model(request->parts[0].display), "volume"));
}

/* Ten sets a second for the last display, among which others must get their turn. */
static void fade(struct soak_site *site)
{
    struct soak_display *last = &site->displays[site->display_count - 1];

    for (uint32_t step = 0; step < 2 * SCENE_SECONDS * 1000 / FADE_STEP_MS; step++) {
        set_volume(soak_requests_for_display(last));
        if (step == 10)
            soak_traffic_set_power(for_group(site, SOAK_PAIR), SWITCH_OFF);
        if (step == 20)
            soak_requests_get(soak_requests_for_display(soak_any_display(site)), "volume");
        soak_site_run(site, SOAK_MS(FADE_STEP_MS));
    }
}

/* More sets, or gets, than the line can carry, for dead displays too. */
static void flood(struct soak_site *site, bool of_gets)
{
    for (const micros end = site->now + SOAK_SECONDS(2 * SCENE_SECONDS); site->now < end;) {
        struct soak_request *request = soak_chance(site, 5)
                                           ? for_group(site, SOAK_WALL)
                                           : soak_requests_for_display(soak_any_display(site));
        if (of_gets)
            soak_requests_get(request, "volume");
        else
            set_volume(request);
        soak_site_run(site, SOAK_MS(soak_roll(site, FADE_STEP_MS)));
    }
}

static void flood_of_sets(struct soak_site *site)
{
    flood(site, false);
}

static void flood_of_gets(struct soak_site *site)
{
    flood(site, true);
}

static void broken_order(struct soak_site *site)
{
    for (int burst = 0; burst < 8; burst++) {
        struct soak_display *display = soak_any_display(site);
        const struct command *command = soak_traffic_pick_ordered(display);
        if (!command)
            continue;
        soak_refusals_set(display, command, soak_chance(site, 50));
        soak_traffic_break_order(display, command);
        soak_site_run(site, SOAK_MS(soak_roll(site, 2000)));
        recover(site);
        soak_refusals_set(display, command, false);
    }
}

static void off_and_on(struct soak_site *site)
{
    soak_traffic_set_power(for_group(site, SOAK_WALL), SWITCH_OFF);
    soak_site_run(site, SOAK_MS(soak_roll(site, 30000)));
    soak_traffic_set_power(for_group(site, soak_chance(site, 70) ? SOAK_WALL : SOAK_STAGGERED),
                           SWITCH_ON);
    idle(site);
    idle(site);
}

static uint32_t any_subset(struct soak_site *site)
{
    const uint32_t all = (1U << site->display_count) - 1;

    return soak_chance(site, 25) ? all : soak_roll(site, all + 1);
}

/* Some die, or all do, and then most of them stay dead while the rest come back. */
static void deaths(struct soak_site *site)
{
    const uint32_t dead = any_subset(site);

    soak_site_set_dead(site, dead);
    (soak_chance(site, 50) ? busy_day : idle)(site);
    idle(site);
    soak_site_set_dead(site, dead & ~(1U << soak_roll(site, (uint32_t)site->display_count)));
    recover(site);
    soak_site_set_dead(site, soak_chance(site, 50) ? 0 : dead & any_subset(site));
}

static void hang(struct soak_site *site)
{
    if (!site->plan->tcp)
        return;
    soak_site_set_fault(site, "half-open=1x");
    soak_traffic_run(site, SOAK_MS(soak_roll(site, 5000)));
    idle(site);
}

/* In the middle of an exchange, and again while the displays are being identified. */
static void reloads(struct soak_site *site)
{
    for (int i = 0; i < 3; i++) {
        soak_traffic_run(site, SOAK_MS(1 + soak_roll(site, 3000)));
        soak_site_reload(site);
    }
    idle(site);
}

/*
 * Under `model: auto` the texts are spared: without one, a display may rightly pass for another
 * model, whose frames the checks could not read.
 */
static void refuse_gets(struct soak_display *display, uint32_t percent)
{
    const struct model *model = soak_model(display);

    if (display->is_wrong_model || display->is_related_model)
        return;
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].has_get &&
            (display->options.model || model->commands[i].poll != POLL_ONCE))
            soak_refusals_set(display, &model->commands[i], soak_chance(display->site, percent));
}

/* A display may be rightly distrusted for what it refused, and then only a reload helps. */
static void refusals(struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site)
        refuse_gets(display, soak_chance(site, 20) ? 100 : soak_roll(site, 60));
    if (soak_chance(site, 50))
        soak_site_reload(site);
    busy_day(site);
    if (soak_chance(site, 50))
        deaths(site);
    recover(site);
    SOAK_EACH_DISPLAY (display, site) {
        refuse_gets(display, 0);
        display->hides_identity = false;
    }
    soak_site_reload(site);
}

/* With the site at rest, the volume of every display can be set, under a related table too. */
static void set_each_volume(struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site) {
        if (!display->is_wrong_model)
            soak_expect_set(display, "volume=17", SOAK_SECONDS(10));
    }
}

struct scene {
    const char *name;
    void (*play)(struct soak_site *site);
};

static void play(struct soak_site *site, struct scene scene)
{
    log_debug("soak: scene: %s", scene.name);
    scene.play(site);
    recover(site);
    SOAK_EACH_DISPLAY (display, site)
        if (display->sim->phase == SIM_OFF && soak_chance(site, 80))
            soak_traffic_switch_by_remote(display, SWITCH_ON);
}

void soak_walls_run(struct soak_site *site)
{
    struct scene scenes[] = {
        {"a busy day", busy_day},
        {"a fade", fade},
        {"a flood of sets", flood_of_sets},
        {"a flood of gets", flood_of_gets},
        {"sets that break an order", broken_order},
        {"off and on", off_and_on},
        {"deaths", deaths},
        {"a hung connection", hang},
        {"reloads", reloads},
        {"refused gets", refusals},
    };

    soak_site_set_dead(site, site->plan->dead);
    play(site, (struct scene){"the start", idle});
    for (uint32_t left = COUNT_OF(scenes); left > 0; left--) {
        const uint32_t pick = soak_roll(site, left);
        play(site, scenes[pick]);
        scenes[pick] = scenes[left - 1];
    }
    soak_site_set_dead(site, 0);
    soak_traffic_settle(site);
    play(site, (struct scene){"a last busy day", busy_day});
    soak_traffic_settle(site);
    set_each_volume(site);
}
