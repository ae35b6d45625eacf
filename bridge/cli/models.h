/* The forms in which `sicp2mqtt models` prints, and the words that they share. */
#ifndef BRIDGE_CLI_MODELS_H
#define BRIDGE_CLI_MODELS_H

#include "codec/model.h"

/* Everything here writes to standard output. */
struct models_form {
    void (*print_catalog)(const struct catalog *catalog);
    void (*print_model)(const struct model *model);
};

extern const struct models_form models_as_json, models_as_markdown;

const char *models_kind_name(enum setting_kind kind);

/* "read", "write" or "read-write". */
const char *models_access_name(const struct setting *setting);

/* The setting's own source, else its command's: "manual", "inferred" or "single". */
const char *models_source_name(const struct setting *setting);

/* Whether the option can be set or, if the setting is read-only, be reported. */
bool models_offers(const struct setting *setting, const struct choice *option);

/* Prints the values that the setting takes, each literal one between two `quote`s. */
void models_print_values(const struct setting *setting, const char *quote);

/* Adds what a user must know before using the setting, such as "dangerous; inferred". */
void models_add_remarks(const struct setting *setting, const char *quote, struct message *remarks);

#endif
