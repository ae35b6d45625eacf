#include "bridge/cli/port/capture_ask.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/io/handles.h"
#include "codec/stream.h"

enum {
    GAP_FIRST_MS = 125,
    GAP_MAX_MS = 1000,
    HITS_FOR_CHANCE = 8, /* after so many, one missed frame says nothing about the gap */
    REOPEN_STEP_MS = 50,
    REOPEN_MS = 10000,
};

struct capture_asker {
    uv_loop_t *loop;
    struct port *port;
    struct link *idle_link; /* a port needs one, to be kept open */
    struct alarm *alarm;
    enum framing framing;
    uint8_t id;
    uint32_t timeout_ms;
    uint32_t gap_ms; /* after any frame; it grows when frames are missed close together */
    uint32_t hits;   /* first tries that were answered, since the last that was missed */
    millis sent_at;
    millis heard_at;
    struct stream stream;
    struct recorded_get *awaited; /* or NULL */
};

static void log_frame(const char *verb, const struct frame *frame)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    struct message hex = {0};

    message_add_hex(&hex, bytes, frame_encode(frame, bytes));
    log_debug("ID %u: %s %s", frame->id, verb, hex.text);
}

/* Some adapters echo, and a Philips request looks like a reply. */
static bool is_from_display(const struct capture_asker *asker, const struct frame *frame)
{
    return frame->id == asker->id && !payload_equal(&frame->payload, &asker->awaited->request);
}

static bool is_the_answer(const struct frame *frame, const void *context)
{
    const struct capture_asker *asker = context;
    const uint8_t code = frame->payload.code;

    return is_from_display(asker, frame) && frame->payload.length > 0 &&
           (code == asker->awaited->request.code || code == FRAME_STATUS_CODE);
}

/* A reply with another code counts only if nothing better comes in time. */
static void take_frames(struct capture_asker *asker, bool time_is_up)
{
    const struct stream_filter filter = {.framing = asker->framing,
                                         .direction = DIRECTION_REPLY,
                                         .wants = time_is_up ? NULL : is_the_answer,
                                         .context = asker};
    struct frame frame;
    enum stream_find find;

    while (asker->awaited &&
           (find = stream_next(&asker->stream, &filter, &frame)) != STREAM_NOTHING) {
        if (!is_from_display(asker, &frame))
            continue;
        log_frame("received", &frame);
        asker->awaited->answered = true;
        asker->awaited->reply = frame;
        if (find == STREAM_WANTED) {
            asker->awaited = NULL;
            alarm_set(asker->alarm, 0);
        }
    }
}

static void on_bytes(void *context, const uint8_t *bytes, size_t length)
{
    struct capture_asker *asker = context;

    asker->heard_at = loop_now(asker->loop);
    for (size_t fed = 0; asker->awaited && fed < length;) {
        fed += stream_feed(&asker->stream, bytes + fed, length - fed);
        take_frames(asker, false);
    }
}

static void on_alarm(void *context)
{
    const struct capture_asker *asker = context;
    uv_stop(asker->loop);
}

/* An answer to the awaited get ends the wait sooner. */
static void wait_until(struct capture_asker *asker, millis time)
{
    alarm_set(asker->alarm, time);
    uv_run(asker->loop, UV_RUN_DEFAULT);
}

static bool try_once(struct capture_asker *asker, struct recorded_get *get, millis not_before)
{
    const struct frame request = {.framing = asker->framing,
                                  .direction = DIRECTION_REQUEST,
                                  .id = asker->id,
                                  .payload = get->request};
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t size = frame_encode(&request, bytes);

    wait_until(asker, MAX(not_before, MAX(asker->sent_at, asker->heard_at) + asker->gap_ms));

    const millis give_up_at = loop_now(asker->loop) + REOPEN_MS;
    while (!port_send(asker->port, bytes, size)) {
        if (loop_now(asker->loop) >= give_up_at)
            return false;
        wait_until(asker, loop_now(asker->loop) + REOPEN_STEP_MS);
    }
    log_frame("sent", &request);
    stream_clear(&asker->stream);
    asker->sent_at = loop_now(asker->loop);
    asker->awaited = get;
    wait_until(asker, asker->sent_at + asker->timeout_ms);
    take_frames(asker, true);
    asker->awaited = NULL;
    if (get->answered)
        port_hurry(asker->port); /* it works, even if it closes after each reply */
    return true;
}

bool capture_ask(struct capture_asker *asker, struct recorded_get *get)
{
    get->answered = false;
    if (!try_once(asker, get, 0))
        return false;
    if (get->answered) {
        asker->hits++;
        return true;
    }
    if (!try_once(asker, get, asker->heard_at + GAP_MAX_MS))
        return false;
    if (get->answered) {
        if (asker->hits < HITS_FOR_CHANCE)
            asker->gap_ms = MIN(MAX(2 * asker->gap_ms, GAP_FIRST_MS), GAP_MAX_MS);
        asker->hits = 0;
        /* That may have been the first try's reply, and the second's must not pass for the next. */
        wait_until(asker, asker->sent_at + 2 * (millis)asker->timeout_ms);
    }
    return true;
}

struct capture_asker *capture_asker_new(uv_loop_t *loop, struct port *port,
                                        const struct catalog *catalog,
                                        const struct display *display)
{
    const struct display_options *options = display_options(display);
    struct capture_asker *asker = memory_new(1, sizeof *asker);

    *asker = (struct capture_asker){
        .loop = loop,
        .port = port,
        .idle_link = link_new("capture", 0, catalog, port_hooks(port)),
        .alarm = alarm_new(loop, on_alarm, asker),
        .framing = display_framing(display),
        .id = options->id,
        .timeout_ms = options->timeout_ms,
        .gap_ms = options->gap_ms,
        .hits = HITS_FOR_CHANCE,
        .heard_at = loop_now(loop),
    };
    port_attach(port, asker->idle_link);
    port_listen(port, (struct port_listener){on_bytes, asker});
    return asker;
}

void capture_asker_free(struct capture_asker *asker)
{
    alarm_free(asker->alarm);
    link_free(asker->idle_link);
    free(asker);
}
