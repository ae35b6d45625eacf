/* `sicp2mqtt capture`: asks one display every harmless get, and prints a file that is safe to post.
 */
#include <inttypes.h>
#include <stdio.h>

#include "bridge/cli/capture_file.h"
#include "bridge/cli/port/capture_ask.h"
#include "bridge/cli/port/capture_gets.h"
#include "bridge/cli/port/direct.h"
#include "bridge/cli/port/search.h"

enum {
    PROGRESS_EVERY = 50,   /* gets */
    SILENCES_TO_DOUBT = 8, /* in a row, before asking whether the display is still there */
};

static bool is_still_there(struct capture_asker *asker, const struct recorded_get *answered)
{
    struct recorded_get again = *answered;
    return capture_ask(asker, &again) && again.answered;
}

/* A display that goes away must not be recorded as one that passes over the rest. */
static bool ask_all(struct capture_asker *asker, struct recording *recording)
{
    const struct recorded_get *answered = NULL;
    size_t silences = 0;

    for (size_t i = 0; i < recording->count; i++) {
        struct recorded_get *get = &recording->gets[i];
        if (i % PROGRESS_EVERY == 0)
            fprintf(stderr, "Asking %zu of %zu\n", i + 1, recording->count);
        if (!capture_ask(asker, get))
            return false;
        answered = get->answered ? get : answered;
        silences = get->answered ? 0 : silences + 1;
        if (answered && silences > 0 &&
            (silences % SILENCES_TO_DOUBT == 0 || i + 1 == recording->count) &&
            !is_still_there(asker, answered))
            return false;
    }
    return answered != NULL;
}

/* The port's own name would tell of the owner's network. */
static struct message describe_source(const struct port_address *address)
{
    struct message source = {0};

    message_add(&source, "sicp2mqtt " SICP2MQTT_VERSION ", over %s",
                address->kind == PORT_SERIAL ? "a serial port"
                : address->kind == PORT_TCP  ? "TCP"
                                             : "a serial server");
    if (port_wire_baud(address) > 0)
        message_add(&source, " at %" PRIu32 " baud", address->baud);
    return source;
}

static enum exit_status capture(struct search_plan *plan, struct port *port,
                                const struct display *display)
{
    const bool in_standby = direct_is_in_standby(display);
    struct recording recording = capture_gets_list(display, &plan->catalog, &plan->arena);
    struct capture_asker *asker = capture_asker_new(&plan->loop, port, &plan->catalog, display);
    const bool complete = ask_all(asker, &recording);

    capture_asker_free(asker);
    if (!complete) {
        fputs("sicp2mqtt capture: the display stopped answering. Stop any other controller, and "
              "try again\n",
              stderr);
        return EXIT_FAILED;
    }
    capture_gets_make_public(&recording, &plan->catalog);
    capture_file_print(&recording, describe_source(port_address(port)).text, in_standby);
    if (in_standby)
        fputs("sicp2mqtt capture: this capture is poor: the display is in standby, where it "
              "refuses much. Switch it on, and take another\n",
              stderr);
    return EXIT_DONE;
}

static enum exit_status find_and_capture(struct search_plan *plan)
{
    uint32_t id = 1;

    if (!cli_number(plan->arguments, "id", 1, UINT8_MAX, &id))
        return EXIT_USAGE;
    plan->ids[id] = true;
    plan->id_flag = "id";

    struct search *search = search_new(plan, plan->arguments->operands[0]);
    if (!search)
        return EXIT_USAGE;
    search_run(&search, 1);

    const struct findings *findings = search_findings(search);
    enum exit_status status = EXIT_FAILED;
    if (findings->display_count > 0)
        status = capture(plan, search_port(search), findings->displays[0].display);
    else
        search_explain_failure(search);
    search_free(search);
    return status;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct search_plan plan;

    if (!search_plan_init(&plan, arguments))
        return EXIT_USAGE;

    const enum exit_status status = find_and_capture(&plan);
    search_plan_free(&plan);
    return status;
}

static const struct cli_flag flags[] = {
    {"id", 0, "N", "the monitor ID (default: 1)"},
    SEARCH_FLAGS,
    {0},
};

const struct cli_command cli_command_capture = {
    .name = "capture",
    .operands = "PORT",
    .operands_min = 1,
    .operands_max = 1,
    .summary = "Print all that a display answers, as a file to send to us",
    .description = "Switch the display on first. It is sent only gets, and its serial number,\n"
                   "addresses and network name are replaced. \"simulate --replay\" plays the file.",
    .example = "sicp2mqtt capture /dev/ttyUSB0 >capture.yaml",
    .flags = flags,
    .run = run,
};
