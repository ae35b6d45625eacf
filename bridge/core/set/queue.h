/*
 * The sets that wait for one display, and their results.
 *
 * A job is one set message. Its changes stand together in one queue with all others, in the order
 * in which they are to be applied. A job ends with its last change or its first failure; the
 * functions that can end one free it, with all its changes.
 */
#ifndef BRIDGE_CORE_SET_QUEUE_H
#define BRIDGE_CORE_SET_QUEUE_H

#include "base/clock.h"
#include "base/list.h"
#include "bridge/core/outcome.h"

/* Spaces out the power-on of a group's members. */
struct stagger {
    uint32_t spacing_ms;
    millis next_at;       /* for a member to take its turn */
    millis next_frame_at; /* for its frame, which a busy line may have bunched with others */
};

/* What a job has to do with those of the other members of a group. Both pointers outlast it. */
struct terms {
    struct stagger *stagger; /* or NULL */
    uint32_t delay_ms;       /* before its power-on, which keeps the members in their order */
    struct rally *rally;     /* or NULL */
};

struct change {
    struct list node;
    struct job *job;
    struct assignment given;
    const struct setting *setting; /* NULL until the model is known */
    struct value value;
    bool is_power;
    bool toggle;    /* `value` is decided by a read, once */
    bool riding;    /* the writer is carrying it out */
    bool sent;      /* it may have reached the display, so it cannot be superseded */
    bool announced; /* power on: it has had its turn, and Wake-on-LAN has gone out */
    bool attempted; /* power on: it may have taken effect, so read before sending it again */
    bool awaiting;  /* power: it ends when the transition does */
    bool outwaited; /* power off: one transition has shown that its frame was lost */
};

struct assumption {
    const struct setting *setting;
    struct value value;
};

struct job {
    struct callback callback;
    struct terms terms;
    uint64_t asks;  /* display->asks when it arrived */
    size_t pending; /* changes still in the queue */
    bool written;   /* a set frame of it has gone out */
    bool unconfirmed;
    const struct change *superseded; /* the first of its changes to be so */
    millis seen_at;                  /* when the writer first looked at it, or 0 */
    millis retry_at;                 /* while the display starts */
    millis give_up_at;
    struct assumption *assumptions;
    size_t assumption_count;
    size_t change_count;
    struct change changes[]; /* in the message's order */
};

struct queue {
    struct list changes;
    size_t job_count;
};

/* A job that is in no queue yet, with copies of the texts. */
struct job *job_new(struct assignments assignments, struct terms terms, struct callback callback);
void job_assume(struct job *job, const struct setting *setting, struct value value);

/* Ends a job that is in no queue. `failed` may be NULL. */
void job_end(struct job *job, enum status status, const struct change *failed, const char *error);

/* Queues the job and drops what it supersedes (rules 4 and 5), or ends it as `busy`. */
void queue_add(struct display *display, struct job *job);

/* The first change, or NULL. */
struct change *queue_head(const struct queue *queue);
bool queue_starts_with_unrepeatable(const struct queue *queue);

/* Whether the order of other changes around this one matters, so that none may cross it. */
bool change_is_fence(const struct change *change);

void queue_complete(struct display *display, struct change *change);
PRINTF_LIKE(4, 5)
void queue_fail(struct display *display, struct change *change, enum status status,
                const char *format, ...);

static inline struct change *change_of(const struct list *node)
{
    return CONTAINER_OF(node, struct change, node);
}

#endif
