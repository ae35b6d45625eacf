#include "tests/support/core_record.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "tests/support/screen.h"
#include "tests/support/unit.h"

struct sent {
    millis at;
    const char *entry;
    const char *bytes;
};

static struct {
    struct arena arena;
    struct sent *sent;
    size_t sent_count;
    const char **logged;
    size_t logged_count;
} record;

const char *record_keep(const char *text)
{
    return text ? arena_copy_text(&record.arena, text) : NULL;
}

static void on_log(enum log_level level, const char *line)
{
    if (level == LOG_LEVEL_DEBUG)
        return;
    record.logged = memory_resize(record.logged, record.logged_count + 1, sizeof(void *));
    record.logged[record.logged_count++] = record_keep(line);
}

void record_begin(void)
{
    memset(&record, 0, sizeof record);
    log_configure(on_log, LOG_LEVEL_DEBUG);
}

void record_end(void)
{
    free(record.sent);
    free(record.logged);
    arena_free(&record.arena);
}

size_t record_count_logged(const char *part)
{
    size_t count = 0;

    for (size_t i = 0; i < record.logged_count; i++)
        count += strstr(record.logged[i], part) != NULL;
    return count;
}

static size_t find_topic(const struct record_topics *topics, const char *name)
{
    size_t at = 0;

    while (at < topics->count && strcmp(topics->values[at].name, name) != 0)
        at++;
    return at;
}

void record_value(struct record_topics *topics, const struct setting *setting, struct value value)
{
    const size_t at = find_topic(topics, setting->name);
    struct value_text room;

    assert_true(at < COUNT_OF(topics->values));
    topics->count = MAX(topics->count, at + 1);
    topics->values[at].name = setting->name;
    topics->values[at].events++;
    snprintf(topics->values[at].text, sizeof topics->values[at].text, "%s",
             value_format(setting, value, &room));
}

const char *record_published(const struct record_topics *topics, const char *name)
{
    return topics->values[find_topic(topics, name)].text;
}

size_t record_events(const struct record_topics *topics, const char *name)
{
    return topics->values[find_topic(topics, name)].events;
}

void record_frame(const uint8_t *bytes, size_t length, millis now)
{
    /* Without its group byte, a Philips frame has the code where 0, or with ID 0 a group, is. */
    const bool grouped = bytes[2] == 0 || bytes[1] == 0;
    const enum framing framing = bytes[0] == 0xA6 ? FRAMING_A6
                                 : grouped        ? FRAMING_PHILIPS
                                                  : FRAMING_PHILIPS_NO_GROUP;
    struct screen_request request;
    struct message entry = {0};
    struct message whole = {0};

    assert_true(screen_unframe(framing, bytes, length, &request));
    if (request.group != 0)
        message_add(&entry, "%u/%u:", request.id, request.group);
    else if (request.id != 1)
        message_add(&entry, "%u:", request.id);
    message_add_hex(&entry, request.payload.at, request.payload.length);
    message_add_hex(&whole, bytes, length);
    if (record.sent_count % 1024 == 0)
        record.sent = memory_resize(record.sent, record.sent_count + 1024, sizeof *record.sent);
    record.sent[record.sent_count++] =
        (struct sent){now, record_keep(entry.text), record_keep(whole.text)};
}

void record_forget_sent(void)
{
    record.sent_count = 0;
}

const char *record_take_sent(void)
{
    struct message list = {0};

    for (size_t i = 0; i < record.sent_count; i++)
        message_add(&list, "%s%s", i ? ", " : "", record.sent[i].entry);
    record_forget_sent();
    return record_keep(list.text);
}

/* The first frame from `at` on that fits, or the number of frames. */
static size_t find_sent(const char *pattern, size_t at)
{
    while (at < record.sent_count && strncmp(record.sent[at].entry, pattern, strlen(pattern)) != 0)
        at++;
    return at;
}

size_t record_count_sent(const char *pattern)
{
    size_t count = 0;

    for (size_t at = 0; (at = find_sent(pattern, at)) < record.sent_count; at++)
        count++;
    return count;
}

millis record_sent_at(const char *pattern, size_t nth)
{
    for (size_t at = 0; (at = find_sent(pattern, at)) < record.sent_count; at++)
        if (nth-- == 0)
            return record.sent[at].at;
    fail_msg("too few frames start with %s: %.500s", pattern, record_take_sent());
    return NEVER;
}

millis record_longest_pause(const char *pattern)
{
    millis last = record_sent_at(pattern, 0);
    millis longest = 0;

    for (size_t at = 0; (at = find_sent(pattern, at)) < record.sent_count; at++) {
        longest = MAX(longest, record.sent[at].at - last);
        last = record.sent[at].at;
    }
    return longest;
}

const char *record_sent_bytes(size_t nth)
{
    assert_true(nth < record.sent_count);
    return record.sent[nth].bytes;
}
