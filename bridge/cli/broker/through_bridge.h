/* `get` and `set`, where the first operand is a display or a group of the running bridge. */
#ifndef BRIDGE_CLI_BROKER_THROUGH_BRIDGE_H
#define BRIDGE_CLI_BROKER_THROUGH_BRIDGE_H

#include "bridge/cli/cli.h"

enum exit_status get_through_bridge(const struct cli_arguments *arguments);
enum exit_status set_through_bridge(const struct cli_arguments *arguments);

#endif
