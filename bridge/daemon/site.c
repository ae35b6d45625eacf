#include "bridge/daemon/site.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/io/port.h"
#include "bridge/io/wake.h"
#include "bridge/mqtt/publish/publisher.h"

/* A port, and the core's link that speaks through it. */
struct wiring {
    struct port *port; /* NULL once another site has taken it */
    struct link *link;
};

struct membership {
    struct membership *next;
    struct device *group;
};

/* A display's device, and what its events lead to. */
struct screen {
    struct device device;
    struct site *site;
    const struct display_config *config;
    struct membership *groups;
};

struct site {
    uv_loop_t *loop;
    struct config *config;
    struct wiring *wirings; /* these three are indexed like the configuration */
    struct screen *screens;
    struct device *groups;
    struct devices devices;
    struct arena arena;
};

static void on_display_event(void *context, enum display_event event, const struct setting *setting)
{
    struct screen *screen = context;

    if (screen->device.pending)
        publisher_note(&screen->device, event, setting);
    for (const struct membership *in = screen->groups; in; in = in->next) {
        group_note(in->group->group, event);
        if (event != EVENT_DIAGNOSTICS)
            publisher_note_member(in->group, setting);
    }
}

static void on_group_event(void *context, enum display_event event, const struct setting *setting)
{
    publisher_note(context, event, setting);
}

static void on_wake(void *context)
{
    const struct screen *screen = context;

    wake_send(screen->site->loop, &screen->config->wake);
    port_hurry(screen->site->wirings[screen->config->port].port);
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
    wiring->link = link_new(address->name, port_wire_baud(address), &site->config->catalog,
                            port_hooks(wiring->port));
}

static void inherit(struct screen *screen, const struct site *old)
{
    struct device *same_name = old ? devices_find(&old->devices, screen->device.name) : NULL;

    if (!same_name || !same_name->display)
        return;

    const struct display_config *before = CONTAINER_OF(same_name, struct screen, device)->config;
    if (before->options.id == screen->config->options.id &&
        is_same_port(&old->config->ports[before->port],
                     &screen->site->config->ports[screen->config->port]))
        display_inherit(screen->device.display, same_name->display);
}

static void build_screen(struct site *site, size_t index, const struct site *old)
{
    const struct display_config *config = &site->config->displays[index];
    struct screen *screen = &site->screens[index];

    *screen = (struct screen){
        .device = {.name = config->options.name, .title = config->title, .area = config->area},
        .site = site,
        .config = config};
    screen->device.display =
        link_add_display(site->wirings[config->port].link, &config->options,
                         (struct display_hooks){on_display_event, on_wake, screen});
    inherit(screen, old);
    site->devices.items[site->devices.count++] = &screen->device;
}

static void build_group(struct site *site, size_t index)
{
    const struct group_config *config = &site->config->groups[index];
    struct device *device = &site->groups[index];
    struct display **displays = memory_new(config->member_count, sizeof(void *));

    *device =
        (struct device){.name = config->options.name,
                        .title = config->title,
                        .area = config->area,
                        .members = arena_new(&site->arena, config->member_count, sizeof(void *)),
                        .member_count = config->member_count};
    for (size_t i = 0; i < config->member_count; i++) {
        struct screen *screen = &site->screens[config->members[i]];
        struct membership *membership = arena_new(&site->arena, 1, sizeof *membership);
        *membership = (struct membership){screen->groups, device};
        screen->groups = membership;
        device->members[i] = &screen->device;
        displays[i] = screen->device.display;
    }
    device->group = group_new(&config->options, displays, config->member_count,
                              (struct display_hooks){.notify = on_group_event, .context = device});
    site->devices.items[site->devices.count++] = device;
    free(displays);
}

struct site *site_new(uv_loop_t *loop, struct config *config, struct site *old)
{
    struct site *site = memory_new(1, sizeof *site);

    site->loop = loop;
    site->config = config;
    site->wirings = arena_new(&site->arena, config->port_count, sizeof *site->wirings);
    site->screens = arena_new(&site->arena, config->display_count, sizeof *site->screens);
    site->groups = arena_new(&site->arena, config->group_count, sizeof *site->groups);
    site->devices.items =
        arena_new(&site->arena, config->display_count + config->group_count, sizeof(void *));

    for (size_t i = 0; i < config->port_count; i++)
        build_wiring(site, i, old);
    for (size_t i = 0; i < config->display_count; i++)
        build_screen(site, i, old);
    for (size_t i = 0; i < config->group_count; i++)
        build_group(site, i);
    devices_sort(&site->devices);
    for (size_t i = 0; old && i < site->devices.count; i++) {
        struct device *device = site->devices.items[i];
        struct device *before = devices_find(&old->devices, device->name);
        if (before && !before->group == !device->group)
            device_inherit(device, before);
    }
    for (size_t i = 0; i < config->port_count; i++)
        port_attach(site->wirings[i].port, site->wirings[i].link);
    return site;
}

void site_free(struct site *site)
{
    for (size_t i = 0; i < site->devices.count; i++)
        snapshot_free(&site->devices.items[i]->snapshot);
    for (size_t i = 0; i < site->config->group_count; i++)
        group_free(site->groups[i].group);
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
    return false;
}

void site_end_requests(struct site *site, const char *reason)
{
    for (size_t i = 0; i < site->config->port_count; i++)
        link_end_requests(site->wirings[i].link, reason);
}
