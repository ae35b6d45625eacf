#include "tests/support/core_rig.h"

#include <stdlib.h>

enum {
    LINES_MAX = 2,
    DISPLAYS_MAX = 12,
    ARRIVALS_MAX = 64,
    RESULTS_MAX = 512,
    STEPS_AN_INSTANT_MAX = 1000,
    RESULT_WITHIN_MS = 200000,
    REOPEN_MS = 5,
    START_MS = 60000, /* until everything is read, and every doubt has passed */
};

enum arrival_kind {
    ARRIVAL_BYTES,
    ARRIVAL_CLOSE,
    ARRIVAL_OPEN,
    ARRIVAL_RECONNECT,
};

struct arrival {
    millis at;
    struct rig_line *line;
    enum arrival_kind kind;
    struct screen_bytes bytes;
};

static struct {
    struct catalog *catalog;
    millis now;
    struct host_time host_time;
    millis host_time_at;
    size_t steps; /* since the clock last moved */
    struct rig_line lines[LINES_MAX];
    size_t line_count;
    struct rig_display displays[DISPLAYS_MAX];
    size_t display_count;
    struct rig_group group;
    struct arrival arrivals[ARRIVALS_MAX]; /* by time */
    size_t arrival_count;
    struct rig_result results[RESULTS_MAX];
    size_t result_count;
} rig;

int rig_set_up(void **state)
{
    memset(&rig, 0, sizeof rig);
    rig.catalog = *state;
    rig.now = SECONDS(1000);
    rig_add_line();
    record_begin();
    return 0;
}

int rig_tear_down(void **state)
{
    (void)state;
    for (size_t i = 0; i < rig.line_count && rig.lines[i].link; i++)
        link_end_requests(rig.lines[i].link, "the test is over");
    for (size_t i = 0; i < rig.result_count; i++)
        assert_true(rig.results[i].done);
    if (rig.group.group)
        group_free(rig.group.group);
    for (size_t i = 0; i < rig.line_count && rig.lines[i].link; i++)
        link_free(rig.lines[i].link);
    for (size_t i = 0; i < rig.display_count; i++)
        snapshot_free(&rig.displays[i].snapshot);
    record_end();
    return 0;
}

void rig_reset(void)
{
    void *catalog = rig.catalog;

    rig_tear_down(&catalog);
    rig_set_up(&catalog);
}

struct rig_line *rig_add_line(void)
{
    assert_true(rig.line_count < LINES_MAX);
    return &rig.lines[rig.line_count++];
}

const struct model *rig_model(const char *name)
{
    return catalog_find(rig.catalog, name);
}

struct rig_display *rig_add(const char *model)
{
    assert_true(rig.display_count < DISPLAYS_MAX);

    struct rig_display *display = &rig.displays[rig.display_count++];
    const uint8_t id = (uint8_t)rig.display_count;
    screen_init(&display->screen, model, id);
    display->line = &rig.lines[rig.line_count - 1];
    display->name[0] = (char)('a' + id - 1);
    display->options = (struct display_options){.name = display->name,
                                                .id = id,
                                                .model = rig_model(model),
                                                .timeout_ms = RIG_TIMEOUT_MS,
                                                .verify_model = true};
    rig_poll_every(display, RIG_RARELY_MS, RIG_RARELY_MS, RIG_RARELY_MS);
    return display;
}

void rig_poll_every(struct rig_display *display, uint32_t fast, uint32_t normal, uint32_t slow)
{
    display->options.poll_ms[POLL_FAST] = fast;
    display->options.poll_ms[POLL_NORMAL] = normal;
    display->options.poll_ms[POLL_SLOW] = slow;
}

/* Events */

static void on_display_event(void *context, enum display_event event, const struct setting *setting)
{
    struct rig_display *display = context;

    if (event == EVENT_VALUE)
        record_value(&display->topics, setting, display_value(display->display, setting));
    if (event == EVENT_AVAILABILITY)
        display->topics.availability = display_availability(display->display);
    if (rig.group.group)
        group_note(rig.group.group, event);
}

static void on_group_event(void *context, enum display_event event, const struct setting *setting)
{
    struct rig_group *group = context;

    if (event == EVENT_VALUE)
        record_value(&group->topics, setting, group_value(group->group, setting));
    if (event == EVENT_AVAILABILITY)
        group->topics.availability = group_availability(group->group);
}

static void on_wake(void *context)
{
    struct rig_display *display = context;

    assert_true(display->options.wake_on_lan);
    display->wakes++;
}

/* The lines */

static void expect(struct arrival arrival)
{
    size_t at = rig.arrival_count++;

    assert_true(at < ARRIVALS_MAX);
    for (; at > 0 && rig.arrivals[at - 1].at > arrival.at; at--)
        rig.arrivals[at] = rig.arrivals[at - 1];
    rig.arrivals[at] = arrival;
}

static void on_reply(void *context, millis at, const struct screen_bytes *bytes)
{
    struct rig_line *line = context;

    expect((struct arrival){at, line, ARRIVAL_BYTES, *bytes});
    if (line->closes_after_reply)
        expect((struct arrival){.at = at + 1, .line = line, .kind = ARRIVAL_CLOSE});
}

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
    struct rig_line *line = context;
    struct arrival echo = {.at = rig.now + 1, .line = line, .bytes.length = length};

    assert_true(line->is_open);
    assert_true(++rig.steps < STEPS_AN_INSTANT_MAX);
    record_frame(bytes, length, rig.now);
    memcpy(echo.bytes.at, bytes, length);
    if (line->echoes)
        expect(echo);
    for (size_t i = 0; i < rig.arrival_count; i++)
        if (rig.arrivals[i].line == line && rig.arrivals[i].kind == ARRIVAL_CLOSE)
            return; /* the peer reads no more */
    for (size_t i = 0; i < rig.display_count; i++)
        if (rig.displays[i].line == line)
            screen_hear(&rig.displays[i].screen, bytes, length, rig.now, on_reply, line);
}

static void on_schedule(void *context)
{
    ((struct rig_line *)context)->run_at = rig.now;
}

static void on_suspect(void *context)
{
    struct rig_line *line = context;

    line->suspicions++;
    if (line->reconnects)
        expect((struct arrival){.at = rig.now, .line = line, .kind = ARRIVAL_RECONNECT});
}

static struct host_time read_clock(void)
{
    struct host_time time = rig.host_time;

    time.seconds += (int32_t)((rig.now - rig.host_time_at) / 1000);
    return time;
}

void rig_set_host_time(struct host_time time)
{
    rig.host_time = time;
    rig.host_time_at = rig.now;
}

static void build_link(struct rig_line *line)
{
    line->link = link_new("the line", 9600, rig.catalog,
                          (struct link_hooks){on_send, on_schedule, on_suspect, line});
    link_use_clock(line->link, read_clock);
    for (size_t i = 0; i < rig.display_count; i++) {
        struct rig_display *display = &rig.displays[i];
        const struct display *old = display->display;
        if (display->line != line)
            continue;
        display->display =
            link_add_display(line->link, &display->options,
                             (struct display_hooks){on_display_event, on_wake, display});
        if (old)
            display_inherit(display->display, old);
    }
    on_schedule(line);
}

void rig_build(void)
{
    for (size_t i = 0; i < rig.line_count; i++)
        if (!rig.lines[i].link)
            build_link(&rig.lines[i]);
}

void rig_open(void)
{
    rig_build();
    for (size_t i = 0; i < rig.line_count; i++)
        rig_line_opens(&rig.lines[i]);
}

void rig_start(void)
{
    rig_open();
    rig_pass(START_MS);
    record_forget_sent();
}

struct rig_display *rig_start_one(const char *model)
{
    struct rig_display *display = rig_add(model);

    rig_start();
    return display;
}

void rig_reload(struct rig_line *line)
{
    struct link *old = line->link;

    link_end_requests(old, "the configuration changed");
    if (rig.group.group)
        group_free(rig.group.group);
    rig.group.group = NULL;
    build_link(line);
    link_free(old);
    rig_line_opens(line);
}

struct rig_group *rig_group(const char *names, struct group_options options)
{
    struct rig_group *group = &rig.group;
    struct display *members[DISPLAYS_MAX];

    for (size_t i = 0; names[i]; i++)
        members[i] = rig.displays[names[i] - 'a'].display;
    group->options = options;
    group->options.name = "wall";
    group->group = group_new(&group->options, members, strlen(names),
                             (struct display_hooks){.notify = on_group_event, .context = group});
    return group;
}

void rig_line_opens(struct rig_line *line)
{
    line->is_open = true;
    for (size_t i = 0; i < rig.display_count; i++)
        if (rig.displays[i].line == line)
            rig.displays[i].screen.hung = false;
    link_opened(line->link, rig.now);
    on_schedule(line);
}

void rig_line_fails(struct rig_line *line)
{
    line->is_open = false;
    link_failed(line->link, "connection refused", rig.now);
    on_schedule(line);
}

void rig_line_closes(struct rig_line *line, bool returns)
{
    line->is_open = false;
    on_schedule(line);
    if (!link_closed(line->link, "connection reset", rig.now))
        return;
    if (returns)
        expect((struct arrival){.at = rig.now + REOPEN_MS, .line = line, .kind = ARRIVAL_OPEN});
    else
        rig_line_fails(line);
}

/* The clock */

static void arrive(void)
{
    const struct arrival arrival = rig.arrivals[0];

    memmove(rig.arrivals, rig.arrivals + 1, --rig.arrival_count * sizeof arrival);
    if (arrival.kind == ARRIVAL_OPEN) {
        rig_line_opens(arrival.line);
    } else if (arrival.kind == ARRIVAL_RECONNECT) {
        arrival.line->is_open = false;
        link_reopening(arrival.line->link);
        expect((struct arrival){
            .at = rig.now + REOPEN_MS, .line = arrival.line, .kind = ARRIVAL_OPEN});
    } else if (arrival.line->is_open && arrival.kind == ARRIVAL_CLOSE) {
        rig_line_closes(arrival.line, true);
    } else if (arrival.line->is_open) {
        link_receive(arrival.line->link, arrival.bytes.at, arrival.bytes.length, rig.now);
        on_schedule(arrival.line);
    }
}

/* Does the next thing, unless that is after `end`. */
static bool step(millis end)
{
    struct rig_line *line = &rig.lines[0];

    for (size_t i = 1; i < rig.line_count; i++)
        if (rig.lines[i].run_at < line->run_at)
            line = &rig.lines[i];

    const bool arrives = rig.arrival_count > 0 && rig.arrivals[0].at < line->run_at;
    const millis at = arrives ? rig.arrivals[0].at : line->run_at;
    if (at > end)
        return false;
    rig.steps = at > rig.now ? 0 : rig.steps + 1;
    assert_true(rig.steps < STEPS_AN_INSTANT_MAX);
    rig.now = MAX(rig.now, at);
    if (arrives)
        arrive();
    else
        line->run_at = link_run(line->link, rig.now);
    if (rig.group.group)
        group_update(rig.group.group);
    return true;
}

millis rig_now(void)
{
    return rig.now;
}

void rig_pass(millis span)
{
    const millis end = rig.now + span;

    while (step(end))
        continue;
    rig.now = end;
}

/* Requests */

const struct rig_result *rig_await(const struct rig_result *result)
{
    const millis end = rig.now + RESULT_WITHIN_MS;

    while (!result->done)
        if (!step(end))
            fail_msg("no result came, after these frames: %.500s", record_take_sent());
    return result;
}

static const char *list_of(struct assignments assignments)
{
    struct message list = {0};

    for (size_t i = 0; i < assignments.count; i++)
        message_add(&list, "%s%s=%s", i ? "," : "", assignments.items[i].name,
                    assignments.items[i].text ? assignments.items[i].text : "None");
    return record_keep(list.text);
}

static const char *list_skipped(const struct outcome *outcome)
{
    struct message list = {0};

    for (size_t i = 0; i < outcome->skipped.count; i++)
        message_add(&list, ",%s", outcome->skipped.items[i].name);
    for (size_t i = 0; outcome->members_skipped && i < outcome->member_count; i++)
        for (size_t j = 0; j < outcome->members_skipped[i].count; j++)
            message_add(&list, ",%s:%s", outcome->members[i].name,
                        outcome->members_skipped[i].items[j].name);
    return record_keep(list.text + (list.text[0] == ','));
}

static void on_done(void *context, const struct outcome *outcome)
{
    struct rig_result *result = context;
    struct message members = {0};
    struct message reply = {0};

    assert_false(result->done);
    if (outcome->frame) {
        message_add(&reply, "%02X ", outcome->frame->payload.code);
        message_add_hex(&reply, outcome->frame->payload.data, outcome->frame->payload.length);
    }
    if (outcome->status != STATUS_PARTIAL)
        assert_int_equal(outcome->error == NULL,
                         status_is_success(outcome->status) || outcome->status == STATUS_DEFERRED);
    for (size_t i = 0; i < outcome->member_count; i++)
        message_add(&members, "%s%s=%s", i ? "," : "", outcome->members[i].name,
                    status_name(outcome->members[i].status));
    *result =
        (struct rig_result){.done = true,
                            .at = rig.now,
                            .status = status_name(outcome->status),
                            .failed = record_keep(outcome->failed ? outcome->failed : ""),
                            .error = record_keep(outcome->error),
                            .values = list_of(outcome->values),
                            .assumed = list_of(outcome->assumed),
                            .warning = record_keep(outcome->warning ? outcome->warning : ""),
                            .reply = record_keep(outcome->reply ? outcome->reply : reply.text),
                            .skipped = list_skipped(outcome),
                            .members = record_keep(members.text)};
}

static struct callback new_result(void)
{
    assert_true(rig.result_count < RESULTS_MAX);
    return (struct callback){on_done, &rig.results[rig.result_count++]};
}

enum { ASSIGNMENTS_MAX = 16 };

/* It cuts the list up. */
static struct assignments split(char *list, struct assignment items[ASSIGNMENTS_MAX])
{
    size_t count = 0;

    for (char *rest = *list ? list : NULL; rest; count++) {
        const char *name = strsep(&rest, "=");
        items[count] = (struct assignment){.name = name, .text = strsep(&rest, ",")};
    }
    return (struct assignments){items, count};
}

void rig_recall(struct rig_display *display, const char *values)
{
    struct assignment items[ASSIGNMENTS_MAX];
    char *copy = memory_copy_text(values);

    snapshot_put(&display->snapshot, SNAPSHOT_VALUES, split(copy, items));
    display->snapshot.was_online = true;
    display_use_snapshot(display->display, &display->snapshot);
    free(copy);
}

/* The texts are freed as soon as the core has been called, as a message's are. */
const struct rig_result *rig_send(rig_sender *send, void *target, const char *list)
{
    const struct callback callback = new_result();
    struct assignment items[ASSIGNMENTS_MAX];
    char *copy = memory_copy_text(list);
    const struct assignments assignments = split(copy, items);

    send(target, assignments, callback);
    free(copy);
    return callback.context;
}

static void set_display(void *display, struct assignments assignments, struct callback callback)
{
    display_set(display, assignments, callback);
}

static void set_group(void *group, struct assignments assignments, struct callback callback)
{
    group_set(group, assignments, callback);
}

const struct rig_result *rig_set(struct rig_display *display, const char *assignments)
{
    return rig_send(set_display, display->display, assignments);
}

const struct rig_result *rig_group_set(struct rig_group *group, const char *assignments)
{
    return rig_send(set_group, group->group, assignments);
}

const struct rig_result *rig_get(struct rig_display *display, const char *name)
{
    const struct callback callback = new_result();

    display_get(display->display, name, callback);
    return callback.context;
}

const struct rig_result *rig_get_raw(struct rig_display *display, const char *payload)
{
    const struct callback callback = new_result();
    const struct screen_bytes bytes = screen_parse(payload);
    struct payload get = {.code = bytes.at[0], .length = (uint8_t)(bytes.length - 1)};

    memcpy(get.data, bytes.at + 1, get.length);
    display_get_raw(display->display, &get, callback);
    return callback.context;
}

const struct rig_result *rig_group_get(struct rig_group *group, const char *name)
{
    const struct callback callback = new_result();

    group_get(group->group, name, callback);
    return callback.context;
}
