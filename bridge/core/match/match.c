#include "bridge/core/match/match.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/match/advice.h"
#include "bridge/core/match/fit.h"
#include "bridge/core/match/harm.h"
#include "bridge/core/match/plan.h"
#include "bridge/core/match/rivals.h"
#include "bridge/core/match/variants.h"

static void set_model(struct match *match, const struct model *model)
{
    match->model = model;
    match->is_undecided = variants_are_undecided(model);
    free((void *)match->rivals);
    match->rivals = NULL;
    if (plan_takes_table_as_given(match->options))
        match->rivals = rivals_list(match->catalog, NULL, match->options, model);
}

void match_init(struct match *match, const struct catalog *catalog,
                const struct display_options *options)
{
    *match = (struct match){.catalog = catalog,
                            .options = options,
                            .model = catalog->models[0],
                            .chosen = options->model != NULL,
                            .serial = options->serial_number ? SERIAL_UNTOLD : SERIAL_PASSED,
                            .is_automatic = !options->model,
                            .power_works = options->model != NULL};
    if (options->model)
        set_model(match, model_vary(options->model, NULL, options->variants));
}

void match_free(struct match *match)
{
    free(match->probes);
    free((void *)match->rivals);
    free(match->problem);
}

void match_inherit(struct match *match, const struct match *old)
{
    const struct model *table = catalog_find(match->catalog, old->model->name);

    if (!old->chosen || !table ||
        (match->is_automatic ? !old->is_automatic : table != match->model->base))
        return;
    match->chosen = true;
    match->name_digest = old->name_digest;
    match->was_wrong = (old->state == MATCH_WRONG || old->was_wrong) &&
                       old->serial != SERIAL_OTHER && !plan_takes_table_as_given(match->options) &&
                       match->options->has_framing == old->options->has_framing;
    match->power_works = !match->was_wrong;
    set_model(match, old->is_undecided
                         ? model_vary(table, NULL, match->options->variants)
                         : variants_carry_over(match->options, table, old->options, old->model));
}

static void set_problem(struct match *match, const char *problem)
{
    free(match->problem);
    match->problem = problem ? memory_copy_text(problem) : NULL;
}

static void reopen(struct match *match)
{
    if (match->state != MATCH_WRONG)
        return;
    match->state = plan_takes_table_as_given(match->options) ? MATCH_TRUSTED : MATCH_OPEN;
    match->was_wrong = match->serial != SERIAL_OTHER;
    match->power_works = match->power_works && !match->was_wrong;
    set_problem(match, NULL);
}

bool match_doubt_serial_number(struct match *match)
{
    if (!match->options->serial_number)
        return false;
    reopen(match);
    match->serial = SERIAL_UNTOLD;
    return true;
}

static uint32_t digest_name(const struct probes *probes, const struct model *table)
{
    const struct setting *setting = model_find_setting(table, SETTING_MODEL_NAME);
    struct value_text room;
    const struct value name = setting ? probes_read(probes, setting, &room) : (struct value){0};

    return name.kind == VALUE_TEXT ? text_digest(name.text) : 0;
}

/*
 * A text that is lost never unseats a variant. One that is refused does so only in the second round
 * in a row, and only if the display may be another: it says what it is, and not by the same name.
 */
static bool keeps_variant(struct match *match, bool is_unready)
{
    const struct probes *probes = match->probes;
    const struct model *model = match->model;
    const struct model *best;
    const bool may_be_another =
        fit_count_best(probes, NULL, &best) > 0 &&
        (match->name_digest == 0 || match->name_digest != digest_name(probes, model));
    const bool trusts_refusals = may_be_another && match->rests_on_refusal && !is_unready;

    if (match->is_undecided || !variants_still_fit(probes, match->options, model, trusts_refusals))
        return false;
    match->rests_on_refusal =
        is_unready ? model != variants_apply(probes, match->options, model->base, false)
                   : may_be_another && !variants_still_fit(probes, match->options, model, true);
    return true;
}

/* Refusals alone decide no variant while the display is off or starting. */
static void choose_variant(struct match *match, const struct model *table, enum start start)
{
    const struct probes *probes = match->probes;
    const bool is_off = probes_power_is(probes, table, SWITCH_OFF);
    const bool has_text = probes_count_texts(probes, PROBE_REPORTED) > 0;
    const bool is_unready =
        is_off || start_is_recent(start) || (start == START_UNSEEN && !has_text);

    if (match->chosen && match->model->base == table && keeps_variant(match, is_unready))
        return;

    const struct model *certain = variants_apply(probes, match->options, table, false);
    const bool trusts_refusals = has_text || (!is_off && !start_is_recent(start));

    set_model(match, variants_apply(probes, match->options, table, trusts_refusals));
    match->name_digest = digest_name(probes, table);
    match->rests_on_refusal =
        match->model != certain && (is_unready || probes_count_texts(probes, PROBE_SILENT) > 0);
}

static void choose(struct match *match, const struct model *table, enum match_state state,
                   enum start start)
{
    if (!match->chosen || table != match->model->base)
        log_write(match->options->on_demand ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO,
                  "%s: identified as %s", match->options->name, table->name);
    choose_variant(match, table, start);
    match->state = state;
    match->chosen = match->power_works = true;
    match->was_wrong = false;
    set_problem(match, NULL);
    if (!plan_takes_table_as_given(match->options)) {
        free((void *)match->rivals);
        match->rivals = rivals_list(match->catalog, match->probes, match->options, match->model);
    }
}

/* It has named no model. If it is on, that earns trust, unless it may say more once started. */
static void judge_nameless(struct match *match, enum start start)
{
    const struct probes *probes = match->probes;
    const struct model *table = match->options->model;

    if (!probes_power_is(probes, table, SWITCH_ON) &&
        probes_find(probes, table->power->command)->result != PROBE_UNASKED)
        return;
    if (match->state != MATCH_OPEN || !start_is_recent(start) ||
        probes_count_texts(probes, PROBE_REPORTED) > 0)
        choose(match, table, match_is_settled(match) ? match->state : MATCH_TRUSTED, start);
}

static bool judge_configured(struct match *match, bool is_first, enum start start)
{
    const struct probes *probes = match->probes;
    const struct model *table = match->options->model;
    const struct model *best;
    struct message problem;

    if (fit_contradicts(probes, match->options)) {
        advice_for_wrong_model(probes, match->options, &problem);
        set_problem(match, problem.text);
        match->state = MATCH_WRONG;
    } else if (fit_model(probes, probes_rules_for(table)) != FIT_NONE) {
        choose(match, table, MATCH_IDENTIFIED, start);
    } else if (match->was_wrong && probes_count(probes, PROBE_SILENT) > 0 &&
               fit_count_best(probes, table, &best) == 0) {
        message_fail(&problem,
                     "it was not the configured model, %s, and has not yet said what it is now",
                     table->name);
        set_problem(match, problem.text);
    } else if (fit_count_best(probes, table, &best) > 0) {
        if (is_first)
            log_warning("%s: its answers fit %s; using %s, as configured", match->options->name,
                        best->name, table->name);
        choose(match, table, MATCH_TRUSTED, start);
    } else {
        judge_nameless(match, start);
    }
    return match->state == MATCH_WRONG || match->was_wrong;
}

static bool stay_open(struct match *match, enum start start)
{
    const struct model *stand_in = fit_stand_in(match->probes);
    struct message problem;

    match->state = MATCH_OPEN;
    match->chosen = match->rests_on_refusal = false;
    match->power_works = stand_in != NULL;
    set_model(match, stand_in ? stand_in : match->model);
    if (probes_power_is(match->probes, stand_in, SWITCH_OFF) || start_is_recent(start))
        return false;

    advice_for_unknown_model(match->probes, match->options, &problem);
    set_problem(match, problem.text);
    return true;
}

static bool judge_automatic(struct match *match, enum start start)
{
    const struct model *expected = match->chosen ? match->model->base : NULL;
    const struct model *best;
    const size_t count = fit_count_best(match->probes, NULL, &best);

    if (count == 1)
        choose(match, best, MATCH_IDENTIFIED, start);
    else if (!expected || count > 1 || fit_excludes(match->probes, expected))
        return stay_open(match, start);
    else if (probes_power_is(match->probes, expected, SWITCH_ON))
        choose(match, expected, MATCH_TRUSTED, start);
    return false;
}

static bool judge_model(struct match *match, bool is_first, enum start start)
{
    if (match->is_automatic)
        return judge_automatic(match, start);
    if (!plan_takes_table_as_given(match->options))
        return judge_configured(match, is_first, start);
    choose(match, match->options->model, MATCH_TRUSTED, start);
    return false;
}

/* A display with another number is judged no further, so that its model replaces no entities. */
bool match_judge(struct match *match, bool is_first, enum start start)
{
    struct value_text room;
    const char *told = probes_read_serial_number(match->probes, &room);
    const bool is_right = told && text_alike(told, match->options->serial_number);
    struct message problem;

    if (told && !is_right) {
        advice_for_wrong_serial_number(told, match->options, &problem);
        set_problem(match, problem.text);
        match->state = MATCH_WRONG;
        match->serial = SERIAL_OTHER;
    }
    if (match->serial == SERIAL_OTHER && !is_right)
        return true;
    reopen(match);
    if (told)
        match->serial = SERIAL_PASSED;
    if (judge_model(match, is_first, start))
        return true;
    if (match->serial == SERIAL_PASSED || start_is_recent(start) ||
        !probes_power_is(match->probes, match->model, SWITCH_ON))
        return false;
    set_problem(match, model_find_setting(match->model, SETTING_SERIAL_NUMBER)
                           ? "it does not tell its serial number, so it gets no command but ON"
                           : "its model cannot tell a serial number, so it gets no command but ON; "
                             "take serial_number out of its configuration");
    return true;
}

static bool is_safe_so_far(const struct match *match, const struct command *command)
{
    if (match->serial != SERIAL_PASSED && command != match->model->power->command)
        return false;
    if (match->state != MATCH_OPEN)
        return match->state != MATCH_WRONG;
    return (match->power_works && command == match->model->power->command) ||
           (match->chosen && match->probes && rivals_agree(match->probes, command));
}

bool match_allows(const struct match *match, const struct command *command, struct message *why)
{
    const bool is_ruled_out = command && match_rules_out(match, command);

    if (command && !command->undecided && !is_ruled_out && is_safe_so_far(match, command))
        return true;
    if (!why)
        return false;
    if (match->problem)
        return message_fail(why, "%s", match->problem);
    if (match->serial != SERIAL_PASSED)
        return message_fail(why,
                            "the display has not yet told its serial number; switch it on first");
    if (!is_ruled_out && match_awaits_variant(match))
        return message_fail(why, "the display is off or still starting, and will not say which "
                                 "version of this command it has until it is on");
    if (!is_ruled_out)
        return message_fail(why, "the display cannot be identified until it is on; "
                                 "meanwhile only power can be used");
    advice_for_command(command, match->rivals[command->index], match->options, why);
    return false;
}

bool match_is_possible(const struct match *match, const struct model *model)
{
    if (match->chosen)
        return model == match->model->base;
    return model->identity_rule_count > 0 && (!match->probes || fit_allows(match->probes, model));
}

bool match_get_is_harmless(const struct match *match, const struct payload *get)
{
    const struct command *own = match->chosen ? model_find_get(match->model, get) : NULL;

    if (match->probes && harm_is_feared(match->catalog, match->probes->framing, get))
        return false;
    if (own && match_is_settled(match) && match_allows(match, own, NULL))
        return true;
    return match->probes && harm_is_ruled_out(match->probes, get->code);
}

void match_describe_answers(const struct match *match, struct message *message)
{
    if (match->probes)
        advice_describe_answers(match->probes, match->options, message);
}
