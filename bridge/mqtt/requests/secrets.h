/* Keeps a secret, such as a PIN, out of a result, even if it was sent wrongly. */
#ifndef BRIDGE_MQTT_SECRETS_H
#define BRIDGE_MQTT_SECRETS_H

#include "bridge/core/display.h"

/*
 * Gives the outcome with each secret value hidden, in its error and its reasons too. `model` is the
 * one that the set was for, or NULL. A name that it lacks counts as a secret's if it is near the
 * name of one in any table, or begins it. So does an action that begins one and was given a value.
 * New texts go in the arena.
 */
struct outcome secrets_hide(const struct outcome *outcome, const struct model *model,
                            const struct catalog *catalog, struct arena *arena);

#endif
