#include "bridge/find/sweep.h"

#include <stdlib.h>
#include <sys/resource.h>

#include "bridge/io/handles.h"

enum { VISITS_MAX = 256 }; /* so that a /24 waits only once for the hosts that are not there */

struct visit {
    struct sweep *sweep;
    struct survey *survey; /* NULL while it is free */
    struct ipv4_endpoint endpoint;
};

struct sweep {
    const struct survey_plan *plan;
    struct sweep_hooks hooks;
    struct alarm *alarm;
    struct subnet *subnets; /* none is within another */
    size_t subnet_count;
    size_t next_subnet;
    uint32_t next_offset;
    struct sweep_progress progress;
    struct visit visits[VISITS_MAX];
    size_t visit_count;
};

static void on_found(void *context, const struct survey *survey, struct display *display)
{
    const struct sweep_hooks *hooks = &((struct visit *)context)->sweep->hooks;

    hooks->found(hooks->context, survey, display);
}

static void on_survey_ended(void *context, struct survey *survey)
{
    struct visit *visit = context;
    struct sweep *sweep = visit->sweep;

    survey_free(survey);
    visit->survey = NULL;
    sweep->progress.done++;
    sweep->hooks.visited(sweep->hooks.context, visit->endpoint);
    alarm_set(sweep->alarm, 0);
}

/* The next address that may be visited, if there is one. */
static bool take_address(struct sweep *sweep, struct ipv4_endpoint *endpoint)
{
    while (sweep->next_subnet < sweep->subnet_count) {
        const struct subnet *subnet = &sweep->subnets[sweep->next_subnet];
        *endpoint = (struct ipv4_endpoint){subnet->first + sweep->next_offset, subnet->tcp_port};
        sweep->next_offset = (sweep->next_offset + 1) % subnet->size;
        sweep->next_subnet += sweep->next_offset == 0;
        if (sweep->hooks.may_visit(sweep->hooks.context, *endpoint))
            return true;
        sweep->progress.done++;
    }
    return false;
}

static void begin_visit(struct sweep *sweep, struct visit *visit)
{
    const struct message name = port_name_at(PORT_TCP, visit->endpoint);
    const struct ipv4_text host = ipv4_print(visit->endpoint.ip);
    const struct port_address address = {
        .kind = PORT_TCP, .name = name.text, .host = host.text, .tcp_port = visit->endpoint.port};

    visit->sweep = sweep;
    visit->survey = survey_start(sweep->plan, &address,
                                 (struct survey_hooks){NULL, on_found, on_survey_ended, visit});
}

static void on_alarm(void *context)
{
    struct sweep *sweep = context;

    for (struct visit *visit = sweep->visits; visit < sweep->visits + sweep->visit_count; visit++)
        if (!visit->survey && take_address(sweep, &visit->endpoint))
            begin_visit(sweep, visit);
    if (sweep->progress.done == sweep->progress.total)
        sweep->hooks.ended(sweep->hooks.context);
}

/* Two subnets are apart, or else one is within the other. Of two equal ones, the first counts. */
static bool is_within_another(const struct subnet *subnets, size_t count, size_t at)
{
    for (size_t i = 0; i < count; i++)
        if (subnets[i].tcp_port == subnets[at].tcp_port &&
            subnet_has(subnets[i], subnets[at].first) &&
            (subnets[i].size > subnets[at].size || (subnets[i].size == subnets[at].size && i < at)))
            return true;
    return false;
}

/* An address for which no descriptor is left would pass for one with nothing on it. */
static size_t count_visits(void)
{
    struct rlimit limit;

    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? (size_t)MIN(limit.rlim_cur / 4, VISITS_MAX)
                                                 : VISITS_MAX;
}

struct sweep *sweep_start(const struct survey_plan *plan, const struct subnet *subnets,
                          size_t count, struct sweep_hooks hooks)
{
    struct sweep *sweep = memory_new(1, sizeof *sweep);

    sweep->plan = plan;
    sweep->hooks = hooks;
    sweep->visit_count = count_visits();
    sweep->subnets = memory_new(count, sizeof *subnets);
    for (size_t i = 0; i < count; i++) {
        if (!is_within_another(subnets, count, i)) {
            sweep->subnets[sweep->subnet_count++] = subnets[i];
            sweep->progress.total += subnets[i].size;
        }
    }
    sweep->alarm = alarm_new(plan->loop, on_alarm, sweep);
    alarm_set(sweep->alarm, 0);
    return sweep;
}

void sweep_free(struct sweep *sweep)
{
    if (!sweep)
        return;
    for (size_t i = 0; i < sweep->visit_count; i++)
        if (sweep->visits[i].survey)
            survey_free(sweep->visits[i].survey);
    alarm_free(sweep->alarm);
    free(sweep->subnets);
    free(sweep);
}

struct sweep_progress sweep_progress(const struct sweep *sweep)
{
    return sweep->progress;
}
