/* What `get` and `set` read and print alike, on a port and through the bridge. */
#ifndef BRIDGE_CLI_SETTINGS_H
#define BRIDGE_CLI_SETTINGS_H

#include "bridge/cli/cli.h"
#include "bridge/mqtt/payload.h"

/* Reads what `set` is to send, from the operands after the first. Free the message either way. */
bool cli_read_settings(const struct cli_arguments *arguments, struct set_message *message,
                       struct message *why);

/* Whether `get` has named one setting, whose value then needs no name. */
bool cli_wants_bare_value(const struct cli_arguments *arguments);

/* Ends a line with the value, and its name unless that is bare. */
void cli_print_value(const struct cli_arguments *arguments, const struct assignment *value);

/* Whether `set` takes the value back, and it belongs on the next display too. */
bool cli_is_copied(const struct setting *setting, const char *text);

#define CLI_SAYS_ASSUMED "%s cannot be read, and had to be sent along as %s"
#define CLI_SAYS_SENT "sent: the display gives no answer to it"
#define CLI_SAYS_STANDBY "the display is in standby; switch it on, or name the settings to try"

#endif
