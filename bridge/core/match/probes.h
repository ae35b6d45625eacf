/*
 * The gets that tell one model from another, and what a display has answered to them (rule 10).
 *
 * They come from the tables: each one's power get, and the texts that its `identify` rules and its
 * variants name. Being listed does not make a probe harmless: plan.h says which may be sent.
 */
#ifndef BRIDGE_CORE_MATCH_PROBES_H
#define BRIDGE_CORE_MATCH_PROBES_H

#include "bridge/core/options.h"
#include "codec/value.h"

enum {
    PROBES_MAX = 24,
    PROBE_TRIES = 2, /* a frame can be lost, and a busy display refuses what it has */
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
    enum probe_result result; /* of the last try */
    uint8_t tries;
    bool came_out_of_turn; /* a reply that may be its own did, so a failure shows nothing */
    struct payload report;
};

struct probes {
    const struct catalog *catalog;
    enum framing framing;
    size_t count;
    struct probe serial_number; /* asked last, if at all; it tells nothing of the model */
    uint8_t last_code;          /* of the probe that was noted last */
    bool has_met_silence; /* so a frame out of turn is a late one, and replies may be behind */
    struct probe items[];
};

static inline bool probe_is_power(const struct probe *probe)
{
    return probe->command == probe->model->power->command;
}

/* Whether it has had all its tries, and no report. */
static inline bool probe_has_failed(const struct probe *probe)
{
    return probe->result != PROBE_REPORTED && probe->tries >= PROBE_TRIES;
}

/* Whether that shows that the display lacks it. */
static inline bool probe_is_lacking(const struct probe *probe)
{
    return probe_has_failed(probe) && !probe->came_out_of_turn;
}

/* Makes room for so many; listing needs PROBES_MAX. It takes NULL too, and the result is for
 * free(). */
static inline struct probes *probes_resize(struct probes *probes, size_t count)
{
    return memory_resize(probes, 1, sizeof *probes + count * sizeof *probes->items);
}

/* Lists those of every table of the framing, the texts of `first` ahead. It may be NULL. */
void probes_list(struct probes *probes, const struct catalog *catalog, enum framing framing,
                 const struct model *first);

/* Lists only what the variants of a table that is taken as given depend on, and its power get. */
void probes_list_for_variants(struct probes *probes, const struct catalog *catalog,
                              enum framing framing, const struct model *model);

/* Notes one try. `report` is read only with PROBE_REPORTED. A get that is not listed is ignored. */
void probes_note(struct probes *probes, const struct payload *get, enum probe_result result,
                 const struct payload *report);

void probes_note_stray(struct probes *probes, const struct payload *report);

/* The probe that sends this command's get. One that is not listed reads as unasked. */
const struct probe *probes_find(const struct probes *probes, const struct command *command);

/* What the display reported for a setting of any table: unknown if it gave no report. */
struct value probes_read(const struct probes *probes, const struct setting *setting,
                         struct value_text *room);

/* NULL if it has told none. */
const char *probes_read_serial_number(const struct probes *probes, struct value_text *room);

/* Whether the display reported its power as SWITCH_OFF or SWITCH_ON under this table, or NULL. */
bool probes_power_is(const struct probes *probes, const struct model *model, int32_t position);

size_t probes_count(const struct probes *probes, enum probe_result result);
size_t probes_count_texts(const struct probes *probes, enum probe_result result);

/* Whether the display has reported something that this table has no get for. */
bool probes_go_beyond(const struct probes *probes, const struct model *model);

/* The nearest of `model` and the tables that it extends to have `identify` rules, or NULL. */
const struct model *probes_rules_for(const struct model *model);

/* The table whose power get most tables of the framing share, or NULL. */
const struct model *probes_usual_power(const struct catalog *catalog, enum framing framing);

#endif
