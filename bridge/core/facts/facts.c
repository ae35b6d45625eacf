#include "bridge/core/facts/facts.h"

#include <string.h>

void facts_init(struct facts *facts, struct chain *chain, const struct display_options *options)
{
    *facts = (struct facts){.options = options,
                            .chain = chain,

                            .doubt = {.baud = chain->baud}};
    health_init(&facts->health, options, &chain->timer);
    match_init(&facts->match, chain->catalog, options);
    if (options->has_framing)
        facts->presence.framing = options->framing;
    else if (options->model)
        facts->presence.framing = options->model->framings[0];
}

void facts_free(struct facts *facts)
{
    match_free(&facts->match);
    values_free(&facts->values);
    readings_free(&facts->readings);
    health_free(&facts->health);
}

static bool is_same_table(const struct model *a, const struct model *b)
{
    return a && strcmp(a->name, b->name) == 0;
}

void facts_use_model(struct facts *facts, bool was_sure)
{
    struct values old = facts->values;
    const bool is_kept = was_sure && is_same_table(old.model, facts->match.model);

    facts->model = facts->match.model;
    values_init(&facts->values, facts->model);
    values_adopt(&facts->values, &old, is_kept);
    if (!is_kept)
        power_forget(&facts->power);
    values_free(&old);
    readings_reset(&facts->readings, facts->model->command_count);
    facts->input = (struct input_change){0};
    facts->news |= NEWS_VALUES;
}

void facts_inherit(struct facts *facts, const struct facts *old)
{
    const struct display_options *options = facts->options;
    const bool same_table = is_same_table(old->model, facts->model);

    if (same_table && !options->has_framing &&
        model_has_framing(facts->model, old->presence.framing)) {
        facts->presence.framing = old->presence.framing;
        facts->presence.ever_heard = old->presence.ever_heard && old->match.chosen;
    }
    facts->chain->has_worked = facts->chain->has_worked || old->presence.ever_heard;
    facts->power = old->power;
    if (!options->wake_on_lan)
        power_stop_waking(&facts->power, false);
    if (same_table && facts->model->input && old->input.target.kind == VALUE_OPTION &&
        old->input.target.number < facts->model->input->option_count)
        facts->input = old->input;
    facts->doubt = old->doubt;
    health_inherit(&facts->health, &old->health);
    values_adopt(&facts->values, &old->values, same_table);
    facts->news |= NEWS_VALUES;
}

bool facts_silence_means_off(const struct facts *facts)
{
    return facts->options->wake_on_lan ||
           (facts->chain->state != CHAIN_DOWN &&
            (facts->options->silent_in_standby || facts->power.was_sent_off));
}

bool facts_is_asleep(const struct facts *facts)
{
    return facts->presence.state == PRESENCE_LOST && facts_silence_means_off(facts);
}

enum availability facts_availability(const struct facts *facts)
{
    if (facts->presence.state == PRESENCE_UNTRIED)
        return AVAILABILITY_UNKNOWN;
    if (facts->match.state == MATCH_WRONG)
        return AVAILABILITY_OFFLINE;
    return presence_is_live(&facts->presence) || facts_is_asleep(facts) ? AVAILABILITY_ONLINE
                                                                        : AVAILABILITY_OFFLINE;
}

enum reading facts_need_reading(struct facts *facts, const struct command *command,
                                uint64_t request)
{
    const enum reading reading = readings_since(&facts->readings, command, request);

    if (reading == READING_NONE && !facts->needed)
        facts->needed = command;
    return reading;
}

struct request facts_make_get(const struct facts *facts, const struct command *command)
{
    const bool barrier = doubt_get_needs_barrier(&facts->doubt, &command->get);

    return (struct request){.model = facts->model,
                            .command = barrier ? facts_power_command(facts) : command,
                            .framing = facts->presence.framing,
                            .is_barrier = barrier};
}
