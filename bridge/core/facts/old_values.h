/*
 * The values in a display's snapshot, which stand in where the display cannot be asked.
 *
 * That is always so for a setting that cannot be read. For the others it is so while the display is
 * off or gone; if it turns out to be on, they are dropped. No value that is known is replaced.
 */
#ifndef BRIDGE_CORE_FACTS_OLD_VALUES_H
#define BRIDGE_CORE_FACTS_OLD_VALUES_H

#include "bridge/core/facts/facts.h"

/* Whether the setting cannot be read, and its value may yet come with the snapshot. */
bool old_value_is_awaited(const struct facts *facts, const struct setting *setting);
bool old_values_are_awaited(const struct facts *facts);

/* Stores those whose time has come, and takes those that are done with out of the snapshot. */
void old_values_apply(struct facts *facts);

/* Each awaited setting takes the value that the snapshot has now, or else is unknown. */
void old_values_stop_awaiting(struct facts *facts);

#endif
