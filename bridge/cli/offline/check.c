/* sicp2mqtt check */
#include "bridge/cli/cli.h"
#include "bridge/config/config_print.h"
#include "bridge/io/host_clock.h"

static enum exit_status check(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);
    if (!config)
        return EXIT_USAGE;

    config_print(config, stdout);
    config_print_week(config, host_clock_read(), stdout);
    config_free(config);
    return EXIT_DONE;
}

const struct cli_command cli_command_check = {
    .name = "check",
    .operands = "",
    .summary = "Check the configuration, and print it with its defaults",
    .description =
        "It reads your own tables and the SICP2MQTT_ variables too, and never prints the\n"
        "password. A mistake is shown as FILE:LINE: cause. Neither the broker nor a\n"
        "display is contacted. Last come the coming week's changes of profile.",
    .example = "sicp2mqtt check -c sicp2mqtt.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {0}},
    .run = check,
};
