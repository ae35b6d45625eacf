/* Keeps the values current: when each command is read next (rules 1, 6 and 7). */
#ifndef BRIDGE_CORE_POLL_POLLER_H
#define BRIDGE_CORE_POLL_POLLER_H

#include "bridge/core/facts/facts.h"
#include "bridge/core/line/scheduler.h"

/* A zeroed one is empty. */
struct poller {
    struct poll_entry *entries; /* by command */
    millis due;                 /* nothing is due before this */
};

/* Starts again with the table in use. */
void poller_reset(struct poller *poller, const struct facts *facts);
void poller_free(struct poller *poller);

/* Works out again which commands are worth reading. */
void poller_review_wanted(struct poller *poller, const struct facts *facts);
bool poller_wants(const struct poller *poller, const struct command *command);

/* Which reads are due, or allowed, may have changed. */
static inline void poller_look_again(struct poller *poller)
{
    poller->due = 0;
}

/* But for what the last request has just read. */
void poller_read_everything(struct poller *poller, const struct facts *facts);

/* The same, once a set that may change anything has settled. No everyday poll is put off for it. */
void poller_follow_reset(struct poller *poller, const struct facts *facts);

/* The display has finished starting, so what it refused meanwhile is worth asking again. */
void poller_retry_refused(struct poller *poller, const struct facts *facts);

/* Picture and sound are kept by input, and what one input refuses, another may answer. */
void poller_follow_input(struct poller *poller, struct facts *facts, bool from_known);

/* Offers each read that is due as `turn`, with its command's index for the item. */
void poller_offer(struct poller *poller, const struct facts *facts, struct turn turn,
                  struct turns *turns);

/* These take what came of any get of the command, whoever sent it. The facts have the report. */
void poller_take_report(struct poller *poller, const struct facts *facts,
                        const struct command *command);
void poller_take_refusal(struct poller *poller, struct facts *facts, const struct command *command);
void poller_take_silence(struct poller *poller, struct facts *facts, const struct command *command,
                         bool maybe_too_soon);

/* A report that came out of turn shows that the refusal taken for its get was another's. */
void poller_take_stray(struct poller *poller, const struct facts *facts,
                       const struct payload *report);

#endif
