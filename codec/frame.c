#include "codec/frame.h"

#include <string.h>

#include "base/text.h"

enum { VARIES = -1, ABSENT = -1 };

/* Everything before the code. The monitor ID is always the second byte. */
struct header {
    uint8_t size;
    int16_t bytes[7];
    uint8_t length_at;
    uint8_t uncounted; /* bytes of the frame that the length leaves out */
    int8_t group_at;
};

static const struct header *header_of(const struct frame *frame)
{
    static const struct header philips = {
        .size = 3, .bytes = {VARIES, VARIES, VARIES}, .group_at = 2};
    static const struct header philips_no_group = {
        .size = 2, .bytes = {VARIES, VARIES}, .group_at = ABSENT};
    static const struct header a6_request = {.size = 7,
                                             .bytes = {0xA6, VARIES, 0, 0, 0, VARIES, 1},
                                             .length_at = 5,
                                             .uncounted = 6,
                                             .group_at = ABSENT};
    static const struct header a6_reply = {.size = 6,
                                           .bytes = {0x21, VARIES, 0, 0, VARIES, 1},
                                           .length_at = 4,
                                           .uncounted = 5,
                                           .group_at = ABSENT};

    if (frame->framing == FRAMING_A6)
        return frame->direction == DIRECTION_REQUEST ? &a6_request : &a6_reply;
    return frame->framing == FRAMING_PHILIPS ? &philips : &philips_no_group;
}

static uint8_t checksum(const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum ^= bytes[i];
    return sum;
}

const char *framing_name(enum framing framing)
{
    static const char *const names[FRAMING_COUNT] = {
        [FRAMING_PHILIPS] = "philips",
        [FRAMING_A6] = "a6",
        [FRAMING_PHILIPS_NO_GROUP] = "philips-no-group",
    };
    return names[framing];
}

bool framing_from_name(const char *name, enum framing *framing)
{
    for (enum framing candidate = 0; candidate < FRAMING_COUNT; candidate++) {
        if (text_alike(name, framing_name(candidate))) {
            *framing = candidate;
            return true;
        }
    }
    return false;
}

bool payload_equal(const struct payload *a, const struct payload *b)
{
    return a->code == b->code && a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

size_t frame_encode(const struct frame *frame, uint8_t bytes[FRAME_SIZE_MAX])
{
    const struct header *header = header_of(frame);
    const size_t size = header->size + 2U + frame->payload.length;

    for (size_t i = 0; i < header->size; i++)
        bytes[i] = (uint8_t)header->bytes[i];
    bytes[1] = frame->id;
    bytes[header->length_at] = (uint8_t)(size - header->uncounted);
    if (header->group_at != ABSENT)
        bytes[header->group_at] = frame->group;
    bytes[header->size] = frame->payload.code;
    memcpy(bytes + header->size + 1, frame->payload.data, frame->payload.length);
    bytes[size - 1] = checksum(bytes, size - 1);
    return size;
}

enum frame_fit frame_decode(struct frame *frame, const uint8_t *bytes, size_t length, size_t *size)
{
    const struct header *header = header_of(frame);
    const size_t empty_size = header->size + 2U;

    for (size_t i = 0; i < MIN(length, header->size); i++)
        if (header->bytes[i] != VARIES && header->bytes[i] != bytes[i])
            return FRAME_IMPOSSIBLE;
    if (length <= header->length_at)
        return FRAME_PARTIAL;

    *size = (size_t)bytes[header->length_at] + header->uncounted;
    if (*size < empty_size || *size > empty_size + PAYLOAD_DATA_MAX)
        return FRAME_IMPOSSIBLE;
    if (length < *size)
        return FRAME_PARTIAL;

    frame->id = bytes[1];
    frame->group = header->group_at == ABSENT ? 0 : bytes[header->group_at];
    frame->payload.code = bytes[header->size];
    frame->payload.length = (uint8_t)(*size - empty_size);
    memcpy(frame->payload.data, bytes + header->size + 1, frame->payload.length);
    return checksum(bytes, *size) == 0 ? FRAME_COMPLETE : FRAME_CORRUPT;
}
