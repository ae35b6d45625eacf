#include "bridge/sim/inputs.h"

#include <stdlib.h>
#include <string.h>

static struct value *values_of(const struct sim_inputs *inputs, const struct model *model,
                               int32_t input)
{
    return inputs->kept + (size_t)input * model->setting_count;
}

void sim_inputs_init(struct sim_inputs *inputs, const struct sim_store *store, const char *pattern)
{
    const struct model *model = store->model;
    const size_t size = model->setting_count * sizeof *store->values;

    *inputs = (struct sim_inputs){.pattern = pattern};
    if (!pattern || !model->input)
        return;
    inputs->kept = memory_new(model->input->option_count, size);
    for (int32_t input = 0; input < model->input->option_count; input++)
        memcpy(values_of(inputs, model, input), store->values, size);
}

void sim_inputs_free(struct sim_inputs *inputs)
{
    free(inputs->kept);
}

/* A text is never among them, for the store owns that. */
static bool is_kept(const struct sim_inputs *inputs, const struct setting *setting,
                    const struct model *model)
{
    return setting != model->power && setting != model->input && setting->kind != SETTING_TEXT &&
           setting->kind != SETTING_LIST && text_matches(inputs->pattern, setting->name);
}

void sim_inputs_show(struct sim_inputs *inputs, struct sim_store *store, struct value input)
{
    const struct model *model = store->model;
    const struct value old = store->values[model->input->index];

    sim_store_put(store, model->input, input);
    for (size_t i = 0; inputs->kept && i < model->setting_count; i++) {
        if (!is_kept(inputs, &model->settings[i], model))
            continue;
        if (old.kind == VALUE_OPTION)
            values_of(inputs, model, old.number)[i] = store->values[i];
        if (input.kind == VALUE_OPTION)
            sim_store_put(store, &model->settings[i], values_of(inputs, model, input.number)[i]);
    }
}
