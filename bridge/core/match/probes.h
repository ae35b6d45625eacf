/*
 * The gets that may go to a display whose model is not known (rule 10).
 *
 * They come from the tables: each one's power get, and the texts that its `identify` names. A code
 * that any table of the framing uses for a set is never among them.
 */
#ifndef BRIDGE_CORE_MATCH_PROBES_H
#define BRIDGE_CORE_MATCH_PROBES_H

#include "bridge/core/options.h"

enum { PROBES_MAX = 24 };

/* A model's power get, in one framing. */
struct opener {
    const struct model *model;
    enum framing framing;
};

struct openers {
    struct opener items[PROBES_MAX];
    size_t count;
};

enum probe_result {
    PROBE_UNASKED,
    PROBE_SILENT,
    PROBE_REFUSED,
    PROBE_REPORTED,
};

struct probe {
    const struct model *model; /* one of those that define it */
    const struct command *command;
    enum probe_result result;
    struct payload report;
};

struct probes {
    enum framing framing;
    struct probe items[PROBES_MAX];
    size_t count;
};

static inline bool probe_is_power(const struct probe *probe)
{
    return probe->command == probe->model->power->command;
}

/* What to send to find a display, the likeliest first. Users' tables can leave none. */
void probes_list_openers(const struct catalog *catalog, const struct display_options *options,
                         struct openers *openers);

/* Those of them whose ON may go to a display that has never answered: no table sets else with it.
 */
void probes_list_wakers(const struct catalog *catalog, const struct display_options *options,
                        struct openers *wakers);

/* What to ask one that has answered: texts, those of `first` ahead (it may be NULL), then power. */
void probes_list(const struct catalog *catalog, enum framing framing, const struct model *first,
                 struct probes *probes);

/* The index of the probe that sends this get, or `probes->count`. */
size_t probes_find(const struct probes *probes, const struct payload *get);

/* The nearest of `model` and the tables that it extends to have `identify` rules, or NULL. */
const struct model *probes_rules_for(const struct model *model);

/* Whether `model` writes with this code. */
bool probes_code_writes(const struct model *model, uint8_t code);

#endif
