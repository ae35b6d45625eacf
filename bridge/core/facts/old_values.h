/*
 * Values from before a restart, which stand in where the display cannot be asked.
 *
 * That is always so for a setting that cannot be read. For the others it is so while the display is
 * off or gone; if it turns out to be on, they are dropped.
 */
#ifndef BRIDGE_CORE_FACTS_OLD_VALUES_H
#define BRIDGE_CORE_FACTS_OLD_VALUES_H

#include "bridge/core/facts/facts.h"

/* A zeroed one is empty. */
struct old_values {
    struct old_value *waiting; /* until the model and the power are known */
};

/* Stores it, or keeps it for later. */
void old_values_add(struct old_values *list, struct facts *facts, const char *name,
                    const char *text);

/* Stores or drops those whose time has come. No value that is known already is replaced. */
void old_values_apply(struct old_values *list, struct facts *facts);
void old_values_free(struct old_values *list);

#endif
