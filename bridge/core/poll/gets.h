/*
 * The gets that wait for one display. Each ends when what it names has been read since it came.
 * This part also sends the read that any other waits for, through facts_need_reading().
 */
#ifndef BRIDGE_CORE_POLL_GETS_H
#define BRIDGE_CORE_POLL_GETS_H

#include "bridge/core/outcome.h"
#include "bridge/core/poll/poller.h"

struct gets {
    struct list waiting;
    size_t count;
    struct list *results;
    const struct payload *raw; /* the bytes of the first get, if it is raw and may go */
    millis since;              /* it has wanted the line; NEVER while it does not */
};

/* Each get ends by adding its result to this list. */
void gets_init(struct gets *gets, struct list *results);

/* With neither a name nor raw bytes, it is for every setting. */
void gets_add(struct gets *gets, const struct facts *facts, const char *name,
              const struct payload *raw, struct callback callback);

/* Ends those that need no further frame. */
void gets_review(struct gets *gets, const struct poller *poller, struct facts *facts);
struct turn gets_turn(const struct gets *gets, const struct facts *facts);
struct request gets_next(const struct gets *gets, const struct facts *facts);
void gets_take_answer(struct gets *gets, const struct facts *facts, const struct request *request,
                      const struct answer *answer);

/* A frame that answers nothing has come while one of these gets was on its way. */
void gets_take_stray(struct gets *gets, const struct frame *frame);

/* Whether the first of them needs a search for the display. */
bool gets_await_search(const struct gets *gets, const struct facts *facts);
void gets_fail_all(struct gets *gets, enum status status, const char *error);

#endif
