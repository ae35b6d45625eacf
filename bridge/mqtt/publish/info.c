#include "bridge/mqtt/publish/info.h"

#include <stdlib.h>

#include "bridge/io/handles.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/publish/diagnostics.h"

enum {
    PAUSE_MS = 1000,
    FIRST_CONTACT_MS = 3000, /* for every display to be tried, so that none seems to be missing */
    NAMES_MAX = 100,
};

struct info {
    uv_loop_t *loop;
    struct client *client;
    const struct topics *topics;
    const struct devices *devices;
    struct alarm *alarm;
    millis first_contact_until;
    millis pause_until;
    char *published; /* or NULL */
};

static bool has_untried_display(const struct devices *devices)
{
    for (size_t i = 0; i < devices->count; i++)
        if (devices->items[i]->display &&
            device_availability(devices->items[i]) == AVAILABILITY_UNKNOWN)
            return true;
    return false;
}

static char *print_info(const struct devices *devices)
{
    cJSON *json = memory_require(cJSON_CreateObject());
    cJSON *offline = memory_require(cJSON_CreateArray());
    cJSON *problems = memory_require(cJSON_CreateObject());
    size_t troubled = 0;
    size_t counts[AVAILABILITY_OFFLINE + 1] = {0};
    size_t displays = 0;

    for (size_t i = 0; i < devices->count; i++) {
        const struct device *device = devices->items[i];
        if (!device->display)
            continue;
        const enum availability availability = device_availability(device);
        displays++;
        if (++counts[availability] <= NAMES_MAX && availability == AVAILABILITY_OFFLINE)
            cJSON_AddItemToArray(offline, cJSON_CreateString(device->name));
        if (device->problems.raised != 0 && ++troubled <= NAMES_MAX)
            cJSON_AddItemToObject(problems, device->name,
                                  diagnostics_list_problems(device->problems.raised));
    }
    cJSON_AddStringToObject(json, "version", SICP2MQTT_VERSION);
    cJSON_AddNumberToObject(json, "displays", (double)displays);
    cJSON_AddNumberToObject(json, "online", (double)counts[AVAILABILITY_ONLINE]);
    cJSON_AddItemToObject(json, "offline", offline);
    cJSON_AddItemToObject(json, KEY_PROBLEMS, problems);
    return payload_print(json);
}

static void on_alarm(void *context)
{
    struct info *info = context;
    const millis now = uv_now(info->loop);
    struct topic topic;

    if (now < info->first_contact_until && has_untried_display(info->devices)) {
        alarm_set(info->alarm, info->first_contact_until);
        return;
    }

    char *payload = print_info(info->devices);
    if (!level_is(info->published, payload)) {
        client_retain(info->client, topic_of(&topic, info->topics, LEVEL_BRIDGE, LEVEL_INFO, NULL),
                      payload);
        info->pause_until = now + PAUSE_MS;
    }
    free(info->published);
    info->published = payload;
}

void info_note_change(struct info *info)
{
    alarm_advance(info->alarm, info->pause_until);
}

void info_repeat(struct info *info)
{
    free(info->published);
    info->published = NULL;
    info_note_change(info);
}

struct info *info_new(uv_loop_t *loop, struct client *client, const struct topics *topics,
                      const struct devices *devices)
{
    struct info *info = memory_new(1, sizeof *info);

    *info = (struct info){.loop = loop,
                          .client = client,
                          .topics = topics,
                          .devices = devices,
                          .alarm = alarm_new(loop, on_alarm, info),
                          .first_contact_until = uv_now(loop) + FIRST_CONTACT_MS};
    return info;
}

void info_free(struct info *info)
{
    alarm_free(info->alarm);
    free(info->published);
    free(info);
}
