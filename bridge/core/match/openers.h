/* The first frame that a display is sent: a power get, in each framing that it may use. */
#ifndef BRIDGE_CORE_MATCH_OPENERS_H
#define BRIDGE_CORE_MATCH_OPENERS_H

#include "bridge/core/options.h"

enum { OPENERS_MAX = 24 };

/* A model's power get, in one framing. */
struct opener {
    const struct model *model;
    enum framing framing;
};

struct openers {
    struct opener items[OPENERS_MAX];
    size_t count;
};

/*
 * Lists them, the likeliest first. None is a set in any table of its framing, unless a configured
 * model leaves no choice. Users' tables can leave none at all.
 */
void openers_list(const struct catalog *catalog, const struct display_options *options,
                  struct openers *openers);

/* Those in the framings that the configured model lacks, which would find another in its place. */
void openers_list_foreign(const struct catalog *catalog, const struct display_options *options,
                          struct openers *openers);

/* Those whose ON may go to a display that has never answered: no table sets anything else so. */
void openers_list_wakers(const struct catalog *catalog, const struct display_options *options,
                         struct openers *wakers);

#endif
