/* `sicp2mqtt get` and `sicp2mqtt set`, which go to a port, or through the running bridge. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "bridge/cli/broker/through_bridge.h"
#include "bridge/cli/port/direct.h"
#include "bridge/cli/port/on_port.h"
#include "bridge/config/config.h"
#include "bridge/config/port.h"

#define TARGET_HELP                                                                                \
    "NAME is a display or a group of the running bridge, whose configuration then stands\n"        \
    "in for the options that describe a display.\n" DIRECT_PORT_HELP

static bool may_be_port(const char *target)
{
    struct arena arena = {0};
    struct port_address port;
    struct message why;
    const bool is_port = strpbrk(target, "/:") || config_parse_port(target, &arena, &port, &why);

    arena_free(&arena);
    return is_port;
}

static enum exit_status dispatch(const struct cli_arguments *arguments,
                                 enum exit_status (*on_port)(const struct cli_arguments *),
                                 enum exit_status (*through_bridge)(const struct cli_arguments *))
{
    const char *target = arguments->operands[0];

    if (!cli_flag(arguments, "config") && may_be_port(target))
        return on_port(arguments);
    if (!cli_flag(arguments, "config") && access(CONFIG_DEFAULT_PATH, F_OK) != 0 && errno != EACCES)
        return cli_misuse(arguments,
                          "%.64s: a port is a path such as /dev/ttyUSB0, or tcp://HOST:PORT; for "
                          "the name of a display, add -c FILE",
                          target);
    for (size_t i = 0; i < arguments->flag_count; i++)
        if (!text_is_among(arguments->flags[i].name, "config json verbose"))
            return cli_misuse(arguments,
                              "--%s goes with a port, such as /dev/ttyUSB0 or HOST:5000, and not "
                              "with the name of a display",
                              arguments->flags[i].name);
    return through_bridge(arguments);
}

static enum exit_status run_get(const struct cli_arguments *arguments)
{
    return dispatch(arguments, get_on_port, get_through_bridge);
}

static enum exit_status run_set(const struct cli_arguments *arguments)
{
    return dispatch(arguments, set_on_port, set_through_bridge);
}

static const struct cli_flag get_flags[] = {
    CLI_FLAG_CONFIG,
    {"json", 0, NULL, "print JSON; without SETTING, what \"set\" needs to make a copy"},
    DIRECT_FLAGS,
    {0},
};

const struct cli_command cli_command_get = {
    .name = "get",
    .operands = "NAME|PORT [SETTING...]",
    .operands_min = 1,
    .operands_max = SIZE_MAX,
    .summary = "Read settings, through the bridge or on a port",
    .description =
        TARGET_HELP "One SETTING is printed as its bare value. Without any, all are read.\n"
                    "A SETTING may be a pattern in quotes, such as '*_gain'.",
    .example = "sicp2mqtt get /dev/ttyUSB0 --id 2 volume",
    .flags = get_flags,
    .run = run_get,
};

static const struct cli_flag set_flags[] = {
    CLI_FLAG_CONFIG,
    DIRECT_FLAGS,
    {"confirm", 0, "HOW", "ack (default), or readback to read the value again afterwards"},
    {"standby", 0, "HOW", "answers (default), or silent to send ON although nothing answers"},
    {"allow-dangerous", 0, NULL, "allow resets, and what can cut the control link"},
    {0},
};

const struct cli_command cli_command_set = {
    .name = "set",
    .operands = "NAME|PORT SETTING=VALUE...",
    .operands_min = 2,
    .operands_max = SIZE_MAX,
    .summary = "Change settings, through the bridge or on a port",
    .description = TARGET_HELP
    "\"sicp2mqtt models MODEL\" lists the settings and their values. A number also takes\n"
    "UP, DOWN, UP 5 or DOWN 5, and the display's time and date take now.\n"
    "Settings may also be given as SETTING VALUE, as a JSON object, or as - for JSON on\n"
    "standard input. All are checked first, then applied in order up to the first\n"
    "failure. Success prints nothing.",
    .example = "sicp2mqtt set tcp://192.0.2.10:5000 power=on input=hdmi2 volume=30",
    .flags = set_flags,
    .run = run_set,
};
