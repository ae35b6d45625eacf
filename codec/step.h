/* UP and DOWN: a change of a number that is relative to its present value. */
#ifndef CODEC_STEP_H
#define CODEC_STEP_H

#include "codec/model.h"

/*
 * Reads UP, DOWN, "UP 5" or "DOWN 5" as a count of steps, which is negative for DOWN and never 0.
 * It is false for any other text ("+5" is the number 5), for a setting that is no number, and for
 * one with an option of that label. value_parse() does not take these words.
 */
bool step_parse(const struct setting *setting, const char *text, int32_t *steps);

/*
 * Moves by that many of the setting's own steps, and stops at the end of the range, so `next` may
 * equal `present`. A value named Off lies just below the range: UP enters the range, and DOWN
 * stays. It fails from any other named value and from an unknown one, which have no place in the
 * range.
 */
bool step_apply(const struct setting *setting, struct value present, int32_t steps,
                struct value *next, struct message *why);

#endif
