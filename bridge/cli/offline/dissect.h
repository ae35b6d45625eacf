/* Frames from a capture in words, for `decode`: they may be damaged, and come without direction. */
#ifndef BRIDGE_CLI_DISSECT_H
#define BRIDGE_CLI_DISSECT_H

#include "codec/model.h"

/* Fill in the first three members, and zero the rest. */
struct dissector {
    const struct model *model;
    bool has_framing; /* otherwise it is the one of the model's that makes most sense */
    enum framing framing;

    bool has_request;
    struct frame request; /* the last one, which the next reply is read by */
    struct frame last;    /* the last frame that could be read, in either direction */
};

/* How many of the bytes make the first frame: all of them, unless another frame seems to follow. */
size_t dissect_measure(const struct dissector *dissector, const uint8_t *bytes, size_t length);

/* Adds the frame's direction, ID and meaning. Fails if it is damaged or the model lacks it. */
bool dissect_frame(struct dissector *dissector, const uint8_t *bytes, size_t length,
                   struct message *message);

#endif
