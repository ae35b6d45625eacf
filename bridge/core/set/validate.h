/* Checks a set message whole, before anything of it is sent. */
#ifndef BRIDGE_CORE_SET_VALIDATE_H
#define BRIDGE_CORE_SET_VALIDATE_H

#include "bridge/core/set/queue.h"

/* Queues the job if it is valid, and otherwise ends it. */
void validate_and_queue(struct queue *queue, struct job *job);

/* Checks the queued sets again, now that more is known about the model. */
void validate_queued(struct queue *queue);

/* Checks one assignment as validate_and_queue() would, and queues nothing. */
bool validate_one(const struct facts *facts, const struct assignment *assignment,
                  struct value *value, struct message *why);

#endif
