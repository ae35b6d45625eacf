#include "bridge/core/line/line.h"

#include <inttypes.h>

#include "base/log.h"
#include "codec/describe.h"

enum {
    RETRY_WITHIN_MS = 2500, /* a later answer may show only that the display is back */
    NEXT_BYTE_MS = 40,      /* a reply that has begun keeps the line */
};

/* `asked` is false for a frame that answers nothing: the request then only says what is secret. */
static void log_frame(const char *who, const char *verb, const struct frame *frame,
                      const struct request *request, bool asked)
{
    if (!log_enabled(LOG_LEVEL_DEBUG))
        return;

    struct message line = {0};
    describe_bytes(request->model, frame, &line);
    message_add(&line, asked ? ": " : " (not asked for)");
    if (asked && frame->direction == DIRECTION_REQUEST)
        describe_request(request->model, &frame->payload, &line);
    else if (asked)
        describe_reply(request->model, request->command, &frame->payload, &line);
    log_debug("%s: %s %s", who, verb, line.text);
}

static void write_frame(struct line *line, const struct frame *frame, millis now)
{
    uint8_t bytes[FRAME_SIZE_MAX];

    line->sent = *frame;
    pace_sent(&line->pace, now);
    line->send(line->context, bytes, frame_encode(frame, bytes));
}

void line_opened(struct line *line, millis now)
{
    pace_opened(&line->pace, now);
    for (size_t i = 0; i < line->count; i++) {
        line->monitors[i]->drops.unexplained = false;
        line->monitors[i]->missed_until = line->monitors[i]->overdue_until = 0;
    }
}

static millis timeout_at(const struct monitor *monitor)
{
    return monitor->last.at + patience_timeout_ms(&monitor->patience);
}

bool line_send(struct line *line, size_t at, const struct request *request, millis now)
{
    struct monitor *monitor = line->monitors[at];
    const struct frame frame = {.framing = request->framing,
                                .direction = DIRECTION_REQUEST,
                                .id = monitor->id,
                                .payload = *request_payload(request)};

    monitor->retried = request->framing == monitor->last.request.framing &&
                       payload_equal(&frame.payload, &monitor->last.payload) &&
                       now <= timeout_at(monitor) + RETRY_WITHIN_MS;
    monitor->last = (struct sent_request){*request, frame.payload, now};
    monitor->awaited = true;
    monitor->drops.pause = now - line->pace.quiet_since;
    line->last = at;
    line->busy = !request->set || !request->command || request->command->replies;
    line->free_at = now + patience_hold_ms(&monitor->patience, line->reply_ms);
    write_frame(line, &frame, now);
    log_frame(monitor->name, "sent", &frame, request, true);
    return line->busy;
}

void line_broadcast(struct line *line, const struct model *model, const struct frame *frame,
                    millis now)
{
    write_frame(line, frame, now);
    log_frame(line->name, "broadcast", frame, &(struct request){.model = model}, true);
}

/* Giving up */

static void remember_as_missed(struct monitor *monitor)
{
    monitor->missed = monitor->last;
    monitor->missed_until = monitor->last.at + PATIENCE_MAX_MS;
    monitor->overdue_until = 0;
}

/* One that needs a pause drops what it has, too. A pinned time-out is always waited for. */
static bool may_be_ignoring(const struct monitor *monitor)
{
    return monitor->last.request.may_be_ignored && monitor->drops.keeps_up &&
           !monitor->patience.is_pinned && monitor->last.at >= monitor->overdue_until;
}

millis line_gives_up_at(const struct line *line, size_t at)
{
    const struct monitor *monitor = line->monitors[at];

    return may_be_ignoring(monitor) && at == line->last && line->stream.length == 0
               ? line->free_at
               : timeout_at(monitor);
}

struct answer line_give_up(struct line *line, size_t at, millis now)
{
    struct monitor *monitor = line->monitors[at];
    const bool is_early = now < timeout_at(monitor);

    log_debug("%s: no answer%s", monitor->name, is_early ? " yet" : "");
    if (monitor->last.request.expects_silence || patience_is_gone(&monitor->patience) ||
        (monitor->last.request.was_never_answered && monitor->drops.keeps_up))
        monitor->drops.unexplained = false; /* so a later answer teaches no gap */
    else
        pace_unanswered(&monitor->drops, monitor->retried);
    remember_as_missed(monitor);
    monitor->first_missed_at =
        monitor->first_missed_at ? monitor->first_missed_at : monitor->last.at;
    if (is_early)
        monitor->overdue_until = timeout_at(monitor);
    else
        patience_take_silence(&monitor->patience);
    return (struct answer){.kind = ANSWER_SILENCE,
                           .is_early = is_early,
                           .maybe_too_soon = monitor->drops.unexplained && monitor->drops.repeated};
}

/* Receiving */

size_t line_feed(struct line *line, const uint8_t *bytes, size_t length, millis now)
{
    if (line->busy)
        line->free_at =
            MIN(MAX(line->free_at, now + NEXT_BYTE_MS), timeout_at(line->monitors[line->last]));
    line->fed_at = now;
    return stream_feed(&line->stream, bytes, length);
}

static size_t find_monitor(const struct line *line, uint8_t id)
{
    size_t at = 0;

    while (at < line->count && line->monitors[at]->id != id)
        at++;
    return at;
}

/*
 * A Philips request looks like a reply, and some adapters echo it. A report whose value equals its
 * get's selector may have the very same bytes, and is believed on a line that is known not to echo.
 * A text is not: it is read only once, so a mistake would stand.
 */
static bool is_echo(const struct line *line, const struct frame *frame)
{
    const struct request *request = &line->monitors[line->last]->last.request;

    return frame->framing != FRAMING_A6 && frame->id == line->sent.id &&
           frame->group == line->sent.group &&
           payload_equal(&frame->payload, &line->sent.payload) &&
           (line->echo != ECHO_NONE || request->set || frame->payload.length == 0 ||
            (request->command && request->command->poll == POLL_ONCE));
}

static bool fits_missed(const struct monitor *monitor, const struct frame *frame, millis now)
{
    return now < monitor->missed_until &&
           reply_fits(&monitor->missed.request, &monitor->missed.payload, frame);
}

struct listener {
    const struct line *line;
    millis now;
};

/* A refusal names no command, so it goes to an overdue get before the request that followed it. */
static enum reception_kind classify(const struct listener *listener, const struct frame *frame)
{
    const struct line *line = listener->line;
    const size_t at = find_monitor(line, frame->id);

    if (at == line->count || is_echo(line, frame))
        return RECEPTION_STRAY;

    const struct monitor *monitor = line->monitors[at];
    const bool is_late = fits_missed(monitor, frame, listener->now);
    if (is_late && listener->now < monitor->overdue_until &&
        frame->payload.code == FRAME_STATUS_CODE)
        return RECEPTION_LATE;
    if (monitor->awaited && reply_fits(&monitor->last.request, &monitor->last.payload, frame))
        return RECEPTION_ANSWER;
    return is_late ? RECEPTION_LATE : RECEPTION_STRAY;
}

static bool is_reply(const struct frame *frame, const void *context)
{
    return classify(context, frame) != RECEPTION_STRAY;
}

static bool holds_reply(const struct line *line, const struct stream_filter *filter)
{
    struct stream copy = line->stream;
    struct frame frame;
    enum stream_find find;

    while ((find = stream_next(&copy, filter, &frame)) == STREAM_OTHER)
        continue;
    return find == STREAM_WANTED;
}

static bool may_come_in(const struct listener *listener, enum framing framing)
{
    for (size_t i = 0; i < listener->line->count; i++) {
        const struct monitor *monitor = listener->line->monitors[i];
        if ((monitor->awaited && monitor->last.request.framing == framing) ||
            (listener->now < monitor->missed_until && monitor->missed.request.framing == framing))
            return true;
    }
    return false;
}

/* A late reply may be in another framing than the last request. */
static struct stream_filter choose_filter(const struct listener *listener)
{
    const struct line *line = listener->line;
    const enum framing last = line->monitors[line->last]->last.request.framing;
    struct stream_filter usual = {last, DIRECTION_REPLY, is_reply, listener};

    for (enum framing framing = 0; framing < FRAMING_COUNT; framing++) {
        const struct stream_filter other = {framing, DIRECTION_REPLY, is_reply, listener};
        if (framing != last && may_come_in(listener, framing) && holds_reply(line, &other) &&
            !holds_reply(line, &usual))
            return other;
    }
    if (!line->busy && !holds_reply(line, &usual))
        usual.wants = NULL;
    return usual;
}

static void take_answer(struct line *line, millis now, struct reception *reception)
{
    struct monitor *monitor = line->monitors[reception->monitor];
    const bool may_be_late = fits_missed(monitor, &reception->frame, now);

    log_frame(monitor->name, "received", &reception->frame, &monitor->last.request, true);
    reception->answer = reply_read(&monitor->last.request, &reception->frame, &reception->words);
    line->busy = line->busy && reception->monitor != line->last;
    if (line->echo == ECHO_UNKNOWN)
        line->echo = ECHO_NONE;

    /* If it was the missed request's, this one's is still to come, and can be timed. */
    patience_take_reply(&monitor->patience, &line->reply_ms,
                        may_be_late ? NEVER : now - monitor->last.at);
    if (may_be_late)
        remember_as_missed(monitor);
    monitor->overdue_until = 0;
    /* A display that was gone answers because it is back, and not because of the pause. */
    const bool is_retry = monitor->retried && !monitor->last.request.expects_silence;
    if (pace_answered(&line->pace, &monitor->drops, is_retry, now))
        log_debug("%s: frames were dropped; the gap is now %" PRIu32 " ms", line->name,
                  line->pace.gap_ms);
}

static void take_late_reply(struct line *line, millis now, const struct reception *reception)
{
    struct monitor *monitor = line->monitors[reception->monitor];

    log_frame(monitor->name, "received late", &reception->frame, &monitor->missed.request, true);
    patience_take_reply(&monitor->patience, &line->reply_ms, now - monitor->missed.at);
    monitor->missed_until = monitor->overdue_until = 0;
    monitor->drops.unexplained = false;
}

/* A reply so late that further requests have been given up fits none, but shows how slow it is. */
static void take_stray(struct line *line, millis now, const struct reception *reception)
{
    log_frame(line->name, "received", &reception->frame, &line->monitors[line->last]->last.request,
              false);
    if (reception->monitor == line->count)
        return;

    struct monitor *monitor = line->monitors[reception->monitor];
    if (monitor->first_missed_at && now < monitor->first_missed_at + PATIENCE_MAX_MS)
        patience_take_reply(&monitor->patience, &line->reply_ms, now - monitor->first_missed_at);
}

bool line_receive(struct line *line, millis now, struct reception *reception)
{
    const struct listener listener = {line, now};
    enum stream_find find;

    if (line->stream.length == 0)
        return false;

    const struct stream_filter filter = choose_filter(&listener);
    while ((find = stream_next(&line->stream, &filter, &reception->frame)) == STREAM_OTHER &&
           is_echo(line, &reception->frame))
        line->echo = ECHO_SEEN;
    if (find == STREAM_NOTHING)
        return false;

    reception->monitor = find_monitor(line, reception->frame.id);
    reception->kind =
        find == STREAM_WANTED ? classify(&listener, &reception->frame) : RECEPTION_STRAY;
    if (reception->kind == RECEPTION_ANSWER)
        take_answer(line, now, reception);
    else if (reception->kind == RECEPTION_LATE)
        take_late_reply(line, now, reception);
    else
        take_stray(line, now, reception);
    if (reception->monitor < line->count)
        line->monitors[reception->monitor]->first_missed_at = 0;
    return true;
}

bool line_clear(struct line *line, millis now)
{
    bool is_awaited = false;

    for (size_t i = 0; i < line->count; i++)
        is_awaited = is_awaited || line->monitors[i]->awaited;
    /* Half a reply and the start of a neighbour's can make a sound ACK. */
    if (!is_awaited || now >= line->fed_at + NEXT_BYTE_MS)
        stream_clear(&line->stream);

    const size_t noise = line->stream.discarded;
    if (noise > 0)
        log_debug("%s: %zu bytes were part of no frame", line->name, noise);
    line->stream.discarded = 0;
    return noise > 0;
}
