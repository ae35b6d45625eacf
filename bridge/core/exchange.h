/* One request and what came of it: how the parts of a display use the link. */
#ifndef BRIDGE_CORE_EXCHANGE_H
#define BRIDGE_CORE_EXCHANGE_H

#include "codec/model.h"

enum { TRIES = 3 }; /* one, and two retries */

struct display;

enum answer_kind {
    ANSWER_REPORT,
    ANSWER_ACK,
    ANSWER_REFUSAL,
    ANSWER_SILENCE,
    ANSWER_NOT_DUE, /* the command has no reply */
    ANSWER_CUT_OFF, /* the connection closed first, as it does after every reply on some displays */
};

struct answer {
    enum answer_kind kind;
    const struct payload *payload; /* of a report, an ACK or a refusal */
    const char *refusal;           /* the table's words for it */
    bool suspect;                  /* an ACK or a refusal that may repeat the one before it */
};

struct ask {
    const struct model *model; /* defines the command, and the status bytes */
    const struct command *command;
    const struct payload *set; /* NULL for the command's get; must last until the answer */
    enum framing framing;
    bool is_barrier; /* sent only so that older replies come out first */
    /* Called once, unless the link drops or is freed. */
    void (*on_answer)(struct display *display, const struct ask *ask, const struct answer *answer);
};

static inline const struct payload *ask_request(const struct ask *ask)
{
    return ask->set ? ask->set : &ask->command->get;
}

#endif
