#include "bridge/site/device.h"

#include <stdlib.h>
#include <string.h>

static int compare_with_name(const void *name, const void *device)
{
    return strcmp(name, (*(struct device *const *)device)->name);
}

static int compare(const void *a, const void *b)
{
    return compare_with_name((*(struct device *const *)a)->name, b);
}

void devices_sort(struct devices *devices)
{
    qsort(devices->items, devices->count, sizeof(void *), compare);
}

struct device *devices_find(const struct devices *devices, const char *name)
{
    struct device *const *found = devices->count ? bsearch(name, devices->items, devices->count,
                                                           sizeof(void *), compare_with_name)
                                                 : NULL;
    return found ? *found : NULL;
}

const struct model *device_model(const struct device *device)
{
    return device->group ? group_model(device->group) : display_model(device->display);
}

bool device_is_provisional(const struct device *device)
{
    return device->group ? group_is_provisional(device->group)
                         : display_is_provisional(device->display);
}

enum offer device_offers(const struct device *device, const struct setting *setting)
{
    return device->group ? OFFER_YES : display_offers(device->display, setting);
}

struct value device_value(const struct device *device, const struct setting *setting)
{
    return device->group ? group_value(device->group, setting)
                         : display_value(device->display, setting);
}

bool device_has_said(const struct device *device, const struct setting *setting)
{
    return device->group || display_has_said(device->display, setting);
}

bool device_is_described(const struct device *device)
{
    for (size_t i = 0; i < device->member_count; i++)
        if (!display_is_described(device->members[i]->display))
            return false;
    return device->group || display_is_described(device->display);
}

enum availability device_availability(const struct device *device)
{
    return device->group ? group_availability(device->group)
                         : display_availability(device->display);
}

void device_set(struct device *device, struct assignments assignments, struct callback callback)
{
    if (device->group)
        group_set(device->group, assignments, callback);
    else
        display_set(device->display, assignments, callback);
}

void device_get(struct device *device, const char *name, struct callback callback)
{
    if (device->group)
        group_get(device->group, name, callback);
    else
        display_get(device->display, name, callback);
}

bool device_publishes(const struct device *device, const struct setting *setting)
{
    return device_offers(device, setting) == OFFER_YES && setting_has_state(setting);
}

struct assignments device_values(const struct device *device, struct arena *arena)
{
    const struct model *model = device_model(device);
    struct assignment *items = arena_new(arena, model->setting_count, sizeof *items);
    size_t count = 0;

    for (const struct setting *setting = model->settings;
         setting < model->settings + model->setting_count; setting++)
        if (device_publishes(device, setting))
            items[count++] = assignment_of(setting, device_value(device, setting), arena);
    return (struct assignments){items, count};
}

void device_inherit(struct device *device, struct device *old)
{
    struct snapshot *snapshot = &device->snapshot;
    struct arena arena = {0};

    snapshot_inherit(snapshot, &old->snapshot);
    /* One that has yet to use the values that it was given has no better ones. */
    if (snapshot_knows(snapshot, SNAPSHOT_VALUES) && snapshot_is_empty(snapshot, SNAPSHOT_VALUES)) {
        snapshot_put(snapshot, SNAPSHOT_VALUES, device_values(old, &arena));
        snapshot->was_online = device_availability(old) == AVAILABILITY_ONLINE;
    }
    arena_free(&arena);
}
