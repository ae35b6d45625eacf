#include "bridge/config/config_watch.h"

#include <ctype.h>
#include <string.h>

#include "codec/possible.h"

enum { TEMPERATURE_MAX = 150 };

/* What is equal for texts that are alike. */
static const char *essence_of(const char *text, struct arena *arena)
{
    char *essence = arena_copy_text(arena, text);
    char *end = essence;

    for (; *text; text++)
        if (!strchr(" -_", *text))
            *end++ = (char)tolower((unsigned char)*text);
    *end = '\0';
    return essence;
}

static bool read_serial_number(struct config_reader *reader, const struct node *map,
                               struct display_options *options)
{
    const struct node *node = node_get(map, "serial_number");

    if (!config_read_text(reader, map, "serial_number", &options->serial_number))
        return false;
    if (!options->serial_number)
        return true;
    if (strlen(options->serial_number) > PAYLOAD_DATA_MAX)
        return node_fail(node, reader->why, "serial_number is longer than a display can report");
    if (options->model &&
        !possible_has_setting(&(struct catalog){&options->model, 1}, SETTING_SERIAL_NUMBER))
        return node_fail(node, reader->why,
                         "%s reports no serial number, so leave serial_number out",
                         options->model->name);

    const char *other =
        index_put(&reader->serial_numbers, essence_of(options->serial_number, &reader->scratch),
                  options->name);
    return !other || node_fail(node, reader->why, "%s and %s have the same serial_number", other,
                               options->name);
}

static bool read_find_in(struct config_reader *reader, const struct node *map,
                         struct display_config *display)
{
    const struct node *node = node_get(map, "find_in");

    if (!node || !node_expect(node, NODE_TEXT, "find_in", reader->why))
        return !node;
    if (!subnet_parse(node->text, &display->find_in, reader->why))
        return node_blame(node, reader->why);
    if (display->options.serial_number && reader->ports[display->port].kind != PORT_SERIAL)
        return true;
    display->find_in = (struct subnet){0};
    if (!config_is_default(reader, map, "find_in"))
        config_warn(reader, node,
                    "find_in has no effect without a serial_number and a port on the network");
    return true;
}

static bool read_ignored(const struct node *list, problem_set *ignored, struct message *why)
{
    if (!node_expect_texts(list, "ignore_problems", why))
        return false;
    for (size_t i = 0; i < node_item_count(list); i++) {
        const struct node *item = node_item(list, i);
        struct suggestion suggestion = {.word = item->text};
        struct message all = {0};
        enum problem problem = 0;
        for (; problem < PROBLEM_COUNT && !text_alike(problem_names[problem], item->text);
             problem++) {
            suggestion_offer(&suggestion, problem_names[problem]);
            message_add(&all, "%s %s", problem ? "," : "; the problems are",
                        problem_names[problem]);
        }
        if (problem == PROBLEM_COUNT) {
            node_fail(item, why, "unknown problem \"%.64s\"%s", item->text,
                      suggestion.best ? "" : all.text);
            suggestion_add_to(&suggestion, why);
            return false;
        }
        *ignored |= PROBLEM_BIT(problem);
    }
    return true;
}

bool config_read_watch(struct config_reader *reader, const struct node *map,
                       struct display_config *display)
{
    struct problem_options *problems = &display->device.problems;

    problems->max_temperature = PROBLEM_DEFAULT_MAX_TEMPERATURE;
    return read_serial_number(reader, map, &display->options) &&
           read_find_in(reader, map, display) &&
           node_read_integer(map, "max_temperature", 0, TEMPERATURE_MAX, &problems->max_temperature,
                             reader->why) &&
           read_ignored(node_get(map, "ignore_problems"), &problems->ignored, reader->why);
}
