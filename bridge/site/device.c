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
