/* `sicp2mqtt set`: changes settings straight on a display, as one set message would. */
#include <stdio.h>
#include <string.h>

#include "bridge/cli/port/direct.h"
#include "bridge/cli/port/on_port.h"
#include "bridge/cli/settings.h"
#include "codec/possible.h"

/* A flag that takes one of two words, of which `usual` is the default. */
static bool read_choice(const struct cli_arguments *arguments, const char *flag, const char *usual,
                        const char *other, bool *is_other)
{
    const char *word = cli_flag(arguments, flag);

    *is_other = word && text_alike(word, other);
    if (!word || *is_other || text_alike(word, usual))
        return true;
    cli_misuse(arguments, "--%s takes %s or %s", flag, usual, other);
    return false;
}

/* A setting that the table offers only for some value of another needs that one read first. */
static bool read_requirements(struct direct *direct, struct display *display,
                              struct assignments assignments, struct direct_result *result)
{
    for (size_t i = 0; i < assignments.count; i++) {
        const struct setting *setting =
            model_find_setting(display_model(display), assignments.items[i].name);
        if (setting && display_offers(display, setting) == OFFER_UNDECIDED &&
            !direct_get(direct, display, setting->command->requirement.setting->name, result))
            return false;
    }
    return true;
}

/*
 * What no model takes is refused at once, but in the words of some other display's table. It stays
 * refused whatever happens here; this only finds the display's own ranges and options to name.
 */
static enum exit_status refuse(struct direct *direct, struct display *display,
                               struct assignments assignments, struct direct_result *result)
{
    struct direct_result reached;

    if (display_is_provisional(display) && direct_get(direct, display, SETTING_POWER, &reached) &&
        display_is_in_full_use(display))
        direct_set_all(direct, &display, 1, assignments, result);
    direct_explain(direct, display, result);
    return EXIT_USAGE;
}

static enum exit_status fail(const struct direct *direct, const struct display *display,
                             const struct direct_result *result)
{
    const enum exit_status status = direct_fail(direct, display, result);

    if (result->status == STATUS_TIMEOUT && strcmp(result->failed.text, SETTING_POWER) == 0 &&
        display_availability(display) != AVAILABILITY_ONLINE && !direct->options.silent_in_standby)
        cli_say(direct->arguments,
                "to switch on a display that is silent in standby, add --standby silent");
    return status;
}

static enum exit_status report(const struct direct *direct, const struct display *display,
                               const struct direct_result *result)
{
    if (result->warning.text[0])
        direct_say_of(direct, display, "warning: %s", result->warning.text);
    if (result->reply.text[0]) {
        direct_print_name(direct, display);
        puts(result->reply.text);
    }
    for (size_t i = 0; i < result->skipped.count; i++)
        direct_say_of(direct, display, "skipped %s: %s", result->skipped.items[i].name,
                      result->skipped.items[i].text);
    if (!status_is_success(result->status))
        return fail(direct, display, result);

    for (size_t i = 0; i < result->assumed.count; i++)
        direct_say_of(direct, display, CLI_SAYS_ASSUMED, result->assumed.items[i].name,
                      result->assumed.items[i].text);
    if (result->status == STATUS_SENT)
        direct_say_of(direct, display, CLI_SAYS_SENT);
    return EXIT_DONE;
}

static enum exit_status apply(struct direct *direct, struct assignments assignments)
{
    struct display *displays[UINT8_MAX];
    struct direct_result *results = arena_new(&direct->arena, direct->id_count, sizeof *results);
    enum exit_status worst = EXIT_DONE;
    size_t count = 0;

    for (size_t i = 0; i < direct->id_count; i++) {
        struct display *display = direct_add_display(direct, direct->ids[i]);
        if (direct->options.verify_model ||
            read_requirements(direct, display, assignments, results))
            displays[count++] = display;
        else
            worst = cli_worse(worst, direct_fail(direct, display, results));
    }

    direct_set_all(direct, displays, count, assignments, results);
    if (count > 0 && !direct->attached && !status_is_success(results[0].status))
        return refuse(direct, displays[0], assignments, results);
    for (size_t i = 0; i < count; i++)
        worst = cli_worse(worst, report(direct, displays[i], &results[i]));
    return worst;
}

/* A table's own setting of that name comes first. */
static bool read_strict(struct direct *direct, struct set_message *message, struct message *why)
{
    return !assignments_find(message->assignments, KEY_STRICT) ||
           possible_has_setting(&direct->catalog, KEY_STRICT) ||
           assignments_take_strict(&message->assignments, &message->arena, &direct->is_lenient,
                                   why);
}

static enum exit_status set(struct direct *direct)
{
    const struct cli_arguments *arguments = direct->arguments;
    struct display_options *options = &direct->options;
    struct set_message message = {0};
    struct message why;

    options->allow_dangerous = cli_flag(arguments, "allow-dangerous") != NULL;
    if (!read_choice(arguments, "confirm", "ack", "readback", &options->confirm_by_readback) ||
        !read_choice(arguments, "standby", "answers", "silent", &options->silent_in_standby))
        return EXIT_USAGE;

    const enum exit_status status =
        cli_read_settings(arguments, &message, &why) && read_strict(direct, &message, &why)
            ? apply(direct, message.assignments)
            : cli_misuse(arguments, "%s", why.text);
    payload_free(&message);
    return status;
}

enum exit_status set_on_port(const struct cli_arguments *arguments)
{
    return direct_run(arguments, set);
}
