/*
 * What follows a change of input waits until the display shows that input (rule 5).
 *
 * Displays keep picture and sound by input, and acknowledge a change long before they have made it.
 */
#ifndef BRIDGE_CORE_SET_INPUT_WAIT_H
#define BRIDGE_CORE_SET_INPUT_WAIT_H

#include "bridge/core/set/write.h"

/* The write has just carried out this change of input. */
void input_wait_note_change(struct write *write, struct change *change);

/* The write reads this change back in vain. If it is an input, it gets as long to show there. */
bool input_wait_verifies_on(struct write *write, const struct change *change);

/* Puts the write in PHASE_INPUT if the change has to wait. It goes idle when the wait is over. */
bool input_wait_start(struct write *write, const struct change *change);
bool input_wait_next(struct write *write, struct request *request);
void input_wait_take_answer(struct write *write, const struct answer *answer);

#endif
