#include "tests/bench/peer.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

#include "tests/bench/tool.h"

static bool subscribed;

static void on_subscribe(struct mosquitto *peer, void *context, int id, int count,
                         const int *granted)
{
    (void)peer;
    (void)context;
    (void)id;
    subscribed = count == 1 && granted[0] < 0x80;
}

struct mosquitto *peer_start(int port, const char *topic, int qos, peer_handler *handler,
                             void *context)
{
    const int64_t deadline = tool_now() + (int64_t)PATIENCE_MS * NANOS_A_MILLI;

    mosquitto_lib_init();
    struct mosquitto *peer = mosquitto_new(NULL, true, context);
    mosquitto_int_option(peer, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_int_option(peer, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_subscribe_callback_set(peer, on_subscribe);
    mosquitto_message_callback_set(peer, handler);
    tool_require(mosquitto_connect(peer, "127.0.0.1", port, UINT16_MAX) == MOSQ_ERR_SUCCESS,
                 "cannot connect to the broker");
    mosquitto_subscribe(peer, NULL, topic, qos);
    while (!subscribed) {
        tool_require(tool_now() < deadline, "the broker does not take the subscription");
        peer_step(peer, deadline);
    }
    return peer;
}

void peer_publish(struct mosquitto *peer, const char *topic, const char *payload, int qos)
{
    tool_require(mosquitto_publish(peer, NULL, topic, (int)strlen(payload), payload, qos, false) ==
                     MOSQ_ERR_SUCCESS,
                 "cannot publish");
}

void peer_step(struct mosquitto *peer, int64_t deadline)
{
    const int64_t second = (int64_t)1000 * NANOS_A_MILLI;
    const int64_t left = deadline - tool_now();
    const struct timespec wait = {(time_t)(left / second), (long)(left % second)};
    struct pollfd watch = {.fd = mosquitto_socket(peer), .events = POLLIN};
    const int on = 1;

    if (left <= 0 || ppoll(&watch, 1, &wait, NULL) <= 0)
        return;
    tool_require(mosquitto_loop_read(peer, 1) == MOSQ_ERR_SUCCESS, "lost the broker");
    if (mosquitto_want_write(peer))
        mosquitto_loop_write(peer, 1);
    setsockopt(watch.fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
}
