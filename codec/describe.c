#include "codec/describe.h"

#include "codec/field.h"

const char *describe_value(const struct setting *setting, struct value value,
                           struct value_text *room)
{
    return setting->secret ? DESCRIBE_SECRET : value_format(setting, value, room);
}

static bool sets_a_secret(const struct model *model, uint8_t code)
{
    for (size_t i = 0; model && i < model->command_count; i++)
        if (model->commands[i].settings->secret && model->commands[i].set->payload.code == code)
            return true;
    return false;
}

bool describe_is_secret(const struct model *model, const struct payload *payload)
{
    return model && payload->length > 0 &&
           (sets_a_secret(model, payload->code) || sets_a_secret(model->base, payload->code));
}

void describe_bytes(const struct model *model, const struct frame *frame, struct message *message)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t size = frame_encode(frame, bytes);
    const size_t hidden =
        describe_is_secret(model, &frame->payload) ? frame->payload.length + 1U : 0;

    message_add_hex(message, bytes, size - hidden);
    for (size_t i = 0; i < hidden; i++)
        message_add(message, " XX");
}

static void describe_fields(const struct command *command, const struct payload *payload,
                            enum direction direction, struct message *message)
{
    const char *separator = "";

    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct value value;
        struct value_text rooms[2];

        if (!(direction == DIRECTION_REQUEST ? setting->writable : setting->readable) ||
            field_decode(setting, payload, direction, &value, &rooms[0]) == FIELD_ABSENT)
            continue;
        message_add(message, "%s%s=%s", separator, setting->name,
                    describe_value(setting, value, &rooms[1]));
        separator = ", ";
    }
    if (*separator == '\0')
        message_add(message, "%s, without its data", command->name);
}

bool describe_request(const struct model *model, const struct payload *request,
                      struct message *message)
{
    const struct command *get = model_find_get(model, request);
    const struct command *set = model_find_set(model, request);

    if (get) {
        message_add(message, "get %s", get->name);
    } else if (set) {
        message_add(message, "set ");
        describe_fields(set, request, DIRECTION_REQUEST, message);
    } else {
        message_add(message, "a request that %s does not define", model->name);
    }
    return get || set;
}

static bool describe_status(const struct model *model, uint8_t code, struct message *message)
{
    const struct status_meaning *status = model_find_status(model, code);

    if (status)
        message_add(message, "%s", status->refusal ? status->refusal : "ACK");
    else
        message_add(message, "status %02X, which %s does not define", code, model->name);
    return status != NULL;
}

bool describe_reply(const struct model *model, const struct command *asked,
                    const struct payload *reply, struct message *message)
{
    bool found = false;

    if (reply->code == FRAME_STATUS_CODE && reply->length > 0)
        return describe_status(model, reply->data[0], message);
    for (size_t i = 0; i < model->command_count; i++) {
        if (command_is_acknowledged_by(&model->commands[i], reply)) {
            message_add(message, "ACK of %s", model->commands[i].name);
            return true;
        }
    }
    if (asked && !(asked->has_get && stencil_fits(asked->report, reply)))
        asked = NULL;

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        if (asked
                ? command == asked
                : command->has_get && !command->withheld && stencil_fits(command->report, reply)) {
            message_add(message, "%s", found ? "; or " : "");
            describe_fields(command, reply, DIRECTION_REPLY, message);
            found = true;
        }
    }
    if (!found)
        message_add(message, "a reply that %s does not define", model->name);
    return found;
}
