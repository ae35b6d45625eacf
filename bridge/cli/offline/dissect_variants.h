/* For `decode`: reads each display's frames by the variants that its own answers call for. */
#ifndef BRIDGE_CLI_DISSECT_VARIANTS_H
#define BRIDGE_CLI_DISSECT_VARIANTS_H

#include "bridge/cli/offline/dissect.h"
#include "codec/variant.h"

/* Fill in the dissector and the choices, and zero the rest. */
struct variant_dissector {
    struct dissector dissector;
    struct variant_choices choices;
    char *texts[UINT8_MAX + 1][VARIANT_DECIDERS_MAX]; /* what each monitor ID has answered */
};

/* Like dissect_frame(). Where that fails, it names a variant under which the frame makes sense. */
bool dissect_with_variants(struct variant_dissector *reader, const uint8_t *bytes, size_t length,
                           struct message *message);

void dissect_free_variants(struct variant_dissector *reader);

#endif
