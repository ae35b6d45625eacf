/*
 * The stream parser. The input is
 *
 *   framing and direction | wanted ID, or 0 for none | size of the pieces | the bytes on the line
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "codec/stream.h"

enum { HEADER_SIZE = 3 };

struct run {
    struct stream stream;
    struct stream_filter filter;
    uint8_t wanted_id;
    const uint8_t *line;
    size_t framed; /* bytes that came out as frames */
    size_t wanted_count;
};

static bool wants(const struct frame *frame, const void *context)
{
    return frame->id == ((const struct run *)context)->wanted_id;
}

static struct frame decode_at(const struct run *run, size_t at, size_t end, size_t *size)
{
    struct frame frame = {.framing = run->filter.framing, .direction = run->filter.direction};

    if (frame_decode(&frame, run->line + at, end - at, size) != FRAME_COMPLETE)
        *size = 0;
    return frame;
}

/* As stream.h has it, ten bytes or more that are one half twice over are never the wanted frame. */
static bool is_wanted_at(const struct run *run, size_t at, size_t length)
{
    size_t size;
    const struct frame frame = decode_at(run, at, length, &size);
    size_t repeated = 0;

    for (size_t i = 0; i < size / 2; i++)
        repeated += run->line[at + i] == run->line[at + size / 2 + i];
    return size > 0 && wants(&frame, run) && (size < 10 || 2 * repeated != size);
}

/* A frame that comes out stood on the line, just where the bytes accounted for end. */
static void check_frame(struct run *run, const struct frame *frame, size_t fed)
{
    const size_t at = run->framed + run->stream.discarded;
    uint8_t sum = 0;
    size_t size;

    REQUIRE(at < fed);
    const struct frame original = decode_at(run, at, fed, &size);
    REQUIRE(size > 0 && size <= FRAME_SIZE_MAX);
    REQUIRE(frame->id == original.id && payload_equal(&frame->payload, &original.payload));
    for (size_t i = 0; i < size; i++)
        sum ^= run->line[at + i];
    REQUIRE(sum == 0);
    run->framed += size;
}

static void drain(struct run *run, size_t fed)
{
    struct frame frame;
    enum stream_find found;

    while ((found = stream_next(&run->stream, &run->filter, &frame)) != STREAM_NOTHING) {
        const size_t at = run->framed + run->stream.discarded;
        REQUIRE(at < fed);
        REQUIRE((found == STREAM_WANTED) == (run->filter.wants && is_wanted_at(run, at, fed)));
        run->wanted_count += found == STREAM_WANTED;
        check_frame(run, &frame, fed);
    }
    REQUIRE(run->framed + run->stream.discarded + run->stream.length == fed);
}

static bool line_holds_wanted(const struct run *run, size_t length)
{
    for (size_t at = 0; at < length; at++)
        if (is_wanted_at(run, at, length))
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_SIZE)
        return 0;

    struct run run = {.wanted_id = data[1], .line = data + HEADER_SIZE};
    const size_t length = size - HEADER_SIZE;
    const size_t piece = data[2] ? data[2] : length;

    run.filter = (struct stream_filter){
        .framing = (enum framing)(data[0] / 2 % FRAMING_COUNT),
        .direction = data[0] % 2 ? DIRECTION_REPLY : DIRECTION_REQUEST,
        .wants = run.wanted_id ? wants : NULL,
        .context = &run,
    };
    for (size_t fed = 0; fed < length;) {
        const size_t taken = stream_feed(&run.stream, run.line + fed, MIN(piece, length - fed));
        REQUIRE(taken > 0);
        fed += taken;
        drain(&run, fed);
    }

    /* No noise, false start or other frame may hide a wanted one. */
    REQUIRE((run.wanted_count > 0) == (run.filter.wants && line_holds_wanted(&run, length)));
    stream_clear(&run.stream);
    REQUIRE(run.stream.length == 0 && run.framed + run.stream.discarded == length);
    return 0;
}
