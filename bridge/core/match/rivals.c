#include "bridge/core/match/rivals.h"

#include "bridge/core/match/fit.h"
#include "bridge/core/match/harm.h"
#include "bridge/core/match/variants.h"

/* A display that fits no table is trusted with the owner's sets, but a poll must change nothing. */
static const struct model *find_writer_of_get(const struct probes *probes,
                                              const struct command *command)
{
    for (size_t i = 0; command->has_get && i < probes->catalog->count; i++) {
        const struct model *other = probes->catalog->models[i];
        if (model_writes(other, command->get.code) && fit_allows(probes, other) &&
            !probes_go_beyond(probes, other))
            return other;
    }
    return NULL;
}

static bool fits_builtin_ancestor(const struct probes *probes, const struct model *model)
{
    while (model && !(model->is_builtin && fit_model(probes, model) != FIT_NONE))
        model = model->parent;
    return model != NULL;
}

static bool may_share_framing(const struct display_options *options, const struct model *model,
                              const struct model *other)
{
    for (size_t i = 0; !options->has_framing && i < model->framing_count; i++)
        if (model_has_framing(other, model->framings[i]))
            return true;
    return options->has_framing && model_has_framing(other, options->framing);
}

/* The owner knows their display, but never said that it has what a release has added since. */
static const struct model *find_writer_of_added(const struct catalog *catalog,
                                                const struct display_options *options,
                                                const struct model *model,
                                                const struct command *command)
{
    for (size_t i = 0; command->is_unrequested && command->has_get && i < catalog->count; i++) {
        const struct model *other = catalog->models[i];
        if (model_writes(other, command->get.code) && fit_shares_power_get(model, other) &&
            may_share_framing(options, model, other))
            return other;
    }
    return NULL;
}

const struct model **rivals_list(const struct catalog *catalog, const struct probes *probes,
                                 const struct display_options *options, const struct model *model)
{
    const struct model **rivals = NULL;
    const struct model *best = NULL;

    if (model->is_builtin) {
        if (!probes || !options->model)
            return NULL;
        /* An owner may know of a closer table than the display's answers show. */
        fit_count_best(probes, options->model, &best);
        if (best && (fit_extends(model, best) || fit_is_best(probes, options->model, model->base)))
            return NULL;
        best = best ? variants_apply(probes, options, best, true) : NULL;
    } else if (probes && fits_builtin_ancestor(probes, model)) {
        return NULL;
    }

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        const struct model *rival = best ? best
                                    : model->is_builtin
                                        ? find_writer_of_get(probes, command)
                                        : find_writer_of_added(catalog, options, model, command);
        if (!rival || command == model->power->command || command->withheld ||
            !harm_bytes_differ(command, rival))
            continue;
        if (!rivals)
            rivals = memory_new(model->command_count, sizeof(const struct model *));
        rivals[i] = rival;
    }
    return rivals;
}

bool rivals_agree(const struct probes *probes, const struct command *command)
{
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *other = probes->catalog->models[i];
        if (fit_allows(probes, other) && harm_codes_differ(command, other))
            return false;
    }
    return true;
}
