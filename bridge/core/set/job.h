/* One set message for one display, as a list of changes, and the result that it ends in. */
#ifndef BRIDGE_CORE_SET_JOB_H
#define BRIDGE_CORE_SET_JOB_H

#include "bridge/core/group_terms.h"
#include "bridge/core/outcome.h"

/* What a value still depends on. It is decided once, so a retry sends the same value again. */
enum pending {
    PENDING_NOTHING,
    PENDING_TOGGLE,
    PENDING_STEP, /* `value.number` counts the steps */
    PENDING_NOW,
};

/* A setting that a change has altered on its way, and has yet to put back. */
struct detour {
    const struct setting *setting; /* NULL for none */
    struct value passing;
    struct value proper;
};

struct change {
    struct list node; /* in the queue */
    struct job *job;
    struct assignment given;
    const struct setting *setting; /* NULL until the model is known */
    struct value value;
    enum pending pending;
    char *skipped; /* why its lenient job has gone on without it, or NULL */
    struct detour detour;
    bool is_done;
    bool is_power;
    bool is_raw;     /* it has no setting: its text is the bytes to send */
    bool in_frame;   /* the write under way is carrying it out */
    bool was_passed; /* a frame has gone out while it waited */
    uint8_t repeats; /* because a display that may be starting did not carry it out */
    bool sent;       /* it may have reached the display, so it cannot be superseded */

    bool is_prepared;      /* power on: it has had its turn, and Wake-on-LAN has gone out */
    bool may_have_worked;  /* power on: it may have taken effect, so read before sending it again */
    bool was_broadcast;    /* power: it has gone out only as a broadcast, which nobody answers */
    bool awaiting;         /* power: it ends when the transition does */
    bool is_repeat;        /* power off: one transition has shown that its frame was lost */
    uint32_t silent_sends; /* power on: how often it has gone to a display that was silent */
    millis resend_at;      /* power on: after either of those */
};

struct assumption {
    const struct setting *setting;
    struct value value;
};

struct job {
    struct callback callback;
    struct group_terms terms;
    uint64_t arrived_after; /* the number of a request */
    size_t queued;          /* changes still in the queue */
    bool written;           /* a set frame of it has gone out */
    bool unconfirmed;
    bool is_own;                     /* the bridge's, so `include` and `exclude` do not bind it */
    bool is_secret;                  /* its raw bytes hold a PIN */
    char *reply;                     /* to its raw bytes, or NULL */
    const struct change *superseded; /* the first of its changes to be so */
    const struct change *failed;     /* the first that was skipped for a failure, or NULL */
    enum status failure;             /* of that one */
    struct change *input_change;     /* once that has been acknowledged */
    millis seen_at;                  /* when the writer first looked at it, or 0 */
    millis retry_at;                 /* while the display starts */
    millis give_up_at;
    struct assumption *assumptions;
    size_t assumption_count;
    size_t change_count;
    struct change changes[]; /* in the message's order */
};

/* A job that is in no queue yet, with copies of the texts. */
struct job *job_new(struct assignments assignments, struct group_terms terms,
                    struct callback callback);
void job_assume(struct job *job, const struct setting *setting, struct value value);

/* A lenient job goes on without this change. `invalid` means that the display lacks it. */
void job_skip(struct change *change, enum status status, const char *reason);

/* Adds the result of a job that is in no queue, and frees it. `failed` may be NULL. */
void job_end(struct job *job, struct list *results, enum status status, const struct change *failed,
             const char *error);

static inline struct change *change_of(const struct list *node)
{
    return CONTAINER_OF(node, struct change, node);
}

static inline const char *change_name(const struct change *change)
{
    return change->setting ? change->setting->name : change->given.name;
}

static inline bool change_turns_on(const struct change *change)
{
    return change->is_power && !change->pending && change->value.number == SWITCH_ON;
}

/* Power is, since it is read before it is sent again. */
static inline bool change_is_repeatable(const struct change *change)
{
    return change->is_power || (change->setting && change->setting->command->repeatable);
}

static inline bool change_needs_present_value(const struct change *change)
{
    return change->pending == PENDING_TOGGLE || change->pending == PENDING_STEP;
}

bool change_read_raw(const struct change *change, struct payload *payload, struct message *why);

/* What must hold before its value may be sent, or NULL. */
const struct condition *change_requirement(const struct change *change);

/* Whether the order of other changes around this one matters, so that none may cross it. */
bool change_keeps_order(const struct change *change);

#endif
