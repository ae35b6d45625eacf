#include "tests/soak/soak.h"

#include "base/log.h"
#include "codec/field.h"

const char *const soak_promises[SOAK_PROMISE_COUNT] = {
    [SOAK_ONE_RESULT] = "each request gets exactly one result",
    [SOAK_OK_IS_TRUE] = "ok means acknowledged or shown",
    [SOAK_NO_REPEAT] = "a key press is never repeated",
    [SOAK_NO_OFF_IN_STANDBY] = "no OFF reaches a display in standby",
    [SOAK_NOTHING_UNASKED] = "nothing is set that nobody asks for",
    [SOAK_STATE_CONVERGES] = "published state ends up right",
    [SOAK_REQUEST_ENDS] = "a request ends in time, whatever fails",
    [SOAK_REQUEST_IS_PROMPT] = "on a sound line, a request gets its turn",
    [SOAK_EVERYDAY_POLLS] = "everyday settings are polled in time",
    [SOAK_SLOWER_POLLS] = "all other settings are read in time",
    [SOAK_DISPLAY_IS_FOUND] = "a display that is there is found",
    [SOAK_CONNECTION_IS_REPLACED] = "a hung connection is replaced",
    [SOAK_DEAD_SHARE] = "dead displays keep to their share of the line",
    [SOAK_NO_SPINNING] = "the core sleeps when it has to wait",
    [SOAK_SET_WORKS] = "a set that the display can take ends well, in time",
    [SOAK_AVAILABILITY_IS_TRUE] = "a display is offline when it is gone, and only then",
    [SOAK_IGNORED_GETS_FADE] = "an ignored get is asked less and less often",
    [SOAK_RUN_TELLS] = "the run meets every kind of result",
};

void soak_breach(const struct soak_display *display, enum soak_promise promise, const char *format,
                 ...)
{
    struct soak_site *site = display->site;
    struct message words = {0};
    va_list list;

    message_add(&words, "at %.3f s, %s (%s): ", (double)site->now / 1e6, display->name,
                soak_model(display)->name);
    va_start(list, format);
    message_add_list(&words, format, list);
    va_end(list);
    log_debug("soak: BREACH %s", words.text);
    if (site->breaches[promise]++ == 0)
        site->first_breach[promise] = words;
}

uint32_t soak_roll(struct soak_site *site, uint32_t limit)
{
    return sim_roll(&site->dice, limit);
}

bool soak_chance(struct soak_site *site, uint32_t percent)
{
    return soak_roll(site, 100) < percent;
}

struct soak_display *soak_any_display(struct soak_site *site)
{
    return &site->displays[soak_roll(site, (uint32_t)site->display_count)];
}

const struct model *soak_model(const struct soak_display *display)
{
    return display->sim->options.model;
}

bool soak_is_common(const struct setting *setting)
{
    return text_is_among(setting->name, "power volume");
}

bool soak_is_open(const struct soak_request *request)
{
    return !list_is_empty(&request->node);
}

struct value soak_position(int32_t position)
{
    return (struct value){.kind = VALUE_OPTION, .number = position};
}

bool soak_carries(const struct payload *payload, enum direction direction,
                  const struct setting *setting, struct value value)
{
    struct payload rewritten = *payload;

    field_encode(setting, value, direction, &rewritten);
    return value.kind != VALUE_UNKNOWN && payload_equal(&rewritten, payload);
}

bool soak_is_for(const struct soak_display *display, const uint8_t *bytes, size_t length,
                 struct frame *frame)
{
    size_t size;

    *frame =
        (struct frame){.framing = display->sim->options.framing, .direction = DIRECTION_REQUEST};
    return frame_decode(frame, bytes, length, &size) == FRAME_COMPLETE &&
           sim_display_is_addressed(display->sim, frame);
}
