/* `sicp2mqtt simulate`: turns the command line into lines of displays, and serves them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/capture_file.h"
#include "bridge/cli/variant_flag.h"
#include "bridge/sim/remote.h"
#include "bridge/sim/server.h"

enum {
    CHAIN_MAX = UINT8_MAX,
    COUNT_MAX = 10000,
    FASTEST_BAUD = 4000000,
    HOUR_MS = 3600000,
};

static const struct cli_flag flags[] = {
    {"tcp", 0, "[HOST:]PORT", "listen there (default host: 127.0.0.1); port 0 picks a free one"},
    {"pty", 0, "LINK", "make a pseudo-terminal, and this symlink to it"},
    {"replay", 0, "FILE", "play the display of this capture, in place of a MODEL"},
    {"baud", 0, "N", "take as long as a serial line would (default: no time)"},
    {"strict-baud", 0, NULL, "understand only a client that is set to --baud"},
    {"telnet", 0, NULL, "be a serial server in telnet mode, with RFC 2217"},
    {"one-client", 0, NULL, "turn a second client away with a line of text"},
    {"count", 0, "N", "serve N such TCP ports"},
    {"framing", 0, "FRAMING", "philips, philips-no-group or a6 (default: the model's first)"},
    {"off", 0, NULL, "begin in standby"},
    {"standby", 0, "FORM", "full (default), refuse, hears-on, silent or unreachable"},
    {"in-standby", 0, "PATTERN", "settings that it does not refuse in standby"},
    {"start-ms", 0, "N", "how long starting takes (default: 0)"},
    {"stop-ms", 0, "N", "how long stopping takes (default: 0)"},
    {"answer-ms", 0, "[ID:]N", "how long each answer takes (default: 0); may be repeated"},
    {"switch-ms", 0, "N", "how long a new input takes to show (default: 0)"},
    {"per-input", 0, "PATTERN", "settings that each input has for itself"},
    {"lacks", 0, "PATTERN", "settings of the table that it does not have"},
    {"misreport-input", 0, "INPUT=OTHER", "report one input as another"},
    {"dead", 0, "ID", "that display neither acts nor answers; may be repeated"},
    {"wake", 0, "[HOST:]PORT", "start on a Wake-on-LAN packet to this UDP port"},
    {"set", 0, "[ID:]SETTING=VALUE", "begin with this value; may be repeated"},
    {"fault", 0, "NAME[=ARG]", "misbehave; may be repeated"},
    {"seed", 0, "N", "for the chances of faults (default: 1)"},
    CLI_FLAG_VARIANT,
    CLI_FLAG_MAPPINGS_DIR,
    {0},
};

static const char description[] =
    "Several models make a daisy chain, with monitor IDs that count from 1.\n"
    "\n"
    "Lines on standard input act at the display:\n"
    "  [ID] SETTING VALUE    change a value, as the remote control would\n"
    "  [ID] SETTING          print it; for an action or a key, how often it was sent\n"
    "  dead ID, alive ID     make a display dead, or bring it back\n"
    "  fault NAME[=ARG]      turn a fault on; \"fault none\" turns all off\n"
    "\n"
    "A fault strikes every time, unless ARG has a chance or a count: lost=10%, lost=2x,\n"
    "late=700,10%. The faults, with their default numbers:\n"
    "  late[=MS]             the reply comes MS late (2500)\n"
    "  lost                  the display acts, but its reply is lost\n"
    "  doubled[=MS]          the reply comes again, MS later (0)\n"
    "  trickled[=MS]         the reply comes a byte at a time, MS apart (5)\n"
    "  cut                   the end of the reply is missing\n"
    "  corrupt               one bit of the reply is wrong\n"
    "  misaddressed          the reply has a monitor ID of no display\n"
    "  noise[=BYTES]         random bytes come before the reply (8)\n"
    "  echo                  the request comes back before the reply\n"
    "  short[=BYTES]         a report is shorter than in the manual (1)\n"
    "  long[=BYTES]          a report is longer than in the manual (2)\n"
    "  bad-text              a text ends in a byte that is not UTF-8\n"
    "  unheard               the request is lost\n"
    "  refused               a sound request is refused\n"
    "  unchanged             a set is acknowledged, but not carried out\n"
    "  unknown-unanswered    a request that it does not know gets no refusal\n"
    "  set-unanswered        a set is carried out without an ACK\n"
    "  ack-corrupt           a set is carried out, and one bit of its ACK is wrong\n"
    "  needs-gap[=MS]        a request within MS of the last reply is lost (100)\n"
    "  dead[=ID]             that display, or every one, neither acts nor answers\n"
    "  slow-start[=MS]       starting takes MS (40000)\n"
    "  slow-stop[=MS]        stopping takes MS (8000)\n"
    "  silent-start          it neither hears nor answers while it starts\n"
    "  warm-up[=MS]          as unchanged, for MS after it has started (8000)\n"
    "  on-unanswered         ON is carried out without an ACK\n"
    "  off-wakes             OFF starts a display that is in standby\n"
    "  off-unanswered        OFF is carried out without an ACK\n"
    "  standby-refuse        as --standby refuse\n"
    "  standby-hears-on      as --standby hears-on\n"
    "  standby-silent        as --standby silent\n"
    "  standby-unreachable   as --standby unreachable\n"
    "  unplugged             the terminal is gone, or the TCP port refuses\n"
    "  stale                 TCP: a new connection gets an old reply and a half\n"
    "  reset                 TCP: the display acts, then resets the connection\n"
    "  half-open             TCP: the connection stays open, but goes dead\n"
    "  close-after-reply     TCP: the connection is closed after the reply\n"
    "  needs-reconnect       TCP: after a missed reply, it answers only on a new connection";

static bool read_standby(const struct cli_arguments *arguments, enum sim_standby *standby)
{
    static const char *const names[SIM_STANDBY_COUNT] = {"full", "refuse", "hears-on", "silent",
                                                         "unreachable"};
    const char *name = cli_flag(arguments, "standby");

    for (*standby = 0; *standby < SIM_STANDBY_COUNT; ++*standby)
        if (!name || text_alike(name, names[*standby]))
            return true;
    cli_misuse(arguments, "--standby takes full, refuse, hears-on, silent or unreachable");
    return false;
}

/* Reads MODEL[:ID] into options that already have the ID that it gets by default. */
static bool read_display(const struct cli_arguments *arguments, const struct catalog *catalog,
                         const char *operand, struct sim_display_options *display)
{
    const char *framing = cli_flag(arguments, "framing");
    const char *colon = strchr(operand, ':');
    struct message name = {0};
    int64_t id = display->id;

    message_add(&name, "%.*s", (int)strcspn(operand, ":"), operand);
    display->model = cli_find_model(arguments, catalog, name.text);
    if (!display->model)
        return false;
    if ((colon && !text_to_integer(colon + 1, &id)) || id < 1 || id > UINT8_MAX) {
        cli_misuse(arguments, "%s: a monitor ID is a number from 1 to 255", operand);
        return false;
    }
    display->id = (uint8_t)id;
    display->framing = display->model->framings[0];
    if (framing && !framing_from_name(framing, &display->framing)) {
        cli_misuse(arguments, "--framing takes philips, philips-no-group or a6");
        return false;
    }
    return true;
}

static bool read_capture(const struct cli_arguments *arguments, const struct catalog *catalog,
                         struct arena *arena, struct sim_display_options *display)
{
    struct recording *recording = arena_new(arena, 1, sizeof *recording);
    struct message why;

    if (!capture_file_read(cli_flag(arguments, "replay"), catalog, arena, recording, &why)) {
        fprintf(stderr, "sicp2mqtt simulate: %s\n", why.text);
        return false;
    }
    display->recording = recording;
    display->model = replay_choose_model(recording, catalog);
    display->framing = recording->framing;
    display->id = recording->id;
    if (!display->model)
        cli_misuse(arguments, "no table has the %s framing", framing_name(recording->framing));
    return display->model && variant_flag_read(arguments, catalog, NULL, arena, &display->variants);
}

static bool read_misreport(const struct cli_arguments *arguments, struct arena *arena,
                           struct sim_display_options *display)
{
    const char *text = cli_flag(arguments, "misreport-input");

    if (!text)
        return true;

    char *other = arena_copy_text(arena, text);
    display->misreported_input = strsep(&other, "=");
    display->reported_as = other;
    if (other && sim_find_input(display->model, other).kind != VALUE_UNKNOWN &&
        sim_find_input(display->model, display->misreported_input).kind != VALUE_UNKNOWN)
        return true;
    cli_misuse(arguments, "--misreport-input takes two inputs that %s reports, as INPUT=OTHER",
               display->model->name);
    return false;
}

static bool read_chain(const struct cli_arguments *arguments, const struct catalog *catalog,
                       struct arena *arena, struct sim_display_options *chain)
{
    struct sim_display_options display = {
        .off = cli_flag(arguments, "off") != NULL,
        .per_input = cli_flag(arguments, "per-input"),
        .in_standby = cli_flag(arguments, "in-standby"),
        .lacks = cli_flag(arguments, "lacks"),
    };
    bool taken[UINT8_MAX + 1] = {false};

    if (!read_standby(arguments, &display.standby) ||
        !cli_number(arguments, "start-ms", 0, HOUR_MS, &display.start_ms) ||
        !cli_number(arguments, "switch-ms", 0, HOUR_MS, &display.switch_ms) ||
        !cli_number(arguments, "stop-ms", 0, HOUR_MS, &display.stop_ms))
        return false;
    if (cli_flag(arguments, "replay")) {
        chain[0] = display;
        return read_capture(arguments, catalog, arena, &chain[0]);
    }
    for (size_t i = 0; i < arguments->operand_count; i++) {
        display.id++;
        if (!read_display(arguments, catalog, arguments->operands[i], &display) ||
            !read_misreport(arguments, arena, &display) ||
            !variant_flag_read(arguments, catalog, NULL, arena, &display.variants))
            return false;
        if (taken[display.id]) {
            cli_misuse(arguments, "two displays have the monitor ID %u", display.id);
            return false;
        }
        taken[display.id] = true;
        chain[i] = display;
    }
    return true;
}

/* Without an ID, it is for every display that has the setting. */
static bool apply_set(struct sim_line *line, const char *text, struct message *why)
{
    struct message copy = {0};
    char *value = copy.text;
    int64_t id = 0;

    message_add(&copy, "%s", text);
    char *name = strsep(&value, "=");
    if (!value || (strchr(name, ':') && !text_to_integer(strsep(&name, ":"), &id)))
        return message_fail(why, "--set takes [ID:]SETTING=VALUE");

    bool applied = false;
    message_fail(why, "--set %s: no display has that monitor ID", text);
    for (size_t i = 0; i < line->display_count; i++) {
        struct sim_display *display = &line->displays[i];
        if (id != 0 && id != display->id)
            continue;
        if (sim_remote_set(display, name, value, 0, why))
            applied = true;
        else if (model_find_setting(display->options.model, name))
            return false;
    }
    return applied;
}

/* Without an ID, it is for every display. */
static bool apply_answer_time(struct sim_line *line, const char *text, struct message *why)
{
    struct message copy = {0};
    char *rest = copy.text;
    int64_t id = 0;
    int64_t ms;

    message_add(&copy, "%s", text);
    if ((strchr(rest, ':') && !text_to_integer(strsep(&rest, ":"), &id)) ||
        !text_to_integer(rest, &ms) || ms < 0 || ms > HOUR_MS)
        return message_fail(why, "--answer-ms takes [ID:]N, with N from 0 to %d", HOUR_MS);

    bool applied = false;
    for (size_t i = 0; i < line->display_count; i++) {
        if (id == 0 || id == line->displays[i].id) {
            line->displays[i].options.answer_ms = (uint32_t)ms;
            applied = true;
        }
    }
    return applied || message_fail(why, "--answer-ms %s: no display has that monitor ID", text);
}

static bool prepare_line(const struct cli_arguments *arguments, struct sim_line *line)
{
    struct message why = {0};

    for (size_t i = 0; i < arguments->flag_count; i++) {
        const struct cli_given_flag *flag = &arguments->flags[i];
        if ((strcmp(flag->name, "set") == 0 && !apply_set(line, flag->value, &why)) ||
            (strcmp(flag->name, "answer-ms") == 0 && !apply_answer_time(line, flag->value, &why)) ||
            (strcmp(flag->name, "dead") == 0 &&
             !sim_remote_set_dead(line, flag->value, true, &why)) ||
            (strcmp(flag->name, "fault") == 0 &&
             !sim_faults_parse(&line->faults, flag->value, &why))) {
            cli_misuse(arguments, "%s", why.text);
            return false;
        }
    }
    return true;
}

/* Each line has a seed of its own, or all would go wrong together. */
static bool make_lines(const struct cli_arguments *arguments, const struct catalog *catalog,
                       struct arena *arena, struct sim_line **lines, size_t count)
{
    struct sim_display_options chain[CHAIN_MAX];
    struct sim_line_options options = {.displays = chain,
                                       .display_count = MAX(arguments->operand_count, 1),
                                       .strict_baud = cli_flag(arguments, "strict-baud") != NULL};
    uint32_t seed = 1;

    if (!read_chain(arguments, catalog, arena, chain) ||
        !cli_number(arguments, "baud", 1, FASTEST_BAUD, &options.baud) ||
        !cli_number(arguments, "seed", 0, UINT32_MAX, &seed))
        return false;
    for (size_t i = 0; i < count; i++) {
        options.faults.dice = (uint64_t)i << 32 | seed;
        lines[i] = sim_line_new(&options);
        if (!prepare_line(arguments, lines[i])) {
            for (size_t made = 0; made <= i; made++)
                sim_line_free(lines[made]);
            return false;
        }
    }
    return true;
}

static const char *find_port_mistake(const struct cli_arguments *arguments,
                                     struct sim_server_options *server, struct sim_address *wake)
{
    const char *tcp_text = cli_flag(arguments, "tcp");
    const char *wake_text = cli_flag(arguments, "wake");

    server->pty_link = cli_flag(arguments, "pty");
    server->wake = wake_text ? wake : NULL;
    server->tcp.telnet = cli_flag(arguments, "telnet") != NULL;
    server->tcp.one_client = cli_flag(arguments, "one-client") != NULL;
    if (!tcp_text == !server->pty_link)
        return "give either --tcp or --pty";
    if (server->pty_link && server->line_count > 1)
        return "--count needs --tcp";
    if (server->pty_link && (server->tcp.telnet || server->tcp.one_client))
        return "--telnet and --one-client need --tcp";
    if (cli_flag(arguments, "strict-baud") && !cli_flag(arguments, "baud"))
        return "--strict-baud needs --baud";
    if (tcp_text && !sim_address_parse(tcp_text, &server->tcp.address))
        return "--tcp takes a port, or an IP address and a port, such as 127.0.0.1:5000";
    if (wake_text && !sim_address_parse(wake_text, wake))
        return "--wake takes a port, or an IP address and a port, such as 127.0.0.1:9009";
    if (sim_address_port(&server->tcp.address) + server->line_count - 1 > UINT16_MAX)
        return "--count goes past the last port";
    return NULL;
}

static enum exit_status serve(const struct cli_arguments *arguments, struct arena *arena)
{
    struct catalog catalog;
    struct sim_address wake;
    struct message why = {0};
    uint32_t count = 1;

    if ((arguments->operand_count > 0) == (cli_flag(arguments, "replay") != NULL))
        return cli_misuse(arguments, "give either MODEL or --replay");
    if (cli_flag(arguments, "replay") && cli_flag(arguments, "framing"))
        return cli_misuse(arguments, "a capture has its own framing");
    if (!cli_number(arguments, "count", 1, COUNT_MAX, &count))
        return EXIT_USAGE;

    struct sim_server_options server = {
        .lines = arena_new(arena, count, sizeof(struct sim_line *)),
        .line_count = count,
    };
    const char *mistake = find_port_mistake(arguments, &server, &wake);
    if (mistake)
        return cli_misuse(arguments, "%s", mistake);
    if (!cli_load_tables(arguments, arena, &catalog) ||
        !make_lines(arguments, &catalog, arena, server.lines, count))
        return EXIT_USAGE;
    if (sim_server_run(&server, &why))
        return EXIT_DONE;
    fprintf(stderr, "sicp2mqtt simulate: %s\n", why.text);
    return EXIT_FAILED;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct arena arena = {0};
    const enum exit_status status = serve(arguments, &arena);

    arena_free(&arena);
    return status;
}

const struct cli_command cli_command_simulate = {
    .name = "simulate",
    .operands = "[MODEL[:ID]...]",
    .operands_max = CHAIN_MAX,
    .summary = "Play a display, or a chain of them, on a TCP port or a pseudo-terminal",
    .description = description,
    .example = "sicp2mqtt simulate philips-sicp-1.88 --tcp 5000 --fault lost=10%",
    .flags = flags,
    .run = run,
};
