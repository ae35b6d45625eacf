/*
 * bare_echo BROKER_PORT SET_TOPIC RESULT_TOPIC
 *
 * A baseline: answers every set at once, with the bridge's QoS and without a display.
 */
#include <stdio.h>

#include "tests/bench/peer.h"
#include "tests/bench/tool.h"

static void on_set(struct mosquitto *peer, void *result_topic,
                   const struct mosquitto_message *message)
{
    (void)message;
    peer_publish(peer, result_topic, "{\"status\":\"ok\",\"set\":{\"volume\":30}}", 0);
}

int main(int count, char **words)
{
    tool_require(count == 4, "usage: BROKER_PORT SET_TOPIC RESULT_TOPIC");

    struct mosquitto *peer = peer_start(tool_number(words[1]), words[2], 1, on_set, words[3]);
    fputs("ready\n", stderr);
    for (;;)
        peer_step(peer, tool_now() + (int64_t)PATIENCE_MS * NANOS_A_MILLI);
}
