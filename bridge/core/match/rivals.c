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
        if (harm_writes(other, command->get.code) && fit_allows(probes, other) &&
            !probes_go_beyond(probes, other))
            return other;
    }
    return NULL;
}

const struct model **rivals_list(const struct probes *probes, const struct display_options *options,
                                 const struct model *model)
{
    const struct model **rivals = NULL;
    const struct model *best;

    /* An owner may know more than the display says: a table of their own, or a closer one. */
    fit_count_best(probes, options->model, &best);
    if (!model->is_builtin || (best && fit_extends(model, best)))
        return NULL;
    if (best)
        best = variants_apply(probes, options, best, true);

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        const struct model *rival = best ? best : find_writer_of_get(probes, command);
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
