/* `sicp2mqtt scan`: surveys ports and subnets side by side, and prints one configuration. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bridge/cli/port/scan_known.h"
#include "bridge/cli/port/scan_print.h"
#include "bridge/cli/port/survey_words.h"
#include "bridge/find/sweep.h"
#include "bridge/io/service.h"

enum { PORTS_MAX = 1000 };

/* A port that the command line names. */
struct named_port {
    struct scan *scan;
    struct port_address address;
    struct survey *survey;
};

struct scan {
    struct direct *direct;
    struct config *config;    /* of -c, or NULL */
    struct known_ports taken; /* the file's ports and the named ones, which nobody else may visit */
    struct named_port *ports;
    size_t port_count;
    struct subnet *subnets;
    size_t subnet_count;

    struct sweep *sweep; /* or NULL */
    size_t running;
    bool shows_count; /* of addresses, on the terminal's last line */
    struct found_display *found;
    size_t found_count;
};

/* Progress */

static void show_count(const struct scan *scan)
{
    if (!scan->shows_count)
        return;

    const struct sweep_progress progress = sweep_progress(scan->sweep);
    fprintf(stderr, "\r\033[K%zu of %zu addresses, %zu found", progress.done, progress.total,
            scan->found_count);
}

static void hide_count(const struct scan *scan)
{
    if (scan->shows_count)
        fputs("\r\033[K", stderr);
}

static void report(const struct scan *scan, const struct survey *survey, const char *progress)
{
    hide_count(scan);
    if (scan->port_count > 1 || scan->sweep)
        fprintf(stderr, "%s: ", port_address(survey_port(survey))->name);
    fprintf(stderr, "%s\n", progress);
    show_count(scan);
}

static void take_display(struct scan *scan, size_t port_number, const struct survey *survey,
                         const struct display *display)
{
    struct found_display found = scan_note_display(scan->direct, survey, display);
    const char *name = scan->config ? known_serial_number(scan->config, found.serial_number) : NULL;
    struct message progress = {0};

    message_add(&progress, "ID %u: ", found.id);
    if (name) {
        message_add(&progress, "this is %s, which the file has on another port", name);
    } else {
        message_add(&progress, "%s", found.description);
        found.port_number = port_number;
        scan->found = memory_resize(scan->found, scan->found_count + 1, sizeof found);
        scan->found[scan->found_count++] = found;
    }
    report(scan, survey, progress.text);
}

static void on_ended(void *context)
{
    struct scan *scan = context;

    if (--scan->running == 0)
        uv_stop(&scan->direct->loop);
}

static void on_port_report(void *context, const struct survey *survey, const char *progress)
{
    report(((struct named_port *)context)->scan, survey, progress);
}

static void on_port_found(void *context, const struct survey *survey, struct display *display)
{
    const struct named_port *port = context;
    take_display(port->scan, (size_t)(port - port->scan->ports) + 1, survey, display);
}

static void on_port_ended(void *context, struct survey *survey)
{
    (void)survey;
    on_ended(((struct named_port *)context)->scan);
}

static bool may_visit(void *context, struct ipv4_endpoint endpoint)
{
    return !known_ports_have_endpoint(&((struct scan *)context)->taken, endpoint);
}

static void on_sweep_found(void *context, const struct survey *survey, struct display *display)
{
    take_display(context, 0, survey, display);
}

static void on_visited(void *context, struct ipv4_endpoint endpoint)
{
    (void)endpoint;
    show_count(context);
}

/* The result */

/* The named ports in their order, and then the subnets by address. */
static int compare_found(const void *first, const void *second)
{
    const struct found_display *a = first;
    const struct found_display *b = second;
    const size_t keys[][2] = {{a->port_number - 1, b->port_number - 1},
                              {a->endpoint.ip, b->endpoint.ip},
                              {a->endpoint.port, b->endpoint.port},
                              {a->id, b->id}};

    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* Names the silent IDs before the last display that was found, here and in the configuration. */
static void remark_on_gaps(struct scan *scan, size_t port_number, const struct survey *survey)
{
    const struct findings *findings = survey_findings(survey);
    bool gaps[UINT8_MAX + 1] = {false};
    struct message words = {0};

    for (unsigned id = 1; id < findings->last_id; id++)
        gaps[id] = findings->silent[id];
    if (survey_add_ids(gaps, &words) == 0)
        return;
    message_add(&words,
                " did not answer on %s, though a higher ID did. If a display should be there, "
                "check its power and its monitor ID, and scan again",
                port_address(survey_port(survey))->name);
    cli_say(scan->direct->arguments, "%s", words.text);
    for (size_t i = 0; i < scan->found_count; i++) {
        if (scan->found[i].port_number == port_number) {
            scan->found[i].remark = arena_copy_text(&scan->direct->arena, words.text);
            break;
        }
    }
}

/* Returns how many failed, or have no display. */
static size_t explain_ports(struct scan *scan)
{
    size_t bad = 0;

    for (size_t i = 0; i < scan->port_count; i++) {
        const struct named_port *port = &scan->ports[i];
        const struct findings *findings = survey_findings(port->survey);
        remark_on_gaps(scan, i + 1, port->survey);
        if (findings->last_id == 0 || findings->failure.text[0]) {
            survey_explain_failure(scan->direct, &port->address, port->survey, "ids");
            bad++;
        }
    }
    return bad;
}

static enum exit_status conclude(struct scan *scan)
{
    if (scan->found_count > 0)
        qsort(scan->found, scan->found_count, sizeof *scan->found, compare_found);
    for (size_t i = 0; i < scan->found_count; i++)
        if (scan->found[i].problem)
            cli_say(scan->direct->arguments, "ID %u on %s: %s", scan->found[i].id,
                    scan->found[i].address.name, scan->found[i].problem);

    const size_t bad_ports = explain_ports(scan);
    if (scan->port_count > 1)
        fprintf(stderr, "Displays found: %zu. Ports that failed or have none: %zu of %zu\n",
                scan->found_count, bad_ports, scan->port_count);
    else if (scan->sweep || scan->config)
        fprintf(stderr, "%s found: %zu\n", scan->config ? "New displays" : "Displays",
                scan->found_count);
    if (scan->found_count > 0)
        scan_print(scan->direct, scan->config, scan->found, scan->found_count,
                   scan->port_count > 1);
    else if (scan->sweep && !scan->config)
        fputs("  - Switch the displays on, and set control to LAN in their menus.\n"
              "  - Scan one display's own address, which tries harder and says what is wrong.\n",
              stderr);
    return bad_ports == 0 && (scan->found_count > 0 || scan->config) ? EXIT_DONE : EXIT_FAILED;
}

/* The command line */

static bool read_subnet(struct scan *scan, const char *text)
{
    struct subnet *subnet = &scan->subnets[scan->subnet_count++];
    struct message why;

    if (!subnet_parse(text, subnet, &why)) {
        cli_misuse(scan->direct->arguments, "%s: %s", text, why.text);
        return false;
    }
    if (subnet->tcp_port == 0)
        subnet->tcp_port = DISPLAY_TCP_PORT;
    return cli_baud(scan->direct->arguments, &(struct port_address){.kind = PORT_TCP});
}

/* Two controllers of one port would take each other's replies. */
static bool read_port(struct scan *scan, const char *text)
{
    struct named_port *port = &scan->ports[scan->port_count];

    if (!direct_read_port(scan->direct, text, &port->address))
        return false;
    if (!known_ports_have(&scan->taken, &port->address)) {
        known_ports_add(&scan->taken, &port->address);
        port->scan = scan;
        scan->port_count++;
    } else if (scan->config) {
        fprintf(stderr, "Leaving out %s, which is in use\n", port->address.name);
    }
    return true;
}

static bool read_operands(struct scan *scan)
{
    struct direct *direct = scan->direct;
    const struct cli_arguments *arguments = direct->arguments;

    if (cli_flag(arguments, "config")) {
        scan->config = cli_load_config(arguments);
        if (!scan->config)
            return false;
        known_ports_add_config(&scan->taken, scan->config);
        if (!cli_flag(arguments, "mappings-dir"))
            direct->catalog = scan->config->catalog;
    }
    scan->ports = arena_new(&direct->arena, arguments->operand_count, sizeof *scan->ports);
    scan->subnets = arena_new(&direct->arena, arguments->operand_count, sizeof *scan->subnets);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *text = arguments->operands[i];
        if (!(subnet_is_meant(text) ? read_subnet : read_port)(scan, text))
            return false;
    }
    return true;
}

static void start_ports(struct scan *scan, const struct survey_plan *plan)
{
    if (scan->port_count > 1)
        fprintf(stderr, "Scanning %zu ports\n", scan->port_count);
    else if (scan->port_count == 1)
        fprintf(stderr, "Scanning %s\n", scan->ports[0].address.name);
    for (struct named_port *port = scan->ports; port < scan->ports + scan->port_count; port++)
        port->survey =
            survey_start(plan, &port->address,
                         (struct survey_hooks){on_port_report, on_port_found, on_port_ended, port});
    scan->running += scan->port_count;
}

static void start_sweep(struct scan *scan, const struct survey_plan *plan)
{
    known_ports_look_up(&scan->taken);
    scan->sweep =
        sweep_start(plan, scan->subnets, scan->subnet_count,
                    (struct sweep_hooks){may_visit, on_sweep_found, on_visited, on_ended, scan});
    scan->running++;
    scan->shows_count = isatty(STDERR_FILENO) && !cli_flag(scan->direct->arguments, "verbose");
    fprintf(stderr, "Scanning %zu addresses\n", sweep_progress(scan->sweep).total);
    show_count(scan);
}

static enum exit_status survey_all(struct scan *scan)
{
    const struct cli_arguments *arguments = scan->direct->arguments;
    struct survey_plan plan = direct_plan_survey(scan->direct);

    plan.follows_chain = !cli_flag(arguments, "ids") && !cli_flag(arguments, "id");
    if (!cli_ids(arguments, "ids", plan.ids) || !cli_ids(arguments, "id", plan.ids))
        return EXIT_USAGE;

    struct survey_plan sweep_plan = plan;
    sweep_plan.is_thorough = false;
    service_raise_file_limit();
    start_ports(scan, &plan);
    if (scan->subnet_count > 0)
        start_sweep(scan, &sweep_plan);
    if (scan->running > 0)
        uv_run(plan.loop, UV_RUN_DEFAULT);
    hide_count(scan);

    const enum exit_status status = conclude(scan);
    sweep_free(scan->sweep);
    for (size_t i = 0; i < scan->port_count; i++)
        survey_free(scan->ports[i].survey);
    return status;
}

static enum exit_status work(struct direct *direct)
{
    struct scan scan = {.direct = direct};
    const enum exit_status status = read_operands(&scan) ? survey_all(&scan) : EXIT_USAGE;

    known_ports_free(&scan.taken);
    free(scan.found);
    if (scan.config)
        config_free(scan.config);
    return status;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    return direct_set_up(arguments, false, work);
}

static const struct cli_flag flags[] = {
    {"ids", 0, "LIST", "such as 1,4-6 (default: from 1, until three in a row are silent)"},
    {"id", 0, "LIST", "the same as --ids"},
    {"config", 'c', "FILE", "leave this file's displays alone, and print only new ones"},
    DIRECT_SURVEY_FLAGS,
    {0},
};

const struct cli_command cli_command_scan = {
    .name = "scan",
    .operands = "PORT...",
    .operands_min = 1,
    .operands_max = PORTS_MAX,
    .summary = "Find the displays on ports or subnets, and print a configuration for them",
    .description =
        "PORT is a serial port such as /dev/ttyUSB0, or tcp://HOST[:PORT]; for a serial\n"
        "server, also telnet:// or rfc2217://. Several ports are scanned side by side.\n"
        "PORT may also be a subnet up to a /20, such as 192.0.2.0/24 or 192.0.2.0/24:5001.\n"
        "It sends only gets that change nothing on any known model.",
    .example = "sicp2mqtt scan /dev/ttyUSB0 --ids 1-4 >sicp2mqtt.yaml",
    .flags = flags,
    .run = run,
};
