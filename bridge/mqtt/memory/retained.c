#include "bridge/mqtt/memory/retained.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/io/handles.h"

enum {
    PORTION = 32,          /* topics asked for between two markers; a wildcard ends a portion */
    SUBSCRIBED_MAX = 1000, /* filters that wait for their silence at one time */
    MARKER_WAIT_MS = 5000,
    MARKER_TRIES = 12, /* a broker whose queue overflows drops markers too */
    GAP_MAX_MS = MARKER_TRIES * MARKER_WAIT_MS,
    IN_ORDER_DIVISOR = 16,
    COPY_WITHIN_MS = 50,
};

enum marker_state {
    MARKER_UNASKED,
    MARKER_AWAITED,
    MARKER_LATE,
    MARKER_IN_ORDER, /* it came before the answer to the request that followed it */
};

struct filter {
    struct list node;
    struct retained_job *job;
    millis marked_at;      /* when the first marker after it came, or NEVER */
    millis span;           /* of retained_wait() */
    size_t literal_length; /* of the text before its first wildcard */
    char text[];           /* empty for retained_wait() */
};

struct retained {
    uv_loop_t *loop;
    struct client *client;
    const struct topics *topics;
    struct topic marker;
    struct alarm *alarm;

    struct list jobs; /* those with unsent filters */
    struct list subscribed;
    size_t subscribed_count;
    struct list ended; /* filters that have yet to be unsubscribed from */
    struct list gone;  /* and those for which the broker has yet to acknowledge that */

    enum marker_state marker_state;
    bool is_out_of_order;
    bool has_had_marker;
    bool lacks_marker; /* acknowledgements stand in for it */
    unsigned marker_tries;
    millis asked_at; /* the first try, since the marker that comes may be the answer to that */
    millis acknowledged_at;
    millis found_at;
    millis longest_gap; /* that the broker has lately left before a message */

    struct message original; /* the start of a message whose copy may be the next, or empty */
    millis original_at;
};

static struct filter *filter_of(struct list *node)
{
    return CONTAINER_OF(node, struct filter, node);
}

static bool is_wildcard(const struct filter *filter)
{
    return filter->text[filter->literal_length] != '\0';
}

static bool fits(const struct filter *filter, const char *topic)
{
    bool matches = false;

    if (!is_wildcard(filter))
        return strcmp(filter->text, topic) == 0;
    if (strncmp(filter->text, topic, filter->literal_length) == 0)
        mosquitto_topic_matches_sub(filter->text, topic, &matches);
    return matches;
}

static void free_filters(struct list *filters)
{
    LIST_EACH (node, filters)
        free(filter_of(node));
    list_init(filters);
}

static void unsubscribe_ended(struct retained *reader)
{
    const char *texts[PORTION];
    size_t count = 0;

    LIST_EACH (node, &reader->ended) {
        if (*filter_of(node)->text)
            texts[count++] = filter_of(node)->text;
        list_remove(node);
        list_append(&reader->gone, node);
        if (count == PORTION || list_is_empty(&reader->ended)) {
            client_unsubscribe(reader->client, texts, count);
            count = 0;
        }
    }
}

/* Returns whether it was the last of its job. */
static bool end_filter(struct retained *reader, struct filter *filter)
{
    list_remove(&filter->node);
    list_append(&reader->ended, &filter->node);
    reader->subscribed_count--;
    alarm_advance(reader->alarm, 0);
    return --filter->job->filter_count == 0;
}

static void finish_job(struct retained_job *job, bool certain)
{
    job->urgent = false;
    job->hooks.done(job->hooks.context, certain);
}

/* Returns false if there was nothing that could be asked for. */
static bool subscribe_portion(struct retained *reader)
{
    const size_t before = reader->subscribed_count;
    const char *texts[PORTION];
    size_t count = 0;

    while (count < PORTION && !list_is_empty(&reader->jobs)) {
        struct retained_job *job = CONTAINER_OF(reader->jobs.next, struct retained_job, node);
        struct filter *filter = filter_of(job->unsent.next);
        if (reader->subscribed_count >= SUBSCRIBED_MAX && !job->urgent)
            break;
        list_remove(&filter->node);
        list_append(&reader->subscribed, &filter->node);
        reader->subscribed_count++;
        if (list_is_empty(&job->unsent))
            list_remove(&job->node);
        if (*filter->text)
            texts[count++] = filter->text;
        if (is_wildcard(filter))
            break;
    }
    client_subscribe(reader->client, texts, count, QOS_AT_MOST_ONCE);
    return reader->subscribed_count > before;
}

/* Nobody subscribes to the base topic itself, so the request after the marker changes nothing. */
static void ask_for_marker(struct retained *reader)
{
    reader->marker_state = MARKER_AWAITED;
    if (reader->marker_tries++ == 0)
        reader->asked_at = loop_now(reader->loop);
    client_subscribe(reader->client, (const char *[]){reader->marker.text}, 1, QOS_AT_MOST_ONCE);
    if (!reader->is_out_of_order)
        client_unsubscribe(reader->client, &reader->topics->base, 1);
}

millis retained_silence(const struct retained *reader, millis silence_ms)
{
    return reader->is_out_of_order ? silence_ms : silence_ms / IN_ORDER_DIVISOR;
}

static millis end_of_silence(const struct retained *reader, const struct filter *filter)
{
    if (!*filter->text)
        return filter->marked_at + filter->span;
    if (!reader->is_out_of_order)
        return filter->marked_at + retained_silence(reader, filter->job->silence_ms);
    return MAX(filter->marked_at, reader->found_at) + filter->job->silence_ms +
           2 * reader->longest_gap;
}

/* Starts the silence of the filters before the marker, and ends those that have had theirs. */
static void pass_marker(struct retained *reader)
{
    bool any_ended = false;

    reader->marker_state = MARKER_UNASKED;
    reader->marker_tries = 0;
    LIST_EACH (node, &reader->subscribed) {
        struct filter *filter = filter_of(node);
        if (filter->marked_at == NEVER) {
            filter->marked_at = uv_now(reader->loop);
        } else if (end_of_silence(reader, filter) <= reader->asked_at) {
            any_ended = true;
            if (end_filter(reader, filter))
                finish_job(filter->job, !reader->lacks_marker);
        }
    }
    if (any_ended)
        reader->longest_gap /= 2;
    unsubscribe_ended(reader); /* at once, or what the jobs now publish would come back to us */
    alarm_advance(reader->alarm, 0);
}

static void wait_for_marker(struct retained *reader)
{
    const millis deadline = MAX(reader->acknowledged_at, reader->found_at) + MARKER_WAIT_MS;

    /* One that does not come at all says nothing yet, since Mosquitto's queue may have overflowed.
     */
    if (reader->marker_state == MARKER_LATE)
        reader->is_out_of_order = true;
    if (reader->marker_state != MARKER_AWAITED) {
        pass_marker(reader);
    } else if (!reader->lacks_marker && uv_now(reader->loop) < deadline) {
        alarm_set(reader->alarm, deadline);
    } else if (!reader->lacks_marker && reader->has_had_marker &&
               reader->marker_tries < MARKER_TRIES) {
        ask_for_marker(reader);
    } else {
        reader->lacks_marker = reader->is_out_of_order = true;
        pass_marker(reader);
    }
}

/* Nothing is asked before all is acknowledged, since some brokers take packets out of order. */
static void on_alarm(void *context)
{
    struct retained *reader = context;
    millis next = NEVER;

    if (!client_is_acknowledged(reader->client))
        return;
    if (reader->marker_state != MARKER_UNASKED) {
        wait_for_marker(reader);
        return;
    }
    unsubscribe_ended(reader);
    if (!client_is_acknowledged(reader->client))
        return;
    LIST_EACH (node, &reader->subscribed)
        next = MIN(next, end_of_silence(reader, filter_of(node)));
    if (subscribe_portion(reader) || next <= uv_now(reader->loop))
        ask_for_marker(reader);
    else
        alarm_set(reader->alarm, next);
}

static void note_gap(struct retained *reader)
{
    const millis gap = loop_now(reader->loop) - MAX(reader->found_at, reader->asked_at);
    reader->longest_gap = MIN(MAX(reader->longest_gap, gap), GAP_MAX_MS);
}

/* A live one will do: the first subscription may overtake the message that it asks for. */
static void take_marker(struct retained *reader, const struct delivery *delivery)
{
    reader->has_had_marker = true;
    reader->lacks_marker = false;
    if (reader->marker_state == MARKER_UNASKED)
        return;
    note_gap(reader);
    if (delivery->replayed && !client_is_acknowledged(reader->client))
        reader->marker_state = MARKER_IN_ORDER;
    else if (reader->marker_state == MARKER_AWAITED)
        reader->marker_state = MARKER_LATE;
    alarm_advance(reader->alarm, 0);
}

static bool any_wildcard_fits(struct list *filters, const char *topic)
{
    LIST_EACH (node, filters)
        if (is_wildcard(filter_of(node)) && fits(filter_of(node), topic))
            return true;
    return false;
}

static bool is_copy(struct retained *reader, const struct delivery *delivery)
{
    const millis now = uv_now(reader->loop);
    struct message summary = {0};

    if (!delivery->replayed && (any_wildcard_fits(&reader->subscribed, delivery->topic) ||
                                any_wildcard_fits(&reader->ended, delivery->topic) ||
                                any_wildcard_fits(&reader->gone, delivery->topic)))
        message_add(&summary, "%s %zu %.900s", delivery->topic, delivery->length,
                    delivery->payload);

    const bool is_same = *summary.text && strcmp(summary.text, reader->original.text) == 0 &&
                         now <= reader->original_at + COPY_WITHIN_MS;
    reader->original = is_same ? (struct message){0} : summary;
    reader->original_at = now;
    return is_same;
}

/* A live message is as good for a single topic: it is newer, and ioBroker flags no replay. */
bool retained_take(struct retained *reader, const struct delivery *delivery)
{
    if (strcmp(delivery->topic, reader->marker.text) == 0)
        take_marker(reader, delivery);
    LIST_EACH (node, &reader->subscribed) {
        struct filter *filter = filter_of(node);
        if (delivery->length == 0 || delivery->length > DELIVERY_SIZE_MAX ||
            (is_wildcard(filter) && !delivery->replayed) || !fits(filter, delivery->topic))
            continue;
        if (delivery->replayed && client_is_acknowledged(reader->client))
            reader->is_out_of_order = true;
        note_gap(reader);
        reader->found_at = uv_now(reader->loop);
        filter->job->hooks.found(filter->job->hooks.context, delivery);
        if (!is_wildcard(filter) && end_filter(reader, filter))
            finish_job(filter->job, true);
    }
    return is_copy(reader, delivery);
}

void retained_acknowledged(struct retained *reader)
{
    reader->acknowledged_at = uv_now(reader->loop);
    free_filters(&reader->gone);
    alarm_advance(reader->alarm, 0);
}

void retained_job_init(struct retained_job *job, struct retained_hooks hooks, millis silence_ms)
{
    *job = (struct retained_job){.hooks = hooks, .silence_ms = silence_ms};
    list_init(&job->node);
    list_init(&job->unsent);
}

void retained_read(struct retained *reader, struct retained_job *job, const char *filter)
{
    const size_t size = strlen(filter) + 1;
    struct filter *added = memory_new(1, sizeof *added + size);

    added->job = job;
    added->marked_at = NEVER;
    added->literal_length = strcspn(filter, "+");
    memcpy(added->text, filter, size);
    list_append(&job->unsent, &added->node);
    job->filter_count++;
    if (list_is_empty(&job->node))
        list_append(job->urgent ? reader->jobs.next : &reader->jobs, &job->node);
    alarm_advance(reader->alarm, 0);
}

void retained_wait(struct retained *reader, struct retained_job *job, millis span)
{
    retained_read(reader, job, "");
    filter_of(job->unsent.previous)->span = span;
}

void retained_hurry(struct retained *reader, struct retained_job *job)
{
    if (list_is_empty(&job->node) || job->urgent)
        return;
    job->urgent = true;
    list_remove(&job->node);
    list_append(reader->jobs.next, &job->node); /* that is, before the first */
    alarm_advance(reader->alarm, 0);
}

void retained_cancel(struct retained *reader, struct retained_job *job)
{
    LIST_EACH (node, &reader->subscribed)
        if (filter_of(node)->job == job)
            end_filter(reader, filter_of(node));
    free_filters(&job->unsent);
    list_remove(&job->node);
    job->filter_count = 0;
    job->urgent = false;
}

struct retained *retained_new(uv_loop_t *loop, struct client *client, const struct topics *topics)
{
    struct retained *reader = memory_new(1, sizeof *reader);

    reader->loop = loop;
    reader->client = client;
    reader->topics = topics;
    topic_of_bridge_state(&reader->marker, topics);
    reader->alarm = alarm_new(loop, on_alarm, reader);
    list_init(&reader->jobs);
    list_init(&reader->subscribed);
    list_init(&reader->ended);
    list_init(&reader->gone);
    return reader;
}

void retained_free(struct retained *reader)
{
    if (!reader)
        return;
    while (!list_is_empty(&reader->subscribed))
        retained_cancel(reader, filter_of(reader->subscribed.next)->job);
    while (!list_is_empty(&reader->jobs))
        retained_cancel(reader, CONTAINER_OF(reader->jobs.next, struct retained_job, node));
    unsubscribe_ended(reader);
    free_filters(&reader->gone);
    alarm_free(reader->alarm);
    free(reader);
}
