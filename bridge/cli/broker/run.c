/* sicp2mqtt run */
#include "bridge/cli/cli.h"
#include "bridge/daemon/daemon.h"
#include "bridge/io/handles.h"

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);

    if (!config)
        return EXIT_USAGE;
    daemon_run(uv_default_loop(), cli_config_path(arguments), config);
    loop_finish(uv_default_loop());
    return EXIT_DONE;
}

const struct cli_command cli_command_run = {
    .name = "run",
    .operands = "",
    .summary = "Run the bridge",
    .description =
        "It connects the configured displays to the broker, and logs to standard error.\n"
        "SIGHUP reloads the configuration and your own tables. Ctrl-C or SIGTERM ends it.",
    .example = "sicp2mqtt run -c sicp2mqtt.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {0}},
    .run = run,
};
