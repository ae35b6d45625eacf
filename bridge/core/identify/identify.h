/*
 * Asks a display what it is (rule 10).
 *
 * A round sends each probe that is still needed, and ends in a conclusion, in `facts->match`. The
 * first round after a display is reached holds back its requests. Later ones, for a display that
 * could not be sure, run beside the polls.
 */
#ifndef BRIDGE_CORE_IDENTIFY_IDENTIFY_H
#define BRIDGE_CORE_IDENTIFY_IDENTIFY_H

#include "bridge/core/facts/facts.h"
#include "bridge/core/line/scheduler.h"

/* A zeroed one is idle. */
struct identify {
    bool in_round;
    bool is_alone;            /* the round has held all else back from its beginning */
    enum start start;         /* as it was when the round began */
    millis ended_at;          /* of the last round, */
    uint64_t ended_as_of;     /* and the number of its last request */
    millis round_at;          /* when the round under way was due, or the next one is */
    uint32_t rounds;          /* since the display was reached or started */
    const struct probe *next; /* as the last review has found it */
    struct payload missed;    /* the probe that went unanswered last, and gets a second try */
};

enum round_end {
    ROUND_GOES_ON,    /* or there is none */
    ROUND_UNANSWERED, /* the display has gone again */
    ROUND_CONCLUDED,  /* the caller uses the model and the probes, then calls identify_finish() */
};

/* The display has been reached. */
void identify_start(struct identify *identify, struct facts *facts);

/* The display has started, and may say more than before. */
void identify_again(struct identify *identify, struct facts *facts);

/* Its time for starting is up. Sets that have waited for its name get one more round. */
void identify_after_start(struct identify *identify, struct facts *facts);

/*
 * The variant rests on a refusal, and a set that depends on it has waited since the request of that
 * number, or NEVER. The display is asked again, but only once for that set.
 */
void identify_confirm_variant(struct identify *identify, struct facts *facts,
                              uint64_t arrived_after);

/* The connection is being replaced. Returns whether sets must now wait for its serial number. */
bool identify_doubt(struct identify *identify, struct facts *facts);
void identify_abandon(struct identify *identify, struct facts *facts);

/* Begins a round that is due, and judges one that has nothing left to ask. */
enum round_end identify_review(struct identify *identify, struct facts *facts);
void identify_finish(struct identify *identify, struct facts *facts);

/* Whether a probe of the round that has concluded has a report that nothing can have outdated. */
static inline bool identify_has_news(const struct identify *identify, const struct probe *probe)
{
    return probe->result == PROBE_REPORTED && (identify->is_alone || !probe_is_power(probe));
}

/* These are for a round under way. */
struct turn identify_turn(const struct identify *identify, const struct facts *facts);
struct request identify_next(const struct identify *identify, const struct facts *facts);
void identify_take_answer(struct identify *identify, struct facts *facts,
                          const struct request *request, const struct answer *answer);

/* A frame has come out of turn. */
void identify_take_stray(const struct identify *identify, struct facts *facts,
                         const struct frame *frame);

#endif
