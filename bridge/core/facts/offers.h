/* Which of a table's settings a display offers: by its options, and by what it has reported. */
#ifndef BRIDGE_CORE_FACTS_OFFERS_H
#define BRIDGE_CORE_FACTS_OFFERS_H

#include "bridge/core/facts/facts.h"

/* Works them all out again, and returns whether any has changed. */
bool offers_review(struct facts *facts);

/* Whether a change of this value calls for a review. */
bool offers_depend_on(const struct model *model, const struct setting *setting);

static inline enum offer offers_get(const struct facts *facts, const struct setting *setting)
{
    return (enum offer)values_state(&facts->values, setting)->offer;
}

/* Says why something dangerous of this name cannot be used, if it cannot. */
bool offers_check_danger(const struct display_options *options, const char *name,
                         struct message *why);

/* Says why a setting of any table cannot be used under these options, whatever the display says. */
bool offers_check_options(const struct display_options *options, const struct setting *setting,
                          struct message *why);

/* Says why a setting of the table in use is not offered, if it is not. */
bool offers_check(const struct facts *facts, const struct setting *setting, struct message *why);

#endif
