#include "bridge/cli/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/yaml/file.h"
#include "codec/calendar.h"

/* PowerShell saves what a program prints as UTF-16. */
static bool read_input(struct set_message *message, struct message *why)
{
    const size_t room = (PAYLOAD_SIZE_MAX + 2) * sizeof(uint32_t); /* too much in any encoding */
    uint8_t *bytes = arena_new(&message->arena, room, 1);
    const struct file input = {
        .path = "standard input", .size = fread(bytes, 1, room, stdin), .bytes = bytes};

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

bool cli_read_settings(const struct cli_arguments *arguments, struct set_message *message,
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

bool cli_wants_bare_value(const struct cli_arguments *arguments)
{
    return arguments->operand_count == 2 && !text_is_pattern(arguments->operands[1]);
}

void cli_print_value(const struct cli_arguments *arguments, const struct assignment *value)
{
    if (!cli_wants_bare_value(arguments))
        printf("%s: ", value->name);
    puts(value->text ? value->text : VALUE_WORD_UNKNOWN);
}

bool cli_is_copied(const struct setting *setting, const char *text)
{
    struct value value;
    struct message why;

    return setting_is_restored(setting) && setting->presentation->copy && text &&
           value_parse(setting, text, &value, &why);
}
