/*
 * Values from before a restart, which stand in where the display cannot be asked.
 *
 * That is always so for a setting that cannot be read. For the others it is so while the display is
 * off or gone; if it turns out to be on, they are dropped.
 */
#ifndef BRIDGE_CORE_FACTS_RECALL_H
#define BRIDGE_CORE_FACTS_RECALL_H

#include "bridge/core/facts/facts.h"

/* A zeroed one is empty. */
struct recall {
    struct recalled *waiting; /* until the model and the power are known */
};

void recall_add(struct recall *recall, const char *name, const char *text);

/* Stores or drops those whose time has come. No value that is known already is replaced. */
void recall_apply(struct recall *recall, struct facts *facts);
void recall_free(struct recall *recall);

#endif
