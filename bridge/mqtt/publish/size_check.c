#include "bridge/mqtt/publish/size_check.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/connection/outbox.h"

enum {
    STORE_MS = 2000, /* for the broker to store it, and for a larger one to follow */
    SILENCE_MS = 3000,
};

struct size_check {
    uv_loop_t *loop;
    struct retained *reader;
    struct retained_job job;
    struct alarm *alarm;
    struct topic topic;
    size_t length; /* of the message there, or 0 if none waits for its check */
    size_t proven_length;
    bool has_warned;
};

static void on_found(void *context, const struct delivery *delivery)
{
    struct size_check *check = context;

    if (delivery->length == check->length)
        check->proven_length = check->length;
}

static void on_done(void *context, bool certain)
{
    struct size_check *check = context;

    if (certain && check->length > check->proven_length) {
        log_warning("the broker has not kept the %zu bytes of %s, so Home Assistant lacks that "
                    "device. Check that the broker's access rules allow the topic. Or "
                    "else " OUTBOX_SIZE_CURE,
                    check->length, check->topic.text);
        check->has_warned = true;
    }
    check->length = 0;
}

static void on_alarm(void *context)
{
    struct size_check *check = context;
    retained_read(check->reader, &check->job, check->topic.text);
}

void size_check_note(struct size_check *check, const char *topic, size_t length)
{
    const bool replaces = check->length > 0 && level_is(topic, check->topic.text);

    if (check->has_warned || (!replaces && length <= MAX(check->length, check->proven_length)))
        return;
    retained_cancel(check->reader, &check->job);
    snprintf(check->topic.text, sizeof check->topic.text, "%s", topic);
    check->length = length;
    alarm_set(check->alarm, length > 0 ? uv_now(check->loop) + STORE_MS : NEVER);
}

struct size_check *size_check_new(uv_loop_t *loop, struct retained *reader)
{
    struct size_check *check = memory_new(1, sizeof *check);

    check->loop = loop;
    check->reader = reader;
    check->alarm = alarm_new(loop, on_alarm, check);
    retained_job_init(&check->job, (struct retained_hooks){on_found, on_done, check}, SILENCE_MS);
    return check;
}

void size_check_free(struct size_check *check)
{
    if (!check)
        return;
    retained_cancel(check->reader, &check->job);
    alarm_free(check->alarm);
    free(check);
}
