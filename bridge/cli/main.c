/* Picks the subcommand. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "bridge/cli/cli.h"

static const struct cli_command *const commands[] = {
    &cli_command_run,           &cli_command_check,   &cli_command_status,
    &cli_command_scan,          &cli_command_capture, &cli_command_get,
    &cli_command_set,           &cli_command_backup,  &cli_command_restore,
    &cli_command_models,        &cli_command_decode,  &cli_command_simulate,
    &cli_command_homeassistant, &cli_command_purge,   NULL,
};

static void print_usage(FILE *file)
{
    fprintf(file, "Usage: sicp2mqtt COMMAND [OPTIONS]\n\n"
                  "Puts Philips, iiyama, AG Neovo and Planar displays on MQTT.\n\nCommands:\n");
    for (const struct cli_command *const *command = commands; *command; command++)
        fprintf(file, "  %-14s %s\n", (*command)->name, (*command)->summary);
    fprintf(file, "\nTo begin, find your displays with \"sicp2mqtt scan PORT\".\n"
                  "\"sicp2mqtt COMMAND --help\" explains a command. --version prints the version.\n"
                  "Exit status: 0 done, 1 failed, 2 bad usage or configuration.\n");
}

/* What other programs call the same job. */
static void suggest_by_meaning(struct suggestion *suggestion)
{
    static const char *const other_names[][2] = {
        {"run", "start serve server daemon bridge -c config"},
        {"check", "validate verify test lint config_test"},
        {"status", "state health info ps"},
        {"scan", "discover detect find search probe"},
        {"capture", "record sniff"},
        {"get", "read query show dump"},
        {"set", "write send put apply"},
        {"backup", "save export"},
        {"restore", "import load"},
        {"models", "list settings tables"},
        {"decode", "parse explain dissect"},
        {"simulate", "simulator emulate demo mock fake"},
        {"purge", "clean cleanup clear remove delete uninstall"},
        {"--help", "help usage ?"},
        {"--version", "version -v"},
    };

    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        suggestion_offer_meaning(suggestion, other_names[i][0], other_names[i][1]);
}

/* `-c FILE COMMAND` is `COMMAND -c FILE`. */
static void move_command_first(int count, char **words)
{
    const size_t length = strcspn(words[0], "=");
    const int at = words[0][length] == '=' ? 1 : 2;
    const bool is_config = (length == 2 && strncmp(words[0], "-c", length) == 0) ||
                           (length == 8 && strncmp(words[0], "--config", length) == 0);

    if (is_config && at < count) {
        char *command = words[at];
        memmove(words + 1, words, (size_t)at * sizeof *words);
        words[0] = command;
    }
}

static enum exit_status dispatch(int count, char **words)
{
    struct suggestion suggestion = {.word = words[0]};

    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0) {
        print_usage(stdout);
        return EXIT_DONE;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("sicp2mqtt " SICP2MQTT_VERSION);
        return EXIT_DONE;
    }
    for (const struct cli_command *const *command = commands; *command; command++) {
        if (strcmp(words[0], (*command)->name) == 0)
            return cli_run(*command, count - 1, words + 1);
        suggestion_offer(&suggestion, (*command)->name);
    }

    struct message mistake;
    suggest_by_meaning(&suggestion);
    message_fail(&mistake, "unknown command \"%s\"", words[0]);
    suggestion_add_to(&suggestion, &mistake);
    fprintf(stderr, "sicp2mqtt: %s\nSee \"sicp2mqtt --help\".\n", mistake.text);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    signal(SIGPIPE, SIG_IGN); /* a closed peer is an error from write() */
    move_command_first(argc - 1, argv + 1);

    const enum exit_status status = dispatch(argc - 1, argv + 1);
    const bool written = fflush(stdout) == 0 && !ferror(stdout);
    return (int)(status == EXIT_DONE && !written ? EXIT_FAILED : status);
}
