#include "bridge/daemon/site.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/daemon/finder.h"
#include "bridge/io/handles.h"
#include "bridge/io/host_clock.h"
#include "bridge/io/port.h"
#include "bridge/mqtt/publish/publisher.h"

/* A port, and the core's link that speaks through it. */
struct wiring {
    struct port *port; /* NULL once another site has taken it */
    struct link *link;
};

/* A device, and what its hooks lead to. */
struct hosted {
    struct device device;
    struct site *site;
    const struct display_config *config; /* NULL for a group */
    struct alarm *alarm;
};

struct site {
    uv_loop_t *loop;
    struct config *config;
    struct device_host host;
    struct wiring *wirings; /* these three are indexed like the configuration */
    struct hosted *displays;
    struct hosted *groups;
    struct devices devices;
    struct finder *finder;
    struct arena arena;
};

static struct hosted *hosted_of(const struct device *device)
{
    return CONTAINER_OF(device, struct hosted, device);
}

static millis read_now(const struct device *device)
{
    return uv_now(hosted_of(device)->site->loop);
}

static void on_schedule(struct device *device, millis time)
{
    alarm_advance(hosted_of(device)->alarm, time);
}

static void on_alarm(void *device)
{
    device_run(device);
}

static void on_event(struct device *device, enum display_event event, const struct setting *setting)
{
    if (device->pending)
        publisher_note(device, event, setting);
}

static void on_member_event(struct device *group, const struct setting *setting)
{
    if (group->pending)
        publisher_note_member(group, setting);
}

static void on_wake(struct device *device)
{
    const struct hosted *display = hosted_of(device);

    port_wake(display->site->wirings[display->config->port].port, &display->config->wake);
    finder_expect(display->site->finder, (size_t)(display - display->site->displays));
}

static bool is_same_port(const struct port_address *a, const struct port_address *b)
{
    return a->baud == b->baud && strcmp(a->name, b->name) == 0;
}

static struct port *take_port(struct site *old, const struct port_address *address)
{
    for (size_t i = 0; old && i < old->config->port_count; i++) {
        struct port *port = old->wirings[i].port;
        if (port && is_same_port(port_address(port), address)) {
            old->wirings[i].port = NULL;
            return port;
        }
    }
    return NULL;
}

static void build_wiring(struct site *site, size_t index, struct site *old)
{
    const struct port_address *address = &site->config->ports[index];
    struct wiring *wiring = &site->wirings[index];

    wiring->port = take_port(old, address);
    if (!wiring->port)
        wiring->port = port_new(site->loop, address);
    wiring->link = port_new_link(wiring->port, &site->config->catalog);
}

static struct device *host(struct site *site, struct hosted *hosted, struct device device)
{
    hosted->device = device;
    hosted->device.host = &site->host;
    hosted->site = site;
    hosted->alarm = alarm_new(site->loop, on_alarm, &hosted->device);
    site->devices.items[site->devices.count++] = &hosted->device;
    return &hosted->device;
}

static void build_display(struct site *site, size_t index)
{
    const struct display_config *config = &site->config->displays[index];
    const struct device named = {
        .name = config->options.name, .title = config->title, .area = config->area};

    site->displays[index].config = config;
    device_add_display(host(site, &site->displays[index], named), site->wirings[config->port].link,
                       &config->options, &config->device);
    finder_add(site->finder, index, &site->displays[index].device,
               site->wirings[config->port].port);
}

static void build_group(struct site *site, size_t index)
{
    const struct group_config *config = &site->config->groups[index];
    const struct device named = {
        .name = config->options.name, .title = config->title, .area = config->area};
    struct device **members = arena_new(&site->arena, config->member_count, sizeof(void *));

    for (size_t i = 0; i < config->member_count; i++)
        members[i] = &site->displays[config->members[i]].device;
    device_add_group(host(site, &site->groups[index], named), &config->options, members,
                     config->member_count);
}

static bool has_moved(const struct hosted *now, const struct hosted *before)
{
    return now->config && (now->config->options.id != before->config->options.id ||
                           !is_same_port(&now->site->config->ports[now->config->port],
                                         &before->site->config->ports[before->config->port]));
}

static void inherit(struct device *device, const struct site *old)
{
    struct device *before = devices_find(&old->devices, device->name);

    if (before && !before->group == !device->group)
        device_inherit(device, before, has_moved(hosted_of(device), hosted_of(before)));
}

struct site *site_new(uv_loop_t *loop, struct config *config, struct site *old)
{
    struct site *site = memory_new(1, sizeof *site);

    site->loop = loop;
    site->config = config;
    site->host = (struct device_host){.catalog = &config->catalog,
                                      .profiles = &config->profiles,
                                      .read_clock = host_clock_read,
                                      .now = read_now,
                                      .schedule = on_schedule,
                                      .notify = on_event,
                                      .wake = on_wake,
                                      .notify_group = on_member_event};
    site->finder = finder_new(loop, config);
    site->wirings = arena_new(&site->arena, config->port_count, sizeof *site->wirings);
    site->displays = arena_new(&site->arena, config->display_count, sizeof *site->displays);
    site->groups = arena_new(&site->arena, config->group_count, sizeof *site->groups);
    site->devices.items =
        arena_new(&site->arena, config->display_count + config->group_count, sizeof(void *));

    for (size_t i = 0; i < config->port_count; i++)
        build_wiring(site, i, old);
    for (size_t i = 0; i < config->display_count; i++)
        build_display(site, i);
    for (size_t i = 0; i < config->group_count; i++)
        build_group(site, i);
    devices_sort(&site->devices);
    for (size_t i = 0; old && i < site->devices.count; i++)
        inherit(site->devices.items[i], old);
    for (size_t i = 0; i < config->group_count; i++)
        group_update(site->groups[i].device.group);
    for (size_t i = 0; i < config->port_count; i++)
        port_attach(site->wirings[i].port, site->wirings[i].link);
    finder_start(site->finder);
    return site;
}

void site_free(struct site *site)
{
    finder_free(site->finder);
    for (size_t i = 0; i < site->devices.count; i++) {
        alarm_free(hosted_of(site->devices.items[i])->alarm);
        device_free(site->devices.items[i]);
    }
    for (size_t i = 0; i < site->config->port_count; i++) {
        if (site->wirings[i].port)
            port_close(site->wirings[i].port);
        link_free(site->wirings[i].link);
    }
    config_free(site->config);
    arena_free(&site->arena);
    free(site);
}

const struct devices *site_devices(const struct site *site)
{
    return &site->devices;
}

bool site_has_requests(const struct site *site)
{
    for (size_t i = 0; i < site->config->port_count; i++)
        if (link_has_requests(site->wirings[i].link))
            return true;
    for (size_t i = 0; i < site->devices.count; i++)
        if (device_has_requests(site->devices.items[i]))
            return true;
    return false;
}

void site_end_requests(struct site *site, const char *reason)
{
    for (size_t i = 0; i < site->config->port_count; i++)
        link_end_requests(site->wirings[i].link, reason);
    for (size_t i = 0; i < site->devices.count; i++)
        device_end_requests(site->devices.items[i], reason);
}
