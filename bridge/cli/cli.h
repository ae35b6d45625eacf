/*
 * The subcommands, and what they share.
 *
 * A subcommand declares its flags once; cli_run() parses them and writes --help from that.
 * Every subcommand also takes --help and --verbose.
 */
#ifndef BRIDGE_CLI_CLI_H
#define BRIDGE_CLI_CLI_H

#include "bridge/io/address.h"
#include "codec/model.h"

enum exit_status {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2, /* also for a bad configuration */
};

/* For a subcommand with several outcomes. */
static inline enum exit_status cli_worse(enum exit_status a, enum exit_status b)
{
    return MAX(a, b);
}

struct cli_flag {
    const char *name;       /* without dashes; NULL ends a list */
    char letter;            /* or 0 */
    const char *value_name; /* such as "FILE"; NULL for a flag that takes no value */
    const char *help;
};

struct cli_given_flag {
    const char *name;
    const char *value; /* "" for a flag that takes none */
};

/* A parsed command line. Its texts live as long as the process. */
struct cli_arguments {
    const struct cli_command *command;
    const struct cli_given_flag *flags; /* in order, repeats included */
    size_t flag_count;
    const char *const *operands;
    size_t operand_count;
};

struct cli_command {
    const char *name;
    const char *operands; /* for the usage line, such as "PORT [SETTING...]"; may be "" */
    size_t operands_min;
    size_t operands_max;
    const char *summary;     /* one line */
    const char *description; /* more for --help, or NULL */
    const char *example;
    const struct cli_flag *flags;
    enum exit_status (*run)(const struct cli_arguments *arguments);
};

extern const struct cli_command cli_command_run, cli_command_check, cli_command_status,
    cli_command_scan, cli_command_capture, cli_command_get, cli_command_set, cli_command_models,
    cli_command_decode, cli_command_simulate, cli_command_homeassistant, cli_command_purge,
    cli_command_backup, cli_command_restore;

#define CLI_FLAG_CONFIG                                                                            \
    {                                                                                              \
        "config", 'c', "FILE", "the configuration (default: " CONFIG_DEFAULT_PATH ")"              \
    }
#define CLI_FLAG_MAPPINGS_DIR                                                                      \
    {                                                                                              \
        "mappings-dir", 0, "DIR", "a folder of your own tables"                                    \
    }
#define CLI_FLAG_FRAMING                                                                           \
    {                                                                                              \
        "framing", 0, "FRAMING", "philips, philips-no-group or a6 (default: auto)"                 \
    }

/* Parses the words after the subcommand's name, sets up the log, and runs it. */
enum exit_status cli_run(const struct cli_command *command, int count, char **words);

/* The value that the flag was last given, or NULL. */
const char *cli_flag(const struct cli_arguments *arguments, const char *name);

/* Prints one line on standard error, under the subcommand's name. */
PRINTF_LIKE(2, 3) void cli_say(const struct cli_arguments *arguments, const char *format, ...);

/* Unless --verbose is given. What is printed can then be pasted or saved. */
void cli_log_only_warnings(const struct cli_arguments *arguments);

/* Prints the mistake and a pointer to --help. Returns EXIT_USAGE. */
PRINTF_LIKE(2, 3)
enum exit_status cli_misuse(const struct cli_arguments *arguments, const char *format, ...);

/* The functions below print the mistake when they fail; the caller then returns EXIT_USAGE. */

/* Leaves `number` alone if the flag was not given. */
bool cli_number(const struct cli_arguments *arguments, const char *name, uint32_t minimum,
                uint32_t maximum, uint32_t *number);

/* Reads monitor IDs, such as 1,4-6, and sets those in `wanted`. Without the flag, none. */
bool cli_ids(const struct cli_arguments *arguments, const char *name, bool wanted[UINT8_MAX + 1]);

/* Reads --baud into a port that can have one. */
bool cli_baud(const struct cli_arguments *arguments, struct port_address *address);

/* Reads CLI_FLAG_FRAMING. `given` is false without it, and for "auto". */
bool cli_framing(const struct cli_arguments *arguments, bool *given, enum framing *framing);

/* Loads the tables, with those of CLI_FLAG_MAPPINGS_DIR. The caller frees the arena regardless. */
bool cli_load_tables(const struct cli_arguments *arguments, struct arena *arena,
                     struct catalog *catalog);

const struct model *cli_find_model(const struct cli_arguments *arguments,
                                   const struct catalog *catalog, const char *name);

/* The file that CLI_FLAG_CONFIG names, and its contents. */
const char *cli_config_path(const struct cli_arguments *arguments);
struct config *cli_load_config(const struct cli_arguments *arguments);

#endif
