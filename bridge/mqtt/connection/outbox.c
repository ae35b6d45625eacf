#include "bridge/mqtt/connection/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum { FILTERS_A_PACKET = 8 };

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
    if (!outbox->is_holding && !outbox->version_5 && outbox->follows_retained && !retain) {
        outbox->is_holding = true;
        outbox_unsubscribe(outbox, &outbox->unused_filter, 1);
    }
    return outbox->is_holding;
}

bool outbox_publish(struct outbox *outbox, const char *topic, const char *payload, bool retain,
                    const struct reply_to *reply_to)
{
    if (!is_open(outbox) || !hold_if_need_be(outbox, retain))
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
    if (!outbox->is_holding)
        return;
    outbox->is_holding = outbox->follows_retained = false;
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

void outbox_note_acknowledgement(struct outbox *outbox, bool refused)
{
    if (refused && !outbox->was_refused)
        log_warning("the broker refused a subscription; check its access rules, and its limit on "
                    "the subscriptions of one client");
    outbox->was_refused = outbox->was_refused || refused;
    if (outbox->unacknowledged > 0 && --outbox->unacknowledged == 0)
        send_held(outbox, false);
}

void outbox_flush(struct outbox *outbox)
{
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
    outbox->session = NULL;
    send_held(outbox, true); /* to nobody */
}
