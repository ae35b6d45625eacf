#include "bridge/cli/offline/dissect_variants.h"

#include <stdlib.h>

#include "codec/field.h"

enum { ID_AT = 1 }; /* in every framing */

/* Keeps what the last frame says, if it answers a get that variants depend on. */
static void learn(struct variant_dissector *reader)
{
    const struct dissector *dissector = &reader->dissector;
    const struct model *model = dissector->model;
    const struct payload *reply = &dissector->last.payload;

    if (dissector->last.direction != DIRECTION_REPLY || !dissector->has_request ||
        dissector->request.id != dissector->last.id)
        return;
    for (size_t i = 0; i < model->decider_count; i++) {
        const struct command *command = model->deciders[i]->command;
        char **text = &reader->texts[dissector->last.id][i];
        struct value value = {0};
        struct value_text room;

        if (!payload_equal(&command->get, &dissector->request.payload))
            continue;
        if (stencil_fits(command->report, reply))
            field_decode(model->deciders[i], reply, DIRECTION_REPLY, &value, &room);

        /* A display in standby refuses what it has answered before. */
        if (value.text || (reply->code == FRAME_STATUS_CODE && !*text)) {
            free(*text);
            *text = memory_copy_text(value.text ? value.text : "");
        }
    }
}

static void add_fitting_variant(const struct dissector *before, const uint8_t *bytes, size_t length,
                                struct message *message)
{
    for (size_t i = 0; i < before->model->variant_count; i++) {
        struct dissector trial = *before;
        struct message meaning = {0};

        if (before->model->applied >> i & 1U)
            continue;
        trial.model = model_with_variant(before->model, i);
        if (dissect_frame(&trial, bytes, length, &meaning)) {
            message_add(message, "; with --variant %s it is a %s", trial.model->variants[i].name,
                        meaning.text);
            return;
        }
    }
}

bool dissect_with_variants(struct variant_dissector *reader, const uint8_t *bytes, size_t length,
                           struct message *message)
{
    struct dissector *dissector = &reader->dissector;
    char *const *texts = reader->texts[length > ID_AT ? bytes[ID_AT] : FRAME_BROADCAST_ID];

    dissector->model =
        model_vary_by_known(dissector->model, (const char *const *)texts, reader->choices);

    const struct dissector before = *dissector;
    if (!dissect_frame(dissector, bytes, length, message)) {
        add_fitting_variant(&before, bytes, length, message);
        return false;
    }
    learn(reader);
    return true;
}

void dissect_free_variants(struct variant_dissector *reader)
{
    for (size_t id = 0; id < COUNT_OF(reader->texts); id++)
        for (size_t i = 0; i < VARIANT_DECIDERS_MAX; i++)
            free(reader->texts[id][i]);
}
