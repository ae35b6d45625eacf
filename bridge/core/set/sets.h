/* Carries out a display's sets, one command at a time. */
#ifndef BRIDGE_CORE_SET_SETS_H
#define BRIDGE_CORE_SET_SETS_H

#include "bridge/core/line/scheduler.h"
#include "bridge/core/set/write.h"

struct sets {
    struct queue queue;
    struct write write;
    bool ready;   /* the head of the queue may start */
    millis since; /* it has wanted the line; NEVER while it does not */
};

/* Each set ends by adding its result to this list. */
void sets_init(struct sets *sets, struct facts *facts, struct list *results);

void sets_add(struct sets *sets, struct assignments assignments, struct group_terms terms,
              struct callback callback);

/* Ends what needs no frame, and finds out whether the next change may start. */
void sets_review(struct sets *sets);
struct turn sets_turn(const struct sets *sets);

/* The turn has come. It may pass without a request, and then calls for another review. */
bool sets_next(struct sets *sets, struct request *request);
void sets_take_answer(struct sets *sets, const struct request *request,
                      const struct answer *answer);

/* Any report, whoever asked. A frame that waits, or may go again, must not undo what it shows. */
void sets_take_report(struct sets *sets, const struct command *command,
                      const struct payload *report);

static inline bool sets_is_busy(const struct sets *sets)
{
    return sets->write.phase != PHASE_IDLE;
}

/* Whether a set waits to be read back with this command's get. Then anybody's report will do. */
static inline bool sets_verify(const struct sets *sets, const struct command *command)
{
    return sets->write.phase == PHASE_VERIFY && sets->write.command == command;
}

/* Whether the first set waits for a pause in the display's refusals, which a poll would put off. */
bool sets_await_quiet(const struct sets *sets);

/* Whether the first set needs a search for the display. */
bool sets_await_search(const struct sets *sets);

/* Ends the wait for a broadcast, which has gone out with its frame, or will not. */
void sets_release_frame(struct sets *sets, bool sent);

/* The answer to the write under way will never come. What was sent may have been carried out. */
void sets_abandon(struct sets *sets);
void sets_fail_all(struct sets *sets, enum status status, const char *error);

#endif
