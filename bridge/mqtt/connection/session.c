#include "bridge/mqtt/connection/session.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bridge/io/handles.h"
#include "bridge/mqtt/connection/attempt.h"

enum {
    REACH_MS = 30000, /* for the name and all of its addresses */
    ACCEPT_MS = 10000,
    LEAVE_MS = 1000,
    HOUSEKEEPING_MS = 1000,
    READS_A_TURN = 64,
    PACKET_OVERHEAD = 128,    /* what the library keeps beside each packet that waits */
    BACKLOG_MAX = 512 * 1024, /* beyond this, sets are left with the broker until results drain */
};

struct session {
    uv_loop_t *loop;
    struct session_hooks hooks;
    struct attempt *attempt; /* the worker's, while there is one */
    struct worker *worker;
    struct alarm *alarm;
    millis deadline;
    int descriptor; /* our own copy, since the library closes its one unannounced */
    struct watch *watch;
    size_t backlog;
    bool has_read_oversize;
    bool accepted;
    bool leaving;
    bool lingering; /* the goodbye has gone, and the broker has yet to close */
    bool over;
    enum session_end end;
    struct message reason;
};

PRINTF_LIKE(3, 4)
static void end(struct session *session, enum session_end how, const char *format, ...)
{
    va_list list;

    if (session->over)
        return;
    session->over = true;
    session->end = how;
    va_start(list, format);
    message_add_list(&session->reason, format, list);
    va_end(list);
    alarm_set(session->alarm, 0);
}

/* To close with unread input would reset the connection, and cost the broker our last messages. */
static void linger(struct session *session)
{
    session->lingering = true;
    shutdown(session->descriptor, SHUT_WR);
}

static void discard_input(struct session *session)
{
    char bytes[16 * 1024];
    const ssize_t count = read(session->descriptor, bytes, sizeof bytes);

    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
        end(session, END_LOST, "leaving");
}

static void end_with_result(struct session *session, int result)
{
    const char *tls_errors = session->attempt->tls_errors.text;

    if (session->leaving)
        linger(session);
    else if (session->accepted && result == MOSQ_ERR_KEEPALIVE)
        end(session, END_LOST, "it has stalled, and did not answer the keep-alive");
    else if (session->accepted)
        end(session, END_LOST, "it closed the connection");
    else if (*tls_errors)
        end(session, END_REFUSED, "TLS failed; check the certificates and the host name:%s",
            tls_errors);
    else
        end(session, END_UNANSWERED,
            "it closed the connection unanswered; check the port, and whether it needs TLS");
}

/* The library's callbacks get the attempt. */
static struct session *session_of(void *context)
{
    return ((struct attempt *)context)->context;
}

static void on_connect(struct mosquitto *library, void *context, int code)
{
    struct session *session = session_of(context);
    const char *words =
        code < 0x80 ? mosquitto_connack_string(code) : mosquitto_reason_string(code);

    switch (code) {
    case MQTT_RC_SUCCESS:
        session->accepted = true;
        session->deadline = NEVER;
        mosquitto_log_callback_set(library, NULL); /* it would format a line for every packet */
        session->hooks.accepted(session->hooks.context);
        break;
    case CONNACK_REFUSED_PROTOCOL_VERSION:
    case MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION:
        end(session, END_UNANSWERED, "it refused the protocol version");
        break;
    case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
    case CONNACK_REFUSED_NOT_AUTHORIZED:
    case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
    case MQTT_RC_NOT_AUTHORIZED:
        end(session, END_REFUSED, "it refused the login (%s); check the username and password",
            words);
        break;
    case MQTT_RC_RETAIN_NOT_SUPPORTED:
    case MQTT_RC_QOS_NOT_SUPPORTED:
        end(session, END_REFUSED,
            "it refused the connection (%s); allow retained messages and QoS 1", words);
        break;
    default:
        end(session, END_REFUSED, "it refused the connection (%s)", words);
    }
}

static void on_disconnect(struct mosquitto *library, void *context, int code)
{
    struct session *session = session_of(context);

    (void)library;
    if (code == MQTT_RC_SESSION_TAKEN_OVER)
        end(session, END_TAKEN_OVER, "the session was taken over");
    else if (code >= 0x80)
        end(session, END_LOST, "it ended the session (%s)", mosquitto_reason_string(code));
    else
        end_with_result(session, code);
}

static void on_message(struct mosquitto *library, void *context,
                       const struct mosquitto_message *message,
                       const mosquitto_property *properties)
{
    struct session *session = session_of(context);
    struct delivery delivery = {.topic = message->topic,
                                .payload = message->payload ? message->payload : "",
                                .length = (size_t)message->payloadlen,
                                .replayed = message->retain};
    struct reply_to *reply_to = &delivery.reply_to;

    (void)library;
    session->has_read_oversize = session->has_read_oversize || delivery.length > DELIVERY_SIZE_MAX;
    mosquitto_property_read_string(properties, MQTT_PROP_RESPONSE_TOPIC, &reply_to->topic, false);
    mosquitto_property_read_binary(properties, MQTT_PROP_CORRELATION_DATA, &reply_to->correlation,
                                   &reply_to->correlation_size, false);
    session->hooks.received(session->hooks.context, &delivery);
    free(reply_to->topic);
    free(reply_to->correlation);
}

static void on_unsubscribe(struct mosquitto *library, void *context, int packet_id)
{
    const struct session *session = session_of(context);

    (void)library;
    session->hooks.acknowledged(session->hooks.context, packet_id, false);
}

static void on_subscribe(struct mosquitto *library, void *context, int packet_id, int count,
                         const int *granted)
{
    const struct session *session = session_of(context);
    bool refused = false;

    (void)library;
    for (int i = 0; i < count; i++)
        refused = refused || granted[i] >= 0x80;
    session->hooks.acknowledged(session->hooks.context, packet_id, refused);
}

static void update_watch(struct session *session)
{
    const bool writing =
        !session->over && !session->lingering && mosquitto_want_write(session->attempt->library);

    if (!writing)
        session->backlog = 0;
    watch_for(session->watch,
              (writing ? UV_WRITABLE : 0) |
                  (session->over || session->backlog > BACKLOG_MAX ? 0 : UV_READABLE));
}

static void check(struct session *session, int result)
{
    if (result != MOSQ_ERR_SUCCESS || mosquitto_socket(session->attempt->library) < 0)
        end_with_result(session, result);
}

static void on_ready(void *context, int events)
{
    struct session *session = context;
    struct mosquitto *library = session->attempt->library;
    const int on = 1;

    if (session->lingering) {
        discard_input(session);
        update_watch(session);
        return;
    }
    errno = 0;
    for (int i = 0; (events & UV_READABLE) && i < READS_A_TURN && !session->over &&
                    !session->lingering && errno != EAGAIN;
         i++)
        check(session, mosquitto_loop_read(library, 1));
#ifdef __GLIBC__
    if (session->has_read_oversize)
        malloc_trim(0); /* or up to 64 MB would stay with the process for good */
#endif
    session->has_read_oversize = false;
    /* A stock broker holds its next packet until this one is acknowledged, which takes 40 ms. */
    if (events & UV_READABLE)
        setsockopt(session->descriptor, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
    if (!session->over && !session->lingering && mosquitto_want_write(library))
        check(session, mosquitto_loop_write(library, 1));
    update_watch(session);
    if (session_is_drained(session))
        session->hooks.drained(session->hooks.context);
}

static void on_alarm(void *context)
{
    struct session *session = context;
    const millis now = uv_now(session->loop);

    if (session->over) {
        const struct message reason = session->reason;
        session->hooks.ended(session->hooks.context, session->end, reason.text);
        return;
    }
    alarm_set(session->alarm, MIN(now + HOUSEKEEPING_MS, session->deadline));
    if (now >= session->deadline) {
        end(session, END_UNREACHABLE, "it does not answer");
    } else if (session->watch && !session->lingering) {
        check(session, mosquitto_loop_misc(session->attempt->library));
        update_watch(session);
    }
}

static void on_attempted(void *context, bool connected, const char *error)
{
    struct session *session = context;
    struct mosquitto *library = session->attempt->library;

    session->worker = NULL;
    if (!connected) {
        if (*session->attempt->tls_errors.text)
            end_with_result(session, MOSQ_ERR_TLS);
        end(session, END_UNREACHABLE, "%s", error);
        return;
    }
    session->descriptor = fcntl(mosquitto_socket(library), F_DUPFD_CLOEXEC, 0);
    if (session->descriptor < 0) {
        end(session, END_UNREACHABLE, "%s", strerror(errno));
        return;
    }
    mosquitto_connect_callback_set(library, on_connect);
    mosquitto_disconnect_callback_set(library, on_disconnect);
    mosquitto_message_v5_callback_set(library, on_message);
    mosquitto_subscribe_callback_set(library, on_subscribe);
    mosquitto_unsubscribe_callback_set(library, on_unsubscribe);
    session->deadline = uv_now(session->loop) + ACCEPT_MS;
    session->watch = watch_new(session->loop, session->descriptor, on_ready, session);
    update_watch(session);
}

struct session *session_start(uv_loop_t *loop, const struct mqtt_config *config,
                              const char *will_topic, bool version_5, struct session_hooks hooks)
{
    struct session *session = memory_new(1, sizeof *session);
    struct message why;

    session->loop = loop;
    session->hooks = hooks;
    session->alarm = alarm_new(loop, on_alarm, session);
    session->deadline = uv_now(loop) + REACH_MS;
    alarm_set(session->alarm, uv_now(loop) + HOUSEKEEPING_MS);
    session->attempt = attempt_new(config, will_topic, version_5, &why);
    if (!session->attempt) {
        end(session, END_REFUSED, "%s", why.text);
        return session;
    }
    session->worker = attempt_start(session->attempt, loop, on_attempted, session);
    if (!session->worker)
        end(session, END_UNREACHABLE, "no thread is free to connect with");
    return session;
}

void session_free(struct session *session)
{
    if (session->watch) {
        watch_free(session->watch);
        close(session->descriptor);
    }
    if (session->worker)
        worker_abandon(session->worker);
    else if (session->attempt)
        attempt_free(session->attempt);
    alarm_free(session->alarm);
    free(session);
}

bool session_is_open(const struct session *session)
{
    return session->accepted && !session->over;
}

/* Takes the result of a call that sends. A fault of that one packet does not end the session. */
static enum session_verdict note_sent(struct session *session, int result, size_t bytes)
{
    if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_PAYLOAD_SIZE)
        return SESSION_TOO_LARGE;
    if (result == MOSQ_ERR_INVAL || result == MOSQ_ERR_MALFORMED_UTF8)
        return SESSION_MALFORMED;
    check(session, result);
    session->backlog += bytes;
    update_watch(session);
    return SESSION_SENT;
}

/*
 * QoS 0: TCP delivers it while the connection lasts, and everything is published again on the next.
 * QoS 1 would add a queue without limit, and 40 ms a round trip with a stock broker.
 */
enum session_verdict session_publish(struct session *session, const char *topic,
                                     const char *payload, bool retain,
                                     const struct reply_to *reply_to)
{
    const size_t length = strlen(payload);
    mosquitto_property *properties = NULL;

    if (reply_to && reply_to->correlation)
        mosquitto_property_add_binary(&properties, MQTT_PROP_CORRELATION_DATA,
                                      reply_to->correlation, reply_to->correlation_size);

    const int result = mosquitto_publish_v5(session->attempt->library, NULL, topic, (int)length,
                                            payload, QOS_AT_MOST_ONCE, retain, properties);
    mosquitto_property_free_all(&properties);
    return note_sent(session, result, strlen(topic) + length + PACKET_OVERHEAD);
}

/* The library does not change the filters, though its prototypes lack the const. */
int session_subscribe(struct session *session, const char *const *filters, size_t count,
                      enum qos qos)
{
    int packet_id = 0;
    const int result =
        mosquitto_subscribe_multiple(session->attempt->library, &packet_id, (int)count,
                                     (char *const *)filters, (int)qos, 0, NULL);

    return note_sent(session, result, 0) == SESSION_SENT ? packet_id : 0;
}

int session_unsubscribe(struct session *session, const char *const *filters, size_t count)
{
    int packet_id = 0;
    const int result = mosquitto_unsubscribe_multiple(session->attempt->library, &packet_id,
                                                      (int)count, (char *const *)filters, NULL);

    return note_sent(session, result, 0) == SESSION_SENT ? packet_id : 0;
}

bool session_is_drained(const struct session *session)
{
    return session_is_open(session) && !mosquitto_want_write(session->attempt->library);
}

void session_leave(struct session *session)
{
    if (!session_is_open(session)) {
        end(session, END_LOST, "leaving");
        return;
    }
    session->leaving = true;
    session->deadline = uv_now(session->loop) + LEAVE_MS;
    alarm_advance(session->alarm, session->deadline);
    note_sent(session, mosquitto_disconnect(session->attempt->library), 0);
}
