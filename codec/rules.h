/* What a table says about setting one particular value. */
#ifndef CODEC_RULES_H
#define CODEC_RULES_H

#include "codec/model.h"

/* What the sender should know once the value is set, or NULL. */
const char *setting_warning(const struct setting *setting, struct value value);

/* What must hold before the value may be sent, or NULL. It may be on the setting itself. */
const struct condition *setting_requirement(const struct setting *setting, struct value value);

/* Whether `read` is the other name under which some displays report the value that was `set`. */
bool setting_may_report(const struct setting *setting, struct value set, struct value read);

#endif
