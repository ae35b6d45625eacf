/*
 * Gives displays back the values that they cannot be asked for, from their retained topics.
 *
 * A set sends such values along when they share its command, so it must not go out before they are
 * back. Nor may their topics be overwritten with "unknown" before they have been read.
 */
#ifndef BRIDGE_MQTT_RECALL_H
#define BRIDGE_MQTT_RECALL_H

#include <cJSON.h>

#include "bridge/mqtt/memory/retained.h"
#include "bridge/site/device.h"

struct recall;

/* `progress` says that less may be awaited for a display. All that is passed must outlive it. */
struct recall *recall_new(const struct topics *topics, const struct catalog *catalog,
                          void (*progress)(void *context, struct device *device), void *context);

/* Its reader must have been freed. */
void recall_free(struct recall *recall);

/* The reader of this connection, or NULL once that is freed. What has been recalled stays so. */
void recall_use(struct recall *recall, struct retained *reader);

/* Whether the setting is unknown, and may yet be recalled. If so, its reading is started. */
bool recall_is_awaited(struct recall *recall, struct device *device, const struct setting *setting);

/* Whether the set needs such a value, of the display or of a member. If so, that is read first. */
bool recall_is_needed(struct recall *recall, struct device *device, struct assignments assignments);

/*
 * Gives back the readable values of a JSON state from before, which stand in while the display is
 * off or gone. Returns whether it has, or may have, a value that cannot be read as well.
 */
bool recall_take_state(struct recall *recall, struct device *device, const cJSON *state);

/* The device's model has changed, so a reading for every table may have brought enough. */
void recall_note_model(const struct device *device);

/* Whether it has yet to learn if a display that was off was online too, and so is in standby. */
bool recall_reads_availability(const struct device *device);

bool recall_is_under_way(const struct device *device);

#endif
