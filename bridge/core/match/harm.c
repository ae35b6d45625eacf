#include "bridge/core/match/harm.h"

#include <string.h>

#include "codec/variant.h"

bool harm_is_nowhere(const struct catalog *catalog, enum framing framing, uint8_t code)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (model_has_framing(catalog->models[i], framing) &&
            model_writes(catalog->models[i], code))
            return false;
    return true;
}

/* A table that reads with the code never writes with it, so its variants need not be built. */
static bool writes_in_any_variant(const struct model *model, uint8_t code)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].has_get && model->commands[i].get.code == code)
            return false;
    for (size_t i = 0; i < model->variant_count; i++)
        if (model_writes(model_with_variant(model, i), code))
            return true;
    return model_writes(model, code);
}

bool harm_is_ruled_out(const struct probes *probes, uint8_t code)
{
    for (size_t i = 0; i < probes->catalog->count; i++) {
        const struct model *model = probes->catalog->models[i];
        const bool is_ruled_out =
            !model_has_framing(model, probes->framing) ||
            (probes_find(probes, model->power->command)->result != PROBE_REPORTED &&
             probes_go_beyond(probes, model));
        if (!is_ruled_out && writes_in_any_variant(model, code))
            return false;
    }
    return true;
}

bool harm_is_feared(const struct catalog *catalog, enum framing framing, const struct payload *get)
{
    for (size_t i = 0; i < catalog->count; i++) {
        const struct command *command = model_find_get(catalog->models[i], get);
        if (command && command->dangerous && command->source == SOURCE_INFERRED &&
            model_has_framing(catalog->models[i], framing))
            return true;
    }
    return false;
}

/* The other table's command for any of this one's settings, or NULL. */
static const struct command *find_twin(const struct command *command, const struct model *other)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *twin = model_find_setting(other, command->settings[i].name);
        if (twin)
            return twin->command;
    }
    return NULL;
}

bool harm_codes_differ(const struct command *command, const struct model *other)
{
    const struct command *twin = find_twin(command, other);
    const uint8_t set_code = command->set->payload.code;

    if (command->has_get && model_writes(other, command->get.code))
        return true;
    return command->has_set && model_writes(other, set_code) &&
           !(twin && twin->has_set && twin->set->payload.code == set_code);
}

static bool options_differ(const struct setting *setting, const struct setting *twin)
{
    for (size_t i = 0; i < setting->option_count; i++) {
        const struct choice *ours = &setting->options[i];
        for (size_t j = 0; j < twin->option_count; j++) {
            const struct choice *theirs = &twin->options[j];
            if (strcmp(ours->label, theirs->label) == 0 && ours->settable && theirs->settable &&
                ours->set_code != theirs->set_code)
                return true;
        }
    }
    return false;
}

static bool settings_differ(const struct setting *setting, const struct setting *twin)
{
    const struct command *ours = setting->command;
    const struct command *theirs = twin->command;

    if ((ours->has_get && theirs->has_get && !payload_equal(&ours->get, &theirs->get)) ||
        (ours->has_set && theirs->has_set && ours->set->payload.code != theirs->set->payload.code))
        return true;
    return setting->at != twin->at || setting->width != twin->width ||
           setting->set_width != twin->set_width || setting->low_bit != twin->low_bit ||
           setting->bit_count != twin->bit_count || setting->grid_base != twin->grid_base ||
           setting->scale != twin->scale || setting->offset != twin->offset ||
           setting->is_signed != twin->is_signed || options_differ(setting, twin);
}

bool harm_bytes_differ(const struct command *command, const struct model *other)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *twin = model_find_setting(other, command->settings[i].name);
        if (twin && settings_differ(&command->settings[i], twin))
            return true;
    }
    return harm_codes_differ(command, other);
}
