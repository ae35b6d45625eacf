/* Values as bytes: one setting within a payload, and whole sets. */
#ifndef CODEC_FIELD_H
#define CODEC_FIELD_H

#include "codec/value.h"

enum field_state {
    FIELD_READ,    /* also for the bytes that the table declares to mean "no value" */
    FIELD_ABSENT,  /* the payload ends before the field does */
    FIELD_STRANGE, /* the table has no meaning for these bytes */
};

/*
 * Reads a setting from a report (DIRECTION_REPLY) or a set (DIRECTION_REQUEST). Unless that gives
 * FIELD_READ, the value is unknown. A text or a list is cleaned, and lives in `room`.
 */
enum field_state field_decode(const struct setting *setting, const struct payload *payload,
                              enum direction direction, struct value *value,
                              struct value_text *room);

/*
 * Writes a value that is valid for the setting, and leaves all other bits alone. A payload that is
 * too short grows with zeros. An unknown value is written only if the table has bytes for that.
 */
void field_encode(const struct setting *setting, struct value value, enum direction direction,
                  struct payload *payload);

/* Whether the payload is long enough to hold the setting. */
bool field_is_present(const struct setting *setting, const struct payload *payload);

/*
 * For a field that cannot be read: whether this report holds its value all the same, by the table's
 * `blank`. If not, `value` is left alone.
 */
bool field_reported_anyway(const struct setting *setting, const struct payload *report,
                           struct value *value);

/* Whether the report has an option for this writable field that no set may carry. */
bool field_is_only_reported(const struct setting *setting, const struct payload *report);

/*
 * Starts a set, for field_encode() to fill in. With a `report`, it keeps that report's bytes and
 * length; with NULL, it has the table's length and zeros. The table's constants go on top, and so
 * do those beyond the end of a report that has every field.
 * A reported option gets its code for a set. If it has none, it gives way to the field's default.
 */
void command_start_set(const struct command *command, const struct payload *report,
                       struct payload *set);

/* Whether the table's `send_first` asks for another frame before this set; `first` is then that. */
bool command_make_first_set(const struct command *command, const struct payload *set,
                            struct payload *first);

/*
 * Checks the command's `order` rule. `values` is indexed like the command's settings, and unknown
 * ones are passed over.
 */
bool command_check_order(const struct command *command, const struct value *values,
                         struct message *why);

#endif
