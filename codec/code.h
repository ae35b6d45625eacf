/* Between a value and its code, which is its field's bytes as one number, cut down to its bits. */
#ifndef CODEC_CODE_H
#define CODEC_CODE_H

#include "codec/model.h"

/* How many bytes the field takes in a set or a report, and the highest code that those hold. */
uint8_t code_width(const struct setting *setting, enum direction direction);
uint32_t code_mask(const struct setting *setting, uint8_t width);

/* The index of the option with that code, or -1. */
int32_t code_find_option(const struct setting *setting, uint32_t code, enum direction direction);

/*
 * Fails if the table has no meaning for the code. One that means "no value" leaves `value`
 * alone.
 */
bool code_to_value(const struct setting *setting, uint32_t code, enum direction direction,
                   struct value *value);

/* `old` is the code that stands there. A grid keeps a part of it, and an unknown value may too. */
uint32_t code_from_value(const struct setting *setting, struct value value,
                         enum direction direction, uint32_t old);

#endif
