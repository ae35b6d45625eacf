#include "bridge/core/identify/identify.h"

#include <stdlib.h>

#include "bridge/core/match/fit.h"
#include "bridge/core/match/plan.h"

enum {
    ROUND_SOONEST_MS = 1000,
    ROUND_LATEST_MS = 300000,
    SERIAL_LATEST_MS = 30000, /* between two rounds, while the serial number has not passed */
    ROUND_PATIENCE_MS = 2000, /* it waits for the line as a poll of this interval would */
    UNSURE_ROUNDS = 4,        /* for a display that works, but might say more if asked again */
};

static bool has_nothing_to_ask(const struct display_options *options)
{
    return plan_takes_table_as_given(options) && options->model->decider_count == 0 &&
           !options->serial_number;
}

static void begin_round(struct identify *identify, struct facts *facts)
{
    const struct display_options *options = facts->options;
    struct match *match = &facts->match;

    match->probes = probes_resize(match->probes, PROBES_MAX);
    if (plan_takes_table_as_given(options))
        probes_list_for_variants(match->probes, match->catalog, facts->presence.framing,
                                 options->model);
    else
        probes_list(match->probes, match->catalog, facts->presence.framing, options->model);
    match->probes = probes_resize(match->probes, match->probes->count);
    identify->in_round = true;
    identify->next = NULL;
    identify->is_alone = match->holds_requests;
    identify->start = facts_start(facts);
    if (identify->rounds == 0 && identify->start == START_OVER)
        identify->start = START_UNSEEN; /* it may have been switched on while it was away */
    identify->round_at = facts_now(facts);
    identify->missed = (struct payload){0};
}

/* Whether sets can be expected to wait for what it has yet to say. */
static bool is_open(const struct match *match)
{
    return match->state == MATCH_OPEN || match->is_undecided || match->serial != SERIAL_PASSED;
}

static void hold_for_a_round(struct identify *identify, struct facts *facts)
{
    if (!identify->in_round)
        identify->round_at = 0;
    facts->match.holds_requests = true;
}

void identify_start(struct identify *identify, struct facts *facts)
{
    identify->rounds = 0;
    identify->round_at = NEVER;
    match_doubt_serial_number(&facts->match);
    facts->match.state = plan_takes_table_as_given(facts->options) ? MATCH_TRUSTED : MATCH_OPEN;
    if (!has_nothing_to_ask(facts->options)) {
        facts->match.holds_requests = true;
        begin_round(identify, facts);
    }
}

void identify_again(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;
    const bool lacks_texts = is_open(match) || match->rests_on_refusal;

    if (identify->in_round || has_nothing_to_ask(facts->options) ||
        (match->state == MATCH_IDENTIFIED && !lacks_texts))
        return;
    identify->rounds = 0;
    identify->round_at = 0;
    match->holds_requests = is_open(match);
}

void identify_after_start(struct identify *identify, struct facts *facts)
{
    if (is_open(&facts->match))
        hold_for_a_round(identify, facts);
}

void identify_confirm_variant(struct identify *identify, struct facts *facts,
                              uint64_t arrived_after)
{
    if (arrived_after != NEVER && arrived_after >= identify->ended_as_of &&
        !power_is_off(&facts->power) && facts_now(facts) >= identify->ended_at + ROUND_SOONEST_MS)
        hold_for_a_round(identify, facts);
}

bool identify_doubt(struct identify *identify, struct facts *facts)
{
    if (!match_doubt_serial_number(&facts->match) || !presence_is_live(&facts->presence))
        return false;
    if (identify->in_round)
        facts->match.probes->serial_number = (struct probe){0};
    hold_for_a_round(identify, facts);
    return true;
}

void identify_abandon(struct identify *identify, struct facts *facts)
{
    match_doubt_serial_number(&facts->match);
    identify->in_round = facts->match.holds_requests = false;
}

/* The displays of a chain are mostly of one model. */
static const struct model *find_expected(const struct facts *facts)
{
    return facts->match.chosen ? facts->match.model->base : facts->chain->model;
}

/* NULL at the end of the round. */
static const struct probe *find_next(struct facts *facts)
{
    struct probes *probes = facts->match.probes;
    struct probe *serial = &probes->serial_number;

    if (!serial->command) {
        const struct probe *probe = plan_next(probes, facts->options, find_expected(facts));
        if (probe || facts->match.serial == SERIAL_PASSED)
            return probe;
        *serial = plan_serial_number(probes, facts->options, find_expected(facts));
    }
    return !serial->command || serial->result == PROBE_REPORTED || probe_has_failed(serial)
               ? NULL
               : serial;
}

static bool has_gone(const struct probes *probes)
{
    size_t silences = 0;

    for (size_t i = 0; i < probes->count; i++)
        silences += probes->items[i].tries;
    return silences >= TRIES &&
           probes_count(probes, PROBE_REFUSED) + probes_count(probes, PROBE_REPORTED) == 0;
}

enum round_end identify_review(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;

    if (!identify->in_round) {
        /* In standby it has said all that it will, and while it starts, silence means nothing. */
        const bool pointless = match->state != MATCH_WRONG &&
                               (power_is_off(&facts->power) || power_is_starting(&facts->power));
        if ((pointless && !match->holds_requests) || !facts_due_or_wake(facts, identify->round_at))
            return ROUND_GOES_ON;
        begin_round(identify, facts);
    }
    if (!match->chosen && match->power_works && !fit_allows(match->probes, match->model))
        match->holds_requests = true; /* its power command is another's after all */
    if (has_gone(match->probes))
        return ROUND_UNANSWERED;
    identify->next = find_next(facts);
    if (identify->next)
        return ROUND_GOES_ON;

    const enum start start = facts_may_be_starting(facts)    ? START_UNDER_WAY
                             : identify->start == START_OVER ? START_OVER
                                                             : START_UNSEEN;
    match->holds_requests = false;
    if (match_judge(match, identify->rounds++ == 0, start))
        health_complain(&facts->health, "%s", match->problem);
    if (match->state == MATCH_IDENTIFIED)
        facts->chain->model = match->model->base;
    return ROUND_CONCLUDED;
}

/* Whether a display that works might say more if it were asked again. */
static bool may_say_more(const struct facts *facts)
{
    const struct match *match = &facts->match;

    return (match->state == MATCH_TRUSTED && facts->options->verify_model) ||
           match->rests_on_refusal || probes_count_texts(match->probes, PROBE_SILENT) > 0 ||
           (match->model->decider_count > 0 &&
            doubt_of_selector(&facts->doubt, facts_now(facts))) ||
           (probes_count_texts(match->probes, PROBE_REFUSED) > 0 && facts_may_be_starting(facts));
}

void identify_finish(struct identify *identify, struct facts *facts)
{
    struct match *match = &facts->match;
    const bool open = is_open(match) || match->state == MATCH_WRONG;
    const millis latest = match->serial == SERIAL_PASSED ? ROUND_LATEST_MS : SERIAL_LATEST_MS;
    const uint32_t growth = open ? identify->rounds - 1 : 2 * identify->rounds;
    const millis pause = MIN((millis)ROUND_SOONEST_MS << MIN(growth, 16), latest);
    /* Commands that are held back for want of a name are worth asking for it for ever. */
    const bool lacks_name = match->rivals && facts->options->verify_model &&
                            probes_count_texts(match->probes, PROBE_REPORTED) == 0;

    identify->in_round = false;
    identify->ended_at = facts_now(facts);
    identify->ended_as_of = facts->requests;
    identify->round_at = NEVER;
    if (open || lacks_name || (may_say_more(facts) && identify->rounds < UNSURE_ROUNDS))
        identify->round_at =
            facts_now(facts) + (open && facts_may_be_starting(facts) ? ROUND_SOONEST_MS : pause);
    facts_due_or_wake(facts, identify->round_at);
    if (match->state != MATCH_OPEN && !facts->options->on_demand) {
        free(match->probes);
        match->probes = NULL;
    }
}

struct turn identify_turn(const struct identify *identify, const struct facts *facts)
{
    const struct probe *probe = identify->next;

    if (!probe)
        return NO_TURN;
    /* The whole round waits as one request would; but a silence sends it to the back. */
    return (struct turn){.traffic =
                             presence_answers(&facts->presence) ? TRAFFIC_EVERYDAY : TRAFFIC_SEARCH,
                         .due = MAX(MAX(identify->round_at, facts->presence.silent_at),
                                    doubt_get_at(&facts->doubt, &probe->command->get)),
                         .interval = ROUND_PATIENCE_MS,
                         .urgent = facts->match.holds_requests,
                         .goes_next = presence_answers(&facts->presence) &&
                                      payload_equal(&identify->missed, &probe->command->get)};
}

struct request identify_next(const struct identify *identify, const struct facts *facts)
{
    const struct probe *probe = identify->next;
    const struct probe *barrier = doubt_get_needs_barrier(&facts->doubt, &probe->command->get)
                                      ? plan_barrier(facts->match.probes, facts->options)
                                      : NULL;

    probe = barrier ? barrier : probe;
    return (struct request){.model = probe->model,
                            .command = probe->command,
                            .framing = facts->presence.framing,
                            .is_barrier = barrier != NULL};
}

void identify_take_answer(struct identify *identify, struct facts *facts,
                          const struct request *request, const struct answer *answer)
{
    const struct payload *get = &request->command->get;
    const enum probe_result result = answer->kind == ANSWER_REPORT    ? PROBE_REPORTED
                                     : answer->kind == ANSWER_SILENCE ? PROBE_SILENT
                                                                      : PROBE_REFUSED;

    if (request->is_barrier || answer->kind == ANSWER_CUT_OFF)
        return;
    /* Noise can make one frame of another framing, and that must not condemn a display. */
    if (facts->requests == facts->reached_as_of && facts_has_foreign_framing(facts))
        return;
    /* Asking again at once is how the line learns that the display needs a pause. */
    if (answer->maybe_too_soon && !payload_equal(&identify->missed, get)) {
        identify->missed = *get;
        return;
    }
    identify->missed = (struct payload){0};
    probes_note(facts->match.probes, get, result, answer->payload);
}

void identify_take_stray(const struct identify *identify, struct facts *facts,
                         const struct frame *frame)
{
    if (identify->in_round && frame->framing == facts->match.probes->framing)
        probes_note_stray(facts->match.probes, &frame->payload);
}
