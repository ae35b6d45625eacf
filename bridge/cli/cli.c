#include "bridge/cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "bridge/config/config.h"
#include "bridge/io/console.h"
#include "bridge/tables/tables.h"

static const struct cli_flag common_flags[] = {
    {"verbose", 'v', NULL, "log more, each frame included"},
    {"help", 'h', NULL, "show this text"},
    {0},
};

static void print_flags(const struct cli_flag *flag)
{
    for (; flag && flag->name; flag++) {
        struct message usage = {0};
        if (flag->letter)
            message_add(&usage, "-%c, ", flag->letter);
        message_add(&usage, "%s--%s %s", flag->letter ? "" : "    ", flag->name,
                    flag->value_name ? flag->value_name : "");
        printf("  %-28s %s\n", usage.text, flag->help);
    }
}

static void print_help(const struct cli_command *command)
{
    printf("Usage: sicp2mqtt %s [OPTIONS]%s%s\n\n%s\n", command->name,
           *command->operands ? " " : "", command->operands, command->summary);
    if (command->description)
        printf("\n%s\n", command->description);
    printf("\nOptions:\n");
    print_flags(command->flags);
    print_flags(common_flags);
    printf("\nExample:\n  %s\n", command->example);
}

enum exit_status cli_misuse(const struct cli_arguments *arguments, const char *format, ...)
{
    const char *name = arguments->command->name;
    struct message mistake = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&mistake, format, list);
    va_end(list);
    fprintf(stderr, "sicp2mqtt %s: %s\nSee \"sicp2mqtt %s --help\".\n", name, mistake.text, name);
    return EXIT_USAGE;
}

/* What other programs, and the configuration, call the same thing. */
static void offer_flag(struct suggestion *suggestion, const char *name)
{
    static const char *const other_names[][2] = {
        {"config", "file conf configuration config-file"},
        {"id", "ids monitor monitor-id display address"},
        {"ids", "id monitor monitor-id range"},
        {"model", "type table brand"},
        {"baud", "baud-rate speed rate"},
        {"framing", "protocol"},
        {"mappings-dir", "tables"},
        {"allow-dangerous", "force yes unsafe"},
        {"confirm", "verify readback wait"},
        {"json", "format output"},
        {"verbose", "debug trace log-level"},
    };

    suggestion_offer(suggestion, name);
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (strcmp(name, other_names[i][0]) == 0)
            suggestion_offer_meaning(suggestion, name, other_names[i][1]);
}

/* Finds "-c", "--config" or "--config=FILE" in a list, and offers the others as suggestions. */
static const struct cli_flag *find_flag(const struct cli_flag *flag, const char *word,
                                        struct suggestion *suggestion)
{
    const size_t length = strcspn(word, "=");

    for (; flag && flag->name; flag++) {
        if (word[1] == '-'
                ? length == strlen(flag->name) + 2 && strncmp(word + 2, flag->name, length - 2) == 0
                : length == 2 && word[1] == flag->letter)
            return flag;
        offer_flag(suggestion, flag->name);
    }
    return NULL;
}

static void explain_unknown_flag(const struct cli_arguments *arguments, const char *word,
                                 const struct suggestion *suggestion)
{
    const struct cli_command *command = arguments->command;

    if (suggestion->best)
        cli_misuse(arguments, "unknown option %s; did you mean \"--%s\"?", word, suggestion->best);
    else if (strstr(command->operands, "PORT") &&
             text_is_among(suggestion->word, "port host ip device serial tcp"))
        cli_misuse(arguments, "unknown option %s; the port needs none, as in: %s", word,
                   command->example);
    else
        cli_misuse(arguments, "unknown option %s", word);
}

/* Reads the flag at `words`, and returns how many words it takes: 0 after a mistake. */
static int read_flag(const struct cli_arguments *arguments, char **words,
                     struct cli_given_flag *given)
{
    struct message word = {0}; /* without its value, which may be a password */
    message_add(&word, "%.*s", (int)strcspn(words[0], "="), words[0]);

    struct suggestion suggestion = {.word = word.text + strspn(word.text, "-")};
    const struct cli_flag *flag = find_flag(arguments->command->flags, words[0], &suggestion);
    const char *attached = strchr(words[0], '=');

    if (!flag)
        flag = find_flag(common_flags, words[0], &suggestion);
    if (!flag) {
        explain_unknown_flag(arguments, word.text, &suggestion);
        return 0;
    }
    if (flag->value_name ? !attached && !words[1] : attached != NULL) {
        cli_misuse(arguments, "--%s %s value", flag->name, attached ? "takes no" : "needs a");
        return 0;
    }

    const bool takes_next = flag->value_name && !attached;
    *given = (struct cli_given_flag){flag->name, attached ? attached + 1 : ""};
    if (takes_next)
        given->value = words[1];
    return 1 + takes_next;
}

/* "-5" is a value, and "-" stands for standard input. */
static bool is_flag(const char *word)
{
    return word[0] == '-' && word[1] != '\0' && !isdigit((unsigned char)word[1]);
}

static enum exit_status check_and_run(const struct cli_arguments *arguments)
{
    const struct cli_command *command = arguments->command;

    if (cli_flag(arguments, "help")) {
        print_help(command);
        return EXIT_DONE;
    }
    if (arguments->operand_count < command->operands_min)
        return cli_misuse(arguments, "expected %s", command->operands);
    if (arguments->operand_count > command->operands_max) {
        const char *extra = arguments->operands[command->operands_max];
        const bool takes_config = find_flag(command->flags, "-c", &(struct suggestion){.word = ""});
        return cli_misuse(arguments, "unexpected argument \"%s\"%s", extra,
                          takes_config ? "; a configuration is given as -c FILE" : "");
    }

    console_start_log(cli_flag(arguments, "verbose") ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO);
    return command->run(arguments);
}

enum exit_status cli_run(const struct cli_command *command, int count, char **words)
{
    struct cli_given_flag *flags = memory_new((size_t)count, sizeof *flags);
    const char **operands = memory_new((size_t)count, sizeof *operands);
    struct cli_arguments arguments = {.command = command, .flags = flags, .operands = operands};
    bool flags_ended = false;
    int taken = 1;

    for (int i = 0; i < count && taken > 0; i += taken) {
        taken = 1;
        if (flags_ended || !is_flag(words[i]))
            operands[arguments.operand_count++] = words[i];
        else if (strcmp(words[i], "--") == 0)
            flags_ended = true;
        else
            taken = read_flag(&arguments, words + i, &flags[arguments.flag_count++]);
    }

    const enum exit_status status = taken > 0 ? check_and_run(&arguments) : EXIT_USAGE;
    free(flags);
    free(operands);
    return status;
}

const char *cli_flag(const struct cli_arguments *arguments, const char *name)
{
    for (size_t i = arguments->flag_count; i-- > 0;)
        if (strcmp(arguments->flags[i].name, name) == 0)
            return arguments->flags[i].value;
    return NULL;
}

bool cli_number(const struct cli_arguments *arguments, const char *name, uint32_t minimum,
                uint32_t maximum, uint32_t *number)
{
    const char *text = cli_flag(arguments, name);
    int64_t given;

    if (!text)
        return true;
    if (!text_to_integer(text, &given) || given < minimum || given > maximum) {
        cli_misuse(arguments, "--%s takes a whole number from %" PRIu32 " to %" PRIu32, name,
                   minimum, maximum);
        return false;
    }
    *number = (uint32_t)given;
    return true;
}

/* Reads the ID at the start of the text, and moves past it. Gives 0 if there is none. */
static unsigned read_id(const char **text)
{
    char *end;

    *text += strspn(*text, " +");
    if (!isdigit((unsigned char)**text))
        return 0;

    const unsigned long id = strtoul(*text, &end, 10);
    *text = end + strspn(end, " ");
    return id <= UINT8_MAX ? (unsigned)id : 0;
}

static bool read_ids(const char *text, bool *wanted)
{
    do {
        const unsigned first = read_id(&text);
        unsigned last = first;
        if (*text == '-') {
            text++;
            last = read_id(&text);
        }
        if (first == 0 || last < first)
            return false;
        for (unsigned id = first; id <= last; id++)
            wanted[id] = true;
    } while (*text++ == ',');
    return text[-1] == '\0';
}

bool cli_ids(const struct cli_arguments *arguments, const char *name, bool wanted[UINT8_MAX + 1])
{
    const char *text = cli_flag(arguments, name);

    if (!text || read_ids(text, wanted))
        return true;
    cli_misuse(arguments, "--%s takes monitor IDs from 1 to 255, such as 2, 1-3 or 1,4-6", name);
    return false;
}

bool cli_baud(const struct cli_arguments *arguments, struct port_address *address)
{
    const char *text = cli_flag(arguments, "baud");
    struct message allowed = {0};
    int64_t baud;

    if (!text)
        return true;
    if (!port_kind_has_baud(address->kind)) {
        cli_misuse(arguments, "--baud is for a serial port or rfc2217://");
        return false;
    }
    if (text_to_integer(text, &baud) && config_is_baud(baud)) {
        address->baud = (uint32_t)baud;
        return true;
    }
    config_add_bauds(&allowed);
    cli_misuse(arguments, "--baud takes one of %s", allowed.text);
    return false;
}

bool cli_framing(const struct cli_arguments *arguments, bool *given, enum framing *framing)
{
    const char *name = cli_flag(arguments, "framing");

    *given = name && !text_alike(name, "auto");
    if (!*given || framing_from_name(name, framing))
        return true;
    cli_misuse(arguments, "--framing takes philips, philips-no-group, a6 or auto");
    return false;
}

bool cli_load_tables(const struct cli_arguments *arguments, struct arena *arena,
                     struct catalog *catalog)
{
    struct message why = {0};

    if (tables_load(cli_flag(arguments, "mappings-dir"), arena, catalog, &why))
        return true;
    fprintf(stderr, "%s\n", why.text);
    return false;
}

const struct model *cli_find_model(const struct cli_arguments *arguments,
                                   const struct catalog *catalog, const char *name)
{
    const struct model *model = catalog_find(catalog, name);

    if (!model) {
        struct message why;
        catalog_explain_unknown(catalog, name, false, &why);
        cli_misuse(arguments, "%s", why.text);
    }
    return model;
}

void cli_say(const struct cli_arguments *arguments, const char *format, ...)
{
    struct message line = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&line, format, list);
    va_end(list);
    fprintf(stderr, "sicp2mqtt %s: %s\n", arguments->command->name, line.text);
}

void cli_log_only_warnings(const struct cli_arguments *arguments)
{
    if (!cli_flag(arguments, "verbose"))
        console_start_log(LOG_LEVEL_WARNING);
}

const char *cli_config_path(const struct cli_arguments *arguments)
{
    const char *path = cli_flag(arguments, "config");
    return path ? path : CONFIG_DEFAULT_PATH;
}

struct config *cli_load_config(const struct cli_arguments *arguments)
{
    struct message why = {0};
    struct config *config = config_load(cli_config_path(arguments), &why);

    if (config)
        return config;
    if (!cli_flag(arguments, "config") && access(CONFIG_DEFAULT_PATH, F_OK) != 0)
        message_add(&why, "; %sname your configuration with -c FILE",
                    errno == EACCES ? "run this with sudo, or " : "");
    fprintf(stderr, "%s\n", why.text);
    return NULL;
}
