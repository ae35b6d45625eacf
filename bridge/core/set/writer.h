/* Carries out a display's sets, one command at a time. */
#ifndef BRIDGE_CORE_SET_WRITER_H
#define BRIDGE_CORE_SET_WRITER_H

#include "bridge/core/line/scheduler.h"
#include "bridge/core/set/write.h"

struct writer {
    struct queue queue;
    struct write write;
    bool ready;   /* the head of the queue may start */
    millis since; /* it has wanted the line; NEVER while it does not */
};

/* Each set ends by adding its result to this list. */
void writer_init(struct writer *writer, struct facts *facts, struct list *results);

void writer_add(struct writer *writer, struct assignments assignments, struct group_terms terms,
                struct callback callback);

/* Ends what needs no frame, and finds out whether the next change may start. */
void writer_review(struct writer *writer);
struct turn writer_turn(const struct writer *writer);

/* The turn has come. It may pass without a request, and then calls for another review. */
bool writer_next(struct writer *writer, struct request *request);
void writer_take_answer(struct writer *writer, const struct request *request,
                        const struct answer *answer);

/* Any report, whoever asked. A frame that waits, or may go again, must not undo what it shows. */
void writer_take_report(struct writer *writer, const struct command *command,
                        const struct payload *report);

static inline bool writer_is_busy(const struct writer *writer)
{
    return writer->write.phase != PHASE_IDLE;
}

/* Whether the first set needs a search for the display. */
bool writer_awaits_search(const struct writer *writer);

/* Ends the wait for a broadcast, which has gone out with its frame, or will not. */
void writer_release_frame(struct writer *writer, bool sent);

/* The answer to the write under way will never come. What was sent may have been carried out. */
void writer_abandon(struct writer *writer);
void writer_fail_all(struct writer *writer, enum status status, const char *error);

#endif
