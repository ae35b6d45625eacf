/* Settings and variants in words, for every form of `sicp2mqtt models`. */
#ifndef BRIDGE_CLI_MODELS_WORDS_H
#define BRIDGE_CLI_MODELS_WORDS_H

#include "codec/model.h"

/* As a table writes them. */
const char *models_kind_name(enum setting_kind kind);
const char *models_poll_name(enum poll_class poll);
const char *models_source_name(enum source source);

/* "read", "write" or "read-write". */
const char *models_access_name(const struct setting *setting);

/* The setting's own source, else its command's, else its table's. */
enum source models_source_of(const struct model *model, const struct setting *setting);

/* What a whole table or variant rests on, such as "the maker's manual". */
const char *models_evidence(enum source source);

/* Whether the option can be set or, if the setting is read-only, be reported. */
bool models_offers(const struct setting *setting, const struct choice *option);

/* Each of these puts a literal value or name between two `quote`s. */

/* Prints the values that the setting takes. */
void models_print_values(const struct setting *setting, const char *quote);

/*
 * Adds what a user must know before using the setting, such as "dangerous; inferred". Its source is
 * named only where it is not that of the whole table.
 */
void models_add_remarks(const struct model *model, const struct setting *setting, const char *quote,
                        struct message *remarks);

/* Adds a sentence for each of its warnings, and for each value that is not always taken. */
void models_add_rules(const struct setting *setting, const char *quote, struct message *message);

/* Adds what a display must report to fit, such as "sicp_version is >= 1.88". */
void models_add_identity(const struct identity_rule *rule, const char *quote,
                         struct message *message);

/* Adds a sentence on which displays get the variant. */
void models_add_when(const struct variant *variant, const char *quote, struct message *message);

#endif
