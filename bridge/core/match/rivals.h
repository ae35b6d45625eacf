/*
 * The commands of a configured table that are not sent, because the display's answers point to
 * another table, its rival, under which they are something else. The rest of the table works.
 */
#ifndef BRIDGE_CORE_MATCH_RIVALS_H
#define BRIDGE_CORE_MATCH_RIVALS_H

#include "bridge/core/match/probes.h"

/*
 * For each command of `model`, by index, its rival or NULL. The caller frees the array, which is
 * itself NULL if no command has one. `model` is the configured table, with its variants applied.
 */
const struct model **rivals_list(const struct probes *probes, const struct display_options *options,
                                 const struct model *model);

/* Whether no table that is still possible gives the command's codes another effect. */
bool rivals_agree(const struct probes *probes, const struct command *command);

#endif
