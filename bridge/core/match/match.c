/* Turns a round's answers into the display's standing, and says what that standing allows. */
#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/internal.h"
#include "bridge/core/match/fit.h"

void standing_init(struct display *display)
{
    const struct model *configured = display->options->model;

    display->identity.chosen = display->identity.power_works = configured != NULL;
    display_use_model(display, configured ? configured : display->link->catalog->models[0]);
}

void standing_free(struct identity *identity)
{
    free(identity->probes);
    free(identity->problem);
}

/* The table that the display should have, if nothing speaks against it. */
static const struct model *expected_model(const struct display *display)
{
    return display->identity.chosen ? display->model : NULL;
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
    fit_describe(display->link->catalog, display->identity.probes, &problem);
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
    return model && value_equal(fit_power(display->identity.probes, model), wanted);
}

static size_t count_texts(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += !probe_is_power(&probes->items[i]) && probes->items[i].result == result;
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

    if (fit_contradicts(catalog, probes, model)) {
        reject(display);
    } else if (fit_model(probes, probes_rules_for(model))) {
        choose(display, model, STANDING_IDENTIFIED);
    } else if (fit_count_models(catalog, probes, &fit) > 0) {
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
    const struct model *stand_in = fit_stand_in(catalog, probes);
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
    fit_describe(catalog, probes, &problem);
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
    const size_t fits = fit_count_models(catalog, probes, &fit);

    if (fits == 1)
        choose(display, fit, STANDING_IDENTIFIED);
    else if (!expected || fits > 1 || fit_excludes(probes, expected))
        stay_open(display);
    else if (reads_as(display, expected, SWITCH_ON))
        choose(display, expected, STANDING_TRUSTED);
}

void standing_judge(struct display *display)
{
    (display->options->model ? judge_configured : judge_automatic)(display);
}

bool standing_is_wrong(const struct display *display)
{
    return display->identity.standing == STANDING_WRONG;
}

bool display_is_in_full_use(const struct display *display)
{
    return display->identity.standing == STANDING_TRUSTED || display_is_identified(display);
}

bool standing_allows(const struct display *display, const struct command *command,
                     struct message *why)
{
    const struct identity *identity = &display->identity;

    if (command && !standing_is_wrong(display) &&
        (display_is_in_full_use(display) ||
         (identity->power_works && command == display->model->power->command) ||
         (identity->chosen && identity->probes &&
          fit_is_alike(display->link->catalog, identity->probes, command))))
        return true;
    if (why)
        message_fail(why, "%s",
                     identity->problem ? identity->problem
                                       : "the display cannot be identified until it is on; "
                                         "meanwhile only power can be used");
    return false;
}

bool standing_is_possible(const struct display *display, const struct model *model)
{
    const struct probes *probes = display->identity.probes;
    return model->identity_rule_count > 0 && (!probes || fit_allows(probes, model));
}

bool display_is_provisional(const struct display *display)
{
    return !display->identity.chosen;
}

bool display_is_identified(const struct display *display)
{
    return display->identity.standing == STANDING_IDENTIFIED;
}

void display_describe_answers(const struct display *display, struct message *message)
{
    if (display->identity.probes)
        fit_describe(display->link->catalog, display->identity.probes, message);
}

const char *display_identity_problem(const struct display *display)
{
    return display->identity.problem;
}
