/*
 * Reads retained messages from any broker, in portions that fit its queue for one client.
 *
 * A broker may send them in any order, long after it has acknowledged the subscription, and never
 * says that it has sent the last. So a topic is waited for until its message comes, and a wildcard
 * or a topic without a message until the broker has been silent for a while.
 *
 * Silence counts only between two markers. A marker is the retained `bridge/state`, asked for
 * again: it shows that the broker has got as far as our subscriptions, and is not merely stalled.
 * A marker may take a minute, and the silence grows by twice as long as the broker has lately
 * kept us waiting.
 *
 * Mosquitto sends retained messages before it answers the next request. While a broker has done so
 * with every marker and every message, a sixteenth of the silence is enough.
 */
#ifndef BRIDGE_MQTT_RETAINED_H
#define BRIDGE_MQTT_RETAINED_H

#include "base/clock.h"
#include "base/list.h"
#include "bridge/mqtt/connection/client.h"
#include "bridge/mqtt/topics.h"

/* Both may ask for more, but may neither cancel a job nor free the reader. */
struct retained_hooks {
    void (*found)(void *context, const struct delivery *delivery);
    /* Once no filter of the job is left. It is not `certain` if the markers did not come. */
    void (*done)(void *context, bool certain);
    void *context;
};

/* Filters that are waited for together. It can be used again once it is done. */
struct retained_job {
    struct retained_hooks hooks;
    millis silence_ms; /* after which what has not come is taken not to exist */

    struct list node;   /* in the reader's queue */
    struct list unsent; /* its filters that have yet to be subscribed to */
    size_t filter_count;
    bool urgent;
};

void retained_job_init(struct retained_job *job, struct retained_hooks hooks, millis silence_ms);

struct retained;

/* For one connection. The client and the topics must outlive it. */
struct retained *retained_new(uv_loop_t *loop, struct client *client, const struct topics *topics);

/* Cancels every job. Takes NULL too. */
void retained_free(struct retained *reader);

/* Adds a topic, or a filter with '+', to the job. Jobs are served in the order of their start. */
void retained_read(struct retained *reader, struct retained_job *job, const char *filter);

/* Makes the job last for that span between two markers, on any broker, even if all else comes. */
void retained_wait(struct retained *reader, struct retained_job *job, millis span);

/* What such a silence comes to on this broker. */
millis retained_silence(const struct retained *reader, millis silence_ms);

/* Serves the job before all others. */
void retained_hurry(struct retained *reader, struct retained_job *job);

/* Ends the job, if it is under way, without a call of its hooks. */
void retained_cancel(struct retained *reader, struct retained_job *job);

/*
 * The owner passes on every message of the client, and its `acknowledged` hook. Mosquitto sends a
 * message twice if it fits both a wildcard of the reader's and one of the owner's. The first
 * returns true for the second copy, which the owner must ignore.
 */
bool retained_take(struct retained *reader, const struct delivery *delivery);
void retained_acknowledged(struct retained *reader);

#endif
