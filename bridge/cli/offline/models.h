/* The forms in which `sicp2mqtt models` prints. */
#ifndef BRIDGE_CLI_MODELS_H
#define BRIDGE_CLI_MODELS_H

#include "codec/model.h"

/* Each writes to standard output. */
struct models_form {
    void (*print_catalog)(const struct catalog *catalog);
    void (*print_model)(const struct model *model);
};

extern const struct models_form models_as_json, models_as_markdown;

#endif
