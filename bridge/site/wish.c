#include "bridge/site/wish.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/log.h"
#include "bridge/site/plan.h"

enum {
    FIRST_RETRY_MS = 15000,
    LONGEST_RETRY_MS = 24 * 3600 * 1000,
    LONGEST_UNANSWERED_RETRY_MS = 15 * 60 * 1000, /* such a try writes nothing to flash */
    HOLD_MS = 60000,                              /* beyond the time between two polls */
    MISSES_FORGIVEN = 2,
};

static uint32_t digest_of_report(const struct wish *wish, const struct display *display)
{
    const struct value value = display_value(display, wish->setting);
    struct value_text room;

    return value.kind == VALUE_UNKNOWN ? 0 : text_digest(value_format(wish->setting, value, &room));
}

/* Four times as long for each miss, but never cut below the first wait. */
static millis back_off(millis first, int misses)
{
    millis wait = first;

    for (int i = 0; i < misses && wait < LONGEST_RETRY_MS; i++)
        wait = MIN(4 * wait, LONGEST_RETRY_MS);
    return wait;
}

bool wish_resolve(struct wish *wish, const struct display *display, struct message *why)
{
    const struct setting *setting = model_find_setting(display_model(display), wish->given.name);

    wish->setting = NULL;
    wish->is_undecided = !setting && display_is_provisional(display);
    if (!setting)
        return message_fail(why, "this display has no setting \"%.64s\"", wish->given.name);
    if (!profile_can_hold(setting, wish->given.text, why) ||
        !display_parse(display, &wish->given, &wish->value, why))
        return false;
    wish->is_undecided = wish->value.kind == VALUE_UNKNOWN;
    if (wish->is_undecided || display_offers(display, setting) != OFFER_YES)
        return message_fail(why, "the display has yet to say whether it has this");
    wish->setting = setting;
    return true;
}

bool wish_is_power(const struct wish *wish)
{
    return strcasecmp(wish->given.name, SETTING_POWER) == 0;
}

bool wish_is_known(const struct wish *wish, const struct display *display)
{
    return wish->setting && display_value(display, wish->setting).kind != VALUE_UNKNOWN;
}

bool wish_is_met(const struct wish *wish, const struct display *display)
{
    return wish->setting && value_equal(display_value(display, wish->setting), wish->value);
}

void wish_owe(struct wish *wish)
{
    wish->is_owed = true;
    wish->is_fresh = wish->was_sent = false;
    wish->seen = 0;
    wish->due_at = 0;
}

static void forgive(struct wish *wish)
{
    wish->misses = 0;
    wish->is_stuck = false;
}

void wish_yield(struct wish *wish)
{
    wish->is_owed = wish->was_away = wish->was_sent = false;
    wish->seen = wish->replaced = 0;
    forgive(wish);
}

void wish_note_cut_while_on(struct wish *wish)
{
    wish->seen = text_digest("ON");
    wish->was_away = true;
    wish->is_fresh = false;
}

void wish_note_sending(struct wish *wish, const struct display *display, millis now)
{
    const enum poll_class poll = wish->setting ? wish->setting->command->poll : POLL_FAST;

    wish->replaced = wish->setting ? digest_of_report(wish, display) : 0;
    wish->hold_until = now + HOLD_MS + display_options(display)->poll_ms[MIN(poll, POLL_SLOW)];
    wish->is_fresh = wish->was_taken = false;
    wish->was_sent = wish->was_tried = wish->is_asked = true;
}

bool wish_needs_reading(const struct wish *wish)
{
    return wish->setting && !wish->is_fresh && (wish->is_owed || wish->was_away);
}

static void count_miss(struct wish *wish, const struct display *display, int forgiven)
{
    struct value_text room;

    wish->misses = (uint8_t)MIN(wish->misses + 1, UINT8_MAX);
    if (wish->misses <= forgiven || wish->is_stuck)
        return;
    wish->is_stuck = true;
    log_warning("%s: it does not keep %s at %s, and reports %s; the bridge will try less and less "
                "often",
                display_options(display)->name, wish->setting->name, wish->given.text,
                value_format(wish->setting, display_value(display, wish->setting), &room));
}

static void retry_later(struct wish *wish, const struct display *display, millis now)
{
    const millis wait = back_off(FIRST_RETRY_MS, wish->misses);
    const bool is_silent = display_diagnostics(display)->silent_since != NEVER;

    wish->due_at = now + (is_silent ? MIN(wait, LONGEST_UNANSWERED_RETRY_MS) : wait);
    count_miss(wish, display, 1);
}

enum wish_news wish_look(struct wish *wish, const struct display *display, millis now)
{
    const uint32_t reported = digest_of_report(wish, display);
    const bool is_met = wish_is_met(wish, display);
    /* Until its first try, what was seen may only have been remembered from before a restart. */
    const bool has_changed =
        reported && wish->seen && reported != wish->seen && (wish->was_tried || !wish->is_owed);
    enum wish_news news = WISH_NO_NEWS;

    if (is_met || (wish->was_sent && wish->was_taken && !reported)) {
        wish->is_owed = false;
        if (wish->hold_until && now >= wish->hold_until)
            forgive(wish);
    } else if (wish->was_sent) {
        retry_later(wish, display, now);
        news = WISH_MISSED;
    } else if (has_changed && wish->was_away) {
        wish->is_owed = true;
        news = WISH_CHANGED_WHILE_AWAY;
    } else if (has_changed) {
        /* A display that falls back by itself looks like a person, but for its persistence. */
        if (now < wish->hold_until && reported == wish->replaced)
            count_miss(wish, display, MISSES_FORGIVEN);
        else
            forgive(wish);
        wish->is_owed = false;
        news = WISH_CHANGED_BY_SOMEBODY;
    }
    wish->hold_until = wish->is_owed || !is_met ? 0 : wish->hold_until;
    wish->was_sent = false;
    wish->was_away = wish->was_away && !reported;
    wish->seen = reported ? reported : wish->seen;
    return news;
}

millis wish_patience(const struct wish *wish, millis restore_after_ms)
{
    return back_off(restore_after_ms, wish->misses - MISSES_FORGIVEN);
}

/* The stored text is these numbers, with spaces between them. */
enum stored {
    STORED_GIVEN,
    STORED_SEEN,
    STORED_MISSES,
    STORED_IS_OWED,
    STORED_WAS_AWAY,
    STORED_IS_STUCK,
    STORED_COUNT,
};

void wish_describe(const struct wish *wish, struct message *text)
{
    message_add(text, "%" PRIu32 " %" PRIu32 " %d %d %d %d", text_digest(wish->given.text),
                wish->seen, wish->misses, wish->is_owed, wish->was_away, wish->is_stuck);
}

void wish_parse(struct wish *wish, const char *text, millis now)
{
    uint32_t numbers[STORED_COUNT];

    for (size_t i = 0; i < STORED_COUNT; i++) {
        char *end;
        numbers[i] = (uint32_t)strtoul(text, &end, 10);
        if (end == text)
            return;
        text = end;
    }
    if (numbers[STORED_GIVEN] != text_digest(wish->given.text))
        return;
    wish->seen = numbers[STORED_SEEN];
    wish->misses = (uint8_t)MIN(numbers[STORED_MISSES], UINT8_MAX);
    wish->is_owed = numbers[STORED_IS_OWED] != 0;
    wish->was_away = numbers[STORED_WAS_AWAY] != 0;
    wish->is_stuck = numbers[STORED_IS_STUCK] != 0;
    wish->was_tried = !wish->is_owed || wish->misses > 0;
    if (wish->is_owed && wish->misses > 0)
        wish->due_at = now + back_off(FIRST_RETRY_MS, wish->misses - 1);
}
