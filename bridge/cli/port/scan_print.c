#include "bridge/cli/port/scan_print.h"

#include <cJSON.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bridge/cli/port/scan_known.h"
#include "bridge/cli/port/survey_words.h"
#include "bridge/io/neighbours.h"

enum { USUAL_BAUD = 9600, INDENT = 2 };

struct listing {
    const struct direct *direct;
    const struct config *config; /* or NULL */
    const struct found_display *displays;
    size_t count;
    bool numbers_ports;
    int indent; /* of the next line */
};

static const char *keep(struct direct *direct, const char *text)
{
    return text ? arena_copy_text(&direct->arena, text) : NULL;
}

struct found_display scan_note_display(struct direct *direct, const struct survey *survey,
                                       const struct display *display)
{
    const struct port_address *address = port_address(survey_port(survey));

    return (struct found_display){
        .endpoint = port_endpoint(survey_port(survey)),
        .address = {.kind = address->kind,
                    .name = keep(direct, address->name),
                    .baud = address->baud},
        .id = display_options(display)->id,
        .model = display_is_provisional(display) ? NULL : display_model(display),
        .framing = display_framing(display),
        .timeout_ms = display_options(display)->timeout_ms,
        .description = keep(direct, survey_describe(display).text),
        .problem = keep(direct, display_identity_problem(display)),
        .serial_number = keep(direct, survey_text(display, SETTING_SERIAL_NUMBER)),
        .mac = keep(direct, survey_text(display, SETTING_MAC)),
    };
}

PRINTF_LIKE(2, 3) static void print_line(const struct listing *listing, const char *format, ...)
{
    va_list list;

    printf("%*s", listing->indent, "");
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
    putchar('\n');
}

/* Quoted as in JSON, which YAML reads too, unless it is plainly a path or an address. */
static void print_text(const struct listing *listing, const char *key, const char *text)
{
    cJSON *string = memory_require(cJSON_CreateString(text));
    char *quoted = memory_require(cJSON_PrintUnformatted(string));
    bool plain = strchr(text, '/') != NULL;

    for (const char *c = text; *c; c++)
        plain = plain && (isalnum((unsigned char)*c) || strchr("/._-", *c) || (*c == ':' && c[1]));
    print_line(listing, "%s: %s", key, plain ? text : quoted);
    cJSON_free(quoted);
    cJSON_Delete(string);
}

/* A configuration reads a relative path from its own folder, so it gets the whole one. */
static void print_path(const struct listing *listing, const char *key, const char *path)
{
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    struct message whole = {0};

    if (folder)
        message_add(&whole, "%s/%s", folder, path + (strncmp(path, "./", 2) == 0 ? 2 : 0));
    print_text(listing, key, folder ? whole.text : path);
    free(folder);
}

/* For what a display has sent: YAML refuses some characters beyond ASCII, even in a comment. */
static struct message as_ascii(const char *text)
{
    struct message ascii = {0};

    for (const char *c = text; *c; c++)
        message_add(&ascii, "%c", isascii((unsigned char)*c) ? *c : '?');
    return ascii;
}

static struct message choose_name(const struct listing *listing, const struct found_display *found)
{
    struct message stem = {"display_"};

    if (found->port_number == 0) {
        message_add(&stem, "%s", ipv4_print(found->endpoint.ip).text);
        for (char *dot = stem.text; (dot = strchr(dot, '.'));)
            *dot = '_';
        if (found->endpoint.port != DISPLAY_TCP_PORT)
            message_add(&stem, "_%u", found->endpoint.port);
        if (found->id != 1)
            message_add(&stem, "_id%u", found->id);
    } else if (listing->numbers_ports) {
        message_add(&stem, "%zu_%u", found->port_number, found->id);
    } else {
        message_add(&stem, "%u", found->id);
    }

    struct message name = stem;
    for (unsigned n = 2; listing->config && known_name(listing->config, name.text); n++)
        message_fail(&name, "%s-%u", stem.text, n);
    return name;
}

/* In a subnet, where addresses may change. A number that two displays give tells neither. */
static void print_serial_number(const struct listing *listing, const struct found_display *found)
{
    bool tells = strcmp(as_ascii(found->serial_number).text, found->serial_number) == 0;

    for (size_t i = 0; i < listing->count; i++) {
        const struct found_display *other = &listing->displays[i];
        tells = tells && (other == found || !other->serial_number ||
                          !text_alike(other->serial_number, found->serial_number));
    }
    print_text(listing, tells ? "serial_number" : "# serial_number",
               as_ascii(found->serial_number).text);
}

/*
 * With a `mac`, silence counts as standby. That suits a display's own network port; over a cable it
 * would hide a fault, so there the line is only offered. So is one that may be a serial server's.
 */
static void print_mac(const struct listing *listing, const struct found_display *found)
{
    const bool is_direct = found->address.kind == PORT_TCP;
    const bool is_first =
        found == listing->displays || !ipv4_same(found[-1].endpoint, found->endpoint);
    const struct message neighbour =
        !found->mac && is_direct && is_first
            ? neighbours_find_mac(NEIGHBOURS_ARP_TABLE, found->endpoint.ip)
            : (struct message){0};

    if (!found->mac && !neighbour.text[0])
        return;
    print_line(
        listing,
        "# A mac lets ON wake it, but it then shows as off, not offline, when it is unplugged");
    if (found->mac)
        print_line(listing, "%smac: \"%s\"", is_direct ? "" : "# ", found->mac);
    else
        print_line(listing, "# mac: \"%s\"  # from this host's neighbour table", neighbour.text);
}

static void print_keys(const struct listing *listing, const struct found_display *found)
{
    const struct port_address *address = &found->address;
    const uint32_t baud = port_wire_baud(address);

    print_line(listing, "# %s", as_ascii(found->description).text);
    (address->kind == PORT_SERIAL ? print_path : print_text)(listing, "port", address->name);
    if (baud != 0 && (baud != USUAL_BAUD || cli_flag(listing->direct->arguments, "baud")))
        print_line(listing, "baud: %" PRIu32, baud);
    print_line(listing, "id: %u", found->id);
    print_line(listing, "model: %s", found->model ? found->model->name : "auto");
    if (!found->model || found->framing != found->model->framings[0])
        print_line(listing, "framing: %s", framing_name(found->framing));
    if (found->timeout_ms > config_default_display(address->kind).timeout_ms)
        print_line(listing, "timeout_ms: %" PRIu32, found->timeout_ms);
    if (found->serial_number && found->port_number == 0)
        print_serial_number(listing, found);
    print_mac(listing, found);
}

/* Returns the indent of the names. */
static int print_head(const struct listing *listing)
{
    const struct cli_arguments *arguments = listing->direct->arguments;
    const char *mappings_dir = cli_flag(arguments, "mappings-dir");
    const char *path = cli_flag(arguments, "config");

    if (!path) {
        if (mappings_dir)
            print_path(listing, "mappings_dir", mappings_dir);
        puts("displays:");
        return INDENT;
    }

    const struct file_ending ending = known_ending(path);
    if (!ending.is_displays)
        cli_say(listing->direct->arguments,
                "put these lines under \"displays:\" in %s, not at its end", path);
    putchar('\n'); /* the file's last line may lack its end */
    return ending.indent > 0 ? ending.indent : INDENT;
}

void scan_print(const struct direct *direct, const struct config *config,
                const struct found_display *displays, size_t count, bool numbers_ports)
{
    struct listing listing = {direct, config, displays, count, numbers_ports, 0};
    const int indent = print_head(&listing);

    for (const struct found_display *found = displays; found < displays + count; found++) {
        listing.indent = indent;
        if (found->remark)
            print_line(&listing, "# %s", as_ascii(found->remark).text);
        print_line(&listing, "%s:", choose_name(&listing, found).text);
        listing.indent += indent;
        print_keys(&listing, found);
    }
}
