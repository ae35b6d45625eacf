/* One request on the line, and what came of it. */
#ifndef BRIDGE_CORE_EXCHANGE_H
#define BRIDGE_CORE_EXCHANGE_H

#include "base/clock.h"
#include "codec/model.h"

enum { TRIES = 3 }; /* one, and two retries */

struct request {
    const struct model *model;     /* defines the command, and the status bytes */
    const struct command *command; /* NULL for bytes that no table has */
    const struct payload *set;     /* NULL for a get; must last until the answer */
    const struct payload *raw_get; /* the same, for a get without a command */
    enum framing framing;
    bool is_barrier;      /* sent only so that older replies come out first */
    bool expects_silence; /* so none is taken for a frame that came too soon */
    bool may_be_ignored;  /* a get that the display may lack, and that nothing else waits behind */
    bool was_never_answered;
};

enum answer_kind {
    ANSWER_REPORT,
    ANSWER_ACK,
    ANSWER_REFUSAL,
    ANSWER_SILENCE,
    ANSWER_NOT_DUE, /* the command has no reply */
    ANSWER_CUT_OFF, /* the wait ended early, as when the connection closed: it shows nothing */
};

struct answer {
    enum answer_kind kind;
    millis sent_at;
    uint32_t timeout_ms;
    const struct frame *frame; /* these two are of a report, an ACK or a refusal */
    const struct payload *payload;
    const char *refusal; /* the table's words for it */
    bool is_unreadable;  /* a report with the right code, in a form that the table lacks */
    bool suspect;        /* an ACK or a refusal that may repeat the one before it */
    bool is_early;       /* a silence before the time-out, which a power get has yet to explain */
    bool maybe_too_soon; /* a silence that is best followed by the same request, after a pause */
};

static inline const struct payload *request_payload(const struct request *request)
{
    return request->set       ? request->set
           : request->command ? &request->command->get
                              : request->raw_get;
}

static inline bool request_reads_power(const struct request *request)
{
    return !request->set && request->command == request->model->power->command;
}

#endif
