/*
 * stopwatch BROKER_PORT TOPIC ANSWER_TOPIC QOS ROUNDS PAUSE_MS BURST
 *
 * At random moments, publishes BURST numbers 5 ms apart, as a slider would. Prints the seconds from
 * the last of them to the last answer, which must be `ok`, and then when that last one was sent.
 * The numbers count from 1 to 59 and round again, so that each is a change.
 */
#include <stdio.h>
#include <string.h>

#include "tests/bench/peer.h"
#include "tests/bench/tool.h"

enum {
    BURST_STEP_MS = 5,
    NUMBER_MAX = 59,
};

struct stopwatch {
    struct mosquitto *peer;
    const char *topic;
    int qos;
    int sent;
    int answered;
    bool last_was_ok;
};

static void on_answer(struct mosquitto *peer, void *context,
                      const struct mosquitto_message *message)
{
    struct stopwatch *watch = context;

    (void)peer;
    watch->answered++;
    watch->last_was_ok = message->payload && strstr(message->payload, "\"status\":\"ok\"");
}

/* Returns when it was published. */
static int64_t publish_at(struct stopwatch *watch, int64_t moment)
{
    char payload[16];

    snprintf(payload, sizeof payload, "%d", 1 + watch->sent++ % NUMBER_MAX);
    while (tool_now() < moment)
        peer_step(watch->peer, moment);

    const int64_t now = tool_now();
    peer_publish(watch->peer, watch->topic, payload, watch->qos);
    return now;
}

static void time_burst(struct stopwatch *watch, int64_t moment, int burst)
{
    int64_t start = 0;

    for (int64_t i = 0; i < burst; i++)
        start = publish_at(watch, moment + i * BURST_STEP_MS * NANOS_A_MILLI);

    const int64_t deadline = start + (int64_t)PATIENCE_MS * NANOS_A_MILLI;
    while (watch->answered < watch->sent && tool_now() < deadline)
        peer_step(watch->peer, deadline);
    tool_report(start);
    printf("%.9f\n", (double)start / 1e9);
    tool_require(watch->answered == watch->sent, "not every message got one answer");
    tool_require(watch->last_was_ok, "the last answer was not ok");
}

int main(int count, char **words)
{
    tool_require(count == 8, "usage: BROKER_PORT TOPIC ANSWER_TOPIC QOS ROUNDS PAUSE_MS BURST");

    struct stopwatch watch = {.topic = words[2], .qos = tool_number(words[4])};
    watch.peer = peer_start(tool_number(words[1]), words[3], watch.qos, on_answer, &watch);
    for (int rounds = tool_number(words[5]); rounds > 0; rounds--)
        time_burst(&watch, tool_random_moment(tool_number(words[6])), tool_number(words[7]));
    mosquitto_disconnect(watch.peer);
    return 0;
}
