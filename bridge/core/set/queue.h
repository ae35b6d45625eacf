/*
 * The sets that wait for one display.
 *
 * The changes of all jobs stand in one queue, in the order in which they are to be applied. A job
 * ends with its last change or, unless it is lenient, its first failure. The functions that can end
 * one free it, with all its changes.
 */
#ifndef BRIDGE_CORE_SET_QUEUE_H
#define BRIDGE_CORE_SET_QUEUE_H

#include "bridge/core/facts/facts.h"
#include "bridge/core/set/job.h"

struct queue {
    struct list changes;
    size_t job_count;
    struct facts *facts;
    struct list *results;
    struct detour blink;  /* what a blink has yet to put back, even if its job has ended */
    uint64_t blink_as_of; /* the number of its last request */
};

/* Each job ends by adding its result to this list. */
void queue_init(struct queue *queue, struct facts *facts, struct list *results);

/* Queues the job and drops what it supersedes (rules 4 and 5), or ends it as `busy`. */
void queue_add(struct queue *queue, struct job *job);

/* The first change, or NULL. */
struct change *queue_head(const struct queue *queue);

/* Whether a change of power that may be OFF waits behind this one. */
bool queue_has_off_behind(const struct queue *queue, const struct change *change);

bool queue_has_newer_value(const struct queue *queue, const struct change *change);

/* The `arrived_after` of the first change whose bytes depend on the table's variant, or NEVER. */
uint64_t queue_variant_needed_since(const struct queue *queue);

void queue_complete(struct queue *queue, struct change *change);
PRINTF_LIKE(4, 5)
void queue_fail(struct queue *queue, struct change *change, enum status status, const char *format,
                ...);

#endif
