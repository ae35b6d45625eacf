/* How answers, sets and the passing of time change the facts. */
#ifndef BRIDGE_CORE_FACTS_LEARN_H
#define BRIDGE_CORE_FACTS_LEARN_H

#include "bridge/core/facts/facts.h"

/* Does what needs no frame: ends a start or a stop that has had its time, and repeats a wake-up. */
void learn_from_time(struct facts *facts);

/* What any answer shows. Marks it if it is suspect, and returns whether the display is back. */
bool learn_from_answer(struct facts *facts, const struct request *request, struct answer *answer);

/* The display is gone, for this reason. */
void learn_loss(struct facts *facts, const char *reason);

/* `report` is NULL for one that the table cannot read. */
void learn_from_report(struct facts *facts, const struct command *command,
                       const struct payload *report);

/* Returns whether it has newly refused the get, which may mean that it has gone off (rule 7). */
bool learn_from_failed_read(struct facts *facts, const struct command *command,
                            enum reading reading);

/* The display answers, but does not report this command: its settings become unknown. */
void learn_unreported(struct facts *facts, const struct command *command);

/* A frame has gone out that may have changed any value by this time. */
void learn_anything_changed(struct facts *facts, millis settled_at);

/* A set has gone out: the command is read back, with whatever else it may change. */
void learn_from_set(struct facts *facts, const struct command *command);

/* Stores the value, to be compared with the first report after the settling time. */
void learn_from_ack(struct facts *facts, const struct setting *setting, struct value value);

/* The display has taken a command while on, which is a sign that it has started. */
void learn_from_taken_set(struct facts *facts);

void learn_from_power_set(struct facts *facts, enum power_state target, bool acknowledged);

/* ON is on its way to a display that may be silent until it is up. */
void learn_waking(struct facts *facts);

/* Plans a read of the command at this time. Until then it counts as settling. */
void learn_to_reread(struct facts *facts, const struct command *command, millis at);

#endif
