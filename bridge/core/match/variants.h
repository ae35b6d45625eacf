/* Which variants of a table a display has, by its answers to the probes. */
#ifndef BRIDGE_CORE_MATCH_VARIANTS_H
#define BRIDGE_CORE_MATCH_VARIANTS_H

#include "bridge/core/match/probes.h"
#include "codec/variant.h"

/* The owner's word on this variant, or NULL. */
const struct variant_choice *variants_find_choice(struct variant_choices choices, const char *name);

/*
 * The table as it is for this display. With `trusts_refusals`, a text that had all its tries counts
 * as one that the display lacks. Otherwise the commands that depend on it are left undecided.
 */
const struct model *variants_apply(const struct probes *probes,
                                   const struct display_options *options, const struct model *table,
                                   bool trusts_refusals);

/* Whether no answer speaks against the variants of `model`. Silence is no answer. */
bool variants_still_fit(const struct probes *probes, const struct display_options *options,
                        const struct model *model, bool trusts_refusals);

/*
 * The table with the variants that `old`, from before a reload, had under the same names. One that
 * only the owner's word had decided is open again once that word is gone.
 */
const struct model *variants_carry_over(const struct display_options *options,
                                        const struct model *table,
                                        const struct display_options *old_options,
                                        const struct model *old);

/* Whether any command of the model waits for a text. */
bool variants_are_undecided(const struct model *model);

#endif
