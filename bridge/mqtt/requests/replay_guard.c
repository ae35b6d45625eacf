#include "bridge/mqtt/requests/replay_guard.h"

#include "base/log.h"

#define LEVEL_UNUSED "never-published"

enum {
    REPLAY_MAX_MS = 10000,
    STRAGGLERS_MS = 500, /* it sends a message later if it must first look up its topic */
};

const char *replay_guard_begin(struct replay_guard *guard, const struct topics *topics, millis now)
{
    /* It is probably the same broker as last time. */
    guard->replays_until = guard->answer_count > 0 ? now + REPLAY_MAX_MS : 0;
    guard->answer_count = 0;
    return topic_of(&guard->topic, topics, LEVEL_BRIDGE, LEVEL_UNUSED, NULL);
}

bool replay_guard_take(struct replay_guard *guard, struct client *client,
                       const struct delivery *delivery, millis now)
{
    if (delivery->replayed || !level_is(delivery->topic, guard->topic.text))
        return false;
    if (++guard->answer_count == 1) {
        log_warning("this broker replays old sets as if they were new, as ioBroker 6 does. So the "
                    "bridge ignores sets until it is online, and does not remove the topics of "
                    "displays that have left its configuration");
        guard->replays_until = now + REPLAY_MAX_MS;
        client_subscribe(client, (const char *[]){guard->topic.text}, 1, QOS_AT_MOST_ONCE);
    } else if (guard->answer_count == 2) {
        guard->replays_until = now + STRAGGLERS_MS;
    }
    return true;
}
