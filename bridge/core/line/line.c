#include "bridge/core/line/line.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/log.h"
#include "bridge/core/internal.h"
#include "codec/describe.h"

static void log_frame(const char *who, const char *verb, const struct frame *frame,
                      const struct ask *ask)
{
    if (!log_enabled(LOG_LEVEL_DEBUG))
        return;

    uint8_t bytes[FRAME_SIZE_MAX];
    struct message line = {0};
    message_add_hex(&line, bytes, frame_encode(frame, bytes));
    message_add(&line, ask ? ": " : " (not asked for)");
    if (ask && frame->direction == DIRECTION_REQUEST)
        describe_request(ask->model, &frame->payload, &line);
    else if (ask)
        describe_reply(ask->model, ask->command, &frame->payload, &line);
    log_debug("%s: %s %s", who, verb, line.text);
}

/* A Philips request looks like a reply, and some adapters echo it. */
static bool is_echo(const struct link *link, const struct frame *frame)
{
    return payload_equal(&frame->payload, &link->request);
}

static bool answers_the_ask(const struct frame *frame, const void *context)
{
    const struct link *link = context;
    const struct ask *ask = &link->ask;
    const struct payload *reply = &frame->payload;

    if (frame->id != link->asker->options->id || reply->length == 0 || is_echo(link, frame))
        return false;
    if (reply->code != FRAME_STATUS_CODE)
        return !ask->set && reply->length >= ask->command->report.payload.length &&
               stencil_fits(&ask->command->report, reply);

    const struct status_meaning *status = model_find_status(ask->model, reply->data[0]);
    return status ? ask->set || status->refusal : reply->length == 1;
}

static void finish(struct link *link, struct answer *answer)
{
    link->awaiting = false;
    display_take_answer(link->asker, &link->ask, answer);
}

static void take_reply(struct link *link, const struct frame *frame)
{
    struct answer answer = {.kind = ANSWER_REPORT, .payload = &frame->payload};
    char unknown[16];

    log_frame(link->asker->options->name, "received", frame, &link->ask);
    if (frame->payload.code == FRAME_STATUS_CODE) {
        const uint8_t code = frame->payload.data[0];
        const struct status_meaning *status = model_find_status(link->ask.model, code);
        snprintf(unknown, sizeof unknown, "status %02X", code);
        answer.refusal = status ? status->refusal : unknown;
        answer.kind = answer.refusal ? ANSWER_REFUSAL : ANSWER_ACK;
    }
    if (pace_answered(&link->pace, link->retried, link->now))
        log_debug("%s: a frame was dropped; the gap is now %" PRIu32 " ms", link->name,
                  link->pace.gap_ms);
    finish(link, &answer);
}

static void take_stray(struct link *link, const struct frame *frame)
{
    if (is_echo(link, frame))
        return;
    log_frame(link->name, "received", frame, NULL);
    for (size_t i = 0; i < link->display_count; i++) {
        if (link->displays[i]->options->id == frame->id) {
            display_take_stray(link->displays[i], &frame->payload);
            return;
        }
    }
    display_count_bad_frame(link->asker);
}

static void take_frames(struct link *link)
{
    for (;;) {
        const struct stream_filter filter = {.framing = link->ask.framing,
                                             .direction = DIRECTION_REPLY,
                                             .wants = link->awaiting ? answers_the_ask : NULL,
                                             .context = link};
        struct frame frame;
        const enum stream_find find = stream_next(&link->stream, &filter, &frame);

        if (find == STREAM_NOTHING)
            return;
        (find == STREAM_WANTED ? take_reply : take_stray)(link, &frame);
    }
}

void link_receive(struct link *link, const uint8_t *bytes, size_t length, millis now)
{
    link->now = now;
    while (link->asker && length > 0) {
        const size_t taken = stream_feed(&link->stream, bytes, length);
        bytes += taken;
        length -= taken;
        take_frames(link);
    }
}

/* Whatever came before a request cannot be its reply. */
static void clear_stream(struct link *link)
{
    stream_clear(&link->stream);
    if (link->stream.discarded > 0) {
        log_debug("%s: %zu bytes were part of no frame", link->name, link->stream.discarded);
        display_count_bad_frame(link->asker);
        link->stream.discarded = 0;
    }
}

static void write_frame(struct link *link, const struct frame *frame)
{
    uint8_t bytes[FRAME_SIZE_MAX];

    link->request = frame->payload;
    pace_sent(&link->pace, link->now);
    link->hooks.send(link->hooks.context, bytes, frame_encode(frame, bytes));
}

void wire_send(struct link *link, struct display *display, const struct ask *ask)
{
    const struct frame frame = {.framing = ask->framing,
                                .direction = DIRECTION_REQUEST,
                                .id = display->options->id,
                                .payload = *ask_request(ask)};

    clear_stream(link);
    link->retried = display == link->asker && ask->framing == link->ask.framing &&
                    payload_equal(&frame.payload, &link->request);
    link->asker = display;
    link->ask = *ask;
    link->awaiting = true;
    link->deadline = link->now + display->options->timeout_ms;
    display->asks++;
    write_frame(link, &frame);
    log_frame(display->options->name, "sent", &frame, ask);
    if (ask->set && !ask->command->replies)
        finish(link, &(struct answer){.kind = ANSWER_NOT_DUE});
}

void wire_broadcast(struct link *link, const struct display *display, const struct frame *frame)
{
    const struct ask meaning = {.model = display->model};

    clear_stream(link);
    write_frame(link, frame);
    log_frame(link->name, "broadcast", frame, &meaning);
}

void wire_time_out(struct link *link)
{
    log_debug("%s: no answer", link->asker->options->name);
    link->awaiting = false;
    take_frames(link); /* strays were held back while the reply could still start among them */
    if (contact_is_live(link->asker))
        pace_unanswered(&link->pace);
    finish(link, &(struct answer){.kind = ANSWER_SILENCE});
}

void wire_cut_off(struct link *link)
{
    if (link->awaiting)
        finish(link, &(struct answer){.kind = ANSWER_CUT_OFF});
}

void wire_abandon(struct link *link)
{
    if (link->awaiting)
        trust_note(link->asker, &link->ask, &(struct answer){.kind = ANSWER_SILENCE});
    link->awaiting = false;
}
