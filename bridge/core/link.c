/* Joins the displays to the line: the scheduler picks among their turns, and answers go back. */
#include "bridge/core/link.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/group/broadcast.h"
#include "bridge/core/line/line.h"

enum {
    SUSPECT_FIRST = 4, /* time-outs in a row, before the connection itself is doubted */
    SUSPECT_EVERY = 8,
};

struct link {
    struct link_hooks hooks;
    struct chain chain;
    struct line line;
    struct scheduler scheduler;
    millis turn_began;

    struct display **displays;
    struct monitor **monitors; /* in the same order */
    size_t count;
    size_t last;       /* whose monitor the line has as its last */
    uint32_t timeouts; /* whole ones in a row, whoever they were meant for */
    uint32_t suspect_at;
};

struct link *link_new(const char *name, uint32_t baud, const struct catalog *catalog,
                      struct link_hooks hooks)
{
    struct link *link = memory_new(1, sizeof *link);

    link->hooks = hooks;
    link->chain = (struct chain){
        .catalog = catalog, .baud = baud, .schedule = hooks.schedule, .context = hooks.context};
    link->line = (struct line){.name = name, .send = hooks.send, .context = hooks.context};
    link->suspect_at = SUSPECT_FIRST;
    return link;
}

void link_free(struct link *link)
{
    for (size_t i = 0; i < link->count; i++) {
        display_free(link->displays[i]);
        free(link->monitors[i]);
    }
    free(link->displays);
    free(link->monitors);
    free(link->chain.down_reason);
    free(link);
}

struct display *link_add_display(struct link *link, const struct display_options *options,
                                 struct display_hooks hooks)
{
    struct monitor *monitor = memory_new(1, sizeof *monitor);

    *monitor = (struct monitor){
        .name = options->name, .id = options->id, .timeout_ms = options->timeout_ms};
    link->line.pace.floor_ms = MAX(link->line.pace.floor_ms, options->gap_ms);
    link->displays = memory_resize(link->displays, link->count + 1, sizeof(void *));
    link->monitors = memory_resize(link->monitors, link->count + 1, sizeof(void *));
    link->monitors[link->count] = monitor;
    return link->displays[link->count++] = display_new(&link->chain, options, hooks);
}

void link_remove_display(struct link *link, struct display *display)
{
    size_t at = 0;

    while (link->displays[at] != display)
        at++;
    if (link->line.last == link->monitors[at]) {
        link->line.last = NULL;
        link->line.busy = false;
    }
    display_free(display);
    free(link->monitors[at]);
    for (link->count--; at < link->count; at++) {
        link->displays[at] = link->displays[at + 1];
        link->monitors[at] = link->monitors[at + 1];
        if (link->monitors[at] == link->line.last)
            link->last = at;
    }
}

void link_use_clock(struct link *link, host_clock *read)
{
    link->chain.read_clock = read;
}

bool link_has_requests(const struct link *link)
{
    for (size_t i = 0; i < link->count; i++)
        if (display_has_requests(link->displays[i]))
            return true;
    return false;
}

/* Answers */

static void give_answer(struct link *link, size_t at, struct answer answer)
{
    struct monitor *monitor = link->monitors[at];

    answer.sent_at = monitor->sent_at;
    answer.maybe_too_soon =
        answer.kind == ANSWER_SILENCE && monitor->drops.unexplained && monitor->drops.repeated;
    monitor->awaited = false;
    display_take_answer(link->displays[at], &monitor->request, &answer);
}

/* If it was given too little time, it is asked again, and gets all of it. */
static void take_sign_of_life(struct link *link, size_t at)
{
    struct monitor *monitor = link->monitors[at];

    if (monitor->awaited && !(link->line.busy && link->line.last == monitor) &&
        link->chain.timer.now < monitor->sent_at + monitor->timeout_ms) {
        line_note_late_reply(&link->line, monitor, link->chain.timer.now);
        give_answer(link, at, (struct answer){.kind = ANSWER_CUT_OFF});
    }
}

static void take_stray(struct link *link, const struct frame *frame)
{
    for (size_t i = 0; i < link->count; i++) {
        if (link->monitors[i]->id == frame->id) {
            display_take_stray(link->displays[i], frame);
            take_sign_of_life(link, i);
            return;
        }
    }
    display_take_stray(link->displays[link->last], NULL);
}

static void take_frames(struct link *link)
{
    struct reception reception;

    while (line_receive(&link->line, link->chain.timer.now, &reception)) {
        link->timeouts = 0;
        link->suspect_at = SUSPECT_FIRST;
        if (reception.is_answer) {
            scheduler_charge(&link->scheduler, link->turn_began, link->chain.timer.now);
            give_answer(link, link->last, reception.answer);
        } else {
            take_stray(link, &reception.frame);
        }
    }
}

void link_receive(struct link *link, const uint8_t *bytes, size_t length, millis now)
{
    link->chain.timer.now = now;
    while (link->line.last && length > 0) {
        const size_t taken = stream_feed(&link->line.stream, bytes, length);
        bytes += taken;
        length -= taken;
        take_frames(link);
    }
}

static bool is_anybody(const struct link *link, enum contact state)
{
    for (size_t i = 0; i < link->count; i++)
        if (display_contact(link->displays[i]) == state)
            return true;
    return false;
}

/* A display may pass over other commands, and a connection that is half open passes over all. */
static void doubt_connection(struct link *link, const struct request *unanswered)
{
    if (link->timeouts >= link->suspect_at && request_reads_power(unanswered) &&
        !is_anybody(link, CONTACT_ANSWERS)) {
        link->suspect_at = link->timeouts + SUSPECT_EVERY;
        link->hooks.suspect(link->hooks.context);
    }
}

static void take_timeouts(struct link *link)
{
    struct timer *timer = &link->chain.timer;

    if (link->line.busy && timer_due_or_wake(timer, link->line.free_at)) {
        const struct monitor *last = link->line.last;
        line_give_up(&link->line);
        scheduler_charge(&link->scheduler, link->turn_began, link->line.free_at);
        link->timeouts += link->line.free_at == last->sent_at + last->timeout_ms;
        display_count_timeout(link->displays[link->last]);
        take_frames(link); /* strays were held back while the reply could still start among them */
    }
    for (size_t i = 0; i < link->count; i++) {
        const struct monitor *monitor = link->monitors[i];
        if (monitor->awaited && timer_due_or_wake(timer, monitor->sent_at + monitor->timeout_ms)) {
            give_answer(link, i, (struct answer){.kind = ANSWER_SILENCE});
            doubt_connection(link, &monitor->request);
        }
    }
}

/* The connection */

/* Nothing on another connection answers what was asked on this one. */
static void cut_off(struct link *link)
{
    link->line.busy = false;
    for (size_t i = 0; i < link->count; i++)
        if (link->monitors[i]->awaited)
            give_answer(link, i, (struct answer){.kind = ANSWER_CUT_OFF});
}

/* The request whose answer will now never be given, or NULL. */
static const struct request *abandon(struct link *link, size_t at)
{
    struct monitor *monitor = link->monitors[at];
    const bool awaited = monitor->awaited;

    link->line.busy = monitor->awaited = false;
    return awaited ? &monitor->request : NULL;
}

static void drop(struct link *link, const char *reason)
{
    struct message error;

    message_fail(&error, "%s: %s", link->line.name, reason);
    free(link->chain.down_reason);
    link->chain.down_reason = memory_copy_text(error.text);
    for (size_t i = 0; i < link->count; i++)
        display_link_dropped(link->displays[i], abandon(link, i));
}

void link_end_requests(struct link *link, const char *reason)
{
    for (size_t i = 0; i < link->count; i++)
        display_end_requests(link->displays[i], abandon(link, i), reason);
}

void link_opened(struct link *link, millis now)
{
    link->chain.timer.now = now;
    cut_off(link);
    pace_opened(&link->line.pace, now);
    for (size_t i = 0; i < link->count; i++) {
        link->monitors[i]->drops.unexplained = false; /* the old connection explains them */
        display_link_opened(link->displays[i], link->chain.state == CHAIN_DOWN);
    }
    link->chain.state = CHAIN_OPEN;
}

void link_failed(struct link *link, const char *reason, millis now)
{
    link->chain.timer.now = now;
    link->chain.state = CHAIN_DOWN;
    drop(link, reason);
}

bool link_closed(struct link *link, const char *reason, millis now)
{
    if (link->line.pace.replies == 0) {
        link_failed(link, reason, now);
        return false;
    }
    link->chain.timer.now = now;
    link->chain.state = CHAIN_OPENING;
    if (pace_closed(&link->line.pace, now))
        cut_off(link);
    else
        drop(link, reason);
    return true;
}

void link_moved(struct link *link)
{
    for (size_t i = 0; i < link->count; i++)
        display_link_moved(link->displays[i]);
}

void link_reopening(struct link *link)
{
    link->chain.state = CHAIN_OPENING;
    cut_off(link);
}

/* Turns */

/* Noise may be a late reply in another framing. */
static void begin_turn(struct link *link)
{
    const millis now = link->chain.timer.now;

    link->turn_began = now - MIN(now, MAX(link->line.pace.gap_ms, link->line.pace.floor_ms));
    if (!line_clear(&link->line) || !link->line.last)
        return;
    display_take_stray(link->displays[link->last], NULL);
    for (size_t i = 0; i < link->count; i++)
        take_sign_of_life(link, i);
}

/* A frame that may well go unanswered need not hold up others for a whole time-out (rule 9). */
static bool may_hurry(const struct link *link, const struct turn *turn,
                      const struct request *request)
{
    const struct display *display = link->displays[turn->owner];

    if (display_contact(display) == CONTACT_JUST_SILENT)
        return turn->traffic != TRAFFIC_USER && request_reads_power(request) &&
               is_anybody(link, CONTACT_ANSWERS);
    if (display_contact(display) != CONTACT_SILENT ||
        (request->set && turn->traffic == TRAFFIC_USER))
        return false;
    return link->chain.somebody_answers ||
           (link->count > 1 && display_availability(display) == AVAILABILITY_UNKNOWN);
}

static void send_request(struct link *link, const struct turn *turn, const struct request *request)
{
    const size_t at = turn->owner;
    const bool hurry = may_hurry(link, turn, request);

    begin_turn(link);
    link->last = at;
    if (!line_send(&link->line, link->monitors[at], request, hurry, link->chain.timer.now))
        give_answer(link, at, (struct answer){.kind = ANSWER_NOT_DUE});
}

static void send_broadcast(struct link *link, size_t leader)
{
    const struct model *model = display_model(link->displays[leader]);
    struct frame frame;

    if (broadcast_conclude(link->displays, link->count, leader, &frame)) {
        begin_turn(link);
        line_broadcast(&link->line, model, &frame, link->chain.timer.now);
    }
}

/* Returns whether anybody had the turn. */
static bool give_turn(struct link *link)
{
    struct turns turns = {.timer = &link->chain.timer};
    struct request request;

    for (size_t i = 0; i < link->count; i++) {
        display_offer_turns(link->displays[i], i, &turns);
        broadcast_offer(link->displays, link->count, i, &turns);
    }

    const struct turn *turn =
        scheduler_pick(&link->scheduler, &turns, link->chain.somebody_answers);
    if (!turn || !timer_due_or_wake(turns.timer, pace_ready_at(&link->line.pace,
                                                               &link->monitors[turn->owner]->drops,
                                                               turn->only_chance)))
        return false;
    if (turn->purpose == BROADCAST_PURPOSE)
        send_broadcast(link, turn->owner);
    else if (display_take_turn(link->displays[turn->owner], turn, &request))
        send_request(link, turn, &request);
    return true;
}

millis link_run(struct link *link, millis now)
{
    link->chain.timer = (struct timer){now, NEVER};
    take_timeouts(link);
    do {
        for (size_t i = 0; i < link->count; i++)
            display_tick(link->displays[i]);
        link->chain.somebody_answers =
            is_anybody(link, CONTACT_ANSWERS) || is_anybody(link, CONTACT_JUST_SILENT);
    } while (link->chain.state == CHAIN_OPEN && !link->line.busy && give_turn(link));

    if (scheduler_finds_overload(&link->scheduler, now))
        log_warning("%s: the line is too slow for these poll intervals, so they are stretched, "
                    "power the least; lengthen them or split the chain",
                    link->line.name);
    return link->line.busy ? MIN(link->chain.timer.wake_at, link->line.free_at)
                           : link->chain.timer.wake_at;
}
