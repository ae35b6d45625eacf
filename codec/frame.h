/*
 * The three framings of SICP. The last byte is always the XOR of all before it.
 *
 *   philips            size id group code data… xor         size counts the whole frame
 *   philips-no-group   size id code data… xor
 *   a6, request        A6 id 00 00 00 len 01 code data… xor len counts from the 01 on
 *   a6, reply          21 id 00 00 len 01 code data… xor
 */
#ifndef CODEC_FRAME_H
#define CODEC_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    PAYLOAD_DATA_MAX = 54, /* the manuals say 36; real firmware is not held to that */
    FRAME_SIZE_MAX = PAYLOAD_DATA_MAX + 9,
    FRAME_BROADCAST_ID = 0,
    FRAME_STATUS_CODE = 0, /* in every framing, the code of an ACK or a refusal */
};

enum framing {
    FRAMING_PHILIPS,
    FRAMING_A6,
    FRAMING_PHILIPS_NO_GROUP,
    FRAMING_COUNT,
};

enum direction {
    DIRECTION_REQUEST,
    DIRECTION_REPLY,
};

/* What a frame says, whatever its framing. `data[0]` is what the manuals call DATA[1]. */
struct payload {
    uint8_t code;
    uint8_t length;
    uint8_t data[PAYLOAD_DATA_MAX];
};

struct frame {
    enum framing framing;
    enum direction direction;
    uint8_t id;
    uint8_t group; /* only FRAMING_PHILIPS carries it */
    struct payload payload;
};

enum frame_fit {
    FRAME_IMPOSSIBLE, /* no frame starts with these bytes */
    FRAME_PARTIAL,    /* one may, but more must come */
    FRAME_CORRUPT,    /* one does, but its checksum is wrong */
    FRAME_COMPLETE,
};

const char *framing_name(enum framing framing);

/* Ignores letter case. Fails for an unknown name. */
bool framing_from_name(const char *name, enum framing *framing);

bool payload_equal(const struct payload *a, const struct payload *b);

/* Writes the frame and returns its size. */
size_t frame_encode(const struct frame *frame, uint8_t bytes[FRAME_SIZE_MAX]);

/*
 * Reads the frame that starts at `bytes`, under the framing and direction already in `frame`.
 * The rest of `frame` and `size` are filled in for FRAME_COMPLETE and FRAME_CORRUPT.
 */
enum frame_fit frame_decode(struct frame *frame, const uint8_t *bytes, size_t length, size_t *size);

#endif
