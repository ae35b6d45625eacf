/*
 * The write under way: one command, on its way from the queue to the display.
 *
 *   IDLE ─► READ ─► SEND ─► VERIFY ─► IDLE
 *    ▲ │            ▲ │
 *   INPUT           HELD      while the other members of a broadcast get ready
 *
 * INPUT waits until a change of input shows. READ is for a
 * command that holds other settings too, for a value that depends on the present one, and before
 * OFF. VERIFY is for an answer that is in doubt or lost, for a display that may be starting, and
 * for `confirm: readback`. Power and all other settings each have their own procedure, in
 * write_power.c and write_setting.c; this is what they share.
 */
#ifndef BRIDGE_CORE_SET_WRITE_H
#define BRIDGE_CORE_SET_WRITE_H

#include "bridge/core/set/queue.h"

enum phase {
    PHASE_IDLE,
    PHASE_INPUT,
    PHASE_READ,
    PHASE_SEND,
    PHASE_HELD,
    PHASE_VERIFY,
};

/* What the display seemed to say to the set. */
enum claim {
    CLAIM_NONE, /* as after a broadcast */
    CLAIM_ACK,
    CLAIM_DOUBTFUL_ACK,
    CLAIM_REFUSAL,
};

/* What becomes of the change at the head of the queue. */
enum review {
    REVIEW_ENDED, /* it is gone: look at the next */
    REVIEW_WAIT,
    REVIEW_GO,
};

/* All but the first two members are zero while it is idle. */
struct write {
    struct facts *facts;
    struct queue *queue;

    const struct procedure *procedure;
    enum phase phase;
    millis not_before; /* for its next frame */
    const struct command *command;
    struct value before; /* of the first change's setting, if that is an option */
    bool has_report;
    struct payload report;
    bool has_frame;
    struct payload frame;
    bool has_second; /* the frame is the table's `send_first`, and this one follows its ACK */
    struct payload second;
    uint8_t sends;
    uint8_t misses;      /* reads in a row that went unanswered */
    bool was_read_again; /* before an OFF, whose first reading had grown old */
    bool doubts_ack;
    bool doubts_refusal;
    bool unreadable;      /* it cannot be read back */
    bool skips_broadcast; /* it goes to this display alone, though its job is part of a broadcast */
    enum claim claim;
    char refusal[96];
    millis settled_at;
    uint8_t blinks; /* how many the display has shown */
    bool is_away;   /* the last set of a blink was not for the proper value */
};

struct procedure {
    /* Ends the change if no frame is needed for that, or says whether it may start. */
    enum review (*review)(struct write *write, struct change *change);
    void (*start)(struct write *write, struct change *change);
    /* Gives the next request. If not, it has gone idle, is held, or has set `not_before`. */
    bool (*next)(struct write *write, struct request *request);
    /* The facts have already learned what the answer shows. */
    void (*take_answer)(struct write *write, const struct request *request,
                        const struct answer *answer);
    /* Its frame has gone out as a broadcast. */
    void (*take_broadcast)(struct write *write);
};

/* Goes idle. The changes that were in the frame stay in the queue. */
void write_stop(struct write *write);

/* Whether the time has come. If not, the write's next turn waits for it. */
bool write_due_or_wait(struct write *write, millis time);

/* Ends or holds the change if the gate says so, or if it may not be sent again yet. */
enum review write_review_gate(struct write *write, struct change *change);

/* Gives the command's get, or its barrier. */
bool write_request_read(struct write *write, const struct command *command,
                        struct request *request);

/* Gives the frame's set, or the barrier before an unreadable one, or holds it for a broadcast. */
bool write_request_send(struct write *write, struct request *request);

/* Marks the changes in the frame as sent. */
void write_mark_sent(struct write *write);

/* Keeps what an ACK or a refusal claims, and returns whether it is beyond doubt. */
bool write_take_claim(struct write *write, const struct answer *answer);
void write_keep_refusal(struct write *write, const char *refusal);

/* Counts a read that was not answered, and returns whether that was its last try. */
static inline bool write_missed(struct write *write)
{
    return ++write->misses >= TRIES;
}

/* While the display starts, puts off a change that failed and returns true (rule 6). */
bool write_retry_later(struct write *write, struct change *change);

/* The same for one that it acknowledged and does not show, which no sign of a start rules out. */
bool write_repeat_later(struct write *write, struct change *change);

static inline bool write_wants_readback(const struct write *write, const struct command *command)
{
    return write->facts->options->confirm_by_readback || command->needs_readback;
}

#endif
