#include "bridge/core/match/probes.h"

bool probes_code_writes(const struct model *model, uint8_t code)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].has_set && model->commands[i].set.payload.code == code)
            return true;
    return false;
}

static bool is_harmless(const struct catalog *catalog, enum framing framing, uint8_t code)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (model_has_framing(catalog->models[i], framing) &&
            probes_code_writes(catalog->models[i], code))
            return false;
    return true;
}

static const struct payload *power_get(const struct model *model)
{
    return &model->power->command->get;
}

/* The table whose power get most tables of the framing share, or NULL. */
static const struct model *most_usual(const struct catalog *catalog, enum framing framing)
{
    const struct model *best = NULL;
    size_t best_votes = 0;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        size_t votes = 0;
        for (size_t j = 0; model_has_framing(model, framing) && j < catalog->count; j++)
            votes += model_has_framing(catalog->models[j], framing) &&
                     payload_equal(power_get(model), power_get(catalog->models[j]));
        if (votes > best_votes) {
            best = model;
            best_votes = votes;
        }
    }
    return best;
}

static bool may_use(const struct display_options *options, enum framing framing)
{
    if (options->has_framing)
        return framing == options->framing;
    return !options->model || model_has_framing(options->model, framing);
}

static void add_opener(struct openers *openers, const struct model *model, enum framing framing)
{
    for (size_t i = 0; i < openers->count; i++)
        if (openers->items[i].framing == framing &&
            payload_equal(power_get(openers->items[i].model), power_get(model)))
            return;
    if (openers->count < PROBES_MAX)
        openers->items[openers->count++] = (struct opener){model, framing};
}

static void add_harmless_opener(struct openers *openers, const struct catalog *catalog,
                                const struct model *model, enum framing framing)
{
    if (model && model_has_framing(model, framing) &&
        is_harmless(catalog, framing, power_get(model)->code))
        add_opener(openers, model, framing);
}

static void list_for_model(const struct catalog *catalog, const struct display_options *options,
                           struct openers *openers)
{
    const struct model *model = options->model;

    for (size_t i = 0; i < (options->has_framing ? 1 : model->framing_count); i++) {
        const enum framing framing = options->has_framing ? options->framing : model->framings[i];
        const struct model *usual = most_usual(catalog, framing);
        if (options->verify_model && usual && !payload_equal(power_get(usual), power_get(model)))
            add_harmless_opener(openers, catalog, usual, framing);
        if (openers->count == i || is_harmless(catalog, framing, power_get(model)->code))
            add_opener(openers, model, framing);
    }
}

void probes_list_openers(const struct catalog *catalog, const struct display_options *options,
                         struct openers *openers)
{
    openers->count = 0;
    if (options->model) {
        list_for_model(catalog, options, openers);
        return;
    }
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        if (may_use(options, framing))
            add_harmless_opener(openers, catalog, most_usual(catalog, framing), framing);
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        for (size_t i = 0; may_use(options, framing) && i < catalog->count; i++)
            add_harmless_opener(openers, catalog, catalog->models[i], framing);
}

static bool wakes_harmlessly(const struct catalog *catalog, const struct opener *opener)
{
    const uint8_t code = opener->model->power->command->set.payload.code;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *other = catalog->models[i];
        if (model_has_framing(other, opener->framing) && probes_code_writes(other, code) &&
            other->power->command->set.payload.code != code)
            return false;
    }
    return true;
}

void probes_list_wakers(const struct catalog *catalog, const struct display_options *options,
                        struct openers *wakers)
{
    struct openers openers;

    probes_list_openers(catalog, options, &openers);
    wakers->count = 0;
    for (size_t i = 0; i < openers.count; i++)
        if (options->model ? openers.items[i].model == options->model
                           : wakes_harmlessly(catalog, &openers.items[i]))
            wakers->items[wakers->count++] = openers.items[i];
}

size_t probes_find(const struct probes *probes, const struct payload *get)
{
    size_t at = 0;
    while (at < probes->count && !payload_equal(&probes->items[at].command->get, get))
        at++;
    return at;
}

const struct model *probes_rules_for(const struct model *model)
{
    while (model && model->identity_rule_count == 0)
        model = model->parent;
    return model;
}

static void add_probe(struct probes *probes, const struct catalog *catalog,
                      const struct model *model, const struct command *command)
{
    if (probes->count < PROBES_MAX && probes_find(probes, &command->get) == probes->count &&
        is_harmless(catalog, probes->framing, command->get.code))
        probes->items[probes->count++] = (struct probe){.model = model, .command = command};
}

static void add_texts(struct probes *probes, const struct catalog *catalog,
                      const struct model *model)
{
    if (!model || !model_has_framing(model, probes->framing))
        return;
    for (size_t i = 0; i < model->identity_rule_count; i++)
        for (size_t j = 0; j < model->identity_rules[i].condition_count; j++)
            add_probe(probes, catalog, model,
                      model->identity_rules[i].conditions[j].setting->command);
}

void probes_list(const struct catalog *catalog, enum framing framing, const struct model *first,
                 struct probes *probes)
{
    const struct model *usual = most_usual(catalog, framing);

    probes->framing = framing;
    probes->count = 0;
    add_texts(probes, catalog, probes_rules_for(first));
    for (size_t i = 0; i < catalog->count; i++)
        add_texts(probes, catalog, catalog->models[i]);
    if (usual)
        add_probe(probes, catalog, usual, usual->power->command);
    for (size_t i = 0; i < catalog->count; i++)
        if (model_has_framing(catalog->models[i], framing))
            add_probe(probes, catalog, catalog->models[i], catalog->models[i]->power->command);
}
