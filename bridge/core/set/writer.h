/*
 * Carries out the queue, one command at a time:
 *
 *   IDLE ─► READ ─► WRITE ─► VERIFY ─► IDLE
 *                    ▲ │
 *                   PARKED     while the other members of a broadcast get ready
 *
 * READ is for a command that holds other settings too, for a toggle, and before OFF. VERIFY is for
 * an answer that is in doubt, and for `confirm: readback`. Power and all other settings each have
 * their own procedure, in write_power.c and write_setting.c; this header is what they share.
 */
#ifndef BRIDGE_CORE_SET_WRITER_H
#define BRIDGE_CORE_SET_WRITER_H

#include "bridge/core/exchange.h"
#include "bridge/core/set/queue.h"

enum phase {
    PHASE_IDLE,
    PHASE_READ,
    PHASE_WRITE,
    PHASE_PARKED,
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

struct procedure {
    /* Ends the change if no frame is needed for that, or says whether it may start. */
    enum review (*review)(struct display *display, struct change *change);
    void (*start)(struct display *display, struct change *change);
    /* Offers the next ask. It may instead end the work, which leaves the writer idle. */
    bool (*next)(struct display *display, struct ask *ask);
    void (*broadcast_sent)(struct display *display);
};

extern const struct procedure write_power, write_setting;

/* All but `ready` describe the command under way, and are zero while idle. */
struct writer {
    bool ready; /* the head of the queue may start */
    const struct procedure *procedure;
    enum phase phase;
    const struct command *command;
    bool has_report;
    struct payload report;
    bool has_frame;
    struct payload frame;
    uint8_t sends;
    uint8_t misses; /* reads in a row that went unanswered */
    bool doubts_ack;
    bool doubts_refusal;
    bool blind; /* it cannot be read back */
    bool solo;  /* it goes to this display alone, though its job has a rally */
    enum claim claim;
    char refusal[96];
    millis verify_at;
    millis settled_at;
};

void writer_tick(struct display *display);
bool writer_next(struct display *display, struct ask *ask);
bool writer_is_busy(const struct display *display);

/* Goes idle. The changes that were riding stay in the queue. */
void writer_stop(struct display *display);

/* The same when the link drops. What was sent may have been carried out, so it is read back. */
void writer_abandon(struct display *display);

/* The rest is for the procedures. */

/* Ends or holds a change for a display that cannot be reached or is not identified. */
enum review writer_review_reach(struct display *display, struct change *change);

/* Offers the command's get. */
bool writer_ask_read(struct display *display, struct ask *ask,
                     void (*on_answer)(struct display *, const struct ask *,
                                       const struct answer *));

/* Offers the frame for the riding changes, or parks the writer for a broadcast. */
bool writer_ask_write(struct display *display, struct ask *ask,
                      void (*on_answer)(struct display *, const struct ask *,
                                        const struct answer *));

/* Marks the riding changes as sent. */
void writer_mark_sent(struct display *display);

/* Keeps what an ACK or a refusal claims, and returns whether it is beyond doubt. */
bool writer_take_claim(struct display *display, const struct answer *answer);

/* Counts a read that was not answered, and returns whether that was its last try. */
bool writer_missed(struct display *display);

/* While the display starts, puts off a change that failed and returns true (rule 6). */
bool writer_retry_later(struct display *display, struct change *change);

bool writer_wants_readback(const struct display *display, const struct command *command);

#endif
