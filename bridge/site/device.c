/* A device's life: it hears its display's events, and runs the parts of this folder. */
#include "bridge/site/device.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/site/device_settings.h"
#include "bridge/site/keeper.h"
#include "bridge/site/replace.h"

/* Members follow a timetable within a second of each other, and the group is to skip that. */
enum { PROFILE_MERGE_MS = 1100 };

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

static void run_soon(void *context)
{
    struct device *device = context;

    device->host->schedule(device, 0);
}

static void on_recalled(struct snapshot *snapshot)
{
    struct device *device = CONTAINER_OF(snapshot, struct device, snapshot);

    if (device->display)
        replace_note_old_values(device);
    run_soon(device);
}

static void on_event(void *context, enum display_event event, const struct setting *setting)
{
    struct device *device = context;

    if (!device->display && !device->group) /* it is only being added */
        return;
    if (event == EVENT_SETTINGS)
        device_choose_own_settings(device);
    if (device->keeper)
        keeper_note_event(device->keeper, event);
    if (device->display)
        run_soon(device);
    device->host->notify(device, event, setting);
    for (size_t i = 0; i < device->group_count; i++) {
        group_note(device->groups[i]->group, event);
        if (event != EVENT_DIAGNOSTICS)
            device->host->notify_group(device->groups[i], setting);
    }
}

static void on_wake(void *context)
{
    struct device *device = context;

    device->host->wake(device);
}

static void complete(struct device *device)
{
    device->snapshot.recalled = on_recalled;
    list_init(&device->results);
    device_choose_own_settings(device);
    run_soon(device);
}

void device_add_display(struct device *device, struct link *link,
                        const struct display_options *display_options,
                        const struct device_options *options)
{
    const struct profiles *profiles = device->host->profiles;

    device->options = options;
    device->display =
        link_add_display(link, display_options, (struct display_hooks){on_event, on_wake, device});
    if (profiles->count > 0)
        device->keeper = keeper_new((struct keeper_setup){
            device->display, &device->snapshot, profiles, &options->plan, run_soon, device});
    complete(device);
}

void device_add_group(struct device *device, const struct group_options *options,
                      struct device **members, size_t count)
{
    struct display **displays = memory_new(count, sizeof(void *));

    for (size_t i = 0; i < count; i++)
        displays[i] = members[i]->display;
    device->members = members;
    device->member_count = count;
    device->group = group_new(options, displays, count,
                              (struct display_hooks){.notify = on_event, .context = device});
    free(displays);
    for (size_t i = 0; i < count; i++) {
        struct device *member = members[i];
        member->groups = memory_resize(member->groups, member->group_count + 1, sizeof(void *));
        member->groups[member->group_count++] = device;
        if (member->keeper)
            keeper_join(member->keeper, device->group, i);
    }
    complete(device);
}

void device_inherit(struct device *device, struct device *old, bool has_moved)
{
    struct snapshot *snapshot = &device->snapshot;
    struct arena arena = {0};

    if (device->display && !has_moved)
        display_inherit(device->display, old->display);
    if (device->keeper && old->keeper)
        keeper_inherit(device->keeper, old->keeper, has_moved, device->host->now(device));
    device->problems = old->problems;
    snapshot_inherit(snapshot, &old->snapshot);
    /* One that has yet to use the values that it was given has no better ones. */
    if (snapshot_knows(snapshot, SNAPSHOT_VALUES) && snapshot_is_empty(snapshot, SNAPSHOT_VALUES)) {
        snapshot_put(snapshot, SNAPSHOT_VALUES, device_values(old, &arena));
        snapshot->was_online = device_availability(old) == AVAILABILITY_ONLINE;
    }
    if (device->display)
        replace_note_old_values(device);
    arena_free(&arena);
}

bool device_has_requests(const struct device *device)
{
    return device->keeper && keeper_has_request(device->keeper);
}

void device_end_requests(struct device *device, const char *reason)
{
    if (device->keeper)
        keeper_end_request(device->keeper, STATUS_OFFLINE, reason);
    results_deliver(&device->results);
}

void device_free(struct device *device)
{
    if (device->group)
        group_free(device->group);
    keeper_free(device->keeper);
    snapshot_free(&device->snapshot);
    free(device->groups);
}

static void show_profile(struct device *device)
{
    const struct setting *setting = &device->host->profiles->setting;

    if (!device_owns(device, setting))
        return;
    if (device->display && value_equal(device_value(device, setting), device->profile))
        return;
    device->profile = device_value(device, setting);
    device->host->notify(device, EVENT_VALUE, setting);
    for (size_t i = 0; i < device->group_count; i++)
        device->host->schedule(device->groups[i], device->host->now(device) + PROFILE_MERGE_MS);
}

static void review_display(struct device *device, struct timer *timer)
{
    const struct host_time time = device->host->read_clock();
    problem_set others = 0;

    if (device->keeper)
        keeper_review(device->keeper, time, timer);
    else if (!snapshot_is_empty(&device->snapshot, SNAPSHOT_PROFILE))
        snapshot_put(&device->snapshot, SNAPSHOT_PROFILE, (struct assignments){0});
    if (device->keeper && keeper_is_stuck(device->keeper))
        others |= PROBLEM_BIT(PROBLEM_DIFFERS_FROM_PROFILE);
    if (replace_review(device, time, timer))
        others |= PROBLEM_BIT(PROBLEM_REPLACED);
    if (problems_review(&device->problems, device->display, &device->options->problems, others,
                        timer))
        device->host->notify(device, EVENT_DIAGNOSTICS, NULL);
}

void device_run(struct device *device)
{
    struct timer timer = {.now = device->host->now(device), .wake_at = NEVER};

    if (device->display)
        review_display(device, &timer);
    show_profile(device);
    results_deliver(&device->results);
    if (timer.wake_at != NEVER)
        device->host->schedule(device, timer.wake_at);
}
