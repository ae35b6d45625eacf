#include "bridge/daemon/finder.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/find/absence.h"
#include "bridge/find/sweep.h"
#include "bridge/io/handles.h"

enum { LOOK_EVERY_MS = 1000 };

/* A port. All the displays on it move together. */
struct place {
    struct port *port;
    const struct port_address *configured;
    struct tracked *displays;
    enum attendance attendance;
    bool is_recalled;             /* the snapshot has had its say */
    bool is_lent;                 /* the sweep is visiting its address */
    bool has_claim;               /* its display was found, and others have yet to make way */
    const struct place *taken_by; /* has its address, or NULL */
};

/* A display. */
struct tracked {
    const struct display_config *config;
    struct device *device;
    struct place *place;
    struct tracked *next; /* on the same port */
    struct absence absence;
    struct ipv4_endpoint seen_at; /* by a visit that still has the connection */
};

struct finder {
    const struct config *config;
    struct place *places; /* these two are indexed like the configuration */
    struct tracked *displays;
    struct alarm *alarm;
    struct survey_plan plan;
    struct sweep *sweep; /* or NULL */
    millis swept_at;
};

#define EACH_PLACE(finder, each)                                                                   \
    for (struct place *each = (finder)->places;                                                    \
         (each) < (finder)->places + (finder)->config->port_count; (each)++)
#define EACH_TRACKED(finder, each)                                                                 \
    for (struct tracked *each = (finder)->displays;                                                \
         (each) < (finder)->displays + (finder)->config->display_count; (each)++)

/* Who is where */

/* It is empty for a display that is not followed. */
static struct subnet subnet_of(const struct tracked *tracked)
{
    struct subnet subnet = tracked->config->find_in;

    if (subnet.tcp_port == 0)
        subnet.tcp_port = tracked->place->configured->tcp_port;
    return subnet;
}

static bool may_be_at(const struct tracked *tracked, struct ipv4_endpoint endpoint)
{
    const struct subnet subnet = subnet_of(tracked);

    return subnet_has(subnet, endpoint.ip) && subnet.tcp_port == endpoint.port;
}

static bool is_at(const struct place *place, struct ipv4_endpoint endpoint)
{
    return ipv4_same(port_endpoint(place->port), endpoint);
}

static bool works(const struct tracked *tracked)
{
    const struct display *display = tracked->device->display;

    return display_answers(display) &&
           (!tracked->config->options.serial_number || display_has_shown_serial_number(display));
}

/*
 * A display that works shows that the address is right for its neighbours too. One that has yet to
 * show who it is changes nothing, or each new connection to a stranger would end the absence.
 */
static enum attendance take_attendance(struct place *place)
{
    enum attendance attendance = ATTENDANCE_SILENT;
    bool is_unsure = place->is_lent;

    for (const struct tracked *tracked = place->displays; tracked; tracked = tracked->next) {
        const struct display *display = tracked->device->display;
        if (display_mismatch(display) != MISMATCH_NONE)
            attendance = ATTENDANCE_DISPLACED;
        else if (works(tracked))
            return place->attendance = ATTENDANCE_PRESENT;
        else if (display_answers(display) || display_availability(display) == AVAILABILITY_UNKNOWN)
            is_unsure = true;
    }
    return place->attendance = is_unsure ? place->attendance : attendance;
}

static bool is_missing(const struct tracked *tracked)
{
    return tracked->config->options.serial_number &&
           take_attendance(tracked->place) != ATTENDANCE_PRESENT;
}

/* Moving */

static void remember(const struct place *place)
{
    const struct assignment items[] = {
        {.name = "port", .text = place->configured->name},
        {.name = "found_at", .text = port_address(place->port)->name}};
    const bool has_moved = strcmp(items[0].text, items[1].text) != 0;

    for (const struct tracked *tracked = place->displays; tracked; tracked = tracked->next)
        snapshot_put(&tracked->device->snapshot, SNAPSHOT_ADDRESS,
                     (struct assignments){items, has_moved ? COUNT_OF(items) : 0});
}

static void resume(struct place *place)
{
    if (!place->is_lent && !place->taken_by)
        port_resume(place->port);
}

static void move(const struct tracked *tracked, struct ipv4_endpoint endpoint)
{
    struct place *place = tracked->place;

    if (!is_at(place, endpoint)) {
        place->is_lent = false;
        port_move(place->port, endpoint);
        log_info("%s: using %s, where it was last found; the configuration has %s",
                 tracked->device->name, port_address(place->port)->name, place->configured->name);
    }
    place->has_claim = true;
    remember(place);
}

/* A port with a host's name is left to itself, since the name may come to mean another address. */
static void take_address(struct finder *finder, struct place *place)
{
    struct message why;

    place->has_claim = false;
    place->taken_by = NULL;
    resume(place);
    message_fail(&why, "%s has this address now", place->displays->device->name);
    EACH_PLACE (finder, other) {
        if (other != place && is_at(place, port_literal_endpoint(port_address(other->port)))) {
            other->taken_by = place;
            port_suspend(other->port, why.text);
        } else if (other->taken_by == place) {
            other->taken_by = NULL;
            resume(other);
        }
    }
}

/* Only after all moves, so that two which have changed places do not suspend each other. */
static void settle_claims(struct finder *finder)
{
    EACH_PLACE (finder, place)
        if (place->has_claim)
            take_address(finder, place);
}

/* The address that the snapshot has, unless the file has been changed since. */
static struct ipv4_endpoint read_snapshot(const struct tracked *tracked)
{
    const char *port = snapshot_find(&tracked->device->snapshot, SNAPSHOT_ADDRESS, "port");
    const char *found_at = snapshot_find(&tracked->device->snapshot, SNAPSHOT_ADDRESS, "found_at");
    struct ipv4_endpoint endpoint = {0};
    struct port_address address;
    struct arena arena = {0};
    struct message why;

    if (port && found_at && strcmp(port, tracked->place->configured->name) == 0 &&
        config_parse_port(found_at, &arena, &address, &why))
        endpoint = port_literal_endpoint(&address);
    arena_free(&arena);
    return endpoint;
}

/* What has been seen since the start counts for more than the snapshot. */
static bool is_proven(const struct place *place)
{
    for (const struct tracked *tracked = place->displays; tracked; tracked = tracked->next)
        if (display_has_shown_serial_number(tracked->device->display))
            return true;
    return false;
}

static void recall(struct finder *finder, struct place *place)
{
    for (const struct tracked *tracked = place->displays; tracked; tracked = tracked->next)
        if (!snapshot_knows(&tracked->device->snapshot, SNAPSHOT_ADDRESS))
            return;
    place->is_recalled = true;
    for (const struct tracked *tracked = place->displays; tracked; tracked = tracked->next) {
        const struct ipv4_endpoint endpoint = read_snapshot(tracked);
        bool holds = may_be_at(tracked, endpoint) && !is_proven(place);
        for (size_t i = 0; holds && i < finder->config->port_count; i++)
            holds = !is_at(&finder->places[i], endpoint) || !is_proven(&finder->places[i]);
        if (holds) {
            move(tracked, endpoint);
            return;
        }
    }
    remember(place);
}

/* Sweeping */

/* A display may talk to only one client, so a port that points there makes way. */
static bool may_visit(void *context, struct ipv4_endpoint endpoint)
{
    struct finder *finder = context;

    EACH_PLACE (finder, place)
        if (is_at(place, endpoint) && take_attendance(place) == ATTENDANCE_PRESENT)
            return false;
    EACH_PLACE (finder, place) {
        if (is_at(place, endpoint)) {
            place->is_lent = true;
            port_suspend(place->port, NULL);
        }
    }
    return true;
}

/* Even a display without `find_in` gets its own address back. */
static void on_found(void *context, const struct survey *survey, struct display *display)
{
    struct finder *finder = context;
    const struct ipv4_endpoint endpoint = port_endpoint(survey_port(survey));
    const char *serial_number = survey_text(display, SETTING_SERIAL_NUMBER);

    EACH_TRACKED (finder, tracked)
        if (serial_number && is_missing(tracked) &&
            text_alike(tracked->config->options.serial_number, serial_number) &&
            tracked->config->options.id == display_options(display)->id &&
            (may_be_at(tracked, endpoint) || is_at(tracked->place, endpoint)))
            tracked->seen_at = endpoint;
}

static void on_visited(void *context, struct ipv4_endpoint endpoint)
{
    struct finder *finder = context;

    EACH_TRACKED (finder, tracked) {
        if (ipv4_same(tracked->seen_at, endpoint)) {
            tracked->seen_at = (struct ipv4_endpoint){0};
            move(tracked, endpoint);
        }
    }
    settle_claims(finder);
    EACH_PLACE (finder, place) {
        if (place->is_lent && is_at(place, endpoint)) {
            place->is_lent = false;
            resume(place);
        }
    }
}

static void on_swept(void *context)
{
    struct finder *finder = context;

    sweep_free(finder->sweep);
    finder->sweep = NULL;
    finder->swept_at = uv_now(finder->plan.loop);
}

static void start_sweep(struct finder *finder, millis now)
{
    struct subnet *subnets = memory_new(finder->config->display_count, sizeof *subnets);
    size_t count = 0;

    memset(finder->plan.ids, 0, sizeof finder->plan.ids);
    EACH_TRACKED (finder, tracked) {
        if (!is_missing(tracked))
            continue;
        finder->plan.ids[tracked->config->options.id] = true;
        if (tracked->config->find_in.size == 0)
            continue;

        struct message subnet = {0};
        subnet_add_to(tracked->config->find_in, &subnet);
        log_write(absence_note_sweep(&tracked->absence, now) ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG,
                  "%s: looking for it in %s", tracked->device->name, subnet.text);
        subnets[count++] = subnet_of(tracked);
    }
    finder->sweep =
        sweep_start(&finder->plan, subnets, count,
                    (struct sweep_hooks){may_visit, on_found, on_visited, on_swept, finder});
    free(subnets);
}

/* Without `find_in`, it goes on only until every address from earlier has been forgotten. */
static void look(void *context)
{
    struct finder *finder = context;
    const millis now = loop_now(finder->plan.loop);
    bool goes_on = false;
    bool wants_sweep = false;

    EACH_PLACE (finder, place) {
        if (!place->is_recalled)
            recall(finder, place);
        take_attendance(place);
        goes_on = goes_on || !place->is_recalled;
    }
    settle_claims(finder);
    EACH_TRACKED (finder, tracked) {
        if (tracked->config->find_in.size > 0) {
            absence_note(&tracked->absence, tracked->place->attendance, now);
            wants_sweep =
                wants_sweep || absence_wants_sweep(&tracked->absence, finder->swept_at, now);
            goes_on = true;
        }
    }
    if (wants_sweep && !finder->sweep)
        start_sweep(finder, now);
    if (goes_on)
        alarm_set(finder->alarm, now + LOOK_EVERY_MS);
}

struct finder *finder_new(uv_loop_t *loop, const struct config *config)
{
    struct finder *finder = memory_new(1, sizeof *finder);

    *finder = (struct finder){
        .config = config,
        .places = memory_new(config->port_count, sizeof *finder->places),
        .displays = memory_new(config->display_count, sizeof *finder->displays),
        .alarm = alarm_new(loop, look, finder),
        .plan = {.loop = loop,
                 .catalog = &config->catalog,
                 .options = config_default_display(PORT_TCP)},
        .swept_at = NEVER,
    };
    return finder;
}

void finder_free(struct finder *finder)
{
    sweep_free(finder->sweep);
    alarm_free(finder->alarm);
    free(finder->places);
    free(finder->displays);
    free(finder);
}

void finder_add(struct finder *finder, size_t index, struct device *device, struct port *port)
{
    const struct display_config *config = &finder->config->displays[index];
    struct place *place = &finder->places[config->port];

    finder->displays[index] = (struct tracked){
        .config = config, .device = device, .place = place, .next = place->displays};
    *place = (struct place){.port = port,
                            .configured = &finder->config->ports[config->port],
                            .displays = &finder->displays[index]};
}

void finder_start(struct finder *finder)
{
    look(finder);
}

void finder_expect(struct finder *finder, size_t index)
{
    absence_expect(&finder->displays[index].absence, uv_now(finder->plan.loop));
}
