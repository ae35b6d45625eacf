#include "bridge/mqtt/gateway.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/memory/cleanup.h"
#include "bridge/mqtt/memory/read_back.h"
#include "bridge/mqtt/publish/publisher.h"
#include "bridge/mqtt/requests/inbox.h"

enum { EARLIER_STATE_MS = 250 }; /* to hear what `bridge/state` holds, before it is overwritten */

struct gateway {
    uv_loop_t *loop;
    const struct config *config;
    struct topics topics;
    struct client *client;
    struct publisher *publisher;
    struct recall *recall;
    struct inbox inbox;
    struct other_bridge other;
    struct alarm *online_alarm;
    bool has_been_online; /* through this client */
    bool had_state;       /* a bridge has run before, so the broker probably holds more */
    bool is_vacating;

    /* These are there while we are online. */
    struct retained *reader;
    struct read_back *read_back;
    struct cleanup *cleanup;
};

static void on_cleanup_done(void *context, enum cleanup_result result, size_t removed_count)
{
    const struct gateway *gateway = context;

    (void)removed_count;
    if (result == CLEANUP_OTHER_BRIDGE)
        log_warning("topics that are not in this configuration are left alone, because another "
                    "bridge may be running under \"%s\": %s. Give each bridge its own base_topic. "
                    "If there is no other, reload this one to have them removed",
                    gateway->topics.base, gateway->other.sign);
}

static void start_cleanup(struct gateway *gateway, const struct devices *kept, bool keeps_discovery)
{
    if (replay_guard_forbids_wildcards(&gateway->inbox.guard))
        return;
    gateway->cleanup = cleanup_start((struct cleanup_scope){.client = gateway->client,
                                                            .reader = gateway->reader,
                                                            .other = &gateway->other,
                                                            .topics = &gateway->topics,
                                                            .catalog = &gateway->config->catalog,
                                                            .devices = kept,
                                                            .keeps_discovery = keeps_discovery,
                                                            .done = on_cleanup_done,
                                                            .context = gateway});
}

static void publish_again(void *context)
{
    const struct gateway *gateway = context;
    publisher_repeat_all(gateway->publisher);
}

static void start_reading(struct gateway *gateway)
{
    gateway->read_back = read_back_new((struct read_back_scope){
        gateway->loop, gateway->client, gateway->reader, &gateway->topics, publish_again, gateway});
    recall_start(gateway->recall, gateway->reader, gateway->had_state);
    publisher_resume(gateway->publisher);
    start_cleanup(gateway, gateway->inbox.devices, gateway->config->homeassistant.discovery);
}

static void stop_reading(struct gateway *gateway)
{
    alarm_set(gateway->online_alarm, NEVER);
    cleanup_free(gateway->cleanup);
    gateway->cleanup = NULL;
    gateway->is_vacating = false;
    read_back_free(gateway->read_back);
    gateway->read_back = NULL;
    publisher_pause(gateway->publisher);
    recall_stop(gateway->recall);
}

/* The reader lasts over a reload, since it knows which copies of a set are still on their way. */
static void free_reader(struct gateway *gateway)
{
    retained_free(gateway->reader);
    gateway->reader = NULL;
}

static void follow_homeassistant(struct gateway *gateway)
{
    struct topic topic;
    const char *const filters[] = {TOPIC_HOMEASSISTANT_STATUS,
                                   topic_of_homeassistant_status(&topic, &gateway->topics)};

    if (gateway->config->homeassistant.discovery)
        client_subscribe(gateway->client, filters, level_is(filters[0], filters[1]) ? 1 : 2,
                         QOS_AT_LEAST_ONCE);
}

static void publish_state(struct gateway *gateway, const char *state)
{
    struct topic topic;
    client_retain(gateway->client, topic_of_bridge_state(&topic, &gateway->topics), state);
}

static void on_connected(void *context)
{
    struct gateway *gateway = context;

    recall_note_outage(gateway->recall, false);
    inbox_connected(&gateway->inbox);
    follow_homeassistant(gateway);
    other_bridge_subscribe(&gateway->other);
}

static void go_online(void *context)
{
    struct gateway *gateway = context;

    if (uv_now(gateway->loop) < gateway->inbox.guard.replays_until) {
        alarm_set(gateway->online_alarm, gateway->inbox.guard.replays_until);
        return;
    }
    gateway->has_been_online = true;
    publish_state(gateway, WORD_ONLINE);
    gateway->reader = retained_new(gateway->loop, gateway->client, &gateway->topics);
    start_reading(gateway);
}

/* `online` means listening, so it waits until the broker has taken every subscription. */
static void on_acknowledged(void *context)
{
    struct gateway *gateway = context;

    if (gateway->reader)
        retained_acknowledged(gateway->reader);
    else if (gateway->has_been_online || gateway->had_state)
        alarm_advance(gateway->online_alarm, 0);
    else
        alarm_advance(gateway->online_alarm, uv_now(gateway->loop) + EARLIER_STATE_MS);
}

static void on_disconnected(void *context)
{
    struct gateway *gateway = context;

    stop_reading(gateway);
    free_reader(gateway);
    other_bridge_note_disconnection(&gateway->other);
    recall_note_outage(gateway->recall, true);
}

static void take_state(struct gateway *gateway, const struct delivery *delivery)
{
    if (!gateway->reader) {
        if (!gateway->has_been_online)
            other_bridge_note_state(&gateway->other, delivery->payload);
        gateway->had_state = true;
        if (client_is_acknowledged(gateway->client))
            alarm_advance(gateway->online_alarm, 0);
    } else if (!delivery->replayed && !level_is(delivery->payload, WORD_ONLINE)) {
        /* The late will of our last connection, or the goodbye of another bridge. */
        publish_state(gateway, WORD_ONLINE);
    }
}

static bool take_sign_of_replay(struct gateway *gateway, const struct delivery *delivery)
{
    if (!replay_guard_take(&gateway->inbox.guard, gateway->client, delivery, uv_now(gateway->loop)))
        return false;
    cleanup_free(gateway->cleanup);
    gateway->cleanup = NULL;
    if (!gateway->reader)
        alarm_advance(gateway->online_alarm, 0);
    return true;
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct gateway *gateway = context;
    struct topic topic;

    if ((gateway->reader && retained_take(gateway->reader, delivery)) ||
        take_sign_of_replay(gateway, delivery) || other_bridge_take(&gateway->other, delivery) ||
        inbox_take(&gateway->inbox, delivery))
        return;
    if (level_is(delivery->topic, topic_of_bridge_state(&topic, &gateway->topics)))
        take_state(gateway, delivery);
    if (gateway->reader && !gateway->is_vacating && !delivery->replayed &&
        level_is(delivery->payload, WORD_ONLINE) &&
        topic_is_homeassistant_status(&gateway->topics, delivery->topic)) {
        log_info("Home Assistant has started; publishing everything again");
        publish_state(gateway, WORD_ONLINE);
        publisher_repeat_all(gateway->publisher);
    }
}

static void on_drained(void *context)
{
    const struct gateway *gateway = context;
    publisher_flush(gateway->publisher);
}

struct gateway *gateway_new(uv_loop_t *loop)
{
    struct gateway *gateway = memory_new(1, sizeof *gateway);

    gateway->loop = loop;
    gateway->online_alarm = alarm_new(loop, go_online, gateway);
    gateway->inbox.topics = &gateway->topics;
    gateway->inbox.responses.loop = loop;
    list_init(&gateway->inbox.responses.held);
    return gateway;
}

static bool moves_base(const struct gateway *gateway, const struct config *next)
{
    return next && strcmp(next->mqtt.base_topic, gateway->topics.base) != 0;
}

/* Where another bridge stays behind, those topics are its concern. */
bool gateway_vacate(struct gateway *gateway, const struct config *next)
{
    const bool base_moves = moves_base(gateway, next);

    if (!gateway->reader || gateway->other.sign ||
        (!base_moves && strcmp(next->homeassistant.prefix, gateway->topics.prefix) == 0))
        return true;
    if (!gateway->is_vacating) {
        log_info("removing the topics of the old %s", base_moves ? "base_topic" : "prefix");
        stop_reading(gateway);
        gateway->is_vacating = true;
        start_cleanup(gateway, base_moves ? NULL : gateway->inbox.devices, false);
    }
    return !gateway->cleanup || cleanup_is_over(gateway->cleanup);
}

static void stop_serving(struct gateway *gateway, const struct config *next)
{
    const bool base_moves = moves_base(gateway, next);

    publisher_finish(gateway->publisher);
    stop_reading(gateway);
    publisher_free(gateway->publisher);
    recall_free(gateway->recall);

    if (next && client_has_config(gateway->client, &next->mqtt))
        return;
    free_reader(gateway);
    if (!base_moves || !gateway->other.sign)
        publish_state(gateway, base_moves ? "" : WORD_OFFLINE);
    client_close(gateway->client);
    gateway->client = NULL;
    gateway->has_been_online = gateway->had_state = false;
}

void gateway_serve(struct gateway *gateway, const struct config *config,
                   const struct devices *devices)
{
    const struct client_hooks hooks = {on_connected,    on_disconnected, on_received,
                                       on_acknowledged, on_drained,      gateway};
    struct topic will;

    if (gateway->config)
        stop_serving(gateway, config);
    gateway->config = config;
    topics_init(&gateway->topics, config);
    if (!gateway->client)
        gateway->client = client_new(gateway->loop, &config->mqtt,
                                     topic_of_bridge_state(&will, &gateway->topics), hooks);
    gateway->other = (struct other_bridge){
        .client = gateway->client, .topics = &gateway->topics, .may_share_id = true};
    gateway->inbox.devices = devices;
    gateway->inbox.responses.client = gateway->client;
    gateway->inbox.responses.catalog = &config->catalog;
    gateway->publisher = publisher_new(gateway->loop, gateway->client, &gateway->topics, devices,
                                       config->homeassistant.discovery);
    gateway->recall = recall_new((struct recall_scope){
        &gateway->topics, devices, config->homeassistant.discovery, publisher_take_record});
    if (!client_is_connected(gateway->client))
        return;
    gateway->had_state = gateway->had_state || gateway->reader;
    follow_homeassistant(gateway);
    if (gateway->reader)
        start_reading(gateway);
    else if (client_is_acknowledged(gateway->client))
        on_acknowledged(gateway);
}

void gateway_close(struct gateway *gateway)
{
    stop_serving(gateway, NULL);
    responses_drop_held(&gateway->inbox.responses);
    alarm_free(gateway->online_alarm);
    free(gateway);
}
