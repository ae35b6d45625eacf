/* What a display's answers to the probes say about its model. Pure functions of those answers. */
#ifndef BRIDGE_CORE_MATCH_FIT_H
#define BRIDGE_CORE_MATCH_FIT_H

#include "bridge/core/match/probes.h"

enum fit {
    FIT_NONE,
    FIT_BY_SHAPE, /* it answers the right gets, but the rule takes any text */
    FIT_BY_NAME,
};

/* Whether the rule's conditions all hold. */
bool fit_rule(const struct probes *probes, const struct identity_rule *rule);

/* How well the best of the model's `identify` rules fits. `model` may be NULL. */
enum fit fit_model(const struct probes *probes, const struct model *model);

/* Whether `model` is `ancestor`, or extends it. By name, as a user's table may have replaced it. */
bool fit_extends(const struct model *model, const struct model *ancestor);

/*
 * Whether the table fits, and no other fits better. One that extends another is the better, and so
 * is a fit by name. A built-in table that rests on no manual does not count beside an owner's own
 * table that fits, or that is `configured`, which may be NULL. If a built-in table is configured,
 * the owner's tables of other names count only where no built-in one fits.
 */
bool fit_is_best(const struct probes *probes, const struct model *configured,
                 const struct model *model);

/* How many tables that holds for. `first` is one of them, or NULL. */
size_t fit_count_best(const struct probes *probes, const struct model *configured,
                      const struct model **first);

bool fit_shares_power_get(const struct model *a, const struct model *b);

/* Whether the way in which it reports its power leaves the model possible. */
bool fit_allows(const struct probes *probes, const struct model *model);

/* Whether a report rules the model out. Refusals alone do not unseat one that was identified. */
bool fit_excludes(const struct probes *probes, const struct model *model);

/* Whether the display is plainly not the configured model, nor one of that table's kin. */
bool fit_contradicts(const struct probes *probes, const struct display_options *options);

/* A table that is still possible, if all of those define power alike; else NULL. */
const struct model *fit_stand_in(const struct probes *probes);

#endif
