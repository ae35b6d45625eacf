#include "bridge/core/match/fit.h"

#include <string.h>

#include "codec/field.h"

static enum probe_result result_of(const struct probes *probes, const struct command *command)
{
    const size_t at = probes_find(probes, &command->get);
    return at < probes->count ? probes->items[at].result : PROBE_UNASKED;
}

static struct value read_setting(const struct probes *probes, const struct setting *setting,
                                 struct value_text *room)
{
    struct value value = {0};

    if (result_of(probes, setting->command) == PROBE_REPORTED)
        field_decode(setting, &probes->items[probes_find(probes, &setting->command->get)].report,
                     DIRECTION_REPLY, &value, room);
    return value;
}

static bool rule_fits(const struct probes *probes, const struct identity_rule *rule)
{
    for (size_t i = 0; i < rule->condition_count; i++) {
        const struct condition *condition = &rule->conditions[i];
        struct value_text room;
        if (!condition_holds(condition, read_setting(probes, condition->setting, &room)))
            return false;
    }
    return true;
}

bool fit_model(const struct probes *probes, const struct model *model)
{
    if (!model || !model_has_framing(model, probes->framing))
        return false;
    for (size_t i = 0; i < model->identity_rule_count; i++)
        if (rule_fits(probes, &model->identity_rules[i]))
            return true;
    return false;
}

/* By name, since a user's table may have replaced the one that its kin extend. */
static bool extends(const struct model *model, const struct model *ancestor)
{
    for (; model; model = model->parent)
        if (strcmp(model->name, ancestor->name) == 0)
            return true;
    return false;
}

static bool is_closest_fit(const struct catalog *catalog, const struct probes *probes,
                           const struct model *model)
{
    if (!fit_model(probes, model))
        return false;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *other = catalog->models[i];
        if (other != model && extends(other, model) && fit_model(probes, other))
            return false;
    }
    return true;
}

size_t fit_count_models(const struct catalog *catalog, const struct probes *probes,
                        const struct model **first)
{
    size_t count = 0;

    *first = NULL;
    for (size_t i = 0; i < catalog->count; i++)
        if (is_closest_fit(catalog, probes, catalog->models[i]) && count++ == 0)
            *first = catalog->models[i];
    return count;
}

static bool reports_what_model_lacks(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < probes->count; i++)
        if (probes->items[i].result == PROBE_REPORTED &&
            !model_find_get(model, &probes->items[i].command->get))
            return true;
    return false;
}

static bool reports_any_power(const struct probes *probes)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if (probe->result == PROBE_REPORTED && probe_is_power(probe))
            return true;
    }
    return false;
}

bool fit_allows(const struct probes *probes, const struct model *model)
{
    const enum probe_result power = result_of(probes, model->power->command);

    /* One maker's power get is another's harmless setting, and a reply can be lost. */
    return model_has_framing(model, probes->framing) &&
           (power == PROBE_REPORTED || !reports_any_power(probes) ||
            (power != PROBE_REFUSED && !reports_what_model_lacks(probes, model)));
}

bool fit_excludes(const struct probes *probes, const struct model *model)
{
    return !fit_allows(probes, model) &&
           (!model_has_framing(model, probes->framing) || reports_what_model_lacks(probes, model));
}

static bool refuses_every_text(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < model->identity_rule_count; i++) {
        const struct identity_rule *rule = &model->identity_rules[i];
        for (size_t j = 0; j < rule->condition_count; j++)
            if (result_of(probes, rule->conditions[j].setting->command) != PROBE_REFUSED)
                return false;
    }
    return true;
}

static bool reports_foreign_power(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        if (probe->result == PROBE_REPORTED && probe_is_power(probe) &&
            !model_find_get(model, &probe->command->get))
            return true;
    }
    return false;
}

bool fit_contradicts(const struct catalog *catalog, const struct probes *probes,
                     const struct model *model)
{
    const struct model *rules = probes_rules_for(model);
    const struct model *fit;

    if (!rules || !model_has_framing(rules, probes->framing) || fit_model(probes, rules))
        return false;
    if (fit_count_models(catalog, probes, &fit) > 0)
        return !extends(fit, rules) && !extends(rules, fit);

    /* It names no known model, but answers in another maker's way and not in this one's. */
    return reports_what_model_lacks(probes, model) &&
           (result_of(probes, model->power->command) == PROBE_REFUSED ||
            (refuses_every_text(probes, rules) && reports_foreign_power(probes, model)));
}

struct value fit_power(const struct probes *probes, const struct model *model)
{
    struct value_text room;
    return read_setting(probes, model->power, &room);
}

static bool power_is_alike(const struct model *a, const struct model *b)
{
    if (!payload_equal(&a->power->command->get, &b->power->command->get))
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

const struct model *fit_stand_in(const struct catalog *catalog, const struct probes *probes)
{
    const struct model *first = NULL;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        if (model->identity_rule_count == 0 || !fit_allows(probes, model))
            continue;
        if (first && !power_is_alike(first, model))
            return NULL;
        first = first ? first : model;
    }
    return first;
}

static bool means_the_same(const struct model *other, const struct command *command)
{
    const struct setting *twin = model_find_setting(other, command->settings[0].name);
    const uint8_t set_code = command->set.payload.code;

    if (command->has_get && probes_code_writes(other, command->get.code))
        return false;
    return !command->has_set || !probes_code_writes(other, set_code) ||
           (twin && twin->command->has_set && twin->command->set.payload.code == set_code);
}

bool fit_is_alike(const struct catalog *catalog, const struct probes *probes,
                  const struct command *command)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (fit_allows(probes, catalog->models[i]) && !means_the_same(catalog->models[i], command))
            return false;
    return true;
}

void fit_describe(const struct catalog *catalog, const struct probes *probes,
                  struct message *message)
{
    const char *separator = "";

    message_add(message, "in %s framing it answered", framing_name(probes->framing));
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->items[i];
        const struct setting *setting = &probe->command->settings[0];
        struct value_text rooms[2];
        if (probe->result != PROBE_REPORTED)
            continue;
        message_add(message, "%s %s \"%s\" (get %02X)", separator, setting->name,
                    value_format(setting, read_setting(probes, setting, &rooms[0]), &rooms[1]),
                    probe->command->get.code);
        separator = ",";
    }
    if (*separator == '\0')
        message_add(message, " only with refusals");

    separator = ", which fits ";
    for (size_t i = 0; i < catalog->count; i++) {
        if (is_closest_fit(catalog, probes, catalog->models[i])) {
            message_add(message, "%s%s", separator, catalog->models[i]->name);
            separator = " and ";
        }
    }
}
