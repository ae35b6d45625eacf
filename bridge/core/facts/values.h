/* The values of a display's settings. They change only on a report or an ACK (rule 1). */
#ifndef BRIDGE_CORE_FACTS_VALUES_H
#define BRIDGE_CORE_FACTS_VALUES_H

#include "bridge/core/facts/sparse.h"
#include "bridge/core/state.h"
#include "codec/value.h"

struct setting_state {
    unsigned offer : 2;   /* an enum offer */
    bool is_said : 1;     /* the display has been asked for it */
    bool is_expected : 1; /* acknowledged, and not yet read back */
    bool is_strange : 1;  /* its last code had no meaning, which has been logged */
    bool is_news : 1;     /* it has yet to be published */
} __attribute__((packed));

/* A zeroed one is empty. The settings passed to it belong to its model. */
struct values {
    const struct model *model;
    struct sparse items; /* a struct value by setting; owns the texts */
    struct setting_state *states;
};

/* Starts with every value unknown. */
void values_init(struct values *values, const struct model *model);
void values_free(struct values *values);

/* Returns whether it is news: another value, or the first. */
bool values_store(struct values *values, const struct setting *setting, struct value value);

/* Stores a value that was published as this text. Fails if the setting has no such value. */
bool values_store_text(struct values *values, const struct setting *setting, const char *text);

/* Whether a reading shows the value that was set. A clock may have moved on by a minute. */
bool values_agree(const struct setting *setting, struct value set, struct value read);

/* Whether a setting of the command has been acknowledged, and has yet to be read back. */
bool values_expect(const struct values *values, const struct command *command);

/* Something else has changed the command's settings, so what was acknowledged no longer holds. */
void values_stop_expecting(struct values *values, const struct command *command);

/* Takes over by name what `old` knows: everything, or only what cannot be read. */
void values_adopt(struct values *values, const struct values *old, bool everything);

static inline struct value values_get(const struct values *values, const struct setting *setting)
{
    const struct value *value = sparse_find(&values->items, setting->index);
    return value ? *value : (struct value){0};
}

static inline struct setting_state *values_state(const struct values *values,
                                                 const struct setting *setting)
{
    return &values->states[setting->index];
}

#endif
