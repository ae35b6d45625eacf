/* One request on the line, and what came of it. */
#ifndef BRIDGE_CORE_EXCHANGE_H
#define BRIDGE_CORE_EXCHANGE_H

#include "base/clock.h"
#include "codec/model.h"

enum { TRIES = 3 }; /* one, and two retries */

struct request {
    const struct model *model;     /* defines the command, and the status bytes */
    const struct command *command; /* NULL for bytes that no table has: any reply answers those */
    const struct payload *set;     /* NULL for the command's get; must last until the answer */
    enum framing framing;
    bool is_barrier;      /* sent only so that older replies come out first */
    bool expects_silence; /* so none is taken for a frame that came too soon */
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
    const struct payload *payload; /* of a report, an ACK or a refusal */
    const char *refusal;           /* the table's words for it */
    bool is_unreadable;  /* a report with the right code, in a form that the table lacks */
    bool suspect;        /* an ACK or a refusal that may repeat the one before it */
    bool maybe_too_soon; /* a silence that is best followed by the same request, after a pause */
};

static inline bool request_reads_power(const struct request *request)
{
    return !request->set && request->command == request->model->power->command;
}

#endif
