/*
 * The commands of a table that are not sent, because the display may be a model of another table,
 * their rival, under which they are something else. The rest of the table works.
 *
 * Of an owner's own table, that can only be what a release has added to the table that it extends.
 */
#ifndef BRIDGE_CORE_MATCH_RIVALS_H
#define BRIDGE_CORE_MATCH_RIVALS_H

#include "bridge/core/match/probes.h"

/*
 * For each command of `model`, by index, its rival or NULL. The caller frees the array, which is
 * itself NULL if no command has one. `model` is the table in use, with its variants applied.
 * `probes` is NULL for a table that is taken as given.
 */
const struct model **rivals_list(const struct catalog *catalog, const struct probes *probes,
                                 const struct display_options *options, const struct model *model);

/* Whether no table that is still possible gives the command's codes another effect. */
bool rivals_agree(const struct probes *probes, const struct command *command);

#endif
