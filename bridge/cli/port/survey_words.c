#include "bridge/cli/port/survey_words.h"

#include <stdio.h>
#include <string.h>

/* Adds the texts that came up while it was identified. */
static void add_texts(const struct display *display, struct message *message)
{
    const struct model *model = display_model(display);

    for (size_t i = 0; i < model->setting_count; i++) {
        const struct value value = display_value(display, &model->settings[i]);
        if (value.kind == VALUE_TEXT && *value.text &&
            strcmp(model->settings[i].name, SETTING_MAC) != 0)
            message_add(message, ", %s \"%s\"", model->settings[i].name, value.text);
    }
}

struct message survey_describe(const struct display *display)
{
    struct message message = {0};

    if (display_is_provisional(display)) {
        message_add(&message, "%s: ",
                    direct_is_in_standby(display) ? "in standby, where its model cannot be told"
                                                  : "of no known model");
        display_describe_answers(display, &message);
    } else {
        message_add(&message, "%s%s", display_model(display)->title,
                    direct_is_in_standby(display) ? ", in standby" : "");
        add_texts(display, &message);
    }
    return message;
}

size_t survey_add_ids(const bool ids[UINT8_MAX + 1], struct message *message)
{
    struct message list = {0};
    size_t count = 0;

    for (unsigned id = 1; id <= UINT8_MAX; id++) {
        if (!ids[id])
            continue;
        if (!ids[id - 1])
            message_add(&list, "%s%u", count > 0 ? ", " : "", id);
        else if (id == UINT8_MAX || !ids[id + 1])
            message_add(&list, "-%u", id);
        count++;
    }
    message_add(message, "%s %s", count == 1 ? "ID" : "IDs", list.text);
    return count;
}

static void print_next_steps(const struct cli_arguments *arguments,
                             const struct port_address *address, const struct survey *survey,
                             const char *id_flag)
{
    if (port_traffic(survey_port(survey)).heard > 0)
        fputs("  - Bytes came back, but no SICP answer in time. The display may be slow: try\n"
              "    --timeout-ms 5000. Or the baud rate is wrong, the cable echoes, or the display\n"
              "    speaks another protocol.\n",
              stderr);
    fputs("  - Switch the display on. Some answer nothing in standby.\n", stderr);
    fprintf(stderr, "  - Look up the monitor ID in its menu, and give that with --%s.\n", id_flag);
    if (address->kind == PORT_TCP)
        fputs("  - Set control to LAN in its menu, and stop any other controller.\n"
              "  - Behind a serial server, check the cable (a crossover one) and the baud rate.\n",
              stderr);
    else
        fputs("  - Set control to RS-232 in its menu. Use a crossover cable, in the IN socket.\n",
              stderr);
    if (address->kind == PORT_TELNET && !survey_findings(survey)->rates.text[0])
        fputs("  - Set the server to the display's baud rate, which is usually 9600.\n", stderr);
    if (cli_flag(arguments, "baud"))
        fputs("  - Leave out --baud, to try every rate.\n", stderr);
    if (cli_flag(arguments, "framing"))
        fputs("  - Leave out --framing, to try every framing.\n", stderr);
    if (cli_flag(arguments, "timeout-ms"))
        fputs("  - Leave out --timeout-ms, or raise it.\n", stderr);
}

void survey_explain_failure(const struct direct *direct, const struct port_address *address,
                            const struct survey *survey, const char *id_flag)
{
    const struct findings *findings = survey_findings(survey);
    const char *framing = cli_flag(direct->arguments, "framing");
    struct message tried = {0};

    if (findings->failure.text[0]) {
        cli_say(direct->arguments, "offline: %s", findings->failure.text);
        if (address->kind == PORT_TCP && strstr(findings->failure.text, "cannot connect"))
            fputs("  - Check the address, and switch the display on. Some leave the network in "
                  "standby.\n",
                  stderr);
        return;
    }
    survey_add_ids(findings->silent, &tried);
    message_add(&tried, " in %s framing",
                framing && !text_alike(framing, "auto") ? framing : "every");
    if (findings->rates.text[0])
        message_add(&tried, " at %s baud", findings->rates.text);
    cli_say(direct->arguments, "no display answered on %s", address->name);
    fprintf(stderr,
            "Tried: %s, and once more with 1 s between messages.\n"
            "What to try next:\n",
            tried.text);
    print_next_steps(direct->arguments, address, survey, id_flag);
}
