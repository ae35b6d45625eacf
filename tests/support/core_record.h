/* What the core did in a test: the frames that it sent, and what it published and logged. */
#ifndef TESTS_UNIT_CORE_RECORD_H
#define TESTS_UNIT_CORE_RECORD_H

#include "base/clock.h"
#include "bridge/core/display.h"

/* What was last published for each setting, as the events asked. */
struct record_topics {
    struct {
        const char *name;
        char text[64];
        size_t events;
    } values[256];
    size_t count;
    enum availability availability;
};

/* For the rig. Every text lasts until record_end(). */
void record_begin(void);
void record_end(void);
void record_frame(const uint8_t *bytes, size_t length, millis now);
void record_value(struct record_topics *topics, const struct setting *setting, struct value value);
const char *record_keep(const char *text);

/* "None" for unknown, and "" if nothing was published. */
const char *record_published(const struct record_topics *topics, const char *name);
size_t record_events(const struct record_topics *topics, const char *name);

/*
 * The record of frames, each as its payload: "45, 44 1E 1E". An ID other than 1 is shown as "2:45",
 * and a group as "0/7:45". A pattern is the start of such an entry.
 */
const char *record_take_sent(void); /* and forgets them */
void record_forget_sent(void);
size_t record_count_sent(const char *pattern);
millis record_sent_at(const char *pattern, size_t nth); /* from 0 */
millis record_longest_pause(const char *pattern);       /* between two of them */
const char *record_sent_bytes(size_t nth);              /* the whole frame */

/* Lines above the debug level that hold this text. */
size_t record_count_logged(const char *part);

#endif
