/*
 * Whether a reply can be taken at its word (rule 3).
 *
 * An ACK or a refusal does not name its command, and a report does not repeat its selector. So a
 * reply that is late, doubled or left over from another connection can pass for the answer to the
 * next request. This part knows when that may be so. The remedies are the writer's and the
 * poller's: read the value back, or first send a barrier, a get whose report shows that all older
 * replies are out.
 */
#ifndef BRIDGE_CORE_FACTS_DOUBT_H
#define BRIDGE_CORE_FACTS_DOUBT_H

#include "bridge/core/exchange.h"

enum {
    LATE_GETS = 4, /* no table has more codes that take selectors */
};

/* A get, by what tells it from the others of its code. Length 0 stands for none. */
struct selector {
    uint8_t code;
    uint8_t length;
    uint32_t bytes; /* folded, if there are more than four */
};

/* A get with a selector whose report may still come. */
struct late_get {
    struct selector get;
    millis until;
};

struct doubt {
    uint32_t baud; /* set this, and zero the rest */

    bool flushed;              /* a report has come since anything went astray */
    bool ack_owed;             /* until it has, a stray ACK is possible however long it takes */
    millis acks_doubted_until; /* and replies need not keep their order, so also for a while */
    millis refusals_doubted_until;
    millis owed_until;   /* a reply that went astray may still be on its way */
    millis behind_until; /* or the one whose place it took as a refusal, until a report comes */
    millis hold_until;   /* for sets that cannot be read back */

    enum framing framing; /* of the last request */
    bool barrier_sent; /* it was the last request; one is enough, even if the display refuses it */
    bool barrier_answered; /* but a silence shows nothing, so an unreadable set needs another */

    bool status_last; /* the last reply was an ACK or a refusal: */
    uint8_t status;
    millis status_at;

    struct selector selector; /* the last get with a selector, until another code reports */
    struct late_get late_gets[LATE_GETS];
};

void doubt_new_connection(struct doubt *doubt);

/* Takes note of an answer, and returns whether it may only repeat the status before it. */
bool doubt_take_answer(struct doubt *doubt, const struct request *request,
                       const struct answer *answer, millis now);
void doubt_take_stray(struct doubt *doubt, millis now);

/* For a set that is about to be sent: whether its ACK, or its refusal, will need checking. */
bool doubt_of_ack(const struct doubt *doubt, millis now);
bool doubt_of_refusal(const struct doubt *doubt, millis now);

/* Whether replies have lately come out of turn, so that a report may be another selector's. */
bool doubt_of_selector(const struct doubt *doubt, millis now);

/* For a set that cannot be checked: when it may go, and whether a barrier must go first. */
millis doubt_unreadable_set_at(const struct doubt *doubt, millis now);
bool doubt_unreadable_set_needs_barrier(const struct doubt *doubt, millis now);

/* The same for a get, whose report may be mistaken for that of another selector. */
millis doubt_get_at(const struct doubt *doubt, const struct payload *get);
bool doubt_get_needs_barrier(const struct doubt *doubt, const struct payload *get);

#endif
