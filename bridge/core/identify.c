#include "bridge/core/identify.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/admit.h"
#include "bridge/core/internal.h"
#include "bridge/core/verdict.h"

enum {
    ROUND_SOONEST_MS = 1000,
    ROUND_LATEST_MS = 300000,
    UNSURE_ROUNDS = 4, /* for a display that works, but might say more if asked again */
};

void identify_init(struct display *display)
{
    const struct model *configured = display->options->model;

    display->identity.chosen = display->identity.power_works = configured != NULL;
    display_use_model(display, configured ? configured : display->link->catalog->models[0]);
}

void identify_free(struct identity *identity)
{
    free(identity->probes);
    free(identity->problem);
}

/* The table that the display should have, if nothing speaks against it. */
static const struct model *expected_model(const struct display *display)
{
    return display->identity.chosen ? display->model : NULL;
}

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

static void set_problem(struct display *display, const char *problem)
{
    free(display->identity.problem);
    display->identity.problem = problem ? memory_copy_text(problem) : NULL;
}

static void choose(struct display *display, const struct model *model, enum standing standing)
{
    struct identity *identity = &display->identity;
    const bool is_news = !identity->chosen || model != display->model;

    identity->standing = standing;
    identity->chosen = identity->power_works = true;
    set_problem(display, NULL);
    if (is_news) {
        log_info("%s: identified as %s", display->options->name, model->name);
        display_use_model(display, model);
    }
    display_notify(display, EVENT_DIAGNOSTICS, NULL);
}

static void reject(struct display *display)
{
    struct message problem;

    message_fail(&problem, "this is not the configured model, %s: ", display->model->name);
    verdict_describe(display->link->catalog, display->identity.probes, &problem);
    message_add(&problem, ". Nothing more is sent to it. Correct its model, use model: auto, "
                          "or set verify_model: false");
    display->identity.standing = STANDING_WRONG;
    set_problem(display, problem.text);
    display_complain(display, "%s", problem.text);
    display_notify(display, EVENT_AVAILABILITY, NULL);
    display_fail_requests(display, STATUS_INVALID, problem.text);
}

static bool reads_as(const struct display *display, const struct model *model, int32_t position)
{
    const struct value wanted = {.kind = VALUE_OPTION, .number = position};
    return model && value_equal(verdict_power(display->identity.probes, model), wanted);
}

static bool is_power(const struct probe *probe)
{
    return probe->command == probe->model->power->command;
}

static size_t count_texts(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += !is_power(&probes->items[i]) && probes->items[i].result == result;
    return count;
}

/* It is on, and has named no model. That earns trust, unless another round may well say more. */
static void trust_or_ask_again(struct display *display)
{
    struct identity *identity = &display->identity;
    const size_t reported = count_texts(identity->probes, PROBE_REPORTED);
    const bool one_was_lost = count_texts(identity->probes, PROBE_SILENT) > 0 &&
                              count_texts(identity->probes, PROBE_REFUSED) > 0;

    if (identity->standing != STANDING_OPEN)
        return;
    if (reported == 0 && power_is_starting_or_warm(display))
        identity->awaits_start = true;
    else if (one_was_lost && identity->rounds < TRIES)
        identity->holds_requests = true;
    else
        choose(display, display->model, STANDING_TRUSTED);
}

static void judge_configured(struct display *display)
{
    const struct catalog *catalog = display->link->catalog;
    const struct probes *probes = display->identity.probes;
    const struct model *model = display->model;
    const struct model *fit;

    if (verdict_contradicts(catalog, probes, model)) {
        reject(display);
    } else if (verdict_fits(probes, probes_rules_for(model))) {
        choose(display, model, STANDING_IDENTIFIED);
    } else if (verdict_count_fits(catalog, probes, &fit) > 0) {
        if (display->identity.rounds == 1)
            log_warning("%s: its answers fit %s; using %s, as configured", display->options->name,
                        fit->name, model->name);
        choose(display, model, STANDING_TRUSTED);
    } else if (reads_as(display, model, SWITCH_ON) ||
               probes_find(probes, &model->power->command->get) == probes->count) {
        trust_or_ask_again(display);
    }
}

static void stay_open(struct display *display)
{
    const struct catalog *catalog = display->link->catalog;
    const struct probes *probes = display->identity.probes;
    const struct model *stand_in = verdict_stand_in(catalog, probes);
    struct message problem;
    const bool was_chosen = display->identity.chosen;

    display->identity.standing = STANDING_OPEN;
    display->identity.chosen = false;
    display->identity.power_works = stand_in != NULL;
    if (was_chosen || (stand_in && stand_in != display->model))
        display_use_model(display, stand_in ? stand_in : display->model);
    if (reads_as(display, stand_in, SWITCH_OFF) || power_is_starting_or_warm(display))
        return;

    message_fail(&problem, "the model cannot be told: ");
    verdict_describe(catalog, probes, &problem);
    message_add(&problem, ". Set its model to the nearest that \"sicp2mqtt models\" lists");
    set_problem(display, problem.text);
    display_complain(display, "%s", problem.text);
}

static void judge_automatic(struct display *display)
{
    const struct catalog *catalog = display->link->catalog;
    const struct probes *probes = display->identity.probes;
    const struct model *expected = expected_model(display);
    const struct model *fit;
    const size_t fits = verdict_count_fits(catalog, probes, &fit);

    if (fits == 1)
        choose(display, fit, STANDING_IDENTIFIED);
    else if (!expected || fits > 1 || verdict_excludes(probes, expected))
        stay_open(display);
    else if (reads_as(display, expected, SWITCH_ON))
        choose(display, expected, STANDING_TRUSTED);
}

/* The answers are readings like any other, once there is a table to read them with. */
static void use_answers(struct display *display, const struct probes *probes)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct command *command = model_find_get(display->model, &probe->command->get);
        if (command && probe->result == PROBE_REPORTED && identify_allows(display, command, NULL))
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
    (display->options->model ? judge_configured : judge_automatic)(display);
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

    if (probe->result != PROBE_UNASKED || verdict_fits(probes, probes_rules_for(configured)))
        return false;
    if (!is_power(probe))
        return true;
    if (verdict_count_fits(display->link->catalog, probes, &fit) > 0)
        return false;
    if (configured && payload_equal(&probe->command->get, &configured->power->command->get))
        return true;
    for (size_t i = 0; i < probes->count; i++)
        if (is_power(&probes->items[i]) && probes->items[i].result == PROBE_REPORTED)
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
        if (!is_needed(display, probe) || (first && is_power(probe)))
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

    if (identify_is_wrong(display) || writer_is_busy(display))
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
        if (is_power(barrier) && trust_get_needs_barrier(display, &probe->command->get)) {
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

bool identify_is_wrong(const struct display *display)
{
    return display->identity.standing == STANDING_WRONG;
}

bool identify_is_settled(const struct display *display)
{
    return display->identity.standing == STANDING_TRUSTED || display_is_identified(display);
}

bool identify_allows(const struct display *display, const struct command *command,
                     struct message *why)
{
    const struct identity *identity = &display->identity;

    if (command && !identify_is_wrong(display) &&
        (identify_is_settled(display) ||
         (identity->power_works && command == display->model->power->command) ||
         (identity->chosen && identity->probes &&
          verdict_is_alike(display->link->catalog, identity->probes, command))))
        return true;
    if (why)
        message_fail(why, "%s",
                     identity->problem ? identity->problem
                                       : "the display cannot be identified until it is on; "
                                         "meanwhile only power can be used");
    return false;
}

bool identify_is_possible(const struct display *display, const struct model *model)
{
    const struct probes *probes = display->identity.probes;
    return model->identity_rule_count > 0 && (!probes || verdict_allows(probes, model));
}

bool display_is_provisional(const struct display *display)
{
    return !display->identity.chosen;
}

bool display_is_identified(const struct display *display)
{
    return display->identity.standing == STANDING_IDENTIFIED;
}

bool display_is_in_full_use(const struct display *display)
{
    return identify_is_settled(display);
}

void display_describe_answers(const struct display *display, struct message *message)
{
    if (display->identity.probes)
        verdict_describe(display->link->catalog, display->identity.probes, message);
}

const char *display_identity_problem(const struct display *display)
{
    return display->identity.problem;
}
