#include "bridge/core/match/match.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/exchange.h"
#include "bridge/core/match/fit.h"

void match_init(struct match *match, const struct catalog *catalog,
                const struct display_options *options)
{
    *match = (struct match){.catalog = catalog,
                            .options = options,
                            .model = options->model ? options->model : catalog->models[0],
                            .chosen = options->model != NULL,
                            .is_automatic = !options->model,
                            .power_works = options->model != NULL};
}

void match_free(struct match *match)
{
    free(match->probes);
    free(match->problem);
}

void match_inherit(struct match *match, const struct match *old)
{
    const struct model *model = catalog_find(match->catalog, old->model->name);

    if (match->is_automatic && old->is_automatic && old->chosen && model) {
        match->model = model;
        match->chosen = match->power_works = true;
    }
}

static void set_problem(struct match *match, const char *problem)
{
    free(match->problem);
    match->problem = problem ? memory_copy_text(problem) : NULL;
}

static void choose(struct match *match, const struct model *model, enum match_state state)
{
    if (!match->chosen || model != match->model)
        log_info("%s: identified as %s", match->options->name, model->name);
    match->model = model;
    match->state = state;
    match->chosen = match->power_works = true;
    set_problem(match, NULL);
}

static void reject(struct match *match)
{
    struct message problem;

    message_fail(&problem, "this is not the configured model, %s: ", match->model->name);
    fit_describe(match->catalog, match->probes, &problem);
    message_add(&problem, ". Nothing more is sent to it. Correct its model, use model: auto, "
                          "or set verify_model: false");
    match->state = MATCH_WRONG;
    set_problem(match, problem.text);
}

static bool reads_as(const struct match *match, const struct model *model, int32_t position)
{
    const struct value wanted = {.kind = VALUE_OPTION, .number = position};
    return model && value_equal(fit_power(match->probes, model), wanted);
}

static size_t count_texts(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += !probe_is_power(&probes->items[i]) && probes->items[i].result == result;
    return count;
}

/* It is on, and has named no model. That earns trust, unless another round may well say more. */
static void trust_or_ask_again(struct match *match, uint32_t round, bool warm)
{
    const size_t reported = count_texts(match->probes, PROBE_REPORTED);
    const bool one_was_lost = count_texts(match->probes, PROBE_SILENT) > 0 &&
                              count_texts(match->probes, PROBE_REFUSED) > 0;

    if (match->state != MATCH_OPEN)
        return;
    if (reported == 0 && warm)
        match->awaits_start = true;
    else if (one_was_lost && round < TRIES)
        match->holds_requests = true;
    else
        choose(match, match->model, MATCH_TRUSTED);
}

static bool judge_configured(struct match *match, uint32_t round, bool warm)
{
    const struct probes *probes = match->probes;
    const struct model *model = match->model;
    const struct model *fit;

    if (fit_contradicts(match->catalog, probes, model)) {
        reject(match);
    } else if (fit_model(probes, probes_rules_for(model))) {
        choose(match, model, MATCH_IDENTIFIED);
    } else if (fit_count_models(match->catalog, probes, &fit) > 0) {
        if (round == 1)
            log_warning("%s: its answers fit %s; using %s, as configured", match->options->name,
                        fit->name, model->name);
        choose(match, model, MATCH_TRUSTED);
    } else if (reads_as(match, model, SWITCH_ON) ||
               probes_find(probes, &model->power->command->get) == probes->count) {
        trust_or_ask_again(match, round, warm);
    }
    return match->state == MATCH_WRONG;
}

static bool stay_open(struct match *match, bool warm)
{
    const struct model *stand_in = fit_stand_in(match->catalog, match->probes);
    struct message problem;

    match->state = MATCH_OPEN;
    match->chosen = false;
    match->power_works = stand_in != NULL;
    match->model = stand_in ? stand_in : match->model;
    if (reads_as(match, stand_in, SWITCH_OFF) || warm)
        return false;

    message_fail(&problem, "the model cannot be told: ");
    fit_describe(match->catalog, match->probes, &problem);
    message_add(&problem, ". Set its model to the nearest that \"sicp2mqtt models\" lists");
    set_problem(match, problem.text);
    return true;
}

static bool judge_automatic(struct match *match, bool warm)
{
    const struct model *expected = match->chosen ? match->model : NULL;
    const struct model *fit;
    const size_t fits = fit_count_models(match->catalog, match->probes, &fit);

    if (fits == 1)
        choose(match, fit, MATCH_IDENTIFIED);
    else if (!expected || fits > 1 || fit_excludes(match->probes, expected))
        return stay_open(match, warm);
    else if (reads_as(match, expected, SWITCH_ON))
        choose(match, expected, MATCH_TRUSTED);
    return false;
}

bool match_judge(struct match *match, uint32_t round, bool warm)
{
    match->holds_requests = match->awaits_start = false;
    return match->is_automatic ? judge_automatic(match, warm)
                               : judge_configured(match, round, warm);
}

bool match_allows(const struct match *match, const struct command *command, struct message *why)
{
    if (command && match->state != MATCH_WRONG &&
        (match_is_settled(match) ||
         (match->power_works && command == match->model->power->command) ||
         (match->chosen && match->probes && fit_is_alike(match->catalog, match->probes, command))))
        return true;
    if (why)
        message_fail(why, "%s",
                     match->problem ? match->problem
                                    : "the display cannot be identified until it is on; "
                                      "meanwhile only power can be used");
    return false;
}

bool match_is_possible(const struct match *match, const struct model *model)
{
    return model->identity_rule_count > 0 && (!match->probes || fit_allows(match->probes, model));
}

void match_describe_answers(const struct match *match, struct message *message)
{
    if (match->probes)
        fit_describe(match->catalog, match->probes, message);
}
