#include "tests/support/fake_bridge.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/list.h"
#include "bridge/daemon/site.h"
#include "bridge/io/dial.h"
#include "bridge/mqtt/gateway.h"

enum { RESULT_WITHIN_MS = 200000 };

struct hosted_screen {
    struct list node;
    const char *host;
    struct screen screen;
};

struct dial {
    const struct port_address *address;
    dial_callback *callback;
    void *context;
};

/* The displays' end of a connection. It stays until the end of the test. */
struct far_end {
    struct list node;
    const char *host;
    int descriptor;
    struct watch *watch;
};

struct late_bytes {
    struct list node;
    const struct far_end *end;
    struct screen_bytes bytes;
    struct alarm *alarm;
};

struct fake_bridge {
    struct list node;
    struct gateway *gateway;
    struct site *site;
};

static struct {
    struct catalog *catalog;
    struct arena arena;
    struct list screens;
    struct list far_ends;
    struct list replies;
    struct list bridges;
} world;

/* The displays */

struct screen *fake_screen(const char *host, const char *kind)
{
    struct hosted_screen *added = arena_new(&world.arena, 1, sizeof *added);
    uint8_t id = 1;

    LIST_EACH (node, &world.screens)
        if (strcmp(CONTAINER_OF(node, struct hosted_screen, node)->host, host) == 0)
            id++;
    added->host = record_keep(host);
    screen_init(&added->screen, kind, id);
    list_append(&world.screens, &added->node);
    return &added->screen;
}

static void free_reply(struct late_bytes *reply)
{
    list_remove(&reply->node);
    alarm_free(reply->alarm);
    free(reply);
}

static void on_reply_due(void *context)
{
    struct late_bytes *reply = context;

    send(reply->end->descriptor, reply->bytes.at, reply->bytes.length, MSG_NOSIGNAL);
    free_reply(reply);
}

static void on_reply(void *context, millis at, const struct screen_bytes *bytes)
{
    struct late_bytes *reply = memory_new(1, sizeof *reply);

    *reply = (struct late_bytes){
        .end = context, .bytes = *bytes, .alarm = alarm_new(fake_loop(), on_reply_due, reply)};
    list_append(&world.replies, &reply->node);
    alarm_set(reply->alarm, at);
}

static void on_frame(void *context, int events)
{
    struct far_end *end = context;
    uint8_t bytes[512];
    const ssize_t length = read(end->descriptor, bytes, sizeof bytes);

    (void)events;
    if (length <= 0) {
        watch_free(end->watch);
        end->watch = NULL;
        return;
    }
    record_frame(bytes, (size_t)length, fake_now());
    LIST_EACH (node, &world.screens) {
        struct hosted_screen *hosted = CONTAINER_OF(node, struct hosted_screen, node);
        if (strcmp(hosted->host, end->host) == 0)
            screen_hear(&hosted->screen, bytes, (size_t)length, fake_now(), on_reply, end);
    }
}

/* In place of dial.c */

struct dial *dial_new(uv_loop_t *loop, const struct port_address *address, dial_callback *callback,
                      void *context)
{
    struct dial *dial = memory_new(1, sizeof *dial);

    (void)loop;
    *dial = (struct dial){address, callback, context};
    return dial;
}

void dial_free(struct dial *dial)
{
    free(dial);
}

static int connect_to(const char *host)
{
    struct far_end *end = arena_new(&world.arena, 1, sizeof *end);
    int pair[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, pair),
                     0);
    *end = (struct far_end){.host = host,
                            .descriptor = pair[0],
                            .watch = watch_new(fake_loop(), pair[0], on_frame, end)};
    watch_for(end->watch, UV_READABLE);
    list_append(&world.far_ends, &end->node);
    return pair[1];
}

void dial_start(struct dial *dial)
{
    LIST_EACH (node, &world.screens) {
        const char *host = CONTAINER_OF(node, struct hosted_screen, node)->host;
        if (strcmp(host, dial->address->host) == 0) {
            dial->callback(dial->context, connect_to(host), NULL);
            return;
        }
    }
    dial->callback(dial->context, -1, "connection refused");
}

/* The bridges */

static char *find_nothing(const char *name)
{
    (void)name;
    return NULL;
}

static bool lend_tables(const char *directory, struct arena *arena, struct catalog *catalog,
                        struct message *why)
{
    (void)arena;
    (void)why;
    assert_null(directory);
    *catalog = *world.catalog;
    return true;
}

struct config *fake_config(const char *text)
{
    const struct file file = {"bridge.yaml", strlen(text), (const uint8_t *)text};
    const struct config_surroundings surroundings = {.directory = "/",
                                                     .variable = find_nothing,
                                                     .real_path = find_nothing,
                                                     .read_file = file_read,
                                                     .load_tables = lend_tables};
    struct message why = {0};
    struct config *config = config_parse(&file, &surroundings, &why);

    EXPECT(config, "%s", why.text);
    return config;
}

void fake_bridge_reload(struct fake_bridge *bridge, const char *config)
{
    struct config *loaded = fake_config(config);
    struct site *old = bridge->site;

    if (old) {
        assert_within(RESULT_WITHIN_MS, gateway_vacate(bridge->gateway, loaded));
        site_end_requests(old, "the configuration was reloaded");
    }
    bridge->site = site_new(fake_loop(), loaded, old);
    gateway_serve(bridge->gateway, loaded, site_devices(bridge->site));
    if (old)
        site_free(old);
}

struct fake_bridge *fake_bridge_start(const char *config)
{
    struct fake_bridge *bridge = arena_new(&world.arena, 1, sizeof *bridge);

    bridge->gateway = gateway_new(fake_loop());
    fake_bridge_reload(bridge, config);
    list_append(&world.bridges, &bridge->node);
    return bridge;
}

void fake_bridge_stop(struct fake_bridge *bridge)
{
    list_remove(&bridge->node);
    site_end_requests(bridge->site, "the bridge is stopping");
    gateway_close(bridge->gateway);
    site_free(bridge->site);
    fake_pass(2 * fake_broker.latency_ms);
}

const char *fake_set(const char *target, const char *payload)
{
    struct message topic = {0};
    struct message results = {0};

    message_add(&topic, "sicp2mqtt/%s/set", target);
    message_add(&results, "sicp2mqtt/%.*s/result", (int)strcspn(target, "/"), target);

    const size_t before = fake_count_heard(results.text);
    fake_publish(topic.text, payload);
    assert_within(RESULT_WITHIN_MS, fake_count_heard(results.text) > before);
    return fake_heard(results.text, before)->payload;
}

int fake_set_up(void **state)
{
    world.catalog = *state;
    list_init(&world.screens);
    list_init(&world.far_ends);
    list_init(&world.replies);
    list_init(&world.bridges);
    record_begin();
    fake_broker_begin();
    return 0;
}

int fake_tear_down(void **state)
{
    (void)state;
    LIST_EACH (node, &world.bridges)
        fake_bridge_stop(CONTAINER_OF(node, struct fake_bridge, node));
    fake_broker_end();
    LIST_EACH (node, &world.replies)
        free_reply(CONTAINER_OF(node, struct late_bytes, node));
    LIST_EACH (node, &world.far_ends) {
        const struct far_end *end = CONTAINER_OF(node, struct far_end, node);
        watch_free(end->watch);
        close(end->descriptor);
    }
    arena_free(&world.arena);
    record_end();
    fake_loop_reset();
    return 0;
}

void fake_reset(void)
{
    void *catalog = world.catalog;

    fake_tear_down(&catalog);
    fake_set_up(&catalog);
}
