#include "bridge/core/match/variants.h"

#include <strings.h>

const struct variant_choice *variants_find_choice(struct variant_choices choices, const char *name)
{
    for (size_t i = choices.count; i-- > 0;)
        if (strcasecmp(choices.items[i].name, name) == 0)
            return &choices.items[i];
    return NULL;
}

/* The display's answers for a table's deciders, as codec/variant.h takes them. */
struct answers {
    struct value_text rooms[VARIANT_DECIDERS_MAX];
    const char *texts[VARIANT_DECIDERS_MAX];
};

static void read_answers(const struct probes *probes, const struct model *table,
                         bool trusts_refusals, bool trusts_silence, struct answers *answers)
{
    for (size_t i = 0; i < table->decider_count; i++) {
        const struct probe *probe = probes_find(probes, table->deciders[i]->command);
        const struct value value = probes_read(probes, table->deciders[i], &answers->rooms[i]);
        const bool is_trusted = probe->result == PROBE_SILENT ? trusts_silence : trusts_refusals;

        answers->texts[i] = NULL;
        if (value.kind == VALUE_TEXT)
            answers->texts[i] = value.text;
        else if (probe->result == PROBE_REPORTED || (is_trusted && probe_is_lacking(probe)))
            answers->texts[i] = "";
    }
}

const struct model *variants_apply(const struct probes *probes,
                                   const struct display_options *options, const struct model *table,
                                   bool trusts_refusals)
{
    struct answers answers;

    read_answers(probes, table, trusts_refusals, trusts_refusals, &answers);
    return model_vary(table, answers.texts, options->variants);
}

bool variants_still_fit(const struct probes *probes, const struct display_options *options,
                        const struct model *model, bool trusts_refusals)
{
    struct answers answers;

    read_answers(probes, model->base, trusts_refusals, false, &answers);
    return model_agrees_with(model, answers.texts, options->variants);
}

const struct model *variants_carry_over(const struct display_options *options,
                                        const struct model *table,
                                        const struct display_options *old_options,
                                        const struct model *old)
{
    struct variant_choice items[VARIANTS_MAX];
    size_t count = 0;

    for (size_t i = 0; i < old->variant_count; i++) {
        const char *name = old->variants[i].name;
        const struct variant_choice *owners = variants_find_choice(options->variants, name);
        if (owners)
            items[count++] = *owners;
        else if (!variants_find_choice(old_options->variants, name))
            items[count++] = (struct variant_choice){name, (old->applied >> i & 1U) != 0};
    }
    return model_vary(table, NULL, (struct variant_choices){items, count});
}

bool variants_are_undecided(const struct model *model)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].undecided)
            return true;
    return false;
}
