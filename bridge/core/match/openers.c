#include "bridge/core/match/openers.h"

#include "bridge/core/match/harm.h"

static const struct payload *power_get(const struct model *model)
{
    return &model->power->command->get;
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
    if (openers->count < OPENERS_MAX)
        openers->items[openers->count++] = (struct opener){model, framing};
}

static void add_harmless_opener(struct openers *openers, const struct catalog *catalog,
                                const struct model *model, enum framing framing)
{
    if (model && model_has_framing(model, framing) &&
        harm_is_nowhere(catalog, framing, power_get(model)->code))
        add_opener(openers, model, framing);
}

static void list_for_model(const struct catalog *catalog, const struct display_options *options,
                           struct openers *openers)
{
    const struct model *model = options->model;

    for (size_t i = 0; i < (options->has_framing ? 1 : model->framing_count); i++) {
        const enum framing framing = options->has_framing ? options->framing : model->framings[i];
        const struct model *usual = probes_usual_power(catalog, framing);
        if (options->verify_model && usual && !payload_equal(power_get(usual), power_get(model)))
            add_harmless_opener(openers, catalog, usual, framing);
        if (openers->count == i || harm_is_nowhere(catalog, framing, power_get(model)->code))
            add_opener(openers, model, framing);
    }
}

void openers_list(const struct catalog *catalog, const struct display_options *options,
                  struct openers *openers)
{
    openers->count = 0;
    if (options->model) {
        list_for_model(catalog, options, openers);
        return;
    }
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        if (may_use(options, framing))
            add_harmless_opener(openers, catalog, probes_usual_power(catalog, framing), framing);
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        for (size_t i = 0; may_use(options, framing) && i < catalog->count; i++)
            add_harmless_opener(openers, catalog, catalog->models[i], framing);
}

void openers_list_foreign(const struct catalog *catalog, const struct display_options *options,
                          struct openers *openers)
{
    openers->count = 0;
    if (!options->model || !options->verify_model || options->has_framing)
        return;
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        if (!model_has_framing(options->model, framing))
            add_harmless_opener(openers, catalog, probes_usual_power(catalog, framing), framing);
}

static bool wakes_harmlessly(const struct catalog *catalog, const struct opener *opener)
{
    const uint8_t code = opener->model->power->command->set->payload.code;

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *other = catalog->models[i];
        if (model_has_framing(other, opener->framing) && model_writes(other, code) &&
            other->power->command->set->payload.code != code)
            return false;
    }
    return true;
}

void openers_list_wakers(const struct catalog *catalog, const struct display_options *options,
                         struct openers *wakers)
{
    struct openers openers;

    openers_list(catalog, options, &openers);
    wakers->count = 0;
    for (size_t i = 0; i < openers.count; i++)
        if (options->model ? openers.items[i].model == options->model
                           : wakes_harmlessly(catalog, &openers.items[i]))
            wakers->items[wakers->count++] = openers.items[i];
}
