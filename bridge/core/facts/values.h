/* The values of a display's settings. They change only on a report or an ACK (rule 1). */
#ifndef BRIDGE_CORE_FACTS_VALUES_H
#define BRIDGE_CORE_FACTS_VALUES_H

#include "bridge/core/display.h"

struct state {
    struct value *values; /* by setting; owns the texts */
    uint8_t *flags;
    size_t count;
    struct recollection *recollections; /* kept until there is a model to apply them to */
};

/* Starts again with every value of display->model unknown. */
void state_reset(struct display *display);
void state_free(struct state *state);

/* Works out again which settings are offered. */
void state_review_offers(struct display *display);

/* Says why a setting cannot be used under these options, whatever the display says. */
bool state_check_options(const struct display_options *options, const struct setting *setting,
                         struct message *why);

void state_store(struct display *display, const struct setting *setting, struct value value);

/* Stores the value, to be compared with the first report after the settling time. */
void state_acknowledge(struct display *display, const struct setting *setting, struct value value);

/* Another value is on its way, so a report that differs shows nothing amiss. */
void state_stop_expecting(struct display *display, const struct setting *setting);

/* Whether the value is an acknowledged one that the display may not show yet. */
bool state_is_settling(const struct display *display, const struct setting *setting);

/* Decodes one setting. A code that the table lacks gives unknown, and is logged once. */
struct value state_decode(struct display *display, const struct setting *setting,
                          const struct payload *report, struct value_text *room);

void state_take_report(struct display *display, const struct command *command,
                       const struct payload *report);

/* Makes the command's readable settings unknown. */
void state_take_refusal(struct display *display, const struct command *command);

/* Makes the settings that cannot be read unknown, as after a reset. */
void state_forget_unreadable(struct display *display);

#endif
