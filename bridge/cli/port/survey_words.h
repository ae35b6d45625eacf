/* What a survey has found, or has not, in words. */
#ifndef BRIDGE_CLI_SURVEY_WORDS_H
#define BRIDGE_CLI_SURVEY_WORDS_H

#include "bridge/cli/port/direct.h"

/* Its model and the texts that it gave, or else its answers. */
struct message survey_describe(const struct display *display);

/* Adds "ID 5" or "IDs 1-3, 7", and returns how many there are. */
size_t survey_add_ids(const bool ids[UINT8_MAX + 1], struct message *message);

/*
 * Prints on standard error why the port failed, or what was tried and what to try next. The address
 * is the one that the user gave, and `id_flag` is the flag for other IDs.
 */
void survey_explain_failure(const struct direct *direct, const struct port_address *address,
                            const struct survey *survey, const char *id_flag);

#endif
