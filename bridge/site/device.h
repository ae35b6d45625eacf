/* A display or a group, as MQTT sees them: one name, with the same topics under it. */
#ifndef BRIDGE_MQTT_DEVICE_H
#define BRIDGE_MQTT_DEVICE_H

#include "bridge/core/group.h"
#include "bridge/core/snapshot.h"

struct device {
    const char *name;
    const char *title;
    const char *area;        /* or NULL */
    struct display *display; /* one of these two */
    struct group *group;
    struct device **members; /* of a group */
    size_t member_count;
    struct snapshot snapshot;
    struct pending *pending;       /* the publisher's */
    struct recall_reading *recall; /* the recall's, or NULL */
};

/* Sorted by name. */
struct devices {
    struct device **items;
    size_t count;
};

void devices_sort(struct devices *devices);
struct device *devices_find(const struct devices *devices, const char *name);

/* Each of these is the display's or the group's function of the same name. */
const struct model *device_model(const struct device *device);
bool device_is_provisional(const struct device *device);
enum offer device_offers(const struct device *device, const struct setting *setting);
struct value device_value(const struct device *device, const struct setting *setting);
bool device_has_said(const struct device *device, const struct setting *setting);
bool device_is_described(const struct device *device);
enum availability device_availability(const struct device *device);
void device_set(struct device *device, struct assignments assignments, struct callback callback);
void device_get(struct device *device, const char *name, struct callback callback);

/* Whether the setting has a retained topic. */
bool device_publishes(const struct device *device, const struct setting *setting);

/* Every value that it publishes, with NULL for those that are unknown. Texts go in the arena. */
struct assignments device_values(const struct device *device, struct arena *arena);

/* For a reload: takes over the snapshot of the device that had its name. */
void device_inherit(struct device *device, struct device *old);

#endif
