/* --variant, with which the command line says what `variants` says in the configuration. */
#ifndef BRIDGE_CLI_VARIANT_FLAG_H
#define BRIDGE_CLI_VARIANT_FLAG_H

#include "bridge/cli/cli.h"
#include "codec/variant.h"

#define CLI_FLAG_VARIANT                                                                           \
    {                                                                                              \
        "variant", 0, "NAME[=off]", "use this variant of the table, or do not; may be repeated"    \
    }

/* `model` is NULL if it is still to be found. Prints the mistake when it fails. */
bool variant_flag_read(const struct cli_arguments *arguments, const struct catalog *catalog,
                       const struct model *model, struct arena *arena,
                       struct variant_choices *choices);

#endif
