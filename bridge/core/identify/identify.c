#include "bridge/core/identify/identify.h"

#include <stdlib.h>

#include "bridge/core/match/fit.h"

enum {
    ROUND_SOONEST_MS = 1000,
    ROUND_LATEST_MS = 300000,
    ROUND_PATIENCE_MS = 2000, /* it waits for the line as a poll of this interval would */
    UNSURE_ROUNDS = 4,        /* for a display that works, but might say more if asked again */
};

static bool takes_table_as_given(const struct display_options *options)
{
    return options->model && !options->verify_model;
}

static void begin_round(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;

    if (!match->probes)
        match->probes = memory_new(1, sizeof *match->probes);
    probes_list(match->catalog, facts->presence.framing, facts->options->model, match->probes);
    identify->in_round = true;
    identify->round_at = facts_now(facts);
    identify->missed = (struct payload){0};
}

void identify_start(struct identify *identify, struct facts *facts)
{
    identify->rounds = 0;
    identify->round_at = NEVER;
    if (takes_table_as_given(facts->options)) {
        facts->match.state = MATCH_TRUSTED;
    } else {
        facts->match.state = MATCH_OPEN;
        facts->match.holds_requests = true;
        begin_round(identify, facts);
    }
}

void identify_again(struct identify *identify, struct facts *facts)
{
    if (facts->match.state == MATCH_IDENTIFIED || identify->in_round ||
        takes_table_as_given(facts->options))
        return;
    identify->rounds = 0;
    identify->round_at = 0;
    facts->match.holds_requests = facts->match.state == MATCH_OPEN;
}

void identify_abandon(struct identify *identify, struct facts *facts)
{
    identify->in_round = facts->match.holds_requests = false;
}

/* A power get is worth sending only if it can still tell two possible tables apart. */
static bool is_needed(const struct match *match, const struct probe *probe)
{
    const struct probes *probes = match->probes;
    const struct model *configured = match->options->model;
    const struct model *fit;

    if (probe->result != PROBE_UNASKED || fit_model(probes, probes_rules_for(configured)))
        return false;
    if (!probe_is_power(probe))
        return true;
    if (fit_count_models(match->catalog, probes, &fit) > 0)
        return false;
    if (configured && payload_equal(&probe->command->get, &configured->power->command->get))
        return true;
    for (size_t i = 0; i < probes->count; i++)
        if (probe_is_power(&probes->items[i]) && probes->items[i].result == PROBE_REPORTED)
            return false;
    return true;
}

/* The next probe of the round, if possible one that needs no barrier; NULL at its end. */
static const struct probe *find_next(const struct facts *facts)
{
    const struct probes *probes = facts->match.probes;
    const struct probe *first = NULL;

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if (!is_needed(&facts->match, probe) || (first && probe_is_power(probe)))
            continue;
        if (!doubt_get_needs_barrier(&facts->doubt, &probe->command->get))
            return probe;
        first = first ? first : probe;
    }
    return first;
}

static size_t count_results(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += probes->items[i].result == result;
    return count;
}

enum round_end identify_review(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;

    if (!identify->in_round) {
        /* In standby it has said all that it will, and while it starts, silence means nothing. */
        const bool pointless = power_is_off(&facts->power) || power_is_starting(&facts->power);
        if ((pointless && !match->holds_requests) || !facts_reached(facts, identify->round_at))
            return ROUND_GOES_ON;
        begin_round(identify, facts);
    }
    if (find_next(facts))
        return ROUND_GOES_ON;
    if (count_results(match->probes, PROBE_SILENT) >= TRIES &&
        count_results(match->probes, PROBE_REFUSED) +
                count_results(match->probes, PROBE_REPORTED) ==
            0)
        return ROUND_UNANSWERED;
    if (match_judge(match, ++identify->rounds, facts_is_warm(facts)))
        health_complain(&facts->health, "%s", match->problem);
    return ROUND_CONCLUDED;
}

void identify_finish(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;
    const bool warm = facts_is_warm(facts);
    const bool open = match->state == MATCH_OPEN;
    const bool went_unanswered = count_results(match->probes, PROBE_SILENT) > 0 ||
                                 (count_results(match->probes, PROBE_REFUSED) > 0 && warm);
    const bool unsure =
        match->state == MATCH_TRUSTED || (match->state == MATCH_IDENTIFIED && went_unanswered);
    const uint32_t growth = open ? identify->rounds - 1 : 2 * identify->rounds;
    const millis pause = MIN((millis)ROUND_SOONEST_MS << MIN(growth, 16), ROUND_LATEST_MS);

    identify->in_round = false;
    identify->round_at = NEVER;
    if (open || (unsure && identify->rounds < UNSURE_ROUNDS))
        identify->round_at = facts_now(facts) + (open && warm ? ROUND_SOONEST_MS : pause);
    facts_reached(facts, identify->round_at);
    if (!open) {
        free(match->probes);
        match->probes = NULL;
    }
}

struct turn identify_turn(const struct identify *identify, const struct facts *facts)
{
    const struct probe *probe = find_next(facts);

    if (!probe)
        return NO_TURN;
    /* The whole round waits as one request would; but a silence sends it to the back. */
    return (struct turn){.traffic =
                             presence_answers(&facts->presence) ? TRAFFIC_EVERYDAY : TRAFFIC_SEARCH,
                         .due = MAX(MAX(identify->round_at, facts->presence.silent_at),
                                    doubt_get_at(&facts->doubt, &probe->command->get)),
                         .interval = ROUND_PATIENCE_MS,
                         .urgent = facts->match.holds_requests};
}

struct request identify_next(const struct facts *facts)
{
    const struct probes *probes = facts->match.probes;
    const struct probe *probe = find_next(facts);
    const bool needs_barrier = doubt_get_needs_barrier(&facts->doubt, &probe->command->get);
    bool is_barrier = false;

    for (size_t i = 0; needs_barrier && !is_barrier && i < probes->count; i++) {
        is_barrier = probe_is_power(&probes->items[i]);
        probe = is_barrier ? &probes->items[i] : probe;
    }
    return (struct request){.model = probe->model,
                            .command = probe->command,
                            .framing = facts->presence.framing,
                            .is_barrier = is_barrier};
}

void identify_take_answer(struct identify *identify, struct facts *facts,
                          const struct request *request, const struct answer *answer)
{
    struct probes *probes = facts->match.probes;
    const size_t at = probes_find(probes, &request->command->get);

    if (at == probes->count || request->is_barrier || answer->kind == ANSWER_CUT_OFF)
        return;
    /* Asking again at once is how the line learns that the display needs a pause. */
    if (answer->maybe_too_soon && !payload_equal(&identify->missed, &request->command->get)) {
        identify->missed = request->command->get;
        return;
    }
    probes->items[at].result = answer->kind == ANSWER_SILENCE ? PROBE_SILENT : PROBE_REFUSED;
    if (answer->kind == ANSWER_REPORT) {
        probes->items[at].result = PROBE_REPORTED;
        probes->items[at].report = *answer->payload;
    }
}
