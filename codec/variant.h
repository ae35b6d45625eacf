/*
 * From a table and what a display says of itself, to the model with that display's own bytes.
 *
 * The result has the table's name and is used like any other model, but its settings and their
 * indexes may differ. It is made on first use, is shared, and lives as long as the catalog.
 */
#ifndef CODEC_VARIANT_H
#define CODEC_VARIANT_H

#include "codec/model.h"

enum { VARIANTS_MAX = 32, VARIANT_DECIDERS_MAX = 16 };

/* An owner's word on one variant, which counts for more than the display's. */
struct variant_choice {
    const char *name;
    bool wanted;
};

/* Those that the table lacks are passed over. Of two for one variant, the later counts. */
struct variant_choices {
    const struct variant_choice *items;
    size_t count;
};

/* Whoever loads a table with variants supplies this. Each mask has a bit for each variant. */
struct variant_builder {
    const struct model *(*build)(struct variant_builder *builder, uint32_t applied,
                                 uint32_t undecided);
};

/*
 * `texts[i]` is the display's answer for `table->deciders[i]`: "" if it refused, and NULL if that
 * is not known yet. A display in standby may refuse what it has, so give NULL for that. `texts` may
 * be NULL if nothing is known. `table` may itself be an earlier result.
 *
 * This cannot fail. A command that depends on an unknown text is withheld, and marked as undecided.
 * The power command and those of the deciders never are.
 */
const struct model *model_vary(const struct model *table, const char *const *texts,
                               struct variant_choices choices);

/* For describing, never for sending: a variant that cannot be told is taken not to apply. */
const struct model *model_vary_by_known(const struct model *table, const char *const *texts,
                                        struct variant_choices choices);

/* Whether the model has each variant that these texts call for, and none that they rule out. */
bool model_agrees_with(const struct model *model, const char *const *texts,
                       struct variant_choices choices);

/* The plain table with one variant more. */
const struct model *model_with_variant(const struct model *table, size_t variant);

/* If not, the variant leaves a setting of that name as it is, or absent. This builds nothing. */
bool variant_may_change(const struct model *table, size_t variant, const char *name);

/* Fails unless the model has such a variant or, if it is NULL, any model of the catalog. */
bool variant_check_name(const struct catalog *catalog, const struct model *model, const char *name,
                        struct message *why);

#endif
