#include "tests/soak/soak_site.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "tests/soak/soak_progress.h"
#include "tests/soak/soak_refusals.h"
#include "tests/soak/soak_truth.h"

enum { CONNECT_MS = 2, RECONNECT_MS = 1000 };

static millis core_time(const struct soak_site *site)
{
    return site->now / MICROS_A_MILLI;
}

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    struct soak_site *site = context;

    soak_truth_sent(site, bytes, length);
    soak_progress_sent(site, bytes, length);
    site->half_open =
        site->half_open || sim_fault_strikes(&site->line->faults, SIM_FAULT_HALF_OPEN);
    if (site->connected && !site->half_open)
        soak_refusals_deliver(site, bytes, length);
}

static void on_schedule(void *context)
{
    struct soak_site *site = context;

    site->core_due = site->now;
}

static void on_suspect(void *context)
{
    struct soak_site *site = context;

    site->suspected = site->plan->tcp;
}

static void on_event(void *context, enum display_event event, const struct setting *setting)
{
    struct soak_display *display = context;

    soak_progress_notified(display, event, setting);
    soak_truth_notified(display, event, setting);
    for (size_t i = 0; i < display->site->group_count; i++)
        if (display->site->groups[i].core)
            group_note(display->site->groups[i].core, event);
}

static void on_wake(void *context)
{
    const struct soak_display *display = context;

    if (!sim_fault_is_on(&display->site->line->faults, SIM_FAULT_UNPLUGGED))
        sim_display_wake(display->sim, display->site->now);
}

static void on_heard(void *context, const struct sim_display *sim,
                     const struct sim_exchange *exchange)
{
    struct soak_site *site = context;
    struct soak_display *display = &site->displays[sim - site->line->displays];

    soak_truth_heard(display, exchange);
    soak_progress_heard(display, exchange);
}

static const struct model *find_model(const struct soak_site *site, const char *name)
{
    return memory_require((void *)catalog_find(site->catalog, name));
}

static struct sim_line *make_line(struct soak_site *site)
{
    const struct soak_plan *plan = site->plan;
    struct sim_display_options chain[SOAK_COPIES_MAX];
    size_t count = 0;

    for (; count < SOAK_CHAIN_MAX && plan->models[count]; count++) {
        const struct model *model = find_model(site, plan->models[count]);
        chain[count] = (struct sim_display_options){
            .model = model,
            .id = (uint8_t)(count + 1),
            .framing = model->framings[plan->last_framing ? model->framing_count - 1 : 0],
            .standby = plan->standby,
            .start_ms = plan->start_ms,
            .stop_ms = plan->stop_ms,
            .answer_ms = plan->answer_ms[count],
            .switch_ms = plan->switch_ms,
            .misreported_input = plan->misreports[0],
            .reported_as = plan->misreports[1],
        };
    }
    for (; count < plan->copies; count++) {
        chain[count] = chain[0];
        chain[count].id = (uint8_t)(count + 1);
    }
    return sim_line_new(&(struct sim_line_options){.displays = chain,
                                                   .display_count = count,
                                                   .baud = plan->baud,
                                                   .faults = {.dice = ~site->dice},
                                                   .observer = on_heard,
                                                   .context = site});
}

static void add_display(struct soak_site *site, size_t place)
{
    const struct soak_plan *plan = site->plan;
    struct soak_display *display = &site->displays[place];
    const size_t index = plan->copies ? 0 : place;

    display->site = site;
    display->sim = &site->line->displays[place];
    display->is_wrong_model = plan->mistaken_for[index] != NULL;
    display->is_related_model = plan->runs_as[index] != NULL;
    list_init(&display->open);
    snprintf(display->name, sizeof display->name, "id%u", display->sim->id);
    display->options = (struct display_options){
        .name = display->name,
        .id = display->sim->id,
        .model = plan->auto_model ? NULL : find_model(site, plan->models[index]),
        .timeout_ms = plan->tcp ? 2000 : 500,
        .timeout_is_pinned = !plan->learns_timeout,
        .poll_ms = {[POLL_FAST] = plan->endless_polls ? 1 : 2000,
                    [POLL_NORMAL] = 30000,
                    [POLL_SLOW] = 120000},
        .confirm_by_readback = plan->readback,
        .allow_dangerous = true,
        .verify_model = true,
        .wake_on_lan = plan->wake_on_lan,
        .silent_in_standby = plan->standby == SIM_STANDBY_HEARS_ON,
    };
    if (display->is_wrong_model)
        display->options.model = find_model(site, plan->mistaken_for[index]);
    if (display->is_related_model)
        display->options.model = find_model(site, plan->runs_as[index]);
    soak_refusals_init(display);
    soak_truth_init(display);
    soak_progress_init(display);
}

static void add_groups(struct soak_site *site)
{
    const size_t all = site->display_count;
    const struct soak_group groups[SOAK_GROUPS] = {
        [SOAK_WALL] = {.options = {.name = "wall", .broadcast = true}, .member_count = all},
        [SOAK_PAIR] = {.options = {.name = "pair", .broadcast = true}, .member_count = 2},
        [SOAK_STAGGERED] = {.options = {.name = "staggered", .stagger_ms = SOAK_STAGGER_MS},
                            .member_count = all},
    };

    for (; all > 1 && site->group_count < SOAK_GROUPS; site->group_count++)
        site->groups[site->group_count] = groups[site->group_count];
}

/* Each display takes over from the one that it had before, if any. */
static void build_core(struct soak_site *site)
{
    struct display *members[SOAK_COPIES_MAX];

    site->link = link_new(site->plan->name, site->plan->tcp ? 0 : site->plan->baud, site->catalog,
                          (struct link_hooks){on_send, on_schedule, on_suspect, site});
    SOAK_EACH_DISPLAY (display, site) {
        const struct display *old = display->core;
        display->core = members[display - site->displays] = link_add_display(
            site->link, &display->options, (struct display_hooks){on_event, on_wake, display});
        if (old)
            display_inherit(display->core, old);
    }
    for (struct soak_group *group = site->groups; group < site->groups + site->group_count; group++)
        group->core =
            group_new(&group->options, members, group->member_count, (struct display_hooks){0});
}

static void stop_core(struct soak_site *site, const char *reason)
{
    link_end_requests(site->link, reason);
    for (size_t i = 0; i < site->group_count; i++) {
        group_free(site->groups[i].core);
        site->groups[i].core = NULL;
    }
}

static void set_fault(struct soak_site *site, const char *fault)
{
    struct message why;

    if (!sim_faults_parse(&site->line->faults, fault, &why))
        abort();
}

struct soak_site *soak_site_new(const struct soak_plan *plan, const struct catalog *catalog,
                                uint64_t seed)
{
    struct soak_site *site = memory_new(1, sizeof *site);

    site->plan = plan;
    site->catalog = catalog;
    site->dice = seed;
    list_init(&site->open);
    site->line = make_line(site);
    site->display_count = site->line->display_count;
    site->displays = arena_new(&site->arena, site->display_count, sizeof *site->displays);
    for (size_t i = 0; i < site->display_count; i++)
        add_display(site, i);
    for (size_t i = 0; i < COUNT_OF(plan->faults) && plan->faults[i]; i++)
        set_fault(site, plan->faults[i]);
    add_groups(site);
    build_core(site);
    return site;
}

void soak_site_free(struct soak_site *site)
{
    stop_core(site, "the test is over");
    link_free(site->link);
    sim_line_free(site->line);
    arena_free(&site->arena);
    free(site);
}

static void lose_touch(struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site)
        soak_progress_out_of_touch(display);
}

void soak_site_reload(struct soak_site *site)
{
    struct link *old = site->link;

    log_debug("soak: reload");
    stop_core(site, "the configuration changed");
    build_core(site);
    link_free(old);
    lose_touch(site);
    SOAK_EACH_DISPLAY (display, site)
        display->was_missed = true;
    if (site->connected)
        link_opened(site->link, core_time(site));
    else
        site->connect_at = site->now;
    site->core_due = site->now;
}

void soak_site_set_dead(struct soak_site *site, uint64_t dead)
{
    SOAK_EACH_DISPLAY (display, site) {
        const bool dies = dead >> (display - site->displays) & 1;
        if (dies == display->sim->dead)
            continue;
        log_debug("soak: %s %s", display->name, dies ? "dies" : "returns");
        display->sim->dead = dies;
        soak_progress_out_of_touch(display);
    }
}

void soak_site_set_fault(struct soak_site *site, const char *fault)
{
    log_debug("soak: fault %s", fault);
    set_fault(site, fault);
}

static void try_to_connect(struct soak_site *site)
{
    site->connected = sim_line_is_reachable(site->line);
    site->connect_at = site->connected ? NEVER : site->now + SOAK_MS(RECONNECT_MS);
    site->core_due = site->now;
    log_debug("soak: the port %s", site->connected ? "opens" : "cannot be opened");
    if (site->connected) {
        link_opened(site->link, core_time(site));
        sim_line_connect(site->line, site->now);
    } else {
        link_failed(site->link, "refused", core_time(site));
    }
}

static void disconnect(struct soak_site *site, uint32_t for_ms)
{
    if (site->half_open)
        lose_touch(site);
    site->connected = site->half_open = false;
    site->connect_at = site->now + SOAK_MS(for_ms);
    site->core_due = site->now;
}

static void lose_connection(struct soak_site *site)
{
    log_debug("soak: the port closes");
    const bool at_once = link_closed(site->link, "closed", core_time(site));

    disconnect(site, at_once ? CONNECT_MS : RECONNECT_MS);
}

static void run_line(struct soak_site *site)
{
    struct sim_output output;

    while (sim_line_next(site->line, site->now, &output)) {
        if (!site->connected || site->half_open)
            continue;
        if (output.kind == SIM_OUTPUT_BYTES)
            link_receive(site->link, output.bytes, output.length, core_time(site));
        else
            lose_connection(site);
        site->core_due = site->now;
    }
    if (site->connected && !site->half_open && !sim_line_is_reachable(site->line))
        lose_connection(site);
}

static void run_core(struct soak_site *site)
{
    const millis due = link_run(site->link, core_time(site));

    site->progress.runs++;
    site->core_due = due == NEVER ? NEVER : MAX(SOAK_MS(due), site->now + 1);
    if (site->suspected && site->connected) {
        log_debug("soak: the connection is replaced");
        site->progress.was_replaced_in_vain = true;
        link_reopening(site->link);
        disconnect(site, CONNECT_MS);
    }
    site->suspected = false;
}

/* The core runs only when link.h says that it must, so a wake-up that it forgets shows. */
void soak_site_run(struct soak_site *site, micros span)
{
    const micros end = site->now + span;

    for (;;) {
        soak_progress_time_passed(site);
        run_line(site);
        if (site->connect_at <= site->now)
            try_to_connect(site);
        if (site->core_due <= site->now)
            run_core(site);
        if (site->now == end)
            return;

        const micros due = MIN(MIN(site->core_due, site->connect_at),
                               MIN(sim_line_due(site->line), site->progress.check_at));
        site->now = MIN(MAX(due, site->now), end);
    }
}
