/*
 * An exchange passes through three events:
 *
 *   REQUEST  its last byte has arrived, and the displays act
 *   REPLY    a display has its answer ready, and takes the wire as soon as that is free
 *   OUTPUT   the answer's last byte has arrived
 *
 * Each is timed from when the one before was due, so a caller that comes late adds no error.
 */
#include "bridge/sim/line.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "codec/describe.h"

enum {
    BITS_A_BYTE = 10, /* with start and stop bit */
    MICROS_A_SECOND = 1000000,
    BYTE_TIMEOUT = 200 * MICROS_A_MILLI, /* after which a display gives up on half a request */
    BACKLOG_MAX = 1024,
};

enum event_kind {
    EVENT_REQUEST,
    EVENT_CORRUPT_REQUEST,
    EVENT_REPLY,
    EVENT_ACK, /* a reply to a set that was accepted */
    EVENT_OUTPUT,
};

struct event {
    struct list node;
    micros at;
    enum event_kind kind;
    union {
        struct frame frame;
        struct sim_output output;
    };
};

struct sim_line *sim_line_new(const struct sim_line_options *options)
{
    struct sim_line *line = memory_new(1, sizeof *line);

    line->faults = options->faults;
    line->baud = options->baud;
    line->strict_baud = options->strict_baud;
    line->observer = options->observer;
    line->context = options->context;
    line->display_count = options->display_count;
    line->displays = memory_new(line->display_count, sizeof *line->displays);
    line->busy_until = memory_new(line->display_count, sizeof *line->busy_until);
    list_init(&line->events);
    for (size_t i = 0; i < line->display_count; i++) {
        struct stream **stream = &line->streams[options->displays[i].framing];
        sim_display_init(&line->displays[i], &options->displays[i], &line->faults);
        if (!*stream)
            *stream = memory_new(1, sizeof **stream);
    }
    line->last_reply = sim_display_status(&line->displays[0], SIM_ACCEPTED);
    return line;
}

void sim_line_free(struct sim_line *line)
{
    LIST_EACH (node, &line->events)
        free(CONTAINER_OF(node, struct event, node));
    for (size_t i = 0; i < line->display_count; i++)
        sim_display_free(&line->displays[i]);
    for (size_t i = 0; i < FRAMING_COUNT; i++)
        free(line->streams[i]);
    free(line->displays);
    free(line->busy_until);
    free(line);
}

struct sim_display *sim_line_find(struct sim_line *line, uint32_t id)
{
    for (size_t i = 0; i < line->display_count; i++)
        if (line->displays[i].id == id)
            return &line->displays[i];
    return NULL;
}

static micros wire_time(const struct sim_line *line, size_t bytes)
{
    return line->baud ? (micros)bytes * BITS_A_BYTE * MICROS_A_SECOND / line->baud : 0;
}

static micros fault_time(const struct sim_line *line, enum sim_fault fault)
{
    return (micros)sim_fault_amount(&line->faults, fault) * MICROS_A_MILLI;
}

/* Events of the same time keep their order. */
static struct event *schedule(struct sim_line *line, enum event_kind kind, micros at)
{
    struct event *event = memory_new(1, sizeof *event);
    struct list *before = line->events.previous;

    while (before != &line->events && CONTAINER_OF(before, struct event, node)->at > at)
        before = before->previous;
    event->kind = kind;
    event->at = at;
    list_append(before->next, &event->node);
    line->event_count++;
    return event;
}

static void transmit(struct sim_line *line, const uint8_t *bytes, size_t length, micros from)
{
    line->sent_until = MAX(line->sent_until, from) + wire_time(line, length);

    struct sim_output *output = &schedule(line, EVENT_OUTPUT, line->sent_until)->output;
    output->length = length;
    memcpy(output->bytes, bytes, length);
}

static void hang_up(struct sim_line *line, enum sim_output_kind how, micros from)
{
    schedule(line, EVENT_OUTPUT, MAX(line->sent_until, from))->output.kind = how;
}

/* A display can refuse a wrong checksum only where the bytes are plainly one frame. */
static bool take_corrupt(struct stream *stream, struct frame *frame)
{
    size_t size;

    if (frame_decode(frame, stream->bytes, stream->length, &size) != FRAME_CORRUPT ||
        size != stream->length)
        return false;
    stream_clear(stream);
    return true;
}

/* Returns whether the bytes end with a request. */
static bool find_requests(struct sim_line *line, enum framing framing, const uint8_t *bytes,
                          size_t length)
{
    const struct stream_filter filter = {.framing = framing, .direction = DIRECTION_REQUEST};
    struct stream *stream = line->streams[framing];
    struct frame frame = {.framing = framing, .direction = DIRECTION_REQUEST};
    bool ends_with_request = false;

    for (size_t fed = 0; fed < length;) {
        fed += stream_feed(stream, bytes + fed, length - fed);
        while (stream_next(stream, &filter, &frame) != STREAM_NOTHING) {
            const micros at = line->received_until - wire_time(line, length - fed + stream->length);
            if (line->event_count < BACKLOG_MAX)
                schedule(line, EVENT_REQUEST, at)->frame = frame;
            ends_with_request = fed == length && stream->length == 0;
        }
    }
    if (take_corrupt(stream, &frame) && line->event_count < BACKLOG_MAX)
        schedule(line, EVENT_CORRUPT_REQUEST, line->received_until)->frame = frame;
    return ends_with_request;
}

static void forget_partial_requests(struct sim_line *line)
{
    for (size_t i = 0; i < FRAMING_COUNT; i++)
        if (line->streams[i])
            stream_clear(line->streams[i]);
}

void sim_line_receive(struct sim_line *line, const uint8_t *bytes, size_t length, micros now)
{
    if (line->event_count >= BACKLOG_MAX || (line->strict_baud && line->client_baud != line->baud))
        return;
    if (now > line->received_until + BYTE_TIMEOUT)
        forget_partial_requests(line);
    line->received_until = MAX(line->received_until, now) + wire_time(line, length);

    bool ends_with_request = false;
    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++)
        if (line->streams[framing] && find_requests(line, framing, bytes, length))
            ends_with_request = true;
    /* In another framing, its bytes and the start of the next request can make a sound frame. */
    if (ends_with_request)
        forget_partial_requests(line);
}

void sim_line_connect(struct sim_line *line, micros now)
{
    forget_partial_requests(line);
    line->hung = false;
    if (line->event_count >= BACKLOG_MAX || !sim_fault_strikes(&line->faults, SIM_FAULT_STALE))
        return;

    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t size = frame_encode(&line->last_reply, bytes);
    transmit(line, bytes + size / 2, size - size / 2, now);
    transmit(line, bytes, size, now);
}

static void log_exchange(const struct sim_display *display, const struct sim_exchange *exchange)
{
    const struct model *model = display->options.model;
    struct message words = {0};

    describe_request(model, &exchange->request->payload, &words);
    message_add(&words, exchange->answered ? " -> " : " -> no reply");
    if (exchange->answered)
        describe_reply(model, exchange->command, &exchange->reply.payload, &words);
    log_debug("display %u: %s", exchange->reply.id, words.text);
}

static void log_frame(const struct sim_line *line, const char *verb, const struct frame *frame)
{
    const struct model *model = NULL;
    struct message hex = {0};

    if (!log_enabled(LOG_LEVEL_DEBUG))
        return;
    for (size_t i = 0; i < line->display_count && !describe_is_secret(model, &frame->payload); i++)
        model = line->displays[i].options.model;
    describe_bytes(model, frame, &hex);
    log_debug("%s %s", verb, hex.text);
}

/* A display answers in order, so a late reply holds up its later ones, but not its neighbours'. */
static void schedule_reply(struct sim_line *line, size_t index, const struct sim_exchange *exchange,
                           micros at)
{
    const bool is_ack = exchange->is_set && exchange->verdict == SIM_ACCEPTED;
    const micros answer_time = (micros)line->displays[index].options.answer_ms * MICROS_A_MILLI;

    if (sim_fault_strikes(&line->faults, SIM_FAULT_LATE))
        at += fault_time(line, SIM_FAULT_LATE);
    line->busy_until[index] = MAX(line->busy_until[index], at) + answer_time;
    schedule(line, is_ack ? EVENT_ACK : EVENT_REPLY, line->busy_until[index])->frame =
        exchange->reply;
}

static void miss_reply(struct sim_line *line)
{
    line->hung = line->hung || sim_fault_strikes(&line->faults, SIM_FAULT_NEEDS_RECONNECT);
}

static bool calls_for_reply(const struct sim_exchange *exchange)
{
    return exchange->request->id != FRAME_BROADCAST_ID && exchange->request->group == 0 &&
           (!exchange->is_set || exchange->command->replies);
}

static bool is_unheard(struct sim_line *line, size_t size, micros at)
{
    const micros began_at = at - wire_time(line, size);

    if (line->sent_until > 0 &&
        began_at < line->sent_until + fault_time(line, SIM_FAULT_NEEDS_GAP) &&
        sim_fault_strikes(&line->faults, SIM_FAULT_NEEDS_GAP))
        return true;
    return sim_fault_strikes(&line->faults, SIM_FAULT_UNHEARD);
}

static void run_request(struct sim_line *line, const struct frame *request, bool sound, micros at)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t size = frame_encode(request, bytes);
    const bool unheard = is_unheard(line, size, at);

    if (log_enabled(LOG_LEVEL_DEBUG))
        log_frame(line, unheard ? "lost" : sound ? "received" : "wrong checksum for", request);
    if (unheard)
        return;
    if (sim_fault_strikes(&line->faults, SIM_FAULT_ECHO))
        transmit(line, bytes, size, at - wire_time(line, size));

    for (size_t i = 0; i < line->display_count; i++) {
        struct sim_display *display = &line->displays[i];
        struct sim_exchange exchange;
        if (!sim_display_is_addressed(display, request) ||
            !sim_display_handle(display, request, sound, at, &exchange))
            continue;
        if (log_enabled(LOG_LEVEL_DEBUG))
            log_exchange(display, &exchange);
        if (line->observer)
            line->observer(line->context, display, &exchange);
        if (exchange.answered)
            schedule_reply(line, i, &exchange, at);
        else if (calls_for_reply(&exchange))
            miss_reply(line);
    }
}

/* Encodes the reply as the client will get it, and returns its size. */
static size_t damage(struct sim_line *line, struct frame reply, bool is_ack,
                     uint8_t bytes[FRAME_SIZE_MAX])
{
    struct sim_faults *faults = &line->faults;

    if (sim_fault_strikes(faults, SIM_FAULT_MISADDRESSED)) {
        reply.id = UINT8_MAX;
        while (reply.id > 0 && sim_line_find(line, reply.id))
            reply.id--;
    }

    uint32_t size = (uint32_t)frame_encode(&reply, bytes);
    if (sim_fault_strikes(faults, SIM_FAULT_CORRUPT) ||
        (is_ack && sim_fault_strikes(faults, SIM_FAULT_ACK_CORRUPT))) {
        const uint32_t bit = sim_roll(&faults->dice, 8 * size);
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    if (sim_fault_strikes(faults, SIM_FAULT_CUT))
        size = 1 + sim_roll(&faults->dice, size - 1);
    return size;
}

static void transmit_noise(struct sim_line *line, micros at)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = MIN(sim_fault_amount(&line->faults, SIM_FAULT_NOISE), sizeof bytes);

    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)sim_roll(&line->faults.dice, UINT8_MAX + 1);
    transmit(line, bytes, length, at);
}

static void run_reply(struct sim_line *line, const struct frame *reply, bool is_ack, micros at)
{
    struct sim_faults *faults = &line->faults;
    uint8_t bytes[FRAME_SIZE_MAX];

    line->last_reply = *reply;
    if (sim_fault_strikes(faults, SIM_FAULT_RESET)) {
        hang_up(line, SIM_OUTPUT_RESET, at);
        return;
    }
    if (line->hung || sim_fault_strikes(faults, SIM_FAULT_LOST)) {
        miss_reply(line);
        return;
    }
    if (log_enabled(LOG_LEVEL_DEBUG))
        log_frame(line, "sent", reply);
    if (sim_fault_strikes(faults, SIM_FAULT_NOISE))
        transmit_noise(line, at);

    const size_t size = damage(line, *reply, is_ack, bytes);
    const size_t piece = sim_fault_strikes(faults, SIM_FAULT_TRICKLED) ? 1 : size;
    transmit(line, bytes, piece, at);
    for (size_t i = piece; i < size; i++)
        transmit(line, bytes + i, 1, line->sent_until + fault_time(line, SIM_FAULT_TRICKLED));
    if (sim_fault_strikes(faults, SIM_FAULT_DOUBLED))
        transmit(line, bytes, size, line->sent_until + fault_time(line, SIM_FAULT_DOUBLED));
    if (sim_fault_strikes(faults, SIM_FAULT_CLOSE_AFTER_REPLY))
        hang_up(line, SIM_OUTPUT_CLOSE, at);
}

static micros first_event_at(const struct sim_line *line)
{
    return line->event_count ? CONTAINER_OF(line->events.next, struct event, node)->at : NEVER;
}

bool sim_line_next(struct sim_line *line, micros now, struct sim_output *output)
{
    while (line->event_count > 0 && first_event_at(line) <= now) {
        struct event *first = CONTAINER_OF(line->events.next, struct event, node);
        const struct event event = *first;

        list_remove(&first->node);
        line->event_count--;
        free(first);
        if (event.kind == EVENT_OUTPUT) {
            *output = event.output;
            return true;
        }
        if (event.kind == EVENT_REPLY || event.kind == EVENT_ACK)
            run_reply(line, &event.frame, event.kind == EVENT_ACK, event.at);
        else
            run_request(line, &event.frame, event.kind == EVENT_REQUEST, event.at);
    }
    for (size_t i = 0; i < line->display_count; i++)
        sim_display_advance(&line->displays[i], now);
    return false;
}

micros sim_line_due(const struct sim_line *line)
{
    micros due = first_event_at(line);

    for (size_t i = 0; i < line->display_count; i++)
        due = MIN(due, line->displays[i].phase_ends_at);
    return due;
}

bool sim_line_is_reachable(const struct sim_line *line)
{
    return !sim_fault_is_on(&line->faults, SIM_FAULT_UNPLUGGED) &&
           (line->event_count > 0 || sim_display_is_reachable(&line->displays[0]));
}
