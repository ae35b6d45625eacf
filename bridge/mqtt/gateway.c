#include "bridge/mqtt/gateway.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/mqtt/cleanup.h"
#include "bridge/mqtt/inbox.h"

struct gateway {
    uv_loop_t *loop;
    const struct config *config;
    struct topics topics;
    struct client *client;
    struct publisher *publisher;
    struct cleanup *cleanup; /* while one is under way */
    struct inbox inbox;
};

static void stop_cleanup(struct gateway *gateway)
{
    cleanup_free(gateway->cleanup);
    gateway->cleanup = NULL;
}

static void start_cleanup(struct gateway *gateway)
{
    stop_cleanup(gateway);
    publisher_pause(gateway->publisher);
    gateway->cleanup = cleanup_start(
        (struct cleanup_scope){gateway->client, &gateway->topics, &gateway->config->catalog,
                               gateway->inbox.devices, gateway->publisher});
}

static void follow_homeassistant(struct gateway *gateway)
{
    struct topic topic;

    if (gateway->config->homeassistant.discovery)
        client_subscribe(gateway->client, topic_of_homeassistant_status(&topic, &gateway->topics));
}

static void publish_state(struct gateway *gateway, const char *state)
{
    struct topic topic;
    client_retain(gateway->client, topic_of_bridge_state(&topic, &gateway->topics), state);
}

/* In this order, values are recalled before a set can need them, and `online` means listening. */
static void on_connected(void *context)
{
    struct gateway *gateway = context;

    start_cleanup(gateway);
    inbox_connected(&gateway->inbox);
    follow_homeassistant(gateway);
    publish_state(gateway, WORD_ONLINE);
}

static void on_disconnected(void *context)
{
    struct gateway *gateway = context;

    stop_cleanup(gateway);
    publisher_pause(gateway->publisher);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct gateway *gateway = context;
    struct topic status;

    if (inbox_take(&gateway->inbox, delivery))
        return;
    if (delivery->replayed) {
        if (gateway->cleanup)
            cleanup_take(gateway->cleanup, delivery);
    } else if (level_is(delivery->topic,
                        topic_of_homeassistant_status(&status, &gateway->topics)) &&
               level_is(delivery->payload, WORD_ONLINE)) {
        log_info("Home Assistant has started; publishing everything again");
        publish_state(gateway, WORD_ONLINE);
        publisher_repeat_all(gateway->publisher);
    }
}

static void on_fetched(void *context)
{
    struct gateway *gateway = context;

    if (gateway->cleanup && !cleanup_continue(gateway->cleanup))
        stop_cleanup(gateway);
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
    gateway->inbox.topics = &gateway->topics;
    list_init(&gateway->inbox.held);
    return gateway;
}

/* No clean-up would find what lies under a base topic or a prefix that is no longer ours. */
static void stop_serving(struct gateway *gateway, const struct config *next)
{
    const bool base_moves = next && strcmp(next->mqtt.base_topic, gateway->topics.base) != 0;

    stop_cleanup(gateway);
    publisher_finish(gateway->publisher);
    if (base_moves || (next && strcmp(next->homeassistant.prefix, gateway->topics.prefix) != 0))
        publisher_withdraw(gateway->publisher, base_moves);
    publisher_free(gateway->publisher);

    if (!next || !client_has_config(gateway->client, &next->mqtt)) {
        publish_state(gateway, base_moves ? "" : WORD_OFFLINE);
        client_close(gateway->client);
        gateway->client = NULL;
    }
}

void gateway_serve(struct gateway *gateway, const struct config *config,
                   const struct devices *devices)
{
    const struct client_hooks hooks = {on_connected, on_disconnected, on_received,
                                       on_fetched,   on_drained,      gateway};
    struct topic will;

    if (gateway->config)
        stop_serving(gateway, config);
    gateway->config = config;
    topics_init(&gateway->topics, config);
    if (!gateway->client)
        gateway->client = client_new(gateway->loop, &config->mqtt,
                                     topic_of_bridge_state(&will, &gateway->topics), hooks);
    gateway->inbox.client = gateway->client;
    gateway->inbox.devices = devices;
    gateway->publisher = publisher_new(gateway->loop, gateway->client, &gateway->topics, devices,
                                       config->homeassistant.discovery);
    if (client_is_connected(gateway->client)) {
        start_cleanup(gateway);
        follow_homeassistant(gateway);
    }
}

void gateway_close(struct gateway *gateway)
{
    stop_serving(gateway, NULL);
    inbox_drop_held(&gateway->inbox);
    free(gateway);
}
