#include "codec/stream.h"

#include <string.h>

#include "base/memory.h"

enum { TWO_HALVES_LEAST = 10 };

size_t stream_feed(struct stream *stream, const uint8_t *bytes, size_t length)
{
    const size_t taken = MIN(length, sizeof stream->bytes - stream->length);
    memcpy(stream->bytes + stream->length, bytes, taken);
    stream->length += taken;
    return taken;
}

/* Drops `noise` bytes, and the frame of `size` bytes behind them. */
static void consume(struct stream *stream, size_t noise, size_t size)
{
    stream->discarded += noise;
    stream->length -= noise + size;
    memmove(stream->bytes, stream->bytes + noise + size, stream->length);
}

void stream_clear(struct stream *stream)
{
    consume(stream, stream->length, 0);
}

/*
 * Half a frame and the start of its retry have a sound checksum. A short frame may be so by
 * right.
 */
static bool is_one_half_twice(const uint8_t *bytes, size_t size)
{
    return size >= TWO_HALVES_LEAST && size % 2 == 0 &&
           memcmp(bytes, bytes + size / 2, size / 2) == 0;
}

/* Where the first wanted frame starts, or the stream's length if there is none. */
static size_t find_wanted(const struct stream *stream, const struct stream_filter *filter,
                          struct frame *frame, size_t *size)
{
    for (size_t at = 0; filter->wants && at < stream->length; at++)
        if (frame_decode(frame, stream->bytes + at, stream->length - at, size) == FRAME_COMPLETE &&
            !is_one_half_twice(stream->bytes + at, *size) && filter->wants(frame, filter->context))
            return at;
    return stream->length;
}

/* Takes the first sound frame that lies wholly before `end`. */
static bool take_other(struct stream *stream, size_t end, struct frame *frame)
{
    for (size_t at = 0; at < end; at++) {
        size_t size;
        if (frame_decode(frame, stream->bytes + at, end - at, &size) == FRAME_COMPLETE) {
            consume(stream, at, size);
            return true;
        }
    }
    return false;
}

enum stream_find stream_next(struct stream *stream, const struct stream_filter *filter,
                             struct frame *frame)
{
    struct frame wanted = {.framing = filter->framing, .direction = filter->direction};
    size_t size = 0;

    *frame = wanted;
    const size_t wanted_at = find_wanted(stream, filter, &wanted, &size);
    const bool found = wanted_at < stream->length;

    /* While a wanted frame is still to come, it may start in any of the last bytes. */
    size_t settled = wanted_at;
    if (filter->wants && !found)
        settled -= MIN(settled, FRAME_SIZE_MAX);

    if (take_other(stream, settled, frame))
        return STREAM_OTHER;
    if (found) {
        consume(stream, wanted_at, size);
        *frame = wanted;
        return STREAM_WANTED;
    }
    consume(stream, settled - MIN(settled, FRAME_SIZE_MAX), 0);
    return STREAM_NOTHING;
}
