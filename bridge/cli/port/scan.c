/* `sicp2mqtt scan`: searches ports side by side, and prints what answers as one configuration. */
#include <cJSON.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bridge/cli/port/search_words.h"
#include "bridge/config/config.h"

enum { PORTS_MAX = 1000, USUAL_BAUD = 9600 };

struct scan {
    struct search_plan plan;
    struct search **searches;
    size_t count;
};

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
static void print_comment(const char *indent, const char *comment)
{
    printf("%s# ", indent);
    for (const char *c = comment; *c; c++)
        putchar(isascii((unsigned char)*c) ? *c : '?');
    putchar('\n');
}

/*
 * With a `mac`, silence counts as standby. That suits a display's own network port; over a cable it
 * would hide a fault, so there the line is only offered.
 */
static void print_mac(const struct port_address *address, const struct display *display)
{
    const struct setting *setting = model_find_setting(display_model(display), SETTING_MAC);
    const struct value mac = setting ? display_value(display, setting) : (struct value){0};

    if (mac.kind == VALUE_TEXT && mac.text[strspn(mac.text, "0:")] != '\0')
        printf("    %smac: \"%s\"\n", address->kind == PORT_TCP ? "" : "# ", mac.text);
}

static void print_display(const struct scan *scan, size_t port, const struct found_display *found)
{
    const struct display *display = found->display;
    const struct port_address *address = port_address(search_port(scan->searches[port]));
    const struct display_options *options = display_options(display);
    const struct model *model = display_is_provisional(display) ? NULL : display_model(display);
    const enum framing framing = display_framing(display);
    const uint32_t baud = port_wire_baud(address);

    if (scan->count > 1)
        printf("  display_%zu_%u:\n", port + 1, options->id);
    else
        printf("  display_%u:\n", options->id);
    print_comment("    ", found->description);
    (address->kind == PORT_SERIAL ? print_path : print_text)("    port", address->name);
    if (cli_flag(scan->plan.arguments, "baud") || (baud != 0 && baud != USUAL_BAUD))
        printf("    baud: %" PRIu32 "\n", baud);
    printf("    id: %u\n", options->id);
    printf("    model: %s\n", model ? model->name : "auto");
    if (!model || framing != model->framings[0])
        printf("    framing: %s\n", framing_name(framing));
    if (options->timeout_ms > config_default_display(address->kind).timeout_ms)
        printf("    timeout_ms: %" PRIu32 "\n", options->timeout_ms);
    print_mac(address, display);
}

/* Names the silent IDs before the last display that was found. It is empty if there are none. */
static struct message describe_gaps(const struct search *search)
{
    const struct findings *findings = search_findings(search);
    bool gaps[UINT8_MAX + 1] = {false};
    struct message ids = {0};
    struct message words = {0};

    if (findings->display_count > 0)
        memcpy(gaps, findings->silent,
               display_options(findings->displays[findings->display_count - 1].display)->id);
    if (search_add_ids(gaps, &ids) > 0)
        message_add(&words,
                    "%s did not answer on %s, though a higher ID did. If a display should be "
                    "there, check its power and its monitor ID, and scan again",
                    ids.text, port_address(search_port(search))->name);
    return words;
}

static void print_configuration(const struct scan *scan)
{
    const char *mappings_dir = cli_flag(scan->plan.arguments, "mappings-dir");

    if (mappings_dir)
        print_path("mappings_dir", mappings_dir);
    puts("displays:");
    for (size_t port = 0; port < scan->count; port++) {
        const struct findings *findings = search_findings(scan->searches[port]);
        const struct message gaps = describe_gaps(scan->searches[port]);
        if (gaps.text[0])
            print_comment("  ", gaps.text);
        for (size_t i = 0; i < findings->display_count; i++)
            print_display(scan, port, &findings->displays[i]);
    }
}

static void print_problems(const struct search *search)
{
    const struct findings *findings = search_findings(search);

    for (size_t i = 0; i < findings->display_count; i++)
        if (findings->displays[i].problem)
            fprintf(stderr, "sicp2mqtt scan: ID %u on %s: %s\n",
                    display_options(findings->displays[i].display)->id,
                    port_address(search_port(search))->name, findings->displays[i].problem);
}

static enum exit_status conclude(const struct scan *scan)
{
    size_t displays = 0;
    size_t good_ports = 0;

    for (size_t port = 0; port < scan->count; port++) {
        const struct findings *findings = search_findings(scan->searches[port]);
        const struct message gaps = describe_gaps(scan->searches[port]);
        print_problems(scan->searches[port]);
        if (gaps.text[0])
            fprintf(stderr, "sicp2mqtt scan: %s\n", gaps.text);
        if (findings->display_count == 0 || findings->failure.text[0])
            search_explain_failure(scan->searches[port]);
        else
            good_ports++;
        displays += findings->display_count;
    }
    if (scan->count > 1)
        fprintf(stderr, "Displays found: %zu. Ports that failed or have none: %zu of %zu\n",
                displays, scan->count - good_ports, scan->count);
    if (displays > 0)
        print_configuration(scan);
    return good_ports == scan->count ? EXIT_DONE : EXIT_FAILED;
}

static bool is_same_port(const struct port_address *a, const struct port_address *b)
{
    struct stat first;
    struct stat second;

    if (a->kind != PORT_SERIAL && b->kind != PORT_SERIAL)
        return a->tcp_port == b->tcp_port && strcmp(a->host, b->host) == 0;
    return stat(a->name, &first) == 0 && stat(b->name, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Two searches of one port would take each other's replies. */
static void add_search(struct scan *scan, struct search *search)
{
    for (size_t i = 0; i < scan->count; i++) {
        if (is_same_port(port_address(search_port(scan->searches[i])),
                         port_address(search_port(search)))) {
            search_free(search);
            return;
        }
    }
    scan->searches[scan->count++] = search;
}

static enum exit_status scan_ports(struct scan *scan)
{
    const struct cli_arguments *arguments = scan->plan.arguments;

    scan->plan.id_flag = "ids";
    scan->plan.follows_chain = !cli_flag(arguments, "ids") && !cli_flag(arguments, "id");
    if (!cli_ids(arguments, "ids", scan->plan.ids) || !cli_ids(arguments, "id", scan->plan.ids))
        return EXIT_USAGE;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        struct search *search = search_new(&scan->plan, arguments->operands[i]);
        if (!search)
            return EXIT_USAGE;
        add_search(scan, search);
    }

    scan->plan.names_ports = scan->count > 1;
    if (scan->count > 1)
        fprintf(stderr, "Scanning %zu ports\n", scan->count);
    else
        fprintf(stderr, "Scanning %s\n", port_address(search_port(scan->searches[0]))->name);
    search_run(scan->searches, scan->count);
    return conclude(scan);
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct scan scan = {0};

    if (!search_plan_init(&scan.plan, arguments))
        return EXIT_USAGE;
    scan.searches = arena_new(&scan.plan.arena, arguments->operand_count, sizeof(struct search *));

    const enum exit_status status = scan_ports(&scan);
    for (size_t i = 0; i < scan.count; i++)
        search_free(scan.searches[i]);
    search_plan_free(&scan.plan);
    return status;
}

static const struct cli_flag flags[] = {
    {"ids", 0, "LIST", "such as 1,4-6 (default: from 1, until three in a row are silent)"},
    {"id", 0, "LIST", "the same as --ids"},
    SEARCH_FLAGS,
    {0},
};

const struct cli_command cli_command_scan = {
    .name = "scan",
    .operands = "PORT...",
    .operands_min = 1,
    .operands_max = PORTS_MAX,
    .summary = "Find the displays on some ports, and print a configuration for them",
    .description =
        "PORT is a serial port such as /dev/ttyUSB0, or tcp://HOST[:PORT]; for a serial\n"
        "server, also telnet:// or rfc2217://. Several ports are scanned side by side.\n"
        "It sends only gets that change nothing on any known model.",
    .example = "sicp2mqtt scan /dev/ttyUSB0 --ids 1-4 >sicp2mqtt.yaml",
    .flags = flags,
    .run = run,
};
