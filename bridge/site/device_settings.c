/* What a device has and shows. Nothing here changes a display. */
#include "bridge/site/device_settings.h"

#include <strings.h>

#include "bridge/site/keeper.h"

static const struct presentation presentation = {.title = "Restore previous settings",
                                                 .icon = "mdi:backup-restore"};
static const struct command restore_command = {
    .name = SETTING_RESTORE_PREVIOUS, .has_set = true, .replies = true};

const struct setting device_restore_previous = {
    .name = SETTING_RESTORE_PREVIOUS,
    .command = &restore_command,
    .kind = SETTING_ACTION,
    .writable = true,
    .presentation = &presentation,
};

const struct model *device_model(const struct device *device)
{
    return device->group ? group_model(device->group) : display_model(device->display);
}

bool device_is_provisional(const struct device *device)
{
    return device->group ? group_is_provisional(device->group)
                         : display_is_provisional(device->display);
}

bool device_table_may_have(const struct device *device, const char *name)
{
    const struct catalog *catalog = device->host->catalog;

    for (size_t i = 0; device_is_provisional(device) && i < catalog->count; i++)
        if (!catalog->models[i]->is_builtin && model_find_setting(catalog->models[i], name))
            return true;
    return model_find_setting(device_model(device), name) != NULL;
}

static void offer_own(struct device *device, const struct setting *setting)
{
    if (!device_table_may_have(device, setting->name))
        device->own[device->own_count++] = setting;
}

void device_choose_own_settings(struct device *device)
{
    device->own_count = 0;
    if (device->host->profiles->count > 0)
        offer_own(device, &device->host->profiles->setting);
    if (device->display)
        offer_own(device, &device_restore_previous);
}

size_t device_setting_count(const struct device *device)
{
    return device_model(device)->setting_count + device->own_count;
}

const struct setting *device_setting(const struct device *device, size_t at)
{
    const struct model *model = device_model(device);

    if (at < model->setting_count)
        return &model->settings[at];
    return at < device_setting_count(device) ? device->own[at - model->setting_count] : NULL;
}

size_t device_setting_index(const struct device *device, const struct setting *setting)
{
    for (size_t i = 0; i < device->own_count; i++)
        if (device->own[i] == setting)
            return device_model(device)->setting_count + i;
    return setting->index;
}

bool device_owns(const struct device *device, const struct setting *setting)
{
    for (size_t i = 0; i < device->own_count; i++)
        if (device->own[i] == setting)
            return true;
    return false;
}

const struct setting *device_find_setting(const struct device *device, const char *name)
{
    for (size_t i = 0; i < device->own_count; i++)
        if (strcasecmp(device->own[i]->name, name) == 0)
            return device->own[i];
    return model_find_setting(device_model(device), name);
}

enum offer device_offers(const struct device *device, const struct setting *setting)
{
    return device->group || device_owns(device, setting) ? OFFER_YES
                                                         : display_offers(device->display, setting);
}

/* A group has the profile that all its members have. */
static struct value profile_of(const struct device *device)
{
    const struct value first = keeper_value((device->group ? device->members[0] : device)->keeper);

    for (size_t i = 1; i < device->member_count; i++)
        if (!value_equal(keeper_value(device->members[i]->keeper), first))
            return (struct value){0};
    return first;
}

struct value device_value(const struct device *device, const struct setting *setting)
{
    if (device_owns(device, setting))
        return setting_has_state(setting) ? profile_of(device) : (struct value){0};
    return device->group ? group_value(device->group, setting)
                         : display_value(device->display, setting);
}

bool device_has_said(const struct device *device, const struct setting *setting)
{
    if (!device_owns(device, setting))
        return device->group || display_has_said(device->display, setting);
    for (size_t i = 0; i < device->member_count; i++)
        if (keeper_value(device->members[i]->keeper).kind == VALUE_UNKNOWN)
            return false;
    return device->group || device_value(device, setting).kind != VALUE_UNKNOWN;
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

bool device_publishes(const struct device *device, const struct setting *setting)
{
    return device_offers(device, setting) == OFFER_YES && setting_has_state(setting);
}

struct assignments device_values(const struct device *device, struct arena *arena)
{
    struct assignment *items = arena_new(arena, device_setting_count(device), sizeof *items);
    const struct setting *setting;
    size_t count = 0;

    for (size_t i = 0; (setting = device_setting(device, i)); i++)
        if (device_publishes(device, setting))
            items[count++] = assignment_of(setting, device_value(device, setting), arena);
    return (struct assignments){items, count};
}
