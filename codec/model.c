#include "codec/model.h"

#include <strings.h>

const struct model *catalog_find(const struct catalog *catalog, const char *name)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (strcasecmp(catalog->models[i]->name, name) == 0)
            return catalog->models[i];
    return NULL;
}

const struct setting *model_find_setting(const struct model *model, const char *name)
{
    for (size_t i = 0; i < model->setting_count; i++)
        if (strcasecmp(model->settings[i].name, name) == 0)
            return &model->settings[i];
    return NULL;
}

void catalog_explain_unknown(const struct catalog *catalog, const char *name, struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < catalog->count; i++)
        suggestion_offer(&suggestion, catalog->models[i]->name);
    message_fail(why, "unknown model \"%.64s\"", name);
    suggestion_add_to(&suggestion, why);
    if (!suggestion.best)
        message_add(why, "; \"sicp2mqtt models\" lists them");
}

void model_explain_unknown(const struct model *model, const char *name, struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < model->setting_count; i++)
        suggestion_offer(&suggestion, model->settings[i].name);
    message_fail(why, "unknown setting \"%.64s\" for %s", name, model->name);
    suggestion_add_to(&suggestion, why);
}

const struct status_meaning *model_find_status(const struct model *model, uint8_t code)
{
    for (size_t i = 0; i < model->status_count; i++)
        if (model->statuses[i].code == code)
            return &model->statuses[i];
    return NULL;
}

const struct command *model_find_get(const struct model *model, const struct payload *request)
{
    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].has_get && payload_equal(&model->commands[i].get, request))
            return &model->commands[i];
    return NULL;
}

const struct command *model_find_set(const struct model *model, const struct payload *request)
{
    const struct command *best = NULL;

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        const uint8_t length = command->set.payload.length;
        if (command->has_set && length <= request->length && stencil_fits(&command->set, request) &&
            (!best || length > best->set.payload.length))
            best = command;
    }
    return best;
}

bool model_has_framing(const struct model *model, enum framing framing)
{
    for (size_t i = 0; i < model->framing_count; i++)
        if (model->framings[i] == framing)
            return true;
    return false;
}

bool model_descends_from(const struct model *model, const struct model *ancestor)
{
    while (model && model != ancestor)
        model = model->parent;
    return model != NULL;
}

bool stencil_fits(const struct stencil *stencil, const struct payload *payload)
{
    if (stencil->payload.code != payload->code)
        return false;
    for (size_t i = 0; i < MIN(stencil->payload.length, payload->length); i++)
        if ((payload->data[i] & stencil->mask[i]) != stencil->payload.data[i])
            return false;
    return true;
}

bool command_is_shared(const struct command *command)
{
    return command->setting_count > 1;
}

bool setting_has_state(const struct setting *setting)
{
    return setting->kind != SETTING_ACTION && (setting->readable || setting->command->repeatable);
}
