/* Every model that a display may turn out to be, while it has not yet been asked. */
#ifndef CODEC_POSSIBLE_H
#define CODEC_POSSIBLE_H

#include "codec/model.h"

/*
 * Count `at` up from 0 until it gives NULL. The catalog's own models come first, then each of them
 * with one variant. Those are built on first use, so stop as soon as you have an answer.
 */
const struct model *possible_model(const struct catalog *catalog, size_t at);

/* Whether any of them has a setting of this name, or one that fits this pattern. */
bool possible_has_setting(const struct catalog *catalog, const char *pattern);

#endif
