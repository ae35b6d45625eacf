/*
 * `sicp2mqtt capture`: asks one display every harmless get, and prints a file that is safe to
 * post.
 */
#include <inttypes.h>
#include <stdio.h>

#include "bridge/cli/capture_file.h"
#include "bridge/cli/port/capture_gets.h"
#include "bridge/cli/port/survey_words.h"

enum { PROGRESS_EVERY = 50 }; /* gets */

/*
 * A display that goes away must not be recorded as one that passes over the rest. The core notices
 * that after a few silences, so only the last of them are left to check.
 */
static bool ask_all(struct direct *direct, struct display *display, struct recording *recording)
{
    struct direct_result result;

    for (size_t i = 0; i < recording->count; i++) {
        struct recorded_get *get = &recording->gets[i];
        if (i % PROGRESS_EVERY == 0)
            fprintf(stderr, "Asking %zu of %zu\n", i + 1, recording->count);
        direct_get_raw(direct, display, &get->request, &result);
        if (!display_answers(display) || result.status == STATUS_OFFLINE)
            return false;
        get->answered = result.frame.payload.length > 0;
        get->reply = result.frame;
    }
    direct_get_raw(direct, display, &recording->gets[0].request, &result);
    return result.frame.payload.length > 0;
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

static enum exit_status capture(struct direct *direct, const struct port *port,
                                struct display *display)
{
    const bool in_standby = direct_is_in_standby(display);
    struct recording recording = capture_gets_list(display, &direct->catalog, &direct->arena);

    if (!ask_all(direct, display, &recording)) {
        cli_say(direct->arguments,
                "the display stopped answering. Stop any other controller, and try again");
        return EXIT_FAILED;
    }
    capture_gets_make_public(&recording, &direct->catalog);
    capture_file_print(&recording, describe_source(port_address(port)).text, in_standby);
    if (in_standby)
        cli_say(direct->arguments,
                "this capture is poor: the display is in standby, where it refuses "
                "much. Switch it on, and take another");
    return EXIT_DONE;
}

struct subject {
    uv_loop_t *loop;
    struct display *display; /* once it is found */
};

static void on_report(void *context, const struct survey *survey, const char *progress)
{
    (void)context;
    (void)survey;
    fprintf(stderr, "%s\n", progress);
}

static void on_found(void *context, const struct survey *survey, struct display *display)
{
    (void)survey;
    ((struct subject *)context)->display = display;
    fprintf(stderr, "ID %u: %s\n", display_options(display)->id, survey_describe(display).text);
}

static void on_ended(void *context, struct survey *survey)
{
    (void)survey;
    uv_stop(((struct subject *)context)->loop);
}

static enum exit_status find_and_capture(struct direct *direct)
{
    struct survey_plan plan = direct_plan_survey(direct);
    struct subject subject = {.loop = &direct->loop};
    enum exit_status status = EXIT_FAILED;

    plan.ids[direct->ids[0]] = true;
    plan.never_hurries = true; /* the display keeps the time-out with which it was found */

    struct survey *survey = survey_start(
        &plan, &direct->address, (struct survey_hooks){on_report, on_found, on_ended, &subject});
    uv_run(&direct->loop, UV_RUN_DEFAULT);
    if (subject.display)
        status = capture(direct, survey_port(survey), subject.display);
    else
        survey_explain_failure(direct, &direct->address, survey, "id");
    survey_free(survey);
    return status;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    uint32_t id; /* one, and no list */

    return cli_number(arguments, "id", 1, UINT8_MAX, &id) ? direct_run(arguments, find_and_capture)
                                                          : EXIT_USAGE;
}

static const struct cli_flag flags[] = {
    {"id", 0, "N", "the monitor ID (default: 1)"},
    DIRECT_SURVEY_FLAGS,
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
