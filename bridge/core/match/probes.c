#include "bridge/core/match/probes.h"

#include "codec/field.h"

static size_t find_index(const struct probes *probes, const struct payload *get)
{
    size_t at = 0;

    while (at < probes->count && !payload_equal(&probes->items[at].command->get, get))
        at++;
    return at;
}

static void add(struct probes *probes, const struct model *model, const struct command *command)
{
    if (probes->count < PROBES_MAX && find_index(probes, &command->get) == probes->count)
        probes->items[probes->count++] = (struct probe){.model = model, .command = command};
}

static void add_power(struct probes *probes, const struct model *model)
{
    if (model && model_has_framing(model, probes->framing))
        add(probes, model, model->power->command);
}

static void add_identity(struct probes *probes, const struct model *model)
{
    if (!model || !model_has_framing(model, probes->framing))
        return;
    for (size_t i = 0; i < model->identity_rule_count; i++)
        for (size_t j = 0; j < model->identity_rules[i].condition_count; j++)
            add(probes, model, model->identity_rules[i].conditions[j].setting->command);
}

static void add_deciders(struct probes *probes, const struct model *model)
{
    for (size_t i = 0; model && i < model->decider_count; i++)
        add(probes, model, model->deciders[i]->command);
}

void probes_list(struct probes *probes, const struct catalog *catalog, enum framing framing,
                 const struct model *first)
{
    *probes = (struct probes){.catalog = catalog, .framing = framing};
    add_power(probes, probes_usual_power(catalog, framing));
    add_power(probes, first);
    add_identity(probes, probes_rules_for(first));
    add_deciders(probes, first);
    for (size_t i = 0; i < catalog->count; i++)
        add_identity(probes, catalog->models[i]);
    for (size_t i = 0; i < catalog->count; i++) {
        add_power(probes, catalog->models[i]);
        if (model_has_framing(catalog->models[i], framing))
            add_deciders(probes, catalog->models[i]);
    }
}

void probes_list_for_variants(struct probes *probes, const struct catalog *catalog,
                              enum framing framing, const struct model *model)
{
    *probes = (struct probes){.catalog = catalog, .framing = framing};
    add(probes, model, model->power->command);
    add_deciders(probes, model);
}

static void note(struct probe *probe, enum probe_result result, const struct payload *report)
{
    probe->result = result;
    probe->tries++;
    if (result == PROBE_REPORTED)
        probe->report = *report;
}

void probes_note(struct probes *probes, const struct payload *get, enum probe_result result,
                 const struct payload *report)
{
    const size_t at = find_index(probes, get);

    if (probes->serial_number.command && payload_equal(&probes->serial_number.command->get, get))
        note(&probes->serial_number, result, report);
    if (at == probes->count)
        return;
    probes->last_code = get->code;
    probes->has_met_silence = probes->has_met_silence || result == PROBE_SILENT;
    note(&probes->items[at], result, report);
    if (result != PROBE_REPORTED)
        return;

    /* It may have been busy until now. Another power get has failed only if it fails once more. */
    for (size_t i = 0; probe_is_power(&probes->items[at]) && i < probes->count; i++)
        if (probe_is_power(&probes->items[i]) && probe_has_failed(&probes->items[i]))
            probes->items[i].tries = PROBE_TRIES - 1;
}

void probes_note_stray(struct probes *probes, const struct payload *report)
{
    for (size_t i = 0; i < probes->count; i++)
        if (probes->items[i].result == PROBE_REPORTED &&
            payload_equal(&probes->items[i].report, report))
            return; /* it is only a double */
    for (size_t i = 0; i < probes->count; i++)
        if (stencil_fits(probes->items[i].command->report, report) ||
            (probes->has_met_silence && probe_is_power(&probes->items[i])))
            probes->items[i].came_out_of_turn = true;
}

const struct probe *probes_find(const struct probes *probes, const struct command *command)
{
    static const struct probe unlisted = {.result = PROBE_UNASKED};
    const size_t at = find_index(probes, &command->get);

    return at < probes->count ? &probes->items[at] : &unlisted;
}

struct value probes_read(const struct probes *probes, const struct setting *setting,
                         struct value_text *room)
{
    const struct probe *probe = probes_find(probes, setting->command);
    struct value value = {0};

    if (probe->result == PROBE_REPORTED)
        field_decode(setting, &probe->report, DIRECTION_REPLY, &value, room);
    return value;
}

const char *probes_read_serial_number(const struct probes *probes, struct value_text *room)
{
    const struct probe *probe = &probes->serial_number;
    struct value value;

    if (probe->result != PROBE_REPORTED)
        return NULL;

    const struct setting *setting = model_find_setting(probe->model, SETTING_SERIAL_NUMBER);
    field_decode(setting, &probe->report, DIRECTION_REPLY, &value, room);
    return value.kind == VALUE_UNKNOWN ? NULL : value_format(setting, value, room);
}

bool probes_power_is(const struct probes *probes, const struct model *model, int32_t position)
{
    const struct value wanted = {.kind = VALUE_OPTION, .number = position};
    struct value_text room;

    return model && value_equal(probes_read(probes, model->power, &room), wanted);
}

size_t probes_count(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += probes->items[i].result == result;
    return count;
}

size_t probes_count_texts(const struct probes *probes, enum probe_result result)
{
    size_t count = 0;

    for (size_t i = 0; i < probes->count; i++)
        count += !probe_is_power(&probes->items[i]) && probes->items[i].result == result;
    return count;
}

bool probes_go_beyond(const struct probes *probes, const struct model *model)
{
    for (size_t i = 0; i < probes->count; i++)
        if (probes->items[i].result == PROBE_REPORTED &&
            !model_find_get(model, &probes->items[i].command->get))
            return true;
    return false;
}

const struct model *probes_rules_for(const struct model *model)
{
    while (model && model->identity_rule_count == 0)
        model = model->parent;
    return model;
}

const struct model *probes_usual_power(const struct catalog *catalog, enum framing framing)
{
    const struct model *best = NULL;
    size_t best_votes = 0;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        size_t votes = 0;
        for (size_t j = 0; model_has_framing(model, framing) && j < catalog->count; j++)
            votes += model_has_framing(catalog->models[j], framing) &&
                     payload_equal(&model->power->command->get,
                                   &catalog->models[j]->power->command->get);
        if (votes > best_votes) {
            best = model;
            best_votes = votes;
        }
    }
    return best;
}
