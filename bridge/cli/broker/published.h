/* What the bridge last published of its displays, as the broker has it. */
#ifndef BRIDGE_CLI_BROKER_PUBLISHED_H
#define BRIDGE_CLI_BROKER_PUBLISHED_H

#include "bridge/cli/broker/ask_bridge.h"
#include "bridge/config/config.h"

#define KEY_MODEL "model"

struct published_display {
    const struct display_config *config;
    cJSON *state; /* each of these three is NULL if the broker has none */
    cJSON *diagnostics;
    const char *availability;
};

struct published {
    const char *bridge_state;           /* or NULL */
    struct published_display *displays; /* in the file's order */
    size_t count;
};

/*
 * Takes the displays that the names stand for, which may be of groups; or without any, all. It says
 * which name the file lacks when it fails. Call published_free() either way.
 */
bool published_choose(struct published *published, const struct cli_arguments *arguments,
                      const struct config *config, const char *const *names, size_t count);

/* Reads their topics. On failure it has logged why. */
bool published_read(struct published *published, const struct config *config);
void published_free(struct published *published);

/* The table that the display uses, or NULL while that is not known. */
const struct model *published_table(const struct published_display *display,
                                    const struct config *config);

/* The setting of that name in the table or a variant of it; for NULL, in any table. Or NULL. */
const struct setting *published_setting(const struct config *config, const struct model *table,
                                        const char *name);

#endif
