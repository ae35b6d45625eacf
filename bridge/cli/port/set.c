/* `sicp2mqtt set`: changes settings straight on a display, as one set message would. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/cli/port/direct.h"
#include "bridge/mqtt/payload.h"
#include "bridge/yaml/file.h"
#include "codec/calendar.h"

/* PowerShell saves what a program prints as UTF-16. */
static bool read_input(struct set_message *message, struct message *why)
{
    const size_t room = (PAYLOAD_SIZE_MAX + 2) * sizeof(uint32_t); /* too much in any encoding */
    uint8_t *bytes = arena_new(&message->arena, room, 1);
    const struct file input = {"standard input", fread(bytes, 1, room, stdin), bytes};

    if (input.size == 0)
        return message_fail(why, "there is nothing on standard input");
    if (input.size == room)
        return message_fail(why, "standard input is larger than %d bytes", PAYLOAD_SIZE_MAX);

    char *text = file_decode(&input, why);
    const bool read = text && payload_read_object(text, strlen(text), message, why);
    free(text);
    return read;
}

/* A word with a run of digits is not repeated: it may be a PIN that has lost its "=". */
static bool fail_without_value(const char *word, struct message *why)
{
    size_t digits = 0;

    for (const char *at = word; *at && digits < 2; at++)
        digits = isdigit((unsigned char)*at) ? digits + 1 : 0;
    if (digits < 2)
        message_fail(why, "\"%.64s\" needs a value", word);
    else
        message_fail(why, "the last argument needs a setting and a value");
    message_add(why, ", as in volume=30 or volume_up=" VALUE_WORD_PRESS
                     "; a value with a space needs quotes, as in input='Media player'");
    return false;
}

/* The shell splits HDMI 2, UP 5 and 7:30 pm. Gives the value with its end put back, or NULL. */
static const char *rejoin(const char *value, const char *word, struct arena *arena)
{
    enum { DIGITS_MAX = 3 }; /* more may be a PIN, which a refusal would then repeat */
    struct message joined = {0};
    int32_t minutes;

    message_add(&joined, "%s %s", value, word);
    const size_t digits = strspn(word, "0123456789");
    const bool is_number = digits > 0 && digits <= DIGITS_MAX && word[digits] == '\0';
    const bool is_time = text_is_among(word, "am pm") && calendar_parse_time(joined.text, &minutes);
    return *value && (is_number || is_time) ? arena_copy_text(arena, joined.text) : NULL;
}

/* Reads SETTING=VALUE and SETTING VALUE, in any mixture. */
static bool read_pairs(const struct cli_arguments *arguments, struct set_message *message,
                       struct message *why)
{
    struct assignment *items = arena_new(&message->arena, arguments->operand_count, sizeof *items);

    message->assignments.items = items;
    for (size_t i = 1; i < arguments->operand_count; i++) {
        char *rest = arena_copy_text(&message->arena, arguments->operands[i]);
        const char *name = strsep(&rest, "=");
        if (!rest && i + 1 == arguments->operand_count)
            return fail_without_value(name, why);

        const char *value = rest ? rest : arguments->operands[++i];
        const char *whole = i + 1 < arguments->operand_count
                                ? rejoin(value, arguments->operands[i + 1], &message->arena)
                                : NULL;
        i += whole != NULL;
        items[message->assignments.count++] =
            (struct assignment){.name = name, .text = whole ? whole : value};
    }
    return true;
}

static bool read_message(const struct cli_arguments *arguments, struct set_message *message,
                         struct message *why)
{
    const char *first = arguments->operands[1];
    const bool from_input = strcmp(first, "-") == 0;

    if (!from_input && first[strspn(first, " \t\r\n")] != '{')
        return read_pairs(arguments, message, why);
    if (arguments->operand_count > 2)
        return message_fail(why, "JSON cannot be mixed with other settings");
    return from_input ? read_input(message, why)
                      : payload_read_object(first, strlen(first), message, why);
}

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
        direct_say(direct,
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
    if (!status_is_success(result->status))
        return fail(direct, display, result);

    for (size_t i = 0; i < result->assumed.count; i++)
        direct_say_of(direct, display, "%s cannot be read, and had to be sent along as %s",
                      result->assumed.items[i].name, result->assumed.items[i].text);
    if (result->status == STATUS_SENT)
        direct_say_of(direct, display, "sent: the display gives no answer to it");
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

    const enum exit_status status = read_message(arguments, &message, &why)
                                        ? apply(direct, message.assignments)
                                        : cli_misuse(arguments, "%s", why.text);
    payload_free(&message);
    return status;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    return direct_run(arguments, set);
}

static const struct cli_flag flags[] = {
    DIRECT_FLAGS,
    {"confirm", 0, "HOW", "ack (default), or readback to read the value again afterwards"},
    {"standby", 0, "HOW", "answers (default), or silent to send ON although nothing answers"},
    {"allow-dangerous", 0, NULL, "allow resets, and what can cut the control link"},
    {0},
};

const struct cli_command cli_command_set = {
    .name = "set",
    .operands = "PORT SETTING=VALUE...",
    .operands_min = 2,
    .operands_max = SIZE_MAX,
    .summary = "Change settings on displays, without a broker",
    .description = DIRECT_PORT_HELP
    "\"sicp2mqtt models MODEL\" lists the settings and their values. A number also takes\n"
    "UP, DOWN, UP 5 or DOWN 5, and the display's time and date take now.\n"
    "Settings may also be given as SETTING VALUE, as a JSON object, or as - for JSON on\n"
    "standard input. All are checked first, then applied in order up to the first\n"
    "failure. Success prints nothing.",
    .example = "sicp2mqtt set tcp://192.0.2.10:5000 power=on input=hdmi2 volume=30",
    .flags = flags,
    .run = run,
};
