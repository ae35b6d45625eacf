#include "bridge/cli/offline/dissect.h"

#include <string.h>

#include "codec/describe.h"
#include "codec/field.h"

/* Bytes as one framing and direction would have them. */
struct reading {
    struct frame frame;
    uint8_t mended[FRAME_SIZE_MAX]; /* the same, with the right length byte and checksum */
    size_t length_at;
    bool known; /* the model has the command, or the status */
    bool sound; /* and a meaning for each value too */
    struct message meaning;
    unsigned score; /* 0 until there is a reading */
};

static bool may_use(const struct dissector *dissector, enum framing framing)
{
    return dissector->has_framing ? framing == dissector->framing
                                  : model_has_framing(dissector->model, framing);
}

/* The size that the frame at `bytes` gives itself, if it fits no worse than `worst`; else 0. */
static size_t find_size(const struct dissector *dissector, const uint8_t *bytes, size_t length,
                        enum frame_fit worst)
{
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++) {
        for (enum direction way = DIRECTION_REQUEST; way <= DIRECTION_REPLY; way++) {
            struct frame frame = {.framing = framing, .direction = way};
            size_t size;
            if (may_use(dissector, framing) && frame_decode(&frame, bytes, length, &size) >= worst)
                return size;
        }
    }
    return 0;
}

size_t dissect_measure(const struct dissector *dissector, const uint8_t *bytes, size_t length)
{
    const size_t size = find_size(dissector, bytes, length, FRAME_CORRUPT);

    /* A wrong size leaves a bad checksum and no frame behind it, or one stray byte. */
    if (size > 0 &&
        (find_size(dissector, bytes + size, length - size, FRAME_COMPLETE) > 0 ||
         (find_size(dissector, bytes, length, FRAME_COMPLETE) > 0 && length > size + 1)))
        return size;
    return length;
}

/* Only the codec knows a framing's layout, but two of its frames show where the length is. */
static size_t find_length_byte(struct frame frame, size_t *empty_size)
{
    uint8_t empty[FRAME_SIZE_MAX];
    uint8_t longer[FRAME_SIZE_MAX];
    size_t at = 0;

    frame.payload.length = 0;
    *empty_size = frame_encode(&frame, empty);
    frame.payload.length = 1;
    frame_encode(&frame, longer);
    while (empty[at] == longer[at])
        at++;
    return at;
}

/* Takes all the bytes for one frame, whatever its length byte and its checksum say. */
static bool mend(struct reading *reading, const uint8_t *bytes, size_t length)
{
    struct frame *frame = &reading->frame;
    size_t empty_size;
    size_t size;

    reading->length_at = find_length_byte(*frame, &empty_size);
    if (length < empty_size || length > empty_size + PAYLOAD_DATA_MAX)
        return false;
    frame->payload.length = (uint8_t)(length - empty_size);
    frame_encode(frame, reading->mended);

    const uint8_t length_byte = reading->mended[reading->length_at];
    memcpy(reading->mended, bytes, length);
    reading->mended[reading->length_at] = length_byte;
    if (frame_decode(frame, reading->mended, length, &size) < FRAME_CORRUPT)
        return false;
    frame_encode(frame, reading->mended);
    return true;
}

static const struct payload *request_before(const struct dissector *dissector,
                                            const struct frame *reply)
{
    return dissector->has_request && dissector->request.id == reply->id
               ? &dissector->request.payload
               : NULL;
}

/* The get that this report answers, if that was the last request. */
static const struct command *find_asked(const struct dissector *dissector,
                                        const struct frame *reply)
{
    const struct payload *request = request_before(dissector, reply);
    const struct command *get = request ? model_find_get(dissector->model, request) : NULL;

    return get && stencil_fits(get->report, &reply->payload) ? get : NULL;
}

/* The one command that has such a report, or NULL. */
static const struct command *find_reported(const struct model *model, const struct payload *report)
{
    const struct command *found = NULL;

    for (size_t i = 0; i < model->command_count; i++) {
        const struct command *command = &model->commands[i];
        if (command->has_get && !command->withheld && stencil_fits(command->report, report)) {
            if (found)
                return NULL;
            found = command;
        }
    }
    return found;
}

/* Adds each value that the table has no meaning for, and returns whether there was none. */
static bool check_values(const struct command *command, const struct frame *frame,
                         struct message *message)
{
    const bool is_set = frame->direction == DIRECTION_REQUEST;
    bool sound = true;

    for (size_t i = 0; command && i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct value value;
        struct value_text room;
        if (!(is_set ? setting->writable : setting->readable) || setting->when.setting ||
            field_decode(setting, &frame->payload, frame->direction, &value, &room) !=
                FIELD_STRANGE)
            continue;
        message_add(message, "; %s cannot be ", setting->name);
        message_add_hex(message, frame->payload.data + setting_place(setting, frame->direction),
                        is_set ? setting->set_width : setting->width);
        sound = false;
    }
    return sound;
}

static void read_request(const struct dissector *dissector, struct reading *reading)
{
    const struct model *model = dissector->model;
    const struct payload *payload = &reading->frame.payload;

    reading->known = describe_request(model, payload, &reading->meaning);
    reading->sound = reading->known && (model_find_get(model, payload) ||
                                        check_values(model_find_set(model, payload),
                                                     &reading->frame, &reading->meaning));
}

static void read_reply(const struct dissector *dissector, struct reading *reading)
{
    const struct model *model = dissector->model;
    const struct frame *frame = &reading->frame;
    const struct payload *request = request_before(dissector, frame);
    const struct command *asked = find_asked(dissector, frame);

    reading->known = describe_reply(model, asked, &frame->payload, &reading->meaning);
    if (frame->payload.code == FRAME_STATUS_CODE && request) {
        message_add(&reading->meaning, " to ");
        describe_request(model, request, &reading->meaning);
    }
    reading->sound = reading->known && frame->payload.length > 0 &&
                     check_values(asked ? asked : find_reported(model, &frame->payload), frame,
                                  &reading->meaning);
}

/*
 * Philips frames look alike both ways, and with or without their group byte. So what the table
 * knows counts most, then what fits the request before it, then a group byte that is usual.
 */
static unsigned score(const struct dissector *dissector, const struct reading *reading)
{
    const struct frame *frame = &reading->frame;
    const bool expected = frame->direction == DIRECTION_REQUEST
                              ? model_find_get(dissector->model, &frame->payload) != NULL
                              : find_asked(dissector, frame) != NULL;
    /* Read as a code, group 0 makes any frame a status; a true one has a single byte. */
    const bool overlong = frame->payload.code == FRAME_STATUS_CODE && frame->payload.length > 1;

    return 1U + 8U * (reading->known && !overlong) + 4U * expected + 2U * (frame->group <= 1) +
           reading->sound;
}

static void consider(const struct dissector *dissector, enum framing framing, const uint8_t *bytes,
                     size_t length, struct reading *best)
{
    for (enum direction way = DIRECTION_REQUEST; way <= DIRECTION_REPLY; way++) {
        struct reading reading = {.frame = {.framing = framing, .direction = way}};
        if (!mend(&reading, bytes, length))
            continue;
        (way == DIRECTION_REQUEST ? read_request : read_reply)(dissector, &reading);
        reading.score = score(dissector, &reading);
        if (reading.score > best->score)
            *best = reading;
    }
}

/* Adds what is wrong with the length byte and the checksum, and returns whether nothing is. */
static bool check_damage(const struct reading *reading, const uint8_t *bytes, size_t length,
                         struct message *message)
{
    const size_t at = reading->length_at;
    const size_t last = length - 1;

    if (bytes[at] != reading->mended[at])
        message_add(message, "; wrong length %02X, should be %02X", bytes[at], reading->mended[at]);
    if (bytes[last] != reading->mended[last])
        message_add(message, "; wrong checksum %02X, should be %02X", bytes[last],
                    reading->mended[last]);
    return memcmp(bytes, reading->mended, length) == 0;
}

/* Says so if the bytes are a sound frame, but in a framing that is not in use. */
static bool is_foreign(const struct dissector *dissector, const uint8_t *bytes, size_t length,
                       struct message *message)
{
    if (find_size(dissector, bytes, length, FRAME_COMPLETE) == length)
        return false;
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++) {
        const struct dissector other = {.has_framing = true, .framing = framing};
        if (find_size(&other, bytes, length, FRAME_COMPLETE) == length) {
            message_add(message, "a frame in %s framing, not in %s", framing_name(framing),
                        framing_name(dissector->has_framing ? dissector->framing
                                                            : dissector->model->framings[0]));
            return true;
        }
    }
    return false;
}

static void add_address(const struct reading *reading, struct message *message)
{
    const struct frame *frame = &reading->frame;
    const bool is_request = frame->direction == DIRECTION_REQUEST;

    message_add(message, "%s ID %u", is_request ? "request to" : "reply from", frame->id);
    if (is_request && frame->group != 0)
        message_add(message, ", group %u", frame->group);
    else if (is_request && frame->id == FRAME_BROADCAST_ID)
        message_add(message, " (broadcast)");
}

bool dissect_frame(struct dissector *dissector, const uint8_t *bytes, size_t length,
                   struct message *message)
{
    const struct model *model = dissector->model;
    struct reading best = {0};

    if (is_foreign(dissector, bytes, length, message))
        return false;
    for (size_t i = 0; i < (dissector->has_framing ? 1 : model->framing_count); i++)
        consider(dissector, dissector->has_framing ? dissector->framing : model->framings[i], bytes,
                 length, &best);
    if (best.score == 0) {
        message_add(message, "not a whole frame of %s", model->name);
        return false;
    }

    dissector->last = best.frame;
    if (best.frame.direction == DIRECTION_REQUEST) {
        dissector->has_request = true;
        dissector->request = best.frame;
    }
    add_address(&best, message);
    message_add(message, ": %s", best.meaning.text);
    return check_damage(&best, bytes, length, message) && best.sound;
}
