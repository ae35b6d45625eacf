/*
 * A scripted display for the core's tests. It shares nothing with the codec or the tables: it
 * frames its own replies, and knows only the bytes that it is given.
 *
 * A payload is hex, the code first, in which 'text' stands for its characters. A script is a list
 * of steps, such as "obey, +700 ACK":
 *
 *   obey       carry out the set, so that its get reports the same bytes
 *   as AC 16   carry out this set in its place
 *   ACK, NAV   send the framing's success, or its refusal
 *   45 1E 1E   send this payload
 *   raw 06 01  send these bytes as they are
 *   +700 …     send it that many milliseconds after the request, rather than `reply_ms`
 */
#ifndef TESTS_UNIT_SCREEN_H
#define TESTS_UNIT_SCREEN_H

#include "base/clock.h"
#include "base/text.h"
#include "codec/frame.h"

enum {
    SCREEN_REPLY_MS = 10,
    SCREEN_RULES_MAX = 48,
};

struct screen_bytes {
    uint8_t at[80];
    size_t length;
};

/* What a display does with anything but power while it is off. */
enum screen_standby {
    SCREEN_REFUSES,
    SCREEN_ANSWERS,
    SCREEN_IS_SILENT, /* to power too, except that it obeys ON */
};

struct screen_rule {
    struct screen_bytes request; /* or the start of one */
    const char *script;
    uint32_t uses; /* how many are left */
};

struct screen {
    const struct screen_kind *kind;
    enum framing framing;
    uint8_t id;
    uint8_t group;
    enum screen_standby standby;
    bool dead;
    bool starting;       /* it refuses all but power, whatever that reads */
    millis needs_gap_ms; /* a frame that follows its last reply sooner is dropped */
    millis replied_at;
    millis reply_ms; /* SCREEN_REPLY_MS at first */

    /* Habits of real displays. None is on at first. */
    bool ignores_unknown;    /* a get that it has no report for gets no refusal either */
    millis start_silence_ms; /* it hears nothing for so long after ON, which gets no ACK */
    millis warm_up_ms;       /* for so long after ON, it acknowledges sets without obeying them */
    bool needs_reconnect;    /* after a missed reply it is `hung` */
    bool hung;               /* it acts, but says nothing, until the test clears this */
    uint32_t slow_every;     /* every so many requests, the reply takes `slow_ms` */
    millis slow_ms;

    uint32_t heard;
    uint32_t sets_heard;
    millis switched_on_at; /* NEVER until it has obeyed ON in standby */

    struct {
        struct screen_bytes get;
        struct screen_bytes report;
    } reports[SCREEN_RULES_MAX];
    size_t report_count;
    struct screen_rule rules[SCREEN_RULES_MAX];
    size_t rule_count;
};

struct screen_request {
    enum framing framing;
    uint8_t id;
    uint8_t group;
    struct screen_bytes payload;
};

typedef void screen_output(void *context, millis at, const struct screen_bytes *bytes);

/* `kind` is a model's name. The display is on, and refuses what it has not been told about. */
void screen_init(struct screen *screen, const char *kind, uint8_t id);

/* From now on, this get has this report. With NULL, it is refused. */
void screen_reports(struct screen *screen, const char *get, const char *report);

/* What it has now for this get. */
const struct screen_bytes *screen_report(struct screen *screen, const char *get);

/* The next `uses` requests that start so are met with the script. Earlier rules go first. */
void screen_plays(struct screen *screen, const char *request, uint32_t uses, const char *script);
#define SCREEN_ALWAYS UINT32_MAX

/* Takes a frame apart as a display of that framing would. Fails if it would not understand it. */
bool screen_unframe(enum framing framing, const uint8_t *bytes, size_t length,
                    struct screen_request *request);

void screen_hear(struct screen *screen, const uint8_t *bytes, size_t length, millis now,
                 screen_output *output, void *context);

struct screen_bytes screen_parse(const char *payload);
bool screen_starts_with(const struct screen_bytes *bytes, const struct screen_bytes *start);

#endif
