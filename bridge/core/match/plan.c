#include "bridge/core/match/plan.h"

#include "bridge/core/match/fit.h"
#include "bridge/core/match/harm.h"
#include "bridge/core/match/variants.h"

enum stage {
    STAGE_POWER,
    STAGE_TEXTS,
    STAGE_RISKY,
};

/* Where the answers so far lead. */
struct outlook {
    const struct probes *probes;
    const struct display_options *options;
    const struct model *expected; /* the rules of the likeliest table, or NULL */
    const struct model *leader;   /* the table that they fit, or NULL */
    const struct model *table;    /* the one that would be used, or NULL */
    bool is_sure;                 /* only a closer table, or an owner's, could beat the leader */
};

static struct outlook look(const struct probes *probes, const struct display_options *options,
                           const struct model *expected)
{
    const struct model *rules = probes_rules_for(options->model);
    struct outlook outlook = {probes, options, probes_rules_for(expected), .table = options->model};
    const bool leads_alone = fit_count_best(probes, options->model, &outlook.leader) == 1;

    outlook.is_sure = (leads_alone && fit_model(probes, outlook.leader) == FIT_BY_NAME) ||
                      fit_model(probes, rules) != FIT_NONE;
    if (!options->model)
        outlook.table = outlook.leader;
    else if (fit_contradicts(probes, options))
        outlook.table = NULL;
    return outlook;
}

/* Whether the rule has yet to hear from the probe, and no report has made it fail. */
static bool rule_awaits(const struct probes *probes, const struct identity_rule *rule,
                        const struct probe *probe)
{
    bool has_probe = false;

    for (size_t i = 0; i < rule->condition_count; i++) {
        const struct condition *condition = &rule->conditions[i];
        const struct probe *other = probes_find(probes, condition->setting->command);
        struct value_text room;
        if (other->result == PROBE_REPORTED &&
            !condition_holds(condition, probes_read(probes, condition->setting, &room)))
            return false;
        has_probe = has_probe || other == probe;
    }
    return has_probe;
}

/* Of alternatives, none is worth a probe once one of them fits. */
static bool rules_await(const struct probes *probes, const struct identity_rule *rules,
                        size_t count, const struct probe *probe)
{
    bool awaits = false;

    for (size_t i = 0; i < count; i++) {
        if (fit_rule(probes, &rules[i]))
            return false;
        awaits = awaits || rule_awaits(probes, &rules[i], probe);
    }
    return awaits;
}

static bool decides_variant(const struct outlook *outlook, const struct probe *probe)
{
    for (size_t i = 0; outlook->table && i < outlook->table->variant_count; i++) {
        const struct variant *variant = &outlook->table->variants[i];
        if (!variants_find_choice(outlook->options->variants, variant->name) &&
            rules_await(outlook->probes, variant->rules, variant->rule_count, probe))
            return true;
    }
    return false;
}

static bool is_contender(const struct outlook *outlook, const struct model *model, enum stage stage,
                         bool is_retry)
{
    if (!model_has_framing(model, outlook->probes->framing))
        return false;
    if (outlook->is_sure)
        return (outlook->leader && fit_extends(model, outlook->leader)) ||
               (!model->is_builtin && !outlook->options->model);
    if (stage == STAGE_RISKY && model->is_builtin && probes_go_beyond(outlook->probes, model))
        return false;
    return (stage == STAGE_TEXTS && !is_retry) || fit_allows(outlook->probes, model);
}

/* How many tables wait for this text. The likeliest table counts for more than all others. */
static size_t weigh_text(const struct outlook *outlook, const struct probe *probe, enum stage stage)
{
    const struct catalog *catalog = outlook->probes->catalog;
    size_t weight = decides_variant(outlook, probe);

    for (size_t i = 0; !plan_takes_table_as_given(outlook->options) && i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        if (is_contender(outlook, model, stage, probe->tries > 0) &&
            rules_await(outlook->probes, model->identity_rules, model->identity_rule_count, probe))
            weight += model == outlook->expected ? catalog->count : 1;
    }
    return weight;
}

/* A power get is worth sending while a table that has it is possible. */
static size_t weigh_power(const struct outlook *outlook, const struct probe *probe)
{
    const struct probes *probes = outlook->probes;

    if (plan_takes_table_as_given(outlook->options))
        return 1;
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *model = probes->catalog->models[i];
        if (probes_find(probes, model->power->command) == probe && fit_allows(probes, model))
            return 1;
    }
    return 0;
}

static bool is_harmless_everywhere(const struct probes *probes,
                                   const struct display_options *options, const struct probe *probe)
{
    return plan_takes_table_as_given(options) ||
           harm_is_nowhere(probes->catalog, probes->framing, probe->command->get.code);
}

/* 0 for a probe that is not to be sent in this stage. */
static size_t weigh(const struct outlook *outlook, const struct probe *probe, enum stage stage)
{
    const struct probes *probes = outlook->probes;

    if (probe_is_power(probe) != (stage == STAGE_POWER) ||
        is_harmless_everywhere(probes, outlook->options, probe) == (stage == STAGE_RISKY))
        return 0;
    if (stage == STAGE_POWER)
        return weigh_power(outlook, probe);

    /* A display in standby has said all that it will. */
    if (probe->result == PROBE_REFUSED && probes_power_is(probes, probe->model, SWITCH_OFF))
        return 0;
    if (stage == STAGE_RISKY && !harm_is_ruled_out(probes, probe->command->get.code) &&
        !(outlook->is_sure && decides_variant(outlook, probe)))
        return 0;

    /* Two selectors of one code in a row would need a barrier between them (rule 3). */
    const size_t weight = weigh_text(outlook, probe, stage);
    return probe->command->get.code == probes->last_code ? MIN(weight, 1) : 2 * weight;
}

static const struct probe *find_heaviest(const struct outlook *outlook, enum stage stage,
                                         uint8_t tries)
{
    const struct probe *heaviest = NULL;
    size_t most = 0;

    for (size_t i = 0; i < outlook->probes->count; i++) {
        const struct probe *probe = &outlook->probes->items[i];
        const size_t weight = probe->result != PROBE_REPORTED && probe->tries == tries
                                  ? weigh(outlook, probe, stage)
                                  : 0;
        if (weight > most) {
            heaviest = probe;
            most = weight;
        }
    }
    return heaviest;
}

const struct probe *plan_next(const struct probes *probes, const struct display_options *options,
                              const struct model *expected)
{
    const struct outlook outlook = look(probes, options, expected);
    const struct probe *probe = NULL;

    for (enum stage stage = STAGE_POWER; !probe && stage <= STAGE_RISKY; stage++)
        for (uint8_t tries = 0; !probe && tries < PROBE_TRIES; tries++)
            probe = find_heaviest(&outlook, stage, tries);
    return probe;
}

struct probe plan_serial_number(const struct probes *probes, const struct display_options *options,
                                const struct model *expected)
{
    const struct outlook outlook = look(probes, options, expected);
    const struct model *table = outlook.table    ? outlook.table
                                : outlook.leader ? outlook.leader
                                                 : expected;
    const struct setting *serial = table ? model_find_setting(table, SETTING_SERIAL_NUMBER) : NULL;

    if (!serial || !serial->readable || serial->command->withheld ||
        !(plan_takes_table_as_given(options) ||
          fit_model(probes, probes_rules_for(table)) != FIT_NONE ||
          harm_is_ruled_out(probes, serial->command->get.code)))
        return (struct probe){0};
    return (struct probe){.model = table, .command = serial->command};
}

const struct probe *plan_barrier(const struct probes *probes, const struct display_options *options)
{
    const struct probe *barrier = NULL;

    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if (probe_is_power(probe) && is_harmless_everywhere(probes, options, probe) &&
            (!barrier || probe->result == PROBE_REPORTED))
            barrier = probe;
    }
    return barrier;
}
