/* `sicp2mqtt scan`: asks each monitor ID what it is, and prints the answers as a configuration. */
#include <cJSON.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bridge/cli/direct.h"
#include "bridge/config/config.h"

enum {
    FIRST_IDS = 3,          /* asked by default, whether or not those before them answer */
    SCAN_TIMEOUT_MS = 1000, /* at most, by default: a silent ID costs one for each way of asking */
};

struct scan {
    struct direct *direct;
    bool wanted[UINT8_MAX + 1]; /* by monitor ID */
    bool follows_chain;
    const struct display *found[UINT8_MAX];
    size_t found_count;
};

/* Reads the ID at the start of the text, and moves past it. Gives 0 if there is none. */
static unsigned read_id(const char **text)
{
    char *end;

    *text += strspn(*text, " ");
    if (!isdigit((unsigned char)**text))
        return 0;

    const unsigned long id = strtoul(*text, &end, 10);
    *text = end + strspn(end, " ");
    return id <= UINT8_MAX ? (unsigned)id : 0;
}

/* Reads a list such as "1,4-6". */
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

/* Adds the texts that came up while it was identified. */
static void add_texts(const struct display *display, struct message *message)
{
    const struct model *model = display_model(display);

    for (size_t i = 0; i < model->setting_count; i++) {
        const struct value value = display_value(display, &model->settings[i]);
        if (value.kind == VALUE_TEXT && *value.text)
            message_add(message, ", %s \"%s\"", model->settings[i].name, value.text);
    }
}

static struct message describe(const struct display *display)
{
    struct message message = {0};

    if (display_is_provisional(display)) {
        message_add(&message, "%s: ",
                    direct_is_in_standby(display) ? "in standby, where its model cannot be told"
                                                  : "of no known model");
        display_describe_answers(display, &message);
    } else {
        message_add(&message, "%s%s", display_model(display)->title,
                    direct_is_in_standby(display) ? ", in standby" : "");
        add_texts(display, &message);
    }
    return message;
}

/* Returns false if the port fails. Reading power identifies a display, and needs nothing more. */
static bool try_id(struct scan *scan, uint8_t id)
{
    struct display *display = direct_add_display(scan->direct, id);
    struct direct_result result;

    direct_get(scan->direct, display, SETTING_POWER, &result);
    if (result.status == STATUS_OFFLINE) {
        direct_fail(scan->direct, display, &result);
        return false;
    }
    if (display_availability(display) != AVAILABILITY_ONLINE) {
        fprintf(stderr, "ID %u: no answer\n", id);
        return true;
    }
    fprintf(stderr, "ID %u: %s\n", id, describe(display).text);
    scan->found[scan->found_count++] = display;
    if (scan->follows_chain && id < UINT8_MAX)
        scan->wanted[id + 1] = true;
    return true;
}

/* Quoted as in JSON, which YAML reads too, unless it is plainly a path or an address. */
static void print_text(const char *key, const char *text)
{
    cJSON *string = memory_require(cJSON_CreateString(text));
    char *quoted = memory_require(cJSON_PrintUnformatted(string));
    bool plain = true;

    for (const char *c = text; *c; c++)
        plain = plain && (isalnum((unsigned char)*c) || strchr("/._-", *c) || (*c == ':' && c[1]));
    printf("%s: %s\n", key, plain ? text : quoted);
    cJSON_free(quoted);
    cJSON_Delete(string);
}

/* A configuration reads a relative path from its own folder, so it gets the whole one. */
static void print_path(const char *key, const char *path)
{
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    struct message whole = {0};

    if (folder)
        message_add(&whole, "%s/%s", folder, path + (strncmp(path, "./", 2) == 0 ? 2 : 0));
    print_text(key, folder ? whole.text : path);
    free(folder);
}

/* What a display sends ends up in a comment, where YAML refuses some characters beyond ASCII. */
static void print_comment(struct message comment)
{
    for (char *c = comment.text; *c; c++)
        *c = isascii((unsigned char)*c) ? *c : '?';
    printf("    # %s\n", comment.text);
}

static void print_display(const struct direct *direct, const struct display *display)
{
    const struct display_options *options = display_options(display);
    const struct model *model = display_is_provisional(display) ? NULL : display_model(display);
    const enum framing framing = display_framing(display);

    printf("  display_%u:\n", options->id);
    print_comment(describe(display));
    (direct->address.kind == PORT_SERIAL ? print_path : print_text)("    port",
                                                                    direct->address.name);
    if (cli_flag(direct->arguments, "baud"))
        printf("    baud: %u\n", (unsigned)direct->address.baud);
    printf("    id: %u\n", options->id);
    printf("    model: %s\n", model ? model->name : "auto");
    if (!model || framing != model->framings[0])
        printf("    framing: %s\n", framing_name(framing));
    if (options->timeout_ms > config_default_display(direct->address.kind).timeout_ms)
        printf("    timeout_ms: %u\n", (unsigned)options->timeout_ms);
}

static void print_configuration(const struct scan *scan)
{
    const char *mappings_dir = cli_flag(scan->direct->arguments, "mappings-dir");

    if (mappings_dir)
        print_path("mappings_dir", mappings_dir);
    puts("displays:");
    for (size_t i = 0; i < scan->found_count; i++)
        print_display(scan->direct, scan->found[i]);
}

static enum exit_status scan_port(struct direct *direct)
{
    const char *ids = cli_flag(direct->arguments, "ids");
    struct scan scan = {.direct = direct, .follows_chain = !ids};
    bool port_works = true;

    if (ids && !read_ids(ids, scan.wanted))
        return cli_misuse(direct->arguments,
                          "--ids takes monitor IDs from 1 to 255, such as 1-3 or 1,4-6");
    for (unsigned id = 1; !ids && id <= FIRST_IDS; id++)
        scan.wanted[id] = true;
    if (!cli_flag(direct->arguments, "timeout-ms"))
        direct->options.timeout_ms = MIN(direct->options.timeout_ms, SCAN_TIMEOUT_MS);

    fprintf(stderr, "Scanning %s\n", direct->address.name);
    for (unsigned id = 1; port_works && id <= UINT8_MAX; id++)
        port_works = !scan.wanted[id] || try_id(&scan, (uint8_t)id);

    if (scan.found_count > 0)
        print_configuration(&scan);
    else if (port_works)
        direct_say(direct, "no display answered. Check %s, try other --ids, and switch it on",
                   direct->address.kind == PORT_SERIAL
                       ? "the cable (a crossover one) and --baud"
                       : "that the display takes commands over its network port");
    return port_works && scan.found_count > 0 ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    return direct_run(arguments, scan_port);
}

static const struct cli_flag flags[] = {
    {"ids", 0, "LIST", "such as 1,4-6 (default: 1-3, and on while displays answer)"},
    DIRECT_FLAG_BAUD,
    CLI_FLAG_FRAMING,
    {"timeout-ms", 0, "N", "the wait for each reply (default: 500; on TCP, 1000)"},
    CLI_FLAG_MAPPINGS_DIR,
    {0},
};

const struct cli_command cli_command_scan = {
    .name = "scan",
    .operands = "PORT",
    .operands_min = 1,
    .operands_max = 1,
    .summary = "Find the displays on a port, and print a configuration for them",
    .description = "PORT is a serial port such as /dev/ttyUSB0, or tcp://HOST[:PORT].\n"
                   "It sends only gets that change nothing on any known model.",
    .example = "sicp2mqtt scan /dev/ttyUSB0 --ids 1-4 >sicp2mqtt.yaml",
    .flags = flags,
    .run = run,
};
