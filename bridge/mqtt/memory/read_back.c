#include "bridge/mqtt/memory/read_back.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/connection/outbox.h"

enum {
    STORE_MS = 2000, /* for the broker to store a message, and for the rest of a burst to follow */
    SILENCE_MS = 3000,
    BURST = 50, /* messages within a second */
    SAMPLE_EVERY = 32,
    SAMPLES_MAX = 64,
    SAMPLE_LENGTH_MAX = 256, /* so that it is not lost for its size */
};

struct sample {
    struct list node;
    struct read_back *check;
    struct retained_job job;
    char *topic; /* NULL once a newer message has replaced it */
    size_t length;
    uint32_t stamp;
    bool is_largest;
    bool is_found;
};

struct read_back {
    struct read_back_scope scope;
    struct client_tap tap;
    struct alarm *alarm;
    struct list samples;
    size_t sample_count;
    /* These two may still be exchanged for a later message, or are NULL. */
    struct sample *latest;
    struct sample *largest;

    millis counted_since;
    size_t count;
    uint32_t last_stamp;
    bool has_found_any; /* or else its access rules may only forbid reading */
    bool keeps_stamps;
    size_t proven_length; /* SIZE_MAX once the log has said that one is missing */
};

static struct sample *sample_of(struct list *node)
{
    return CONTAINER_OF(node, struct sample, node);
}

static void forget_topic(struct sample *sample)
{
    free(sample->topic);
    sample->topic = NULL;
}

static void free_sample(struct sample *sample)
{
    sample->check->sample_count--;
    list_remove(&sample->node);
    free(sample->topic);
    free(sample);
}

static void on_found(void *context, const struct delivery *delivery)
{
    struct sample *sample = context;
    const struct reply_to *stamp = &delivery->reply_to;

    sample->check->has_found_any = sample->check->has_found_any || !sample->is_largest;
    if (stamp->correlation_size == sizeof sample->stamp) {
        sample->check->keeps_stamps = true;
        sample->is_found = memcmp(stamp->correlation, &sample->stamp, sizeof sample->stamp) == 0;
    } else {
        sample->is_found = !sample->check->keeps_stamps;
    }
    if (sample->is_largest)
        sample->is_found = delivery->length == sample->length;
}

static void note_lost_burst(struct read_back *check)
{
    const unsigned rate = client_slow_down(check->scope.client);

    LIST_EACH (node, &check->samples)
        forget_topic(sample_of(node));
    if (rate == 0) {
        log_error("the broker still drops retained messages, so some topics are missing or out of "
                  "date. Check its limits and its access rules");
        client_set_tap(check->scope.client, NULL);
        return;
    }
    log_warning("the broker has dropped retained messages that came too fast for it; publishing "
                "everything again, at %u a second. In EMQX, the limit is retainer.max_publish_rate",
                rate);
    check->scope.publish_again(check->scope.context);
}

static void judge(struct read_back *check, const struct sample *sample)
{
    if (!sample->is_largest) {
        if (!sample->is_found && check->has_found_any)
            note_lost_burst(check);
    } else if (sample->is_found) {
        check->proven_length = MAX(check->proven_length, sample->length);
    } else if (check->proven_length != SIZE_MAX) {
        log_warning("the broker has not kept the %zu bytes of %s, so Home Assistant lacks that "
                    "device. Check that the broker's access rules allow the topic. Or "
                    "else " OUTBOX_SIZE_CURE,
                    sample->length, sample->topic);
        check->proven_length = SIZE_MAX;
    }
}

static void on_done(void *context, bool certain)
{
    struct sample *sample = context;

    if (certain && sample->topic)
        judge(sample->check, sample);
    free_sample(sample);
}

/* The largest is read last, so that it is not blamed for its size when a burst has been lost. */
static void on_alarm(void *context)
{
    struct read_back *check = context;

    if (check->largest) {
        list_remove(&check->largest->node);
        list_append(&check->samples, &check->largest->node);
    }
    check->latest = check->largest = NULL;
    LIST_EACH (node, &check->samples) {
        struct sample *sample = sample_of(node);
        if (sample->job.filter_count > 0)
            continue;
        if (sample->topic)
            retained_read(check->scope.reader, &sample->job, sample->topic);
        else
            free_sample(sample);
    }
}

/* Puts the message into the sample, which is made if need be. */
static void take_sample(struct read_back *check, struct sample **place, const char *topic,
                        size_t length)
{
    if (!*place) {
        *place = memory_new(1, sizeof **place);
        (*place)->check = check;
        (*place)->is_largest = place == &check->largest;
        retained_job_init(&(*place)->job, (struct retained_hooks){on_found, on_done, *place},
                          SILENCE_MS);
        list_append(&check->samples, &(*place)->node);
        check->sample_count++;
    }
    free((*place)->topic);
    (*place)->topic = memory_copy_text(topic);
    (*place)->length = length;
    (*place)->stamp = check->tap.stamp;
    alarm_advance(check->alarm, uv_now(check->scope.loop) + STORE_MS);
}

static void on_sent(struct client_tap *tap, const char *topic, size_t length)
{
    struct read_back *check = CONTAINER_OF(tap, struct read_back, tap);
    const millis now = uv_now(check->scope.loop);
    const size_t largest = check->largest && check->largest->topic ? check->largest->length : 0;
    struct topic marker;
    struct levels levels;

    LIST_EACH (node, &check->samples)
        if (level_is(sample_of(node)->topic, topic))
            forget_topic(sample_of(node));
    if (now >= check->counted_since + 1000) {
        check->counted_since = now;
        check->count = 0;
    }
    if (++check->count % SAMPLE_EVERY == 0 && check->sample_count < SAMPLES_MAX)
        check->latest = NULL;

    if (length > SAMPLE_LENGTH_MAX) {
        if (length > MAX(largest, check->proven_length) &&
            topic_split_discovery(check->scope.topics, topic, &levels))
            take_sample(check, &check->largest, topic, length);
    } else if (tap->stamp != 0 && length > 0 &&
               !level_is(topic, topic_of_bridge_state(&marker, check->scope.topics))) {
        take_sample(check, &check->latest, topic, length);
    }
    tap->stamp = check->count >= BURST ? ++check->last_stamp : 0;
}

struct read_back *read_back_new(struct read_back_scope scope)
{
    struct read_back *check = memory_new(1, sizeof *check);

    *check = (struct read_back){.scope = scope,
                                .tap = {.sent = on_sent},
                                .alarm = alarm_new(scope.loop, on_alarm, check),
                                .last_stamp = (uint32_t)uv_hrtime()};
    list_init(&check->samples);
    client_set_tap(scope.client, &check->tap);
    return check;
}

void read_back_free(struct read_back *check)
{
    if (!check)
        return;
    client_set_tap(check->scope.client, NULL);
    LIST_EACH (node, &check->samples) {
        retained_cancel(check->scope.reader, &sample_of(node)->job);
        free_sample(sample_of(node));
    }
    alarm_free(check->alarm);
    free(check);
}
