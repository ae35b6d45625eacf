#include "codec/variant.h"

#include <string.h>
#include <strings.h>

/* In this order, "and" is the lesser of two, and "or" the greater. */
enum fit {
    FIT_NO,
    FIT_UNDECIDED,
    FIT_YES,
};

static enum fit fit_condition(const struct model *table, const struct condition *condition,
                              const char *const *texts)
{
    size_t at = 0;

    while (table->deciders[at] != condition->setting)
        at++;
    if (!texts || !texts[at])
        return FIT_UNDECIDED;
    return text_matches(condition->pattern, texts[at]) ? FIT_YES : FIT_NO;
}

static enum fit fit_rule(const struct model *table, const struct identity_rule *rule,
                         const char *const *texts)
{
    enum fit all = FIT_YES;

    for (size_t i = 0; i < rule->condition_count; i++) {
        const enum fit one = fit_condition(table, &rule->conditions[i], texts);
        all = MIN(all, one);
    }
    return all;
}

static enum fit fit_variant(const struct model *table, const struct variant *variant,
                            const char *const *texts, struct variant_choices choices)
{
    enum fit any = variant->always ? FIT_YES : FIT_NO;

    for (size_t i = choices.count; i-- > 0;)
        if (strcasecmp(choices.items[i].name, variant->name) == 0)
            return choices.items[i].wanted ? FIT_YES : FIT_NO;
    for (size_t i = 0; i < variant->rule_count; i++) {
        const enum fit one = fit_rule(table, &variant->rules[i], texts);
        any = MAX(any, one);
    }
    return any;
}

static const struct model *vary(const struct model *table, const char *const *texts,
                                struct variant_choices choices, bool withholds)
{
    uint32_t masks[FIT_YES + 1] = {0};

    if (table->variant_count == 0)
        return table;
    for (size_t i = 0; i < table->variant_count; i++)
        masks[fit_variant(table, &table->variants[i], texts, choices)] |= UINT32_C(1) << i;
    return table->builder->build(table->builder, masks[FIT_YES],
                                 withholds ? masks[FIT_UNDECIDED] : 0);
}

const struct model *model_vary(const struct model *table, const char *const *texts,
                               struct variant_choices choices)
{
    return vary(table, texts, choices, true);
}

const struct model *model_vary_by_known(const struct model *table, const char *const *texts,
                                        struct variant_choices choices)
{
    return vary(table, texts, choices, false);
}

bool model_agrees_with(const struct model *model, const char *const *texts,
                       struct variant_choices choices)
{
    for (size_t i = 0; i < model->variant_count; i++) {
        const enum fit contrary = model->applied >> i & 1U ? FIT_NO : FIT_YES;
        if (fit_variant(model->base, &model->base->variants[i], texts, choices) == contrary)
            return false;
    }
    return true;
}

const struct model *model_with_variant(const struct model *table, size_t variant)
{
    return table->builder->build(table->builder, table->base->applied | UINT32_C(1) << variant, 0);
}

bool variant_may_change(const struct model *table, size_t variant, const char *name)
{
    const struct setting *setting = model_find_setting(table, name);

    /* A test holds the built-in tables to naming what they add. */
    if (!table->is_builtin || (setting && (setting->command->variants >> variant & 1U)))
        return true;
    for (const char *const *listed = table->variants[variant].names; *listed; listed++)
        if (strncasecmp(*listed, name, strcspn(*listed, "N")) == 0)
            return true;
    return false;
}

static bool has_variant(const struct model *model, struct suggestion *suggestion)
{
    for (size_t i = 0; i < model->variant_count; i++) {
        if (strcasecmp(model->variants[i].name, suggestion->word) == 0)
            return true;
        suggestion_offer(suggestion, model->variants[i].name);
    }
    return false;
}

bool variant_check_name(const struct catalog *catalog, const struct model *model, const char *name,
                        struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < (model ? 1 : catalog->count); i++)
        if (has_variant(model ? model : catalog->models[i], &suggestion))
            return true;

    message_fail(why, "unknown variant \"%.64s\"", name);
    if (model)
        message_add(why, " for %s", model->name);
    suggestion_add_to(&suggestion, why);
    if (!suggestion.best)
        message_add(why, "; \"sicp2mqtt models %s --variants\" lists them",
                    model ? model->name : "MODEL");
    return false;
}
