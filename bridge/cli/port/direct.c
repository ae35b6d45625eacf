#include "bridge/cli/port/direct.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/config/config.h"
#include "bridge/io/console.h"
#include "bridge/io/handles.h"

enum { TIMEOUT_MAX_MS = 60000 };

struct wait {
    struct direct *direct;
    struct direct_result *result;
};

bool direct_read_port(struct direct *direct, const char *text, struct port_address *address)
{
    struct message why;

    if (config_parse_port(text, &direct->arena, address, &why))
        return cli_baud(direct->arguments, address);
    cli_misuse(direct->arguments, "%s: %s", text, why.text);
    return false;
}

static bool read_model(struct direct *direct)
{
    const struct cli_arguments *arguments = direct->arguments;
    struct display_options *options = &direct->options;
    const char *name = cli_flag(arguments, "model");

    options->verify_model = !cli_flag(arguments, "no-verify-model");
    if (name && !text_alike(name, "auto")) {
        struct message why;
        options->model = catalog_find(&direct->catalog, name);
        if (!options->model) {
            catalog_explain_unknown(&direct->catalog, name, true, &why);
            cli_misuse(arguments, "%s", why.text);
        }
        return options->model != NULL;
    }
    if (!options->verify_model)
        cli_misuse(arguments, "--no-verify-model needs --model");
    return options->verify_model;
}

static bool read_ids(struct direct *direct)
{
    const char *text = cli_flag(direct->arguments, "id");
    bool wanted[UINT8_MAX + 1] = {false};

    wanted[direct->options.id] = !text;
    if (!cli_ids(direct->arguments, "id", wanted))
        return false;
    for (unsigned id = 1; id <= UINT8_MAX; id++)
        if (wanted[id])
            direct->ids[direct->id_count++] = (uint8_t)id;
    direct->is_list = text && strpbrk(text, ",-");
    return true;
}

static bool read_options(struct direct *direct)
{
    const struct cli_arguments *arguments = direct->arguments;
    struct display_options *options = &direct->options;

    *options = config_default_display(direct->address.kind);
    options->on_demand = true;
    options->from_command_line = true;
    options->timeout_is_pinned = cli_flag(arguments, "timeout-ms") != NULL;
    return read_ids(direct) &&
           cli_number(arguments, "timeout-ms", 1, TIMEOUT_MAX_MS, &options->timeout_ms) &&
           cli_framing(arguments, &options->has_framing, &options->framing) && read_model(direct) &&
           variant_flag_read(arguments, &direct->catalog, options->model, &direct->arena,
                             &options->variants);
}

static void close_port(struct direct *direct)
{
    if (port_advice(direct->port))
        cli_say(direct->arguments, "%s", port_advice(direct->port));
    port_close(direct->port);
    link_free(direct->link);
}

enum exit_status direct_set_up(const struct cli_arguments *arguments, bool takes_port,
                               enum exit_status (*work)(struct direct *direct))
{
    struct direct direct = {.arguments = arguments};
    enum exit_status status = EXIT_USAGE;

    if (!cli_flag(arguments, "verbose"))
        console_start_log(LOG_LEVEL_ERROR); /* what matters comes back in a result */
    if ((!takes_port || direct_read_port(&direct, arguments->operands[0], &direct.address)) &&
        cli_load_tables(arguments, &direct.arena, &direct.catalog) && read_options(&direct)) {
        const int error = uv_loop_init(&direct.loop);
        if (error)
            cli_say(direct.arguments, "%s", uv_strerror(error));
        status = error ? EXIT_FAILED : work(&direct);
        if (direct.port)
            close_port(&direct);
        if (!error)
            loop_finish(&direct.loop);
    }
    arena_free(&direct.arena);
    return status;
}

enum exit_status direct_run(const struct cli_arguments *arguments,
                            enum exit_status (*work)(struct direct *direct))
{
    return direct_set_up(arguments, true, work);
}

struct survey_plan direct_plan_survey(struct direct *direct)
{
    struct survey_plan plan = {.loop = &direct->loop,
                               .catalog = &direct->catalog,
                               .options = direct->options,
                               .is_thorough = true,
                               .keeps_baud = cli_flag(direct->arguments, "baud") != NULL};

    plan.options.from_command_line = false; /* what is found goes into a configuration */
    return plan;
}

struct display *direct_add_display(struct direct *direct, uint8_t id)
{
    struct display_options *options = arena_new(&direct->arena, 1, sizeof *options);
    struct message name = {0};

    if (!direct->port) {
        direct->port = port_new(&direct->loop, &direct->address);
        direct->link = port_new_link(direct->port, &direct->catalog);
    }
    message_add(&name, "ID %u", id);
    *options = direct->options;
    options->searches_twice = true; /* nobody will look again, and one frame can be lost */
    options->id = id;
    options->name = arena_copy_text(&direct->arena, name.text);
    return link_add_display(direct->link, options, (struct display_hooks){0});
}

static struct assignments keep(struct assignments assignments, struct arena *arena)
{
    return (struct assignments){assignments_copy(assignments, arena), assignments.count};
}

static void on_outcome(void *context, const struct outcome *outcome)
{
    struct wait *wait = context;
    struct direct_result *result = wait->result;

    *result = (struct direct_result){.status = outcome->status,
                                     .assumed = keep(outcome->assumed, &wait->direct->arena),
                                     .skipped = keep(outcome->skipped, &wait->direct->arena)};
    message_add(&result->failed, "%s", outcome->failed ? outcome->failed : "");
    message_add(&result->error, "%s", outcome->error ? outcome->error : "");
    message_add(&result->warning, "%s", outcome->warning ? outcome->warning : "");
    message_add(&result->reply, "%s", outcome->reply ? outcome->reply : "");
    if (outcome->frame)
        result->frame = *outcome->frame;
    if (--wait->direct->waiting == 0 && wait->direct->running)
        uv_stop(&wait->direct->loop);
}

/* The port is opened only now, so that a request that is plainly invalid leaves it alone. */
static void await_all(struct direct *direct)
{
    if (direct->waiting == 0)
        return;
    direct->running = true;
    if (direct->port && !direct->attached)
        port_attach(direct->port, direct->link);
    direct->attached = true;
    uv_run(&direct->loop, UV_RUN_DEFAULT);
    direct->running = false;
}

bool direct_get(struct direct *direct, struct display *display, const char *name,
                struct direct_result *result)
{
    struct wait wait = {direct, result};

    direct->waiting = 1;
    display_get(display, name, (struct callback){on_outcome, &wait});
    await_all(direct);
    return status_is_success(result->status);
}

void direct_get_raw(struct direct *direct, struct display *display, const struct payload *get,
                    struct direct_result *result)
{
    struct wait wait = {direct, result};

    direct->waiting = 1;
    display_get_raw(display, get, (struct callback){on_outcome, &wait});
    await_all(direct);
}

void direct_set_all(struct direct *direct, struct display *const *displays, size_t count,
                    struct assignments assignments, struct direct_result *results)
{
    struct wait *waits = memory_new(count, sizeof *waits);

    direct->waiting = count;
    for (size_t i = 0; i < count; i++) {
        waits[i] = (struct wait){direct, &results[i]};
        display_set_as_member(displays[i], assignments,
                              (struct group_terms){.is_lenient = direct->is_lenient},
                              (struct callback){on_outcome, &waits[i]});
    }
    await_all(direct);
    free(waits);
}

bool direct_is_in_standby(const struct display *display)
{
    const struct value off = {.kind = VALUE_OPTION, .number = SWITCH_OFF};
    return value_equal(display_value(display, display_model(display)->power), off);
}

void direct_say_of(const struct direct *direct, const struct display *display, const char *format,
                   ...)
{
    struct message line = {0};
    va_list list;

    if (direct->is_list)
        message_add(&line, "%s: ", display_options(display)->name);
    va_start(list, format);
    message_add_list(&line, format, list);
    va_end(list);
    cli_say(direct->arguments, "%s", line.text);
}

void direct_print_name(const struct direct *direct, const struct display *display)
{
    if (direct->is_list)
        printf("%s: ", display_options(display)->name);
}

void direct_explain(const struct direct *direct, const struct display *display,
                    const struct direct_result *result)
{
    const char *status = status_name(result->status);
    const char *failed = result->failed.text;
    const char *error = result->error.text;

    if (result->status == STATUS_TIMEOUT && display_availability(display) != AVAILABILITY_ONLINE)
        cli_say(direct->arguments, "%s: ID %u does not answer on %s", status,
                display_options(display)->id, direct->address.name);
    else if (result->status == STATUS_OFFLINE || strstr(error, failed))
        direct_say_of(direct, display, "%s: %s", status, error);
    else
        direct_say_of(direct, display, "%s: %s: %s", status, failed, error);
}

enum exit_status direct_fail(const struct direct *direct, const struct display *display,
                             const struct direct_result *result)
{
    /* The core calls a sound request invalid too, if the display is unknown or the wrong one. */
    if (result->status == STATUS_INVALID && !display_is_in_full_use(display)) {
        direct_say_of(direct, display, "%s", result->error.text);
        return EXIT_FAILED;
    }
    direct_explain(direct, display, result);
    return result->status == STATUS_INVALID ? EXIT_USAGE : EXIT_FAILED;
}
