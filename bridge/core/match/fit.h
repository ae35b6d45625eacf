/* What a display's answers to the probes say about its model. Pure functions of those answers. */
#ifndef BRIDGE_CORE_MATCH_FIT_H
#define BRIDGE_CORE_MATCH_FIT_H

#include "bridge/core/match/probes.h"
#include "codec/value.h"

/* Whether one of the model's `identify` rules fits. */
bool fit_model(const struct probes *probes, const struct model *model);

/* How many tables fit, not counting those that a closer fit extends. `first` is one, or NULL. */
size_t fit_count_models(const struct catalog *catalog, const struct probes *probes,
                        const struct model **first);

/* Whether the answers leave the model possible, if they fit no table. */
bool fit_allows(const struct probes *probes, const struct model *model);

/* Whether a report rules the model out. A refusal alone does not unseat one that was identified. */
bool fit_excludes(const struct probes *probes, const struct model *model);

/* Whether the display is plainly not this model. A table's own kin do not count as another. */
bool fit_contradicts(const struct catalog *catalog, const struct probes *probes,
                     const struct model *model);

/* What the display said to this model's power get: unknown if it gave no report. */
struct value fit_power(const struct probes *probes, const struct model *model);

/* A table that is still possible, if all of those define power alike; else NULL. */
const struct model *fit_stand_in(const struct catalog *catalog, const struct probes *probes);

/* Whether no table that is still possible gives the command's codes another effect. */
bool fit_is_alike(const struct catalog *catalog, const struct probes *probes,
                  const struct command *command);

/* Adds the display's answers, and the tables that they fit, in words. */
void fit_describe(const struct catalog *catalog, const struct probes *probes,
                  struct message *message);

#endif
