/* What an owner is told about a display that is unknown, or not the configured model. */
#ifndef BRIDGE_CORE_MATCH_ADVICE_H
#define BRIDGE_CORE_MATCH_ADVICE_H

#include "bridge/core/match/probes.h"

/* Adds the display's answers, and the tables that they fit, in words. */
void advice_describe_answers(const struct probes *probes, const struct display_options *options,
                             struct message *message);

/* These four replace the message, and name flags or keys as the options were given. */
void advice_for_unknown_model(const struct probes *probes, const struct display_options *options,
                              struct message *message);
void advice_for_wrong_model(const struct probes *probes, const struct display_options *options,
                            struct message *message);
void advice_for_wrong_serial_number(const char *told, const struct display_options *options,
                                    struct message *message);

/* `rival` is the table under which the command is something else. */
void advice_for_command(const struct command *command, const struct model *rival,
                        const struct display_options *options, struct message *message);

#endif
