/* `get` and `set`, where the first operand is a port. */
#ifndef BRIDGE_CLI_PORT_ON_PORT_H
#define BRIDGE_CLI_PORT_ON_PORT_H

#include "bridge/cli/cli.h"

enum exit_status get_on_port(const struct cli_arguments *arguments);
enum exit_status set_on_port(const struct cli_arguments *arguments);

#endif
