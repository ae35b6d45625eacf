#include "bridge/mqtt/connection/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum {
    FILTERS_A_PACKET = 8,
    UNCONFIRMED_MAX = 32 * 1024,
};

struct held_message {
    struct list node;
    char *topic;
    char *payload;
    bool retain;
};

static bool is_open(const struct outbox *outbox)
{
    return outbox->session && session_is_open(outbox->session);
}

static void note_request(struct outbox *outbox, int packet_id)
{
    if (packet_id != 0)
        outbox->unacknowledged++;
    else
        outbox->was_refused = true;
}

void outbox_subscribe(struct outbox *outbox, const char *const *filters, size_t count, enum qos qos)
{
    for (size_t i = 0; i < count && is_open(outbox); i += FILTERS_A_PACKET)
        note_request(outbox, session_subscribe(outbox->session, filters + i,
                                               MIN(count - i, FILTERS_A_PACKET), qos));
}

void outbox_unsubscribe(struct outbox *outbox, const char *const *filters, size_t count)
{
    for (size_t i = 0; i < count && is_open(outbox); i += FILTERS_A_PACKET)
        note_request(outbox, session_unsubscribe(outbox->session, filters + i,
                                                 MIN(count - i, FILTERS_A_PACKET)));
}

static void start_round_trip(struct outbox *outbox)
{
    if (outbox->round_trip_id != 0 || !is_open(outbox))
        return;
    outbox->round_trip_id = session_unsubscribe(outbox->session, &outbox->unused_filter, 1);
    outbox->unconfirmed_size = 0;
    outbox->follows_retained = false;
}

static bool send_now(struct outbox *outbox, const char *topic, const char *payload, bool retain,
                     const struct reply_to *reply_to)
{
    const size_t length = strlen(payload);

    if (!is_open(outbox))
        return false;

    const enum session_verdict verdict = session_publish(outbox->session, topic, payload, retain,
                                                         outbox->version_5 ? reply_to : NULL);
    if (verdict == SESSION_SENT) {
        outbox->largest_payload = MAX(outbox->largest_payload, length);
        outbox->follows_retained = retain;
        outbox->unconfirmed_size += strlen(topic) + length;
        if (outbox->unconfirmed_size > UNCONFIRMED_MAX)
            start_round_trip(outbox);
        return true;
    }
    log_write(outbox->has_dropped_message ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING,
              "cannot publish %zu bytes to %.200s: %s", length, topic,
              verdict == SESSION_TOO_LARGE ? "that is too large; " OUTBOX_SIZE_CURE
                                           : "MQTT does not allow that topic");
    outbox->has_dropped_message = true;
    return false;
}

/* Returns whether the message must be held. */
static bool hold_if_need_be(struct outbox *outbox, bool retain)
{
    if (outbox->version_5 || retain)
        return false;
    if (outbox->follows_retained)
        start_round_trip(outbox);
    return outbox->round_trip_id != 0;
}

bool outbox_publish(struct outbox *outbox, const char *topic, const char *payload, bool retain,
                    const struct reply_to *reply_to)
{
    if (!is_open(outbox) || (list_is_empty(&outbox->held) && !hold_if_need_be(outbox, retain)))
        return send_now(outbox, topic, payload, retain, reply_to);

    struct held_message *message = memory_new(1, sizeof *message);
    message->topic = memory_copy_text(topic);
    message->payload = memory_copy_text(payload);
    message->retain = retain;
    list_append(&outbox->held, &message->node);
    return true;
}

static void send_held(struct outbox *outbox, bool all)
{
    LIST_EACH (node, &outbox->held) {
        struct held_message *message = CONTAINER_OF(node, struct held_message, node);
        if (!all && hold_if_need_be(outbox, message->retain))
            return;
        send_now(outbox, message->topic, message->payload, message->retain, NULL);
        list_remove(node);
        free(message->topic);
        free(message->payload);
        free(message);
    }
}

bool outbox_note_acknowledgement(struct outbox *outbox, int packet_id, bool refused)
{
    if (packet_id == outbox->round_trip_id) {
        outbox->round_trip_id = 0;
        send_held(outbox, false);
        return false;
    }
    if (refused && !outbox->was_refused)
        log_warning("the broker refused a subscription; check its access rules, and its limit on "
                    "the subscriptions of one client");
    outbox->was_refused = outbox->was_refused || refused;
    if (outbox->unacknowledged > 0)
        outbox->unacknowledged--;
    return true;
}

bool outbox_has_room(const struct outbox *outbox)
{
    return is_open(outbox) && session_is_drained(outbox->session) && outbox->round_trip_id == 0;
}

void outbox_flush(struct outbox *outbox)
{
    if (outbox->session)
        send_held(outbox, true);
}

void outbox_open(struct outbox *outbox, struct session *session, bool version_5,
                 const char *unused_filter)
{
    *outbox =
        (struct outbox){.session = session, .version_5 = version_5, .unused_filter = unused_filter};
    list_init(&outbox->held);
}

void outbox_close(struct outbox *outbox)
{
    if (!outbox->session)
        return;
    outbox->session = NULL;
    send_held(outbox, true); /* to nobody */
}
