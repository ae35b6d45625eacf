/*
 * Finds frames in bytes that arrive in any pieces, behind any noise.
 *
 * Size and checksum alone do not make a frame: every rotation of a repeated frame XORs to zero,
 * and a stray checksum reads as a long size. So the caller says which frame it wants. That one is
 * found wherever it starts, even behind a false start, and no other frame can take its bytes.
 * Ten bytes or more that are one half twice over are a cut frame and its retry, and never wanted.
 */
#ifndef CODEC_STREAM_H
#define CODEC_STREAM_H

#include "codec/frame.h"

/* A zeroed stream is empty. It owns no memory. */
struct stream {
    uint8_t bytes[4 * FRAME_SIZE_MAX];
    size_t length;
    size_t discarded; /* bytes that were part of no frame; the caller may reset it */
};

struct stream_filter {
    enum framing framing;
    enum direction direction;
    /* NULL while nothing is awaited. May be asked about the same frame more than once. */
    bool (*wants)(const struct frame *frame, const void *context);
    const void *context;
};

enum stream_find {
    STREAM_NOTHING, /* feed it more */
    STREAM_WANTED,
    STREAM_OTHER, /* a sound frame that was not wanted; these come in order with the rest */
};

/*
 * Takes as many bytes as fit and returns their number. After stream_next() has returned
 * STREAM_NOTHING, at least one does.
 */
size_t stream_feed(struct stream *stream, const uint8_t *bytes, size_t length);

enum stream_find stream_next(struct stream *stream, const struct stream_filter *filter,
                             struct frame *frame);

/* Gives up on what is left, and counts it as discarded. */
void stream_clear(struct stream *stream);

#endif
