/*
 * The core, with scripted displays on its lines and a fake clock.
 *
 * The clock jumps to the next reply, or to the time that link_run() returned. A link is run only
 * when link.h says that it must be, so a wait that the core forgets to announce fails the test.
 */
#ifndef TESTS_UNIT_CORE_RIG_H
#define TESTS_UNIT_CORE_RIG_H

#include "bridge/core/group.h"
#include "bridge/core/link.h"
#include "tests/support/core_record.h"
#include "tests/support/screen.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

#define SECONDS(count) ((millis)(count)*1000)
#define RIG_TIMEOUT_MS 500
#define RIG_RARELY_MS (1000 * 3600 * 1000U)

struct rig_line {
    struct link *link;
    bool is_open;
    bool closes_after_reply;
    bool echoes;
    bool reconnects; /* when the core suspects the connection, as on TCP */
    size_t suspicions;
    millis run_at;
};

/* A display as the core sees it, and as it is. Change `options` before the rig starts. */
struct rig_display {
    struct screen screen;
    struct display_options options;
    struct rig_line *line;
    struct display *display;
    struct snapshot snapshot;
    struct record_topics topics;
    size_t wakes; /* Wake-on-LAN packets */
    char name[2];
};

struct rig_group {
    struct group_options options;
    struct group *group;
    struct record_topics topics;
};

/* Lists are as "volume=30,input=VGA" and "a=ok,b=timeout". */
struct rig_result {
    bool done;
    millis at;
    const char *status;
    const char *failed;
    const char *error;
    const char *values;
    const char *assumed;
    const char *members;
    const char *skipped; /* as "mute,tint", or for a group "a:mute,b:mute" */
    const char *warning; /* these two are "" for none */
    const char *reply;
};

/* For a group set up by shipped_load(). By its end, each request must have had one result. */
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)
int rig_set_up(void **state);
int rig_tear_down(void **state);

/* Starts afresh within a test. */
void rig_reset(void);

/*
 * Adds a display of this model, and configured as such, to the last line. Displays are called a, b,
 * c…, and have the IDs 1, 2, 3… They are polled so rarely that a test sees only what it causes.
 */
struct rig_display *rig_add(const char *model);
struct rig_line *rig_add_line(void);
const struct model *rig_model(const char *name);
void rig_poll_every(struct rig_display *display, uint32_t fast, uint32_t normal, uint32_t slow);

/* Builds the links; builds and opens them; does that, lets all be read and forgets the frames. */
void rig_build(void);
void rig_open(void);
void rig_start(void);

/* rig_add() and rig_start(). */
struct rig_display *rig_start_one(const char *model);

/* `names` has a letter for each member. The links must be built. */
struct rig_group *rig_group(const char *names, struct group_options options);

/* The port opens; fails to open; closes, and is opened again if the core says so and `returns`. */
void rig_line_opens(struct rig_line *line);
void rig_line_fails(struct rig_line *line);
void rig_line_closes(struct rig_line *line, bool returns);

/* Replaces the line's link as a reload does, with the options as they are now. The group goes. */
void rig_reload(struct rig_line *line);

/* Gives the display a snapshot with these values, of a display that was online. */
void rig_recall(struct rig_display *display, const char *values);

/* From now on the host's clock runs from this time. Until then it is unset. */
void rig_set_host_time(struct host_time time);

millis rig_now(void);
void rig_pass(millis span);

/* These only hand over the request. No time passes, and the link has not yet run. */
const struct rig_result *rig_set(struct rig_display *display, const char *assignments);
const struct rig_result *rig_get(struct rig_display *display, const char *name);
const struct rig_result *rig_get_raw(struct rig_display *display, const char *payload);
const struct rig_result *rig_group_set(struct rig_group *group, const char *assignments);
const struct rig_result *rig_group_get(struct rig_group *group, const char *name);

/* The same for any other way in. `send` gets the list as assignments. */
typedef void rig_sender(void *target, struct assignments assignments, struct callback callback);
const struct rig_result *rig_send(rig_sender *send, void *target, const char *list);

/* Lets time pass until the result has come, and returns it. */
const struct rig_result *rig_await(const struct rig_result *result);

#define assert_sent(frames) assert_string_equal(record_take_sent(), frames)
#define assert_ends(result, expected) assert_string_equal(rig_await(result)->status, expected)
#define assert_set(display, assignments, expected)                                                 \
    assert_ends(rig_set(display, assignments), expected)
#define assert_value(owner, name, text)                                                            \
    assert_string_equal(record_published(&(owner)->topics, name), text)
#define assert_online(owner) assert_int_equal((owner)->topics.availability, AVAILABILITY_ONLINE)
#define assert_offline(owner) assert_int_equal((owner)->topics.availability, AVAILABILITY_OFFLINE)

#endif
