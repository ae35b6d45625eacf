/* Joins the displays to the line: the scheduler picks among their turns, and answers go back. */
#include "bridge/core/link.h"

#include <stdlib.h>

#include "base/log.h"
#include "bridge/core/group/broadcast.h"
#include "bridge/core/line/line.h"

enum {
    EARLY_DOUBTS = 2,  /* so many times, a connection is doubted */
    SUSPECT_SOON = 2,  /* after so many time-outs in a row; */
    SUSPECT_EVERY = 8, /* and later after so many for each display that is asked */
};

struct link {
    struct link_hooks hooks;
    struct chain chain;
    struct line line;
    struct scheduler scheduler;
    millis turn_began;

    struct display **displays; /* in the order of the line's monitors */
    uint32_t timeouts;         /* in a row, whoever they were meant for */
    uint32_t doubts;           /* about the connection, since anything was heard */
};

struct link *link_new(const char *name, uint32_t baud, const struct catalog *catalog,
                      struct link_hooks hooks)
{
    struct link *link = memory_new(1, sizeof *link);

    link->hooks = hooks;
    link->chain = (struct chain){
        .catalog = catalog, .baud = baud, .schedule = hooks.schedule, .context = hooks.context};
    link->line = (struct line){.name = name, .send = hooks.send, .context = hooks.context};
    return link;
}

void link_free(struct link *link)
{
    for (size_t i = 0; i < link->line.count; i++) {
        display_free(link->displays[i]);
        free(link->line.monitors[i]);
    }
    free(link->displays);
    free(link->line.monitors);
    free(link->chain.down_reason);
    free(link);
}

struct display *link_add_display(struct link *link, const struct display_options *options,
                                 struct display_hooks hooks)
{
    struct monitor *monitor = memory_new(1, sizeof *monitor);

    *monitor = (struct monitor){.name = options->name,
                                .id = options->id,
                                .patience = {.least_timeout_ms = options->timeout_ms,
                                             .is_pinned = options->timeout_is_pinned}};
    link->line.pace.floor_ms = MAX(link->line.pace.floor_ms, options->gap_ms);
    link->displays = memory_resize(link->displays, link->line.count + 1, sizeof(void *));
    link->line.monitors = memory_resize(link->line.monitors, link->line.count + 1, sizeof(void *));
    link->line.monitors[link->line.count] = monitor;
    return link->displays[link->line.count++] = display_new(&link->chain, options, hooks);
}

void link_remove_display(struct link *link, struct display *display)
{
    struct line *line = &link->line;
    size_t at = 0;

    while (link->displays[at] != display)
        at++;
    line->busy = line->busy && line->last != at;
    line->last -= line->last >= at && line->last > 0;
    display_free(display);
    free(line->monitors[at]);
    for (line->count--; at < line->count; at++) {
        link->displays[at] = link->displays[at + 1];
        line->monitors[at] = line->monitors[at + 1];
    }
}

void link_use_clock(struct link *link, host_clock *read)
{
    link->chain.read_clock = read;
}

bool link_has_requests(const struct link *link)
{
    for (size_t i = 0; i < link->line.count; i++)
        if (display_has_requests(link->displays[i]))
            return true;
    return false;
}

/* Answers */

static void give_answer(struct link *link, size_t at, struct answer answer)
{
    struct monitor *monitor = link->line.monitors[at];

    answer.sent_at = monitor->last.at;
    answer.timeout_ms = patience_timeout_ms(&monitor->patience);
    monitor->awaited = false;
    display_take_answer(link->displays[at], &monitor->last.request, &answer);
}

static void take_frames(struct link *link)
{
    const millis now = link->chain.timer.now;
    struct line *line = &link->line;
    struct reception reception;

    for (bool was_busy = line->busy; line_receive(line, now, &reception); was_busy = line->busy) {
        link->timeouts = 0;
        link->doubts = 0;
        link->chain.has_worked = true;
        if (was_busy && !line->busy)
            scheduler_charge(&link->scheduler, link->turn_began, now);
        if (reception.kind == RECEPTION_LATE)
            display_excuse_silences(link->displays[reception.monitor]);
        if (reception.kind == RECEPTION_ANSWER)
            give_answer(link, reception.monitor, reception.answer);
        else if (reception.monitor < line->count)
            display_take_stray(link->displays[reception.monitor], &reception.frame);
        else
            display_take_stray(link->displays[line->last], NULL);
    }
}

void link_receive(struct link *link, const uint8_t *bytes, size_t length, millis now)
{
    link->chain.timer.now = now;
    while (line_has_asked(&link->line) && length > 0) {
        const size_t taken = line_feed(&link->line, bytes, length, now);
        bytes += taken;
        length -= taken;
        take_frames(link);
    }
}

static size_t count_in(const struct link *link, enum contact state)
{
    size_t count = 0;

    for (size_t i = 0; i < link->line.count; i++)
        count += display_contact(link->displays[i]) == state;
    return count;
}

static bool is_anybody(const struct link *link, enum contact state)
{
    for (size_t i = 0; i < link->line.count; i++)
        if (display_contact(link->displays[i]) == state)
            return true;
    return false;
}

/* It may be half open, and some displays answer only on a new one once they have missed a reply. */
static void doubt_connection(struct link *link)
{
    const size_t asked = MAX(link->line.count - count_in(link, CONTACT_NOT_WANTED), 1);
    const bool is_early = link->chain.has_worked && link->doubts < EARLY_DOUBTS;
    const size_t enough = is_early ? SUSPECT_SOON : SUSPECT_EVERY * asked;

    if (++link->timeouts >= enough && !is_anybody(link, CONTACT_ANSWERS)) {
        link->timeouts = 0;
        link->doubts = is_early ? link->doubts + 1 : EARLY_DOUBTS;
        pace_wait(&link->line.pace, link->chain.timer.now + 1); /* for the owner to replace it */
        link->hooks.suspect(link->hooks.context);
    }
}

static void take_timeouts(struct link *link)
{
    struct timer *timer = &link->chain.timer;
    struct line *line = &link->line;

    if (line->busy && timer_due_or_wake(timer, line->free_at)) {
        line->busy = false;
        scheduler_charge(&link->scheduler, link->turn_began, line->free_at);
        take_frames(link); /* strays were held back while the reply could still start among them */
    }
    for (size_t i = 0; i < line->count; i++) {
        if (!line->monitors[i]->awaited || !timer_due_or_wake(timer, line_gives_up_at(line, i)))
            continue;

        const struct answer silence = line_give_up(line, i, timer->now);
        give_answer(link, i, silence);
        if (!silence.is_early)
            doubt_connection(link);
    }
}

/* The connection */

/* Nothing on another connection answers what was asked on this one. */
static void cut_off(struct link *link)
{
    link->line.busy = false;
    for (size_t i = 0; i < link->line.count; i++)
        if (link->line.monitors[i]->awaited)
            give_answer(link, i, (struct answer){.kind = ANSWER_CUT_OFF});
}

/* The request whose answer will now never be given, or NULL. */
static const struct request *abandon(struct link *link, size_t at)
{
    struct monitor *monitor = link->line.monitors[at];
    const bool awaited = monitor->awaited;

    link->line.busy = monitor->awaited = false;
    return awaited ? &monitor->last.request : NULL;
}

static void drop(struct link *link, const char *reason)
{
    struct message error;

    message_fail(&error, "%s: %s", link->line.name, reason);
    free(link->chain.down_reason);
    link->chain.down_reason = memory_copy_text(error.text);
    for (size_t i = 0; i < link->line.count; i++)
        display_link_dropped(link->displays[i], abandon(link, i));
}

void link_end_requests(struct link *link, const char *reason)
{
    for (size_t i = 0; i < link->line.count; i++)
        display_end_requests(link->displays[i], abandon(link, i), reason);
}

void link_opened(struct link *link, millis now)
{
    link->chain.timer.now = now;
    cut_off(link);
    line_opened(&link->line, now);
    for (size_t i = 0; i < link->line.count; i++)
        display_link_opened(link->displays[i], link->chain.state == CHAIN_DOWN);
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
    for (size_t i = 0; i < link->line.count; i++)
        display_link_moved(link->displays[i]);
}

void link_reopening(struct link *link)
{
    link->chain.state = CHAIN_OPENING;
    cut_off(link);
    for (size_t i = 0; link->doubts == 1 && i < link->line.count; i++)
        display_excuse_silences(link->displays[i]);
    for (size_t i = 0; i < link->line.count; i++)
        display_link_reopening(link->displays[i]);
}

/* Turns */

static void begin_turn(struct link *link)
{
    const millis now = link->chain.timer.now;

    link->turn_began = now - MIN(now, MAX(link->line.pace.gap_ms, link->line.pace.floor_ms));
    if (line_clear(&link->line, now))
        display_take_stray(link->displays[link->line.last], NULL);
}

static void send_request(struct link *link, size_t at, const struct request *request)
{
    begin_turn(link);
    if (!line_send(&link->line, at, request, link->chain.timer.now))
        give_answer(link, at, (struct answer){.kind = ANSWER_NOT_DUE});
}

static void send_broadcast(struct link *link, size_t leader)
{
    const struct model *model = display_model(link->displays[leader]);
    struct frame frame;

    if (broadcast_conclude(link->displays, link->line.count, leader, &frame)) {
        begin_turn(link);
        line_broadcast(&link->line, model, &frame, link->chain.timer.now);
    }
}

/* Returns whether anybody had the turn. */
static bool give_turn(struct link *link)
{
    struct turns turns = {.timer = &link->chain.timer};
    struct request request;

    for (size_t i = 0; i < link->line.count; i++) {
        display_offer_turns(link->displays[i], i, &turns);
        broadcast_offer(link->displays, link->line.count, i, &turns);
    }

    const struct turn *turn =
        scheduler_pick(&link->scheduler, &turns, link->chain.somebody_answers);
    if (!turn ||
        !timer_due_or_wake(turns.timer,
                           pace_ready_at(&link->line.pace, &link->line.monitors[turn->owner]->drops,
                                         turn->only_chance)))
        return false;
    if (turn->purpose == BROADCAST_PURPOSE)
        send_broadcast(link, turn->owner);
    else if (display_take_turn(link->displays[turn->owner], turn, &request))
        send_request(link, turn->owner, &request);
    return true;
}

millis link_run(struct link *link, millis now)
{
    link->chain.timer = (struct timer){now, NEVER};
    take_timeouts(link);
    do {
        for (size_t i = 0; i < link->line.count; i++)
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
