#include "bridge/core/line/line.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/log.h"
#include "codec/describe.h"

enum {
    SHORT_REPLY_BYTES = 2,
    RETRY_WITHIN_MS = 2500, /* a later answer may show only that the display is back */
    HURRY_MARGIN_MS = 20,
    HURRY_LEAST_MS = 100,
    HURRY_FIRST_MS = 500, /* until a reply has been timed */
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

static uint32_t hurried_wait(const struct line *line, const struct monitor *monitor)
{
    const uint32_t usual = MAX(line->reply_ms, monitor->reply_ms);

    return MIN(usual == 0 ? HURRY_FIRST_MS : MAX(2 * usual + HURRY_MARGIN_MS, HURRY_LEAST_MS),
               monitor->timeout_ms);
}

bool line_send(struct line *line, struct monitor *monitor, const struct request *request,
               bool hurry, millis now)
{
    const struct frame frame = {.framing = request->framing,
                                .direction = DIRECTION_REQUEST,
                                .id = monitor->id,
                                .payload = *request_payload(request)};

    monitor->retried = request->framing == monitor->request.framing &&
                       payload_equal(&frame.payload, &monitor->sent) &&
                       now <= monitor->sent_at + monitor->timeout_ms + RETRY_WITHIN_MS;
    monitor->request = *request;
    monitor->sent = frame.payload;
    monitor->sent_at = now;
    monitor->awaited = true;
    line->last = monitor;
    line->busy = !request->set || !request->command || request->command->replies;
    line->free_at =
        now + (hurry && !monitor->is_slow ? hurried_wait(line, monitor) : monitor->timeout_ms);
    monitor->is_slow = false;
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

/*
 * A Philips request looks like a reply, and some adapters echo it. A report whose value equals its
 * get's selector may have the very same bytes, and is believed on a line that is known not to echo.
 */
static bool is_echo(const struct line *line, const struct frame *frame)
{
    return frame->framing != FRAMING_A6 && frame->group == line->sent.group &&
           payload_equal(&frame->payload, &line->sent.payload) &&
           (line->echo != ECHO_NONE || line->last->request.set || frame->payload.length == 0);
}

static bool reports(const struct command *command, const struct payload *reply)
{
    return command->has_get && reply->length >= command->report->payload.length &&
           stencil_fits(command->report, reply);
}

/* One that no command can read is still the answer, if it has the code that was asked for. */
static bool is_report_for(const struct request *request, const struct payload *reply)
{
    if (reports(request->command, reply))
        return true;
    for (size_t i = 0; i < request->model->command_count; i++)
        if (reports(&request->model->commands[i], reply))
            return false;
    return reply->code == request->command->report->payload.code;
}

static bool is_the_answer(const struct frame *frame, const void *context)
{
    const struct line *line = context;
    const struct request *request = &line->last->request;
    const struct payload *reply = &frame->payload;

    if (frame->id != line->last->id || reply->length == 0 || is_echo(line, frame))
        return false;
    if (!request->command)
        return request->set || reply->code == FRAME_STATUS_CODE ||
               reply->code == request->raw_get->code;
    if (reply->code != FRAME_STATUS_CODE && request->set)
        return command_is_acknowledged_by(request->command, reply);
    if (reply->code != FRAME_STATUS_CODE)
        return is_report_for(request, reply);

    const struct status_meaning *status = model_find_status(request->model, reply->data[0]);
    return status ? request->set || status->refusal : reply->length == 1;
}

static void read_answer(const struct request *request, struct reception *reception)
{
    const struct payload *reply = &reception->frame.payload;
    struct answer *answer = &reception->answer;

    *answer = (struct answer){.kind = request->set && request->command ? ANSWER_ACK : ANSWER_REPORT,
                              .frame = &reception->frame,
                              .payload = reply};
    if (reply->code != FRAME_STATUS_CODE) {
        answer->is_unreadable =
            !request->set && request->command && !reports(request->command, reply);
        return;
    }

    const struct status_meaning *status = model_find_status(request->model, reply->data[0]);
    snprintf(reception->unknown_status, sizeof reception->unknown_status, "status %02X",
             reply->data[0]);
    answer->refusal = status ? status->refusal : reception->unknown_status;
    answer->kind = answer->refusal ? ANSWER_REFUSAL : ANSWER_ACK;
}

static void take_answer(struct line *line, millis now, struct reception *reception)
{
    struct monitor *monitor = line->last;

    log_frame(monitor->name, "received", &reception->frame, &monitor->request, true);
    read_answer(&monitor->request, reception);
    line->busy = false;
    if (line->echo == ECHO_UNKNOWN)
        line->echo = ECHO_NONE;
    if (reception->frame.payload.length <= SHORT_REPLY_BYTES && !monitor->request.set) {
        monitor->reply_ms = (uint32_t)MIN(MAX(now - monitor->sent_at, 1), monitor->timeout_ms);
        line->reply_ms = MAX(monitor->reply_ms, line->reply_ms - (line->reply_ms + 15) / 16);
    }
    if (pace_answered(&line->pace, &monitor->drops, monitor->retried, now))
        log_debug("%s: frames were dropped; the gap is now %" PRIu32 " ms", line->name,
                  line->pace.gap_ms);
}

bool line_receive(struct line *line, millis now, struct reception *reception)
{
    const struct stream_filter filter = {.framing = line->last->request.framing,
                                         .direction = DIRECTION_REPLY,
                                         .wants = line->busy ? is_the_answer : NULL,
                                         .context = line};
    enum stream_find find;

    while ((find = stream_next(&line->stream, &filter, &reception->frame)) == STREAM_OTHER &&
           is_echo(line, &reception->frame))
        line->echo = ECHO_SEEN;

    reception->is_answer = find == STREAM_WANTED;
    if (find == STREAM_WANTED)
        take_answer(line, now, reception);
    else if (find == STREAM_OTHER)
        log_frame(line->name, "received", &reception->frame, &line->last->request, false);
    return find != STREAM_NOTHING;
}

void line_note_late_reply(struct line *line, struct monitor *monitor, millis now)
{
    monitor->is_slow = true;
    if (line->reply_ms == 0)
        line->reply_ms = (uint32_t)(now - monitor->sent_at);
}

void line_give_up(struct line *line)
{
    struct monitor *monitor = line->last;

    log_debug("%s: no answer", monitor->name);
    line->busy = false;
    if (monitor->request.expects_silence)
        monitor->drops.unexplained = false; /* it is gone, so its return teaches no gap */
    else
        pace_unanswered(&line->pace, &monitor->drops, monitor->retried);
}

bool line_clear(struct line *line)
{
    stream_clear(&line->stream);

    const size_t noise = line->stream.discarded;
    if (noise > 0)
        log_debug("%s: %zu bytes were part of no frame", line->name, noise);
    line->stream.discarded = 0;
    return noise > 0;
}
