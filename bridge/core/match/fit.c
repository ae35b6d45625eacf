#include "bridge/core/match/fit.h"

#include <string.h>

#include "codec/field.h"

bool fit_rule(const struct probes *probes, const struct identity_rule *rule)
{
    for (size_t i = 0; i < rule->condition_count; i++) {
        const struct condition *condition = &rule->conditions[i];
        struct value_text room;
        if (!condition_holds(condition, probes_read(probes, condition->setting, &room)))
            return false;
    }
    return true;
}

static bool takes_any_text(const struct identity_rule *rule)
{
    for (size_t i = 0; i < rule->condition_count; i++) {
        const char *pattern = rule->conditions[i].pattern;
        if (pattern[strspn(pattern, "?*")] != '\0')
            return false;
    }
    return true;
}

enum fit fit_model(const struct probes *probes, const struct model *model)
{
    enum fit fit = FIT_NONE;

    if (!model || !model_has_framing(model, probes->framing))
        return FIT_NONE;
    for (size_t i = 0; i < model->identity_rule_count && fit != FIT_BY_NAME; i++)
        if (fit_rule(probes, &model->identity_rules[i]))
            fit = takes_any_text(&model->identity_rules[i]) ? FIT_BY_SHAPE : FIT_BY_NAME;
    return fit;
}

bool fit_extends(const struct model *model, const struct model *ancestor)
{
    for (; model; model = model->parent)
        if (strcmp(model->name, ancestor->name) == 0)
            return true;
    return false;
}

static bool rests_on_no_manual(const struct model *model)
{
    return model->is_builtin && model->source != SOURCE_MANUAL;
}

static bool is_owners(const struct model *model)
{
    return !model->is_builtin;
}

static bool has_builtin_name(const struct model *model)
{
    return model->has_builtin_name;
}

static bool fits_any(const struct probes *probes, bool (*is_wanted)(const struct model *model))
{
    for (size_t i = 0; i < probes->catalog->count; i++)
        if (is_wanted(probes->catalog->models[i]) &&
            fit_model(probes, probes->catalog->models[i]) != FIT_NONE)
            return true;
    return false;
}

static bool counts(const struct probes *probes, const struct model *configured,
                   const struct model *model)
{
    if (configured && configured->is_builtin)
        return model->has_builtin_name || !fits_any(probes, has_builtin_name);
    return !rests_on_no_manual(model) || (!configured && !fits_any(probes, is_owners));
}

static enum fit fit_that_counts(const struct probes *probes, const struct model *configured,
                                const struct model *model)
{
    const enum fit fit = fit_model(probes, model);

    return fit != FIT_NONE && counts(probes, configured, model) ? fit : FIT_NONE;
}

bool fit_is_best(const struct probes *probes, const struct model *configured,
                 const struct model *model)
{
    const enum fit fit = fit_that_counts(probes, configured, model);

    for (size_t i = 0; fit != FIT_NONE && i < probes->catalog->count; i++) {
        const struct model *other = probes->catalog->models[i];
        const enum fit others = fit_that_counts(probes, configured, other);
        if (other != model && others != FIT_NONE &&
            (fit_extends(other, model) || (others > fit && !fit_extends(model, other))))
            return false;
    }
    return fit != FIT_NONE;
}

size_t fit_count_best(const struct probes *probes, const struct model *configured,
                      const struct model **first)
{
    size_t count = 0;

    *first = NULL;
    for (size_t i = 0; i < probes->catalog->count; i++)
        if (fit_is_best(probes, configured, probes->catalog->models[i]) && count++ == 0)
            *first = probes->catalog->models[i];
    return count;
}

bool fit_shares_power_get(const struct model *a, const struct model *b)
{
    return payload_equal(&a->power->command->get, &b->power->command->get);
}

/* One maker's power get is another's ordinary setting. */
static bool is_known_beside(const struct probes *probes, const struct model *model,
                            const struct payload *get)
{
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *other = probes->catalog->models[i];
        if (model_has_framing(other, probes->framing) && fit_shares_power_get(other, model) &&
            model_find_get(other, get))
            return true;
    }
    return false;
}

/* Whether it has answered a power get that a display with this model's would not. */
static bool reports_foreign_power(const struct probes *probes, const struct model *model)
{
    const bool lacks_own = probe_is_lacking(probes_find(probes, model->power->command));

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct payload *get = &probe->command->get;
        if (probe->result == PROBE_REPORTED && probe_is_power(probe) &&
            !model_find_get(model, get) && (lacks_own || !is_known_beside(probes, model, get)))
            return true;
    }
    return false;
}

static bool refuses_power(const struct probes *probes, const struct model *model)
{
    const struct probe *power = probes_find(probes, model->power->command);
    return power->result == PROBE_REFUSED && probe_is_lacking(power);
}

static bool reports_any_power(const struct probes *probes)
{
    for (size_t i = 0; i < probes->count; i++)
        if (probes->items[i].result == PROBE_REPORTED && probe_is_power(&probes->items[i]))
            return true;
    return false;
}

static bool reports_text_of(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if ((probe->result == PROBE_REPORTED || probe->came_out_of_turn) &&
            !probe_is_power(probe) && model_find_get(model, &probe->command->get))
            return true;
    }
    return false;
}

bool fit_allows(const struct probes *probes, const struct model *model)
{
    if (!model_has_framing(model, probes->framing) || reports_foreign_power(probes, model))
        return false;
    return !refuses_power(probes, model) || !reports_any_power(probes) ||
           reports_text_of(probes, model);
}

bool fit_excludes(const struct probes *probes, const struct model *model)
{
    return !fit_allows(probes, model) &&
           (!model_has_framing(model, probes->framing) || probes_go_beyond(probes, model));
}

static const struct model *find_root(const struct model *model)
{
    while (model->parent)
        model = model->parent;
    return model;
}

/* Built-in tables with a common ancestor are checked command by command instead (rivals.h). */
static bool is_kin(const struct model *configured, const struct model *rules,
                   const struct model *other)
{
    return fit_extends(other, rules) || fit_extends(rules, other) ||
           (configured->is_builtin && other->is_builtin && fit_extends(other, find_root(rules)));
}

static bool fits_kin_best(const struct probes *probes, const struct model *configured,
                          const struct model *rules)
{
    for (size_t i = 0; i < probes->catalog->count; i++)
        if (is_kin(configured, rules, probes->catalog->models[i]) &&
            fit_is_best(probes, configured, probes->catalog->models[i]))
            return true;
    return false;
}

/* Where all tables share one power get, a refusal of it only shows that the display is busy. */
static bool has_other_power_get(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *other = probes->catalog->models[i];
        if (model_has_framing(other, probes->framing) && !fit_shares_power_get(other, model))
            return true;
    }
    return false;
}

static bool power_is_alike(const struct model *a, const struct model *b)
{
    if (!fit_shares_power_get(a, b))
        return false;
    for (int32_t position = SWITCH_OFF; position <= SWITCH_ON; position++) {
        const struct value value = {.kind = VALUE_OPTION, .number = position};
        const struct setting *powers[] = {a->power, b->power};
        struct payload sets[2];
        for (size_t i = 0; i < 2; i++) {
            command_start_set(powers[i]->command, NULL, &sets[i]);
            field_encode(powers[i], value, DIRECTION_REQUEST, &sets[i]);
        }
        if (!payload_equal(&sets[0], &sets[1]))
            return false;
    }
    return true;
}

bool fit_contradicts(const struct probes *probes, const struct display_options *options)
{
    const struct model *configured = options->model;
    const struct model *rules = probes_rules_for(configured);
    const struct model *best;

    if (!options->has_framing && !model_has_framing(configured, probes->framing))
        return true;
    if (!rules || !model_has_framing(rules, probes->framing) ||
        fit_model(probes, rules) != FIT_NONE)
        return false;

    /*
     * A table that rests on no manual is too weak a reason to shut an owner's choice out whole,
     * unless not even power would be safe.
     */
    if (fit_count_best(probes, configured, &best) > 0 &&
        (!rests_on_no_manual(best) || !power_is_alike(configured, best)))
        return !fits_kin_best(probes, configured, rules);

    /* Whatever its name, it may answer in another maker's way. */
    return reports_foreign_power(probes, configured) ||
           (refuses_power(probes, configured) && probes_go_beyond(probes, configured) &&
            has_other_power_get(probes, configured));
}

const struct model *fit_stand_in(const struct probes *probes)
{
    const struct model *first = NULL;

    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *model = probes->catalog->models[i];
        if (model->identity_rule_count == 0 || !fit_allows(probes, model))
            continue;
        if (first && !power_is_alike(first, model))
            return NULL;
        first = first ? first : model;
    }
    return first;
}
