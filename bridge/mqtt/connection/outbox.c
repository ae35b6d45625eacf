#include "bridge/mqtt/connection/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

enum {
    FILTERS_A_PACKET = 8,
    PACKET_OVERHEAD = 128, /* what the library keeps beside each packet that waits */
};

struct held_message {
    struct list node;
    char *topic;
    char *payload;
    bool retain;
};

static struct mosquitto *library_of(const struct outbox *outbox)
{
    return outbox->session ? session_library(outbox->session) : NULL;
}

static void note_request(struct outbox *outbox, int result)
{
    if (session_sent(outbox->session, result, 0))
        outbox->unacknowledged++;
    else
        outbox->was_refused = true;
}

/* The library does not change the filters, though its prototypes lack the const. */
void outbox_subscribe(struct outbox *outbox, const char *const *filters, size_t count, int qos)
{
    for (size_t i = 0; i < count && library_of(outbox); i += FILTERS_A_PACKET)
        note_request(outbox, mosquitto_subscribe_multiple(
                                 library_of(outbox), NULL, (int)MIN(count - i, FILTERS_A_PACKET),
                                 (char *const *)filters + i, qos, 0, NULL));
}

void outbox_unsubscribe(struct outbox *outbox, const char *const *filters, size_t count)
{
    for (size_t i = 0; i < count && library_of(outbox); i += FILTERS_A_PACKET)
        note_request(outbox, mosquitto_unsubscribe_multiple(library_of(outbox), NULL,
                                                            (int)MIN(count - i, FILTERS_A_PACKET),
                                                            (char *const *)filters + i, NULL));
}

/*
 * QoS 0: TCP delivers it while the connection lasts, and everything is published again on the next.
 * QoS 1 would add a queue without limit, and 40 ms a round trip with a stock broker.
 */
static bool send_now(struct outbox *outbox, const char *topic, const char *payload, bool retain,
                     const mosquitto_property *properties)
{
    const size_t length = strlen(payload);

    if (!library_of(outbox))
        return false;

    const int result = mosquitto_publish_v5(library_of(outbox), NULL, topic, (int)length, payload,
                                            0, retain, properties);
    if (session_sent(outbox->session, result, strlen(topic) + length + PACKET_OVERHEAD)) {
        outbox->largest_payload = MAX(outbox->largest_payload, length);
        outbox->follows_retained = retain;
        return true;
    }
    log_write(outbox->has_dropped_message ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING,
              "cannot publish %zu bytes to %.200s: %s", length, topic,
              result == MOSQ_ERR_OVERSIZE_PACKET ? "that is too large; " OUTBOX_SIZE_CURE
                                                 : mosquitto_strerror(result));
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
                    const mosquitto_property *properties)
{
    if (!library_of(outbox) || !hold_if_need_be(outbox, retain))
        return send_now(outbox, topic, payload, retain, properties);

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
