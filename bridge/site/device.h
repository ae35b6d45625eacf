/*
 * A display or a group, as MQTT sees them: one name, with the same topics under it.
 *
 * A device has its table's settings, and after them the bridge's *own*, such as `profile`, unless
 * the table has that name too. It also runs the parts of this folder for its display.
 */
#ifndef BRIDGE_SITE_DEVICE_H
#define BRIDGE_SITE_DEVICE_H

#include "bridge/core/group.h"
#include "bridge/core/link.h"
#include "bridge/core/snapshot.h"
#include "bridge/site/options.h"

enum { DEVICE_OWN_SETTINGS_MAX = 2 };

struct device;

/* What all devices of one configuration share. No hook may call back, except to read. */
struct device_host {
    const struct catalog *catalog;
    const struct profiles *profiles;
    host_clock *read_clock;
    millis (*now)(const struct device *device);
    /* Asks for device_run() at that time, unless it has been asked for sooner. */
    void (*schedule)(struct device *device, millis time);
    /* As in struct display_hooks. A change of the problems is EVENT_DIAGNOSTICS. */
    void (*notify)(struct device *device, enum display_event event, const struct setting *setting);
    void (*wake)(struct device *device);
    /* A member of this group has had an event, so group_update() is due. `setting` may be NULL. */
    void (*notify_group)(struct device *group, const struct setting *setting);
};

struct device {
    const char *name;
    const char *title;
    const char *area;        /* or NULL */
    struct display *display; /* one of these two */
    struct group *group;
    struct device **members; /* of a group */
    size_t member_count;
    struct snapshot snapshot;
    struct problems problems;      /* of a display */
    struct pending *pending;       /* the publisher's */
    struct recall_reading *recall; /* the recall's, or NULL */

    /* The rest is this folder's. */
    const struct device_host *host;
    const struct device_options *options; /* of a display */
    struct device **groups;               /* that a display is in */
    size_t group_count;
    struct keeper *keeper;     /* of a display, if the file has profiles */
    bool has_noted_old_values; /* see replace.h */
    struct list results;       /* of sets of its own settings */
    struct value profile;      /* as last notified */
    const struct setting *own[DEVICE_OWN_SETTINGS_MAX];
    size_t own_count;
};

/* Sorted by name. */
struct devices {
    struct device **items;
    size_t count;
};

void devices_sort(struct devices *devices);
struct device *devices_find(const struct devices *devices, const char *name);

/*
 * These two complete a device that has its `name` and `host`, and is otherwise zeroed but for
 * `title` and `area`. It must stay where it is, and all that they are given must outlive it.
 */
void device_add_display(struct device *device, struct link *link,
                        const struct display_options *display_options,
                        const struct device_options *options);
void device_add_group(struct device *device, const struct group_options *options,
                      struct device **members, size_t count);

/*
 * For a reload, once all devices have been added: takes over from the device that had its name.
 * A display that `has_moved` to another address may be another one, so the core starts afresh.
 */
void device_inherit(struct device *device, struct device *old, bool has_moved);

/* Beside those of its link. Call device_end_requests() after link_end_requests(). */
bool device_has_requests(const struct device *device);
void device_end_requests(struct device *device, const char *reason);

/* No device of the site may have requests. A display goes with its link, afterwards. */
void device_free(struct device *device);

/* Does what is due: call it when `schedule` has asked for it. */
void device_run(struct device *device);

/* Its settings, own ones included. Count `at` up from 0 until it gives NULL. */
const struct setting *device_setting(const struct device *device, size_t at);
size_t device_setting_count(const struct device *device);
size_t device_setting_index(const struct device *device, const struct setting *setting);
const struct setting *device_find_setting(const struct device *device, const char *name);
bool device_owns(const struct device *device, const struct setting *setting);

/* The table alone, or for a group what it makes of its members' tables. */
const struct model *device_model(const struct device *device);

/* Each of these is the display's or the group's function of the same name, for any setting. */
bool device_is_provisional(const struct device *device);
enum offer device_offers(const struct device *device, const struct setting *setting);
struct value device_value(const struct device *device, const struct setting *setting);
bool device_has_said(const struct device *device, const struct setting *setting);
bool device_is_described(const struct device *device);
enum availability device_availability(const struct device *device);

/* Whether the setting has a retained topic. */
bool device_publishes(const struct device *device, const struct setting *setting);

/* Every value that it publishes, with NULL for those that are unknown. Texts go in the arena. */
struct assignments device_values(const struct device *device, struct arena *arena);

/*
 * As the display's or the group's. An assignment of `strict` says how the others are to be set. An
 * own setting must be alone in its message.
 */
void device_set(struct device *device, struct assignments assignments, struct callback callback);
void device_get(struct device *device, const char *name, struct callback callback);

#endif
