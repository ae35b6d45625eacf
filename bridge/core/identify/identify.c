#include "bridge/core/identify/identify.h"

#include <stdlib.h>

#include "bridge/core/internal.h"
#include "bridge/core/match/fit.h"
#include "bridge/core/set/validate.h"

enum {
    ROUND_SOONEST_MS = 1000,
    ROUND_LATEST_MS = 300000,
    UNSURE_ROUNDS = 4, /* for a display that works, but might say more if asked again */
};

static void begin_round(struct display *display)
{
    struct identity *identity = &display->identity;

    if (!identity->probes)
        identity->probes = memory_new(1, sizeof *identity->probes);
    probes_list(display->link->catalog, display->contact.framing, display->options->model,
                identity->probes);
    identity->in_round = true;
}

void identify_start(struct display *display)
{
    struct identity *identity = &display->identity;

    identity->rounds = 0;
    identity->round_at = NEVER;
    if (display->options->model && !display->options->verify_model) {
        identity->standing = STANDING_TRUSTED;
    } else {
        identity->standing = STANDING_OPEN;
        identity->holds_requests = true;
        begin_round(display);
    }
    poll_read_everything(display, 0);
}

void identify_again(struct display *display)
{
    struct identity *identity = &display->identity;

    if (identity->standing == STANDING_IDENTIFIED || identity->in_round ||
        (display->options->model && !display->options->verify_model))
        return;
    identity->rounds = 0;
    identity->round_at = 0;
    identity->holds_requests = identity->standing == STANDING_OPEN;
}

void identify_abandon_round(struct display *display)
{
    display->identity.in_round = false;
    display->identity.holds_requests = false;
}

/* The answers are readings like any other, once there is a table to read them with. */
static void use_answers(struct display *display, const struct probes *probes)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct command *command = model_find_get(display->model, &probe->command->get);
        if (command && probe->result == PROBE_REPORTED && standing_allows(display, command, NULL))
            poll_take_report(display, command, &probe->report);
    }
}

static void plan_next_round(struct display *display, bool went_unanswered)
{
    struct identity *identity = &display->identity;
    const bool open = identity->standing == STANDING_OPEN;
    const bool unsure = identity->standing == STANDING_TRUSTED ||
                        (identity->standing == STANDING_IDENTIFIED && went_unanswered);
    const uint32_t growth = open ? identity->rounds - 1 : 2 * identity->rounds;
    const millis pause = MIN((millis)ROUND_SOONEST_MS << MIN(growth, 16), ROUND_LATEST_MS);

    identity->round_at = NEVER;
    if (open && power_is_starting_or_warm(display))
        identity->round_at = display->link->now + ROUND_SOONEST_MS;
    else if (open || (unsure && identity->rounds < UNSURE_ROUNDS))
        identity->round_at = display->link->now + pause;
}

static void conclude(struct display *display)
{
    struct identity *identity = &display->identity;
    size_t counts[PROBE_REPORTED + 1] = {0};

    for (size_t i = 0; i < identity->probes->count; i++)
        counts[identity->probes->items[i].result]++;
    if (counts[PROBE_SILENT] >= TRIES && counts[PROBE_REFUSED] + counts[PROBE_REPORTED] == 0) {
        contact_give_up(display);
        return;
    }

    identity->rounds++;
    identity->holds_requests = false;
    identity->awaits_start = false;
    standing_judge(display);
    use_answers(display, identity->probes);
    identity->in_round = false;
    plan_next_round(display, counts[PROBE_SILENT] > 0 ||
                                 (counts[PROBE_REFUSED] > 0 && power_is_starting_or_warm(display)));
    if (identity->standing != STANDING_OPEN) {
        free(identity->probes);
        identity->probes = NULL;
    }
    poll_review_wanted(display);
    admit_review(display);
}

/* A power get is worth sending only if it can still tell two possible tables apart. */
static bool is_needed(const struct display *display, const struct probe *probe)
{
    const struct probes *probes = display->identity.probes;
    const struct model *configured = display->options->model;
    const struct model *fit;

    if (probe->result != PROBE_UNASKED || fit_model(probes, probes_rules_for(configured)))
        return false;
    if (!probe_is_power(probe))
        return true;
    if (fit_count_models(display->link->catalog, probes, &fit) > 0)
        return false;
    if (configured && payload_equal(&probe->command->get, &configured->power->command->get))
        return true;
    for (size_t i = 0; i < probes->count; i++)
        if (probe_is_power(&probes->items[i]) && probes->items[i].result == PROBE_REPORTED)
            return false;
    return true;
}

/* The next probe of the round, if possible one that needs no barrier; NULL at its end. */
static const struct probe *find_next(const struct display *display)
{
    const struct probes *probes = display->identity.probes;
    const struct probe *first = NULL;

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if (!is_needed(display, probe) || (first && probe_is_power(probe)))
            continue;
        if (!trust_get_needs_barrier(display, &probe->command->get))
            return probe;
        first = first ? first : probe;
    }
    return first;
}

void identify_take_answer(struct display *display, const struct ask *ask,
                          const struct answer *answer)
{
    struct probes *probes = display->identity.probes;

    if (!display->identity.in_round) {
        if (answer->kind == ANSWER_REPORT && ask->command == display->model->power->command)
            poll_take_report(display, ask->command, answer->payload);
        return;
    }

    const size_t at = probes_find(probes, &ask->command->get);
    if (at == probes->count || ask->is_barrier || answer->kind == ANSWER_CUT_OFF)
        return;
    probes->items[at].result = answer->kind == ANSWER_SILENCE ? PROBE_SILENT : PROBE_REFUSED;
    if (answer->kind == ANSWER_REPORT) {
        probes->items[at].result = PROBE_REPORTED;
        probes->items[at].report = *answer->payload;
    }
    if (!find_next(display))
        conclude(display);
}

bool identify_next_probe(struct display *display, struct ask *ask)
{
    struct identity *identity = &display->identity;

    if (standing_is_wrong(display) || writer_is_busy(display))
        return false;
    if (!identity->in_round) {
        /* In standby it has said all that it will, and while it starts, silence means nothing. */
        if (((power_is_off(display) || power_is_starting(display)) && !identity->holds_requests) ||
            !link_reached(display->link, identity->round_at))
            return false;
        begin_round(display);
    }

    const struct probe *probe = find_next(display);
    if (!probe) {
        conclude(display);
        link_reached(display->link, display->link->now + 1);
        return false;
    }
    if (!link_reached(display->link, trust_get_at(display, &probe->command->get)))
        return false;
    *ask = (struct ask){.model = probe->model,
                        .command = probe->command,
                        .framing = display->contact.framing,
                        .on_answer = identify_take_answer};
    for (size_t i = 0; i < identity->probes->count && !ask->is_barrier; i++) {
        const struct probe *barrier = &identity->probes->items[i];
        if (probe_is_power(barrier) && trust_get_needs_barrier(display, &probe->command->get)) {
            ask->model = barrier->model;
            ask->command = barrier->command;
            ask->is_barrier = true;
        }
    }
    return true;
}

bool identify_in_round(const struct display *display)
{
    return display->identity.in_round;
}

bool identify_holds_requests(const struct display *display)
{
    return display->identity.holds_requests;
}

bool identify_awaits_start(const struct display *display)
{
    return display->identity.awaits_start && !power_is_off(display);
}
