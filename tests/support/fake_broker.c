#include "tests/support/fake_broker.h"

#include <stdlib.h>

#include "base/index.h"
#include "base/list.h"
#include "bridge/mqtt/connection/session.h"
#include "tests/support/unit.h"

enum {
    FILTERS_A_PACKET_MAX = 8, /* as on AWS IoT */
    IOBROKER_REPLAY_MS = 200,
};

enum packet_kind {
    TO_BROKER_CONNECT,
    TO_BROKER_PUBLISH,
    TO_BROKER_SUBSCRIBE,
    TO_BROKER_UNSUBSCRIBE,
    TO_BROKER_DISCONNECT,
    TO_CLIENT_ACCEPT,
    TO_CLIENT_PUBLISH,
    TO_CLIENT_ACKNOWLEDGE,
    TO_CLIENT_END,
};

struct packet {
    struct list node;
    millis at;
    enum packet_kind kind;
    int id;
    struct fake_message message;
    bool is_late;
    const char *filters[FILTERS_A_PACKET_MAX + 1];
    enum session_end end;
};

struct subscription {
    struct list node;
    const char *filter;
};

struct session {
    struct list node;
    struct session_hooks hooks;
    const char *client_id;
    const char *will_topic;
    bool version_5;
    bool is_open;      /* as the client sees it */
    bool is_connected; /* as the broker does */
    int last_id;
    uint64_t busy_until_us;
    struct list packets; /* on their way in either direction, by time */
    struct list subscriptions;
    size_t subscription_count;
    struct alarm *alarm;
};

struct entry {
    struct list node;
    struct fake_message message;
};

struct fake_habits fake_broker;

static struct {
    struct arena arena;
    struct list sessions;
    struct list heard;
    struct list stored; /* a cleared topic stays, with an empty payload */
    struct index stored_by_topic;
    millis second; /* in which so many have been stored */
    uint32_t stored_count;
    size_t most_filters;
    uint32_t chance;
} broker;

static const char *keep(const char *text)
{
    return text ? arena_copy_text(&broker.arena, text) : NULL;
}

static bool fits(const char *filter, const char *topic)
{
    for (; *filter && *filter != '#'; filter++) {
        if (*filter == '+')
            topic += strcspn(topic, "/");
        else if (*filter != *topic++)
            return false;
    }
    return *filter == '#' || *topic == '\0';
}

static struct packet *packet_of(struct list *node)
{
    return CONTAINER_OF(node, struct packet, node);
}

static struct fake_message *message_of(struct list *node)
{
    return &CONTAINER_OF(node, struct entry, node)->message;
}

/* It arrives after the latency, and `packet.at` later still. */
static void send_packet(struct session *session, struct packet packet)
{
    struct packet *sent = memory_new(1, sizeof *sent);
    struct list *before = session->packets.previous;

    *sent = packet;
    sent->at += fake_now() + fake_broker.latency_ms;
    while (before != &session->packets && packet_of(before)->at > sent->at)
        before = before->previous;
    list_append(before->next, &sent->node);
    alarm_advance(session->alarm, sent->at);
}

static void drop_late_replays(struct session *session, const char *filter)
{
    LIST_EACH (node, &session->packets) {
        if (packet_of(node)->is_late && fits(filter, packet_of(node)->message.topic)) {
            list_remove(node);
            free(packet_of(node));
        }
    }
}

/* The broker */

static struct fake_message *add_entry(struct list *list, struct fake_message message)
{
    struct entry *entry = arena_new(&broker.arena, 1, sizeof *entry);

    entry->message = message;
    list_append(list, &entry->node);
    return &entry->message;
}

static void store(struct fake_message message)
{
    struct fake_message *old =
        (struct fake_message *)index_find(&broker.stored_by_topic, message.topic);

    if (fake_now() >= broker.second + 1000) {
        broker.second = fake_now();
        broker.stored_count = 0;
    }
    if (fake_broker.retained_a_second && ++broker.stored_count > fake_broker.retained_a_second)
        return;
    if (old)
        *old = message;
    else
        index_put(&broker.stored_by_topic, message.topic, add_entry(&broker.stored, message));
}

static void pass_on(struct session *session, struct fake_message message)
{
    if (fake_broker.replays_like_iobroker && message.sender == session)
        return;
    message.retain = message.retain && fake_broker.replays_like_iobroker;
    LIST_EACH (node, &session->subscriptions) {
        if (!fits(CONTAINER_OF(node, struct subscription, node)->filter, message.topic))
            continue;
        if (fake_broker.delay)
            drop_late_replays(session, message.topic);
        send_packet(session, (struct packet){.kind = TO_CLIENT_PUBLISH, .message = message});
        if (fake_broker.merges_subscriptions || fake_broker.replays_like_iobroker)
            return;
    }
}

static void take_message(struct fake_message message)
{
    message.at = fake_now();
    add_entry(&broker.heard, message);
    if (message.retain || fake_broker.replays_like_iobroker)
        store(message);
    LIST_EACH (node, &broker.sessions)
        if (CONTAINER_OF(node, struct session, node)->is_connected)
            pass_on(CONTAINER_OF(node, struct session, node), message);
}

static void disconnect(struct session *session, enum session_end end)
{
    const bool has_will = session->is_connected && session->will_topic;

    session->is_connected = false;
    send_packet(session, (struct packet){.kind = TO_CLIENT_END, .end = end});
    if (has_will)
        fake_retain(session->will_topic, "offline");
}

static void take_connect(struct session *session)
{
    if (fake_broker.is_down || (session->version_5 && fake_broker.has_only_version_3)) {
        disconnect(session, fake_broker.is_down ? END_UNREACHABLE : END_UNANSWERED);
        return;
    }
    LIST_EACH (node, &broker.sessions) {
        struct session *other = CONTAINER_OF(node, struct session, node);
        if (other->is_connected && strcmp(other->client_id, session->client_id) == 0)
            disconnect(other, END_LOST);
    }
    session->is_connected = true;
    send_packet(session, (struct packet){.kind = TO_CLIENT_ACCEPT});
}

static void take_publish(struct session *session, struct fake_message message)
{
    const enum fake_fate fate =
        fake_broker.tamper ? fake_broker.tamper(message.topic, message.payload) : FAKE_PASS;

    if (fate == FAKE_PASS)
        take_message(message);
    else if (fate == FAKE_HANG_UP)
        disconnect(session, END_LOST);
}

static void replay(struct session *session, const char *filter)
{
    size_t room = fake_broker.replays_max ? fake_broker.replays_max : SIZE_MAX;

    LIST_EACH (node, &broker.stored) {
        struct packet packet = {.kind = TO_CLIENT_PUBLISH, .message = *message_of(node)};
        if (!*packet.message.payload || !fits(filter, packet.message.topic))
            continue;
        if (room-- == 0)
            return;
        packet.at = fake_broker.delay ? fake_broker.delay(packet.message.topic) : 0;
        packet.is_late = packet.at > 0;
        if (packet.at != NEVER)
            send_packet(session, packet);
    }
}

static bool fits_a_wildcard(struct session *session, const char *topic)
{
    LIST_EACH (node, &session->subscriptions) {
        const char *filter = CONTAINER_OF(node, struct subscription, node)->filter;
        if (strchr(filter, '+') && fits(filter, topic))
            return true;
    }
    return false;
}

static void replay_like_iobroker(struct session *session, const char *filter)
{
    struct packet packet = {.kind = TO_CLIENT_PUBLISH, .at = IOBROKER_REPLAY_MS};

    if (!strchr(filter, '+')) {
        packet.message = (struct fake_message){.topic = filter, .payload = fake_retained(filter)};
        send_packet(session, packet);
        return;
    }
    LIST_EACH (node, &broker.stored) {
        packet.message = *message_of(node);
        packet.message.retain = false;
        if (fits_a_wildcard(session, packet.message.topic))
            send_packet(session, packet);
    }
}

static void forget_filter(struct session *session, const char *filter)
{
    LIST_EACH (node, &session->subscriptions) {
        if (strcmp(CONTAINER_OF(node, struct subscription, node)->filter, filter) == 0) {
            list_remove(node);
            session->subscription_count--;
        }
    }
}

static void take_filters(struct session *session, const struct packet *packet)
{
    send_packet(session, (struct packet){.kind = TO_CLIENT_ACKNOWLEDGE, .id = packet->id});
    for (const char *const *filter = packet->filters; *filter; filter++) {
        forget_filter(session, *filter);
        if (packet->kind == TO_BROKER_UNSUBSCRIBE) {
            drop_late_replays(session, *filter);
            continue;
        }
        struct subscription *added = arena_new(&broker.arena, 1, sizeof *added);
        added->filter = *filter;
        list_append(&session->subscriptions, &added->node);
        session->subscription_count++;
        broker.most_filters = MAX(broker.most_filters, session->subscription_count);
        (fake_broker.replays_like_iobroker ? replay_like_iobroker : replay)(session, *filter);
    }
}

static void reach_broker(struct session *session, const struct packet *packet)
{
    if (packet->kind == TO_BROKER_CONNECT) {
        take_connect(session);
    } else if (!session->is_connected) {
        return;
    } else if (packet->kind == TO_BROKER_PUBLISH) {
        take_publish(session, packet->message);
    } else if (packet->kind == TO_BROKER_DISCONNECT) {
        session->will_topic = NULL;
        disconnect(session, END_LOST);
    } else {
        take_filters(session, packet);
    }
}

/* In place of session.c */

static void reach_client(struct session *session, const struct packet *packet)
{
    const struct session_hooks hooks = session->hooks;
    const struct fake_message *message = &packet->message;

    if (packet->kind == TO_CLIENT_END) {
        session->is_open = false;
        hooks.ended(hooks.context, packet->end,
                    packet->end == END_LOST ? "it closed the connection" : "Connection refused");
        return;
    }
    session->is_open = true;
    if (packet->kind == TO_CLIENT_ACCEPT)
        hooks.accepted(hooks.context);
    else if (packet->kind == TO_CLIENT_ACKNOWLEDGE)
        hooks.acknowledged(hooks.context, packet->id, false);
    else
        hooks.received(hooks.context,
                       &(struct delivery){.topic = message->topic,
                                          .payload = message->payload,
                                          .length = strlen(message->payload),
                                          .replayed = message->retain,
                                          .reply_to = {NULL, (void *)message->correlation,
                                                       message->correlation_size}});
    hooks.drained(hooks.context);
}

static void on_alarm(void *context)
{
    struct session *session = context;

    if (list_is_empty(&session->packets))
        return;

    struct packet *first = packet_of(session->packets.next);
    const struct packet packet = *first;
    alarm_set(session->alarm, packet.at);
    if (packet.at > fake_now())
        return;
    list_remove(&first->node);
    free(first);
    (packet.kind < TO_CLIENT_ACCEPT ? reach_broker : reach_client)(session, &packet);
}

/* The network's buffers take any amount, and a slow broker works through them. */
static void send_to_broker(struct session *session, struct packet packet, size_t bytes)
{
    const uint32_t rate = fake_broker.bytes_a_second;

    session->busy_until_us = MAX(session->busy_until_us, fake_now() * 1000) +
                             (rate ? (uint64_t)bytes * 1000000 / rate : 0);
    packet.at = session->busy_until_us / 1000 - fake_now();
    send_packet(session, packet);
}

struct session *session_start(uv_loop_t *loop, const struct mqtt_config *config,
                              const char *will_topic, bool version_5, struct session_hooks hooks)
{
    struct session *session = memory_new(1, sizeof *session);

    *session = (struct session){.hooks = hooks,
                                .client_id = keep(config->client_id),
                                .will_topic = keep(will_topic),
                                .version_5 = version_5,
                                .alarm = alarm_new(loop, on_alarm, session)};
    list_init(&session->packets);
    list_init(&session->subscriptions);
    list_append(&broker.sessions, &session->node);
    send_to_broker(session, (struct packet){.kind = TO_BROKER_CONNECT}, 0);
    return session;
}

void session_free(struct session *session)
{
    LIST_EACH (node, &session->packets)
        free(packet_of(node));
    list_remove(&session->node);
    alarm_free(session->alarm);
    free(session);
}

bool session_is_open(const struct session *session)
{
    return session->is_open;
}

bool session_is_drained(const struct session *session)
{
    return session->is_open;
}

enum session_verdict session_publish(struct session *session, const char *topic,
                                     const char *payload, bool retain,
                                     const struct reply_to *reply_to)
{
    struct fake_message message = {
        .topic = keep(topic), .payload = keep(payload), .retain = retain, .sender = session};

    assert_true(session->is_open && (session->version_5 || !reply_to));
    if (reply_to && reply_to->correlation) {
        message.correlation_size = reply_to->correlation_size;
        message.correlation = memcpy(arena_new(&broker.arena, message.correlation_size, 1),
                                     reply_to->correlation, message.correlation_size);
    }
    send_to_broker(session, (struct packet){.kind = TO_BROKER_PUBLISH, .message = message},
                   strlen(topic) + strlen(payload));
    return SESSION_SENT;
}

static int send_filters(struct session *session, enum packet_kind kind, const char *const *filters,
                        size_t count)
{
    struct packet packet = {.kind = kind, .id = ++session->last_id};

    assert_true(session->is_open);
    assert_in_range(count, 1, FILTERS_A_PACKET_MAX);
    for (size_t i = 0; i < count; i++)
        packet.filters[i] = keep(filters[i]);
    send_to_broker(session, packet, count * strlen(filters[0]));
    return packet.id;
}

int session_subscribe(struct session *session, const char *const *filters, size_t count,
                      enum qos qos)
{
    (void)qos;
    return send_filters(session, TO_BROKER_SUBSCRIBE, filters, count);
}

int session_unsubscribe(struct session *session, const char *const *filters, size_t count)
{
    return send_filters(session, TO_BROKER_UNSUBSCRIBE, filters, count);
}

void session_leave(struct session *session)
{
    send_to_broker(session, (struct packet){.kind = TO_BROKER_DISCONNECT}, 0);
}

/* For the test */

millis fake_delay_at_random(const char *topic)
{
    (void)topic;
    broker.chance = broker.chance * 1664525U + 1013904223U;
    return 20 + (broker.chance >> 16) % 381;
}

void fake_broker_begin(void)
{
    fake_broker = (struct fake_habits){.latency_ms = 1};
    memset(&broker, 0, sizeof broker);
    list_init(&broker.sessions);
    list_init(&broker.heard);
    list_init(&broker.stored);
}

void fake_broker_end(void)
{
    assert_within(60000, list_is_empty(&broker.sessions));
    index_free(&broker.stored_by_topic);
    arena_free(&broker.arena);
}

void fake_broker_hang_up(void)
{
    LIST_EACH (node, &broker.sessions)
        disconnect(CONTAINER_OF(node, struct session, node), END_LOST);
}

void fake_broker_restart(void)
{
    fake_broker_hang_up();
    LIST_EACH (node, &broker.stored)
        message_of(node)->payload = "";
}

void fake_publish(const char *topic, const char *payload)
{
    take_message((struct fake_message){.topic = keep(topic), .payload = keep(payload)});
}

void fake_retain(const char *topic, const char *payload)
{
    take_message(
        (struct fake_message){.topic = keep(topic), .payload = keep(payload), .retain = true});
}

const char *fake_retained(const char *topic)
{
    const struct fake_message *message = index_find(&broker.stored_by_topic, topic);
    return message ? message->payload : "";
}

size_t fake_count_retained(const char *filter)
{
    size_t count = 0;

    LIST_EACH (node, &broker.stored)
        count += *message_of(node)->payload && fits(filter, message_of(node)->topic);
    return count;
}

size_t fake_count_heard(const char *filter)
{
    size_t count = 0;

    LIST_EACH (node, &broker.heard)
        count += fits(filter, message_of(node)->topic);
    return count;
}

const struct fake_message *fake_heard(const char *filter, size_t nth)
{
    LIST_EACH (node, &broker.heard)
        if (fits(filter, message_of(node)->topic) && nth-- == 0)
            return message_of(node);
    return NULL;
}

const char *fake_last_heard(const char *filter)
{
    const struct fake_message *last = fake_heard(filter, fake_count_heard(filter) - 1);
    return last ? last->payload : "";
}

void fake_forget_heard(void)
{
    list_init(&broker.heard);
}

const struct fake_message *fake_find_lost(void)
{
    const struct fake_message *lost = NULL;
    struct index seen = {0};

    for (struct list *node = broker.heard.previous; node != &broker.heard; node = node->previous) {
        const struct fake_message *message = message_of(node);
        if (message->retain && !index_put(&seen, message->topic, message) &&
            strcmp(message->payload, fake_retained(message->topic)) != 0)
            lost = message;
    }
    index_free(&seen);
    return lost;
}

size_t fake_most_filters(void)
{
    return broker.most_filters;
}
