#include "tests/soak/soak_bounds.h"

enum {
    /* From docs/behaviour.md. */
    TRIES = 3,
    START_MS = 60000,
    STOP_MS = 20000,
    SEARCH_MS = 10000, /* between searches for a display, if their share allows it */
    GAP_MS = 1000,
    AHEAD_MS = 1500, /* that everyday polls may run, and must then give back */
    VAIN_SEARCHES = 8,
    LATE_ACK_MS = 2000,
    GATHER_MS = 3000, /* for the members of a broadcast to get ready */

    /* From the tables. */
    EXCHANGE_BYTES = 32, /* a request and its reply; the average is 20 */
    IDENTIFY_FRAMES = 12,
    SETTLE_MS = 2000,

    /* A read, then for each try a write and a read-back, and one get that separates replies. */
    CHANGE_FRAMES = 1 + 2 * TRIES + 1,
};

/* The time in which a class with that share gets this much of the line. */
static micros at_share(micros line_time, uint32_t share)
{
    return line_time * SOAK_SHARE_WHOLE / share;
}

static micros timeout(const struct soak_site *site)
{
    return SOAK_MS(site->displays[0].options.timeout_ms);
}

/* A class rotates, so each frame of a display may wait for one frame of every other. */
static micros turn(const struct soak_site *site)
{
    micros sum = 0;

    SOAK_EACH_DISPLAY (display, site)
        if (!display->sim->dead)
            sum += SOAK_MS(display->sim->options.answer_ms) +
                   SOAK_SECONDS(EXCHANGE_BYTES * 10) / site->plan->baud;
    return sum;
}

static size_t count_unreached(const struct soak_site *site)
{
    size_t count = 0;

    SOAK_EACH_DISPLAY (display, site)
        count += !display->reached;
    return count;
}

static uint32_t count_framings(const struct soak_display *display)
{
    const struct model *configured = display->options.model;

    return configured ? (uint32_t)configured->framing_count : FRAMING_COUNT;
}

micros soak_bound_power(int32_t position)
{
    return SOAK_MS(position == SWITCH_ON ? START_MS : STOP_MS);
}

micros soak_bound_pause(void)
{
    return SOAK_MS(GAP_MS);
}

/* Rule 9: the tries of one request, a power get, and one more get for each other framing. */
uint32_t soak_bound_silences(const struct soak_display *display)
{
    return TRIES + count_framings(display);
}

/* A search cannot be cut in two, and each silent display may be due for one at the same moment. */
micros soak_bound_overdraft(const struct soak_site *site)
{
    return (count_unreached(site) + 1) * timeout(site);
}

/*
 * It is asked what it is when it is reached or has started, again later, and while it will not
 * say.
 */
static bool may_be_probed(const struct soak_display *display)
{
    return display->answers < IDENTIFY_FRAMES || display->hides_identity;
}

static bool is_anybody_probed(const struct soak_site *site)
{
    SOAK_EACH_DISPLAY (display, site)
        if (display->reached && !display->is_wrong_model && may_be_probed(display))
            return true;
    return false;
}

/* More requests wait than the displays could each have one of. */
static bool is_flooded(const struct soak_site *site)
{
    size_t count = 0;

    for (const struct list *node = site->open.next; node != &site->open; node = node->next)
        if (++count > site->display_count)
            return true;
    return false;
}

/* The most commands that any display has in that class. */
static micros count_polls(const struct soak_site *site, bool everyday)
{
    micros most = 0;

    SOAK_EACH_DISPLAY (display, site) {
        const struct model *model = soak_model(display);
        micros count = 0;
        for (size_t i = 0; i < model->command_count; i++)
            count +=
                model->commands[i].has_get && (model->commands[i].poll == POLL_FAST) == everyday;
        most = MAX(most, count);
    }
    return most;
}

/*
 * All polls of the class may be due at once. Each may need a second frame: a read-back among the
 * everyday polls, and a get that separates replies among the others. A search may have just begun.
 * Identification is everyday work too, and the power get that finds a display comes before it.
 * On a full line intervals stretch alike, so a longer one waits longer.
 */
micros soak_bound_poll(const struct soak_display *display, const struct command *command,
                       bool is_first)
{
    const uint32_t *intervals = display->options.poll_ms;
    const bool everyday = command->poll == POLL_FAST;
    micros frames = 2 * count_polls(display->site, everyday);

    if (everyday && (is_first || is_anybody_probed(display->site)))
        frames += IDENTIFY_FRAMES;
    if (command->poll == POLL_SLOW && !is_first)
        frames = frames * intervals[POLL_SLOW] / intervals[POLL_NORMAL];
    return frames * turn(display->site) + timeout(display->site) +
           SOAK_MS(everyday && is_flooded(display->site) ? AHEAD_MS : 0);
}

/* Silent displays take turns within their share of what a flood leaves. Each costs a time-out. */
static micros search_period(const struct soak_site *site)
{
    const micros period =
        at_share(count_unreached(site) * timeout(site), SOAK_SHARE_SEARCHES_LEAST);

    return MAX(SOAK_MS(SEARCH_MS),
               is_flooded(site) ? at_share(period, SOAK_SHARE_EVERYDAY_IN_FLOOD) : period);
}

/* Each framing has two ways of asking for power, and a search tries one. */
micros soak_bound_found(const struct soak_display *display)
{
    return search_period(display->site) * 2 * count_framings(display);
}

/* The line may be idle until the next search, and then every display may use up its tries. Rule 9:
 * after a new connection has not helped, the next comes later. */
micros soak_bound_hang(const struct soak_site *site)
{
    micros sum = SOAK_MS(SEARCH_MS);

    SOAK_EACH_DISPLAY (display, site)
        if (site->progress.was_replaced_in_vain && !display->is_wrong_model)
            sum += VAIN_SEARCHES * (timeout(site) + SOAK_MS(GAP_MS));
        else
            sum += soak_bound_silences(display) * timeout(site);
    return sum;
}

micros soak_bound_frames(const struct soak_request *request)
{
    micros most = 0;

    for (size_t i = 0; i < request->part_count; i++) {
        const struct soak_part *part = &request->parts[i];
        most = MAX(most, request->reads_everything
                             ? 2 * (size_t)soak_model(part->display)->command_count
                             : MAX(part->change_count, 1) * CHANGE_FRAMES);
    }
    return most;
}

/* Requests go oldest first, so this one may have to sit out the longest of the older ones. */
static micros count_frames_ahead(const struct soak_request *request)
{
    micros most = request->frames;

    for (const struct list *node = request->node.previous; node != &request->site->open;
         node = node->previous)
        most = MAX(most, CONTAINER_OF(node, struct soak_request, node)->frames);
    return most;
}

/* A display must first be found or given up, and identified, which is everyday work. */
static micros time_to_reach(const struct soak_display *display, micros one_turn)
{
    const micros identifying = at_share(one_turn * IDENTIFY_FRAMES, SOAK_SHARE_EVERYDAY_IN_FLOOD);

    if (display->reached && !may_be_probed(display))
        return 0;
    return identifying + (display->reached ? 0 : soak_bound_found(display));
}

/* Besides the line, a change may wait for a late ACK, a broadcast, and its own settling. */
static micros time_to_result(const struct soak_request *request, micros one_turn)
{
    const struct soak_site *site = request->site;
    const micros waits = SOAK_MS(LATE_ACK_MS + GATHER_MS + SETTLE_MS + site->plan->switch_ms +
                                 site->display_count * SOAK_STAGGER_MS);
    micros reaching = 0;

    for (size_t i = 0; i < request->part_count; i++)
        reaching = MAX(reaching, time_to_reach(request->parts[i].display, one_turn));
    return reaching + at_share(count_frames_ahead(request) * one_turn, SOAK_SHARE_REQUESTS) +
           waits + timeout(site);
}

micros soak_bound_prompt_result(const struct soak_request *request)
{
    return time_to_result(request, turn(request->site));
}

/*
 * Any frame may cost a time-out. The request may find a start under way, and may itself need a
 * start and a stop, each of them twice if the first frame is lost.
 */
micros soak_bound_any_result(const struct soak_request *request)
{
    const struct soak_site *site = request->site;

    return time_to_result(request, site->display_count * timeout(site)) +
           SOAK_MS(START_MS + 2 * (START_MS + STOP_MS));
}
