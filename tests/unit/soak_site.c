#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "tests/unit/soak.h"

enum { CONNECT_MS = 2, RECONNECT_MS = 1000 };

static millis core_time(const struct soak_site *site)
{
    return site->now / MICROS_A_MILLI;
}

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    struct soak_site *site = context;

    soak_ledger_sent(site, bytes, length);
    site->half_open =
        site->half_open || sim_fault_strikes(&site->line->faults, SIM_FAULT_HALF_OPEN);
    if (site->connected && !site->half_open)
        sim_line_receive(site->line, bytes, length, site->now);
}

static void on_schedule(void *context)
{
    struct soak_site *site = context;

    site->core_due = site->now;
}

static void on_suspect(void *context)
{
    struct soak_site *site = context;

    if (!site->plan->baud)
        site->connect_at = site->now + SOAK_MS(CONNECT_MS);
}

static void on_wake(void *context)
{
    const struct soak_display *display = context;

    if (!sim_fault_is_on(&display->site->line->faults, SIM_FAULT_UNPLUGGED))
        sim_display_wake(display->sim, display->site->now);
}

static struct sim_line *make_line(struct soak_site *site, const struct catalog *catalog)
{
    const struct soak_plan *plan = site->plan;
    struct sim_display_options chain[SOAK_CHAIN_MAX];
    size_t count = 0;

    for (; count < SOAK_CHAIN_MAX && plan->models[count]; count++) {
        const struct model *model =
            memory_require((void *)catalog_find(catalog, plan->models[count]));
        chain[count] = (struct sim_display_options){
            .model = model,
            .id = (uint8_t)(count + 1),
            .framing = model->framings[plan->last_framing ? model->framing_count - 1 : 0],
            .standby = plan->standby,
            .start_ms = plan->start_ms,
            .stop_ms = plan->stop_ms,
        };
    }
    /* Even over TCP an exchange takes time, or nothing could ever come in between. */
    return sim_line_new(&(struct sim_line_options){.displays = chain,
                                                   .display_count = count,
                                                   .baud = plan->baud ? plan->baud : 57600,
                                                   .faults = {.dice = ~site->dice},
                                                   .observer = soak_ledger_heard,
                                                   .context = site});
}

static void add_display(struct soak_site *site, struct sim_display *sim)
{
    const struct soak_plan *plan = site->plan;
    struct soak_display *display = &site->displays[site->display_count++];

    display->site = site;
    display->sim = sim;
    snprintf(display->name, sizeof display->name, "id%u", sim->id);
    display->options = (struct display_options){
        .name = display->name,
        .id = sim->id,
        .model = plan->auto_model ? NULL : sim->options.model,
        .timeout_ms = plan->baud ? 500 : 2000,
        .poll_ms = {[POLL_FAST] = 2000, [POLL_NORMAL] = 30000, [POLL_SLOW] = 120000},
        .confirm_by_readback = plan->readback,
        .allow_dangerous = true,
        .verify_model = true,
        .wake_on_lan = plan->wake_on_lan,
    };
    soak_ledger_init(display);
    display->core =
        link_add_display(site->link, &display->options,
                         (struct display_hooks){soak_ledger_notified, on_wake, display});
}

struct soak_site *soak_site_new(const struct soak_plan *plan, const struct catalog *catalog,
                                uint64_t seed)
{
    struct soak_site *site = memory_new(1, sizeof *site);

    site->plan = plan;
    site->dice = seed;
    site->line = make_line(site, catalog);
    site->link = link_new(plan->name, plan->baud, catalog,
                          (struct link_hooks){on_send, on_schedule, on_suspect, site});
    for (size_t i = 0; i < site->line->display_count; i++)
        add_display(site, &site->line->displays[i]);
    return site;
}

void soak_site_free(struct soak_site *site)
{
    link_end_requests(site->link, "the test is over");
    link_free(site->link);
    sim_line_free(site->line);
    arena_free(&site->arena);
    free(site);
}

static void try_to_connect(struct soak_site *site)
{
    site->connected = sim_line_is_reachable(site->line);
    site->half_open = false;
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

static void lose_connection(struct soak_site *site)
{
    log_debug("soak: the port closes");
    const bool at_once = link_closed(site->link, "closed", core_time(site));

    site->connected = false;
    site->connect_at = site->now + SOAK_MS(at_once ? CONNECT_MS : RECONNECT_MS);
    site->core_due = site->now;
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

/* The core runs only when link.h says that it must, so a wake-up that it forgets shows. */
void soak_site_run(struct soak_site *site, micros span)
{
    const micros end = site->now + span;

    for (;;) {
        run_line(site);
        if (site->connect_at <= site->now)
            try_to_connect(site);
        if (site->core_due <= site->now) {
            const millis due = link_run(site->link, core_time(site));
            site->core_due = due == NEVER ? NEVER : MAX(SOAK_MS(due), site->now + 1);
        }
        if (site->now == end)
            return;

        const micros due = MIN(MIN(site->core_due, site->connect_at), sim_line_due(site->line));
        site->now = MIN(MAX(due, site->now), end);
    }
}
