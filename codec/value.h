/* Values as text: written one way, read as people type them. */
#ifndef CODEC_VALUE_H
#define CODEC_VALUE_H

#include "codec/model.h"

#define VALUE_WORD_UNKNOWN "None"
#define VALUE_WORD_UNSET "unset"
#define VALUE_WORD_PRESS "PRESS"

/* Room for any value's text. Home Assistant keeps no longer a state. */
struct value_text {
    char text[256];
};

static inline struct value value_of_switch(bool on)
{
    return (struct value){.kind = VALUE_OPTION, .number = on ? SWITCH_ON : SWITCH_OFF};
}

bool value_equal(struct value a, struct value b);

/* The value as it is published. The result lives as long as `room`, the value and the setting. */
const char *value_format(const struct setting *setting, struct value value,
                         struct value_text *room);

/* Whether JSON carries the value as a number. */
bool value_is_numeric(const struct setting *setting, struct value value);

/*
 * Reads a value that may be set: in any letter case, with or without outer white space or quotes.
 * It takes other spellings that have one meaning, such as "50%", "yes" and "DP", but 50.5 is not
 * rounded, nor 101 clamped. On failure, `why` says what is allowed, or what the text may mean. A
 * text or a list borrows `text` as it stands.
 */
bool value_parse(const struct setting *setting, const char *text, struct value *value,
                 struct message *why);

/* Whether the text has nothing but digits, a sign and a point. As a value, it is then a number. */
bool value_is_bare_number(const char *text);

/* Whether the text asks a switch to change over. value_parse() does not take that word. */
bool value_is_toggle(const struct setting *setting, const char *text);

/* Whether the text asks for the present time or date. value_parse() does not take that either. */
bool value_is_now(const struct setting *setting, const char *text);

/* The text less outer white space and quotes. One that is too long gives "", which is no value. */
const char *value_strip(const char *text, struct value_text *room);

/* Whether a list, such as "HDMI 1, VGA", may have the label: an unknown or cut-off one may. */
bool value_may_list(struct value list, const char *label);

/* Whether a number, time, date or set of weekdays is one that the setting can have. */
bool value_in_range(const struct setting *setting, int32_t number);

/* Adds what the setting takes, such as "a whole number from 0 to 100". */
void value_describe_allowed(const struct setting *setting, struct message *message);

/* Whether the condition holds, given the value of its setting. An unknown value fits nothing. */
bool condition_holds(const struct condition *condition, struct value value);

#endif
