#include "bridge/mqtt/connection/client.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/connection/outbox.h"
#include "bridge/mqtt/connection/session.h"

enum {
    RETRY_SOONEST_MS = 250,
    PACE_FIRST_MS = 2,
    PACE_SLOWEST_MS = 16,
    SHORT_SESSION_MS = 20000,
    SHORT_SESSIONS_SUSPECT = 2, /* in a row, with a broker that takes us back at once */
};

struct client {
    uv_loop_t *loop;
    struct mqtt_config config;
    const char *will_topic;
    struct arena arena;
    struct client_hooks hooks;
    struct session *session;
    bool version_5;
    bool closing;

    /* Of the present connection. */
    struct outbox outbox;

    struct client_tap *tap;
    unsigned pace_ms; /* for each retained message, or 0 */
    millis paced_until;
    struct alarm *pace_alarm;

    struct alarm *retry_alarm;
    uint32_t retry_ms;
    millis connected_at;
    uint32_t short_sessions;
    struct message last_fault;
};

/* The texts of the settings, so that they can be copied and compared in one place. */
static const size_t text_offsets[] = {
    offsetof(struct mqtt_config, host),      offsetof(struct mqtt_config, base_topic),
    offsetof(struct mqtt_config, client_id), offsetof(struct mqtt_config, username),
    offsetof(struct mqtt_config, password),  offsetof(struct mqtt_config, ca_file),
    offsetof(struct mqtt_config, cert_file), offsetof(struct mqtt_config, key_file),
};

static const char **text_of(struct mqtt_config *config, size_t index)
{
    return (const char **)(void *)((char *)config + text_offsets[index]);
}

bool client_has_config(const struct client *client, const struct mqtt_config *config)
{
    struct mqtt_config ours = client->config;
    struct mqtt_config theirs = *config;

    for (size_t i = 0; i < COUNT_OF(text_offsets); i++) {
        const char *a = *text_of(&ours, i);
        const char *b = *text_of(&theirs, i);
        if (a && b ? strcmp(a, b) != 0 : a != b)
            return false;
    }
    return ours.port == theirs.port && ours.tls == theirs.tls &&
           ours.skips_hostname_check == theirs.skips_hostname_check &&
           ours.keepalive_s == theirs.keepalive_s;
}

bool client_is_id_shared(const struct client *client)
{
    return client->short_sessions >= SHORT_SESSIONS_SUSPECT;
}

static void on_accepted(void *context)
{
    struct client *client = context;
    const struct mqtt_config *config = &client->config;

    log_write(client_is_id_shared(client) ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO,
              "connected to the broker at %s:%" PRIu16 " with MQTT %s%s", config->host,
              config->port, client->version_5 ? "5" : "3.1.1", config->tls ? " over TLS" : "");
    client->last_fault.text[0] = '\0';
    client->connected_at = uv_now(client->loop);
    outbox_open(&client->outbox, client->session, client->version_5, config->base_topic);
    client->hooks.connected(client->hooks.context);
}

static void on_received(void *context, const struct delivery *delivery)
{
    const struct client *client = context;

    if (!client->closing)
        client->hooks.received(client->hooks.context, delivery);
}

static void on_acknowledged(void *context, int packet_id, bool refused)
{
    struct client *client = context;

    if (outbox_note_acknowledgement(&client->outbox, packet_id, refused) &&
        client_is_acknowledged(client) && !client->closing)
        client->hooks.acknowledged(client->hooks.context);
}

static void on_drained(void *context)
{
    const struct client *client = context;

    if (!client->closing)
        client->hooks.drained(client->hooks.context);
}

static void free_client(struct client *client)
{
    alarm_free(client->retry_alarm);
    alarm_free(client->pace_alarm);
    arena_free(&client->arena);
    free(client);
}

/* Only some brokers say that a session was taken over. With the rest, the pattern tells. */
static void note_loss(struct client *client, enum session_end end, const char *reason)
{
    if (uv_now(client->loop) - client->connected_at > SHORT_SESSION_MS) {
        client->short_sessions = 0;
        client->retry_ms = 0;
    }
    if (client_is_id_shared(client))
        return;
    client->short_sessions += end == END_TAKEN_OVER ? SHORT_SESSIONS_SUSPECT : 1;
    log_warning("lost the broker at %s:%" PRIu16 ": %s", client->config.host, client->config.port,
                reason);
    if (!client_is_id_shared(client))
        return;

    struct message causes = {0};
    if (end != END_TAKEN_OVER)
        message_add(&causes,
                    ". If there is none, the broker's access rules may forbid a topic that the "
                    "bridge publishes. Or %zu bytes may be too many for it; then " OUTBOX_SIZE_CURE,
                    client->outbox.largest_payload);
    log_error("the broker keeps dropping this bridge: a second bridge seems to use the same "
              "client ID, \"%s\". Give each its own base_topic%s",
              client->config.client_id, causes.text);
}

static void note_failure(struct client *client, const char *reason)
{
    if (client->short_sessions > 0) /* it was an outage after all */
        client->retry_ms = 0;
    client->short_sessions = 0;
    if (strcmp(reason, client->last_fault.text) == 0)
        return;
    message_fail(&client->last_fault, "%s", reason);
    log_error("cannot connect to the broker at %s:%" PRIu16 ": %s", client->config.host,
              client->config.port, reason);
}

static void on_ended(void *context, enum session_end end, const char *reason)
{
    struct client *client = context;

    outbox_close(&client->outbox);
    session_free(client->session);
    client->session = NULL;
    if (client->closing) {
        free_client(client);
        return;
    }

    /* Each round starts with MQTT 5, so that a passing fault does not cost its features for good.
     */
    client->version_5 = !(client->version_5 && end == END_UNANSWERED);
    if (!client->version_5) {
        alarm_set(client->retry_alarm, 0);
        return;
    }
    if (end == END_LOST || end == END_TAKEN_OVER)
        note_loss(client, end, reason);
    else
        note_failure(client, reason);
    client->retry_ms = MIN(MAX(2 * client->retry_ms, RETRY_SOONEST_MS), CLIENT_RETRY_LATEST_MS);
    alarm_set(client->retry_alarm, uv_now(client->loop) + client->retry_ms);
    client->hooks.disconnected(client->hooks.context);
}

static void on_retry(void *context)
{
    struct client *client = context;
    const struct session_hooks hooks = {on_accepted, on_received, on_acknowledged,
                                        on_drained,  on_ended,    client};

    client->session =
        session_start(client->loop, &client->config, client->will_topic, client->version_5, hooks);
}

struct client *client_new(uv_loop_t *loop, const struct mqtt_config *config, const char *will_topic,
                          struct client_hooks hooks)
{
    struct client *client = memory_new(1, sizeof *client);

    client->loop = loop;
    client->config = *config;
    for (size_t i = 0; i < COUNT_OF(text_offsets); i++) {
        const char **text = text_of(&client->config, i);
        *text = *text ? arena_copy_text(&client->arena, *text) : NULL;
    }
    client->will_topic = will_topic ? arena_copy_text(&client->arena, will_topic) : NULL;
    client->hooks = hooks;
    client->version_5 = true;
    client->pace_alarm = alarm_new(loop, on_drained, client);
    client->retry_alarm = alarm_new(loop, on_retry, client);
    alarm_set(client->retry_alarm, 0);
    return client;
}

void client_close(struct client *client)
{
    client->closing = true;
    outbox_flush(&client->outbox);
    if (client->session)
        session_leave(client->session);
    else
        free_client(client);
}

bool client_is_connected(const struct client *client)
{
    return client->session && session_is_open(client->session);
}

millis client_connection_age(const struct client *client)
{
    return uv_now(client->loop) - client->connected_at;
}

bool client_has_room(const struct client *client)
{
    return outbox_has_room(&client->outbox) && uv_now(client->loop) >= client->paced_until;
}

bool client_retain(struct client *client, const char *topic, const char *payload)
{
    struct client_tap *tap = client->tap;
    struct reply_to stamp = {0};

    if (tap && tap->stamp != 0)
        stamp = (struct reply_to){NULL, &tap->stamp, sizeof tap->stamp};
    if (!outbox_publish(&client->outbox, topic, payload, true, &stamp))
        return false;
    /* A clean-up repeats its removals by itself, and must not hold up the rest for minutes. */
    if (client->pace_ms > 0 && *payload) {
        client->paced_until = MAX(client->paced_until, uv_now(client->loop)) + client->pace_ms;
        alarm_set(client->pace_alarm, client->paced_until);
    }
    if (tap)
        tap->sent(tap, topic, strlen(payload));
    return true;
}

void client_set_tap(struct client *client, struct client_tap *tap)
{
    client->tap = tap;
}

unsigned client_slow_down(struct client *client)
{
    if (client->pace_ms == PACE_SLOWEST_MS)
        return 0;
    client->pace_ms = MAX(2 * client->pace_ms, PACE_FIRST_MS);
    return 1000 / client->pace_ms;
}

void client_publish(struct client *client, const char *topic, const char *payload,
                    const struct reply_to *reply_to)
{
    outbox_publish(&client->outbox, topic, payload, false, reply_to);
}

void client_subscribe(struct client *client, const char *const *filters, size_t count, enum qos qos)
{
    outbox_subscribe(&client->outbox, filters, count, qos);
}

void client_unsubscribe(struct client *client, const char *const *filters, size_t count)
{
    outbox_unsubscribe(&client->outbox, filters, count);
}

bool client_is_acknowledged(const struct client *client)
{
    return client_is_connected(client) && client->outbox.unacknowledged == 0;
}

bool client_was_refused(const struct client *client)
{
    return client->outbox.was_refused;
}
