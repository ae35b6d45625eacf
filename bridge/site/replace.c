#include "bridge/site/replace.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"

/* Seconds since 1970, or 0 while the host's clock is unset. No setting has a space in its name. */
#define KEY_REPLACED_AT "replaced at"

enum {
    KEPT_SECONDS = 7 * 24 * 60 * 60,
    LOOK_AGAIN_MS =
        60000, /* a value that is read as it was raises no event, and nor does a clock */
};

/* What tells one display from another, the best first. */
static const char *const marks[] = {SETTING_SERIAL_NUMBER, SETTING_MODEL_NAME};

enum verdict {
    VERDICT_OPEN,
    VERDICT_SAME,
    VERDICT_OTHER,
};

static void forget(struct device *device, enum snapshot_part part)
{
    snapshot_put(&device->snapshot, part, (struct assignments){0});
}

/* Values that are still kept stay, since no display has yet been shown to follow them. */
static void keep(struct device *device, struct assignments values)
{
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const struct assignment *mark = assignments_find(values, marks[i]);
        if (mark && mark->text && snapshot_is_empty(&device->snapshot, SNAPSHOT_LAST_SEEN))
            snapshot_put(&device->snapshot, SNAPSHOT_LAST_SEEN, values);
    }
}

void replace_note_old_values(struct device *device)
{
    struct arena arena = {0};

    if (!snapshot_knows(&device->snapshot, SNAPSHOT_VALUES) || device->has_noted_old_values)
        return;
    device->has_noted_old_values = true;
    keep(device, snapshot_list(&device->snapshot, SNAPSHOT_VALUES, &arena));
    arena_free(&arena);
}

/* Compares the display that answers with the one of that part. `how` gets what differs. */
static enum verdict compare(const struct device *device, enum snapshot_part part,
                            struct message *how)
{
    enum verdict if_alike = VERDICT_SAME;

    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const struct setting *mark = model_find_setting(device_model(device), marks[i]);
        const char *old = snapshot_find(&device->snapshot, part, marks[i]);
        struct value_text room;

        if (!old || !mark)
            continue;
        if (!display_has_reported(device->display, mark) ||
            device_value(device, mark).kind == VALUE_UNKNOWN) {
            if_alike = VERDICT_OPEN; /* it may yet tell */
            continue;
        }

        const char *new = value_format(mark, device_value(device, mark), &room);
        if (text_alike(old, new))
            return if_alike;
        message_fail(how, "its %s was %s, and is now %s", marks[i], old, new);
        return VERDICT_OTHER;
    }
    return if_alike;
}

/* The old display's table may be unknown. What the new one lacks is to be listed as skipped. */
static bool is_restored(const struct device *device, const char *name)
{
    const struct catalog *catalog = device->host->catalog;
    const struct setting *own = model_find_setting(device_model(device), name);

    for (size_t i = 0; !own && i < catalog->count; i++) {
        const struct setting *setting = model_find_setting(catalog->models[i], name);
        if (setting && setting_is_restored(setting))
            return true;
    }
    return own && setting_is_restored(own);
}

/* Makes a part the previous display's, as of that time. */
static void store_previous(struct device *device, enum snapshot_part part, int64_t now)
{
    struct arena arena = {0};
    const struct assignments old = snapshot_list(&device->snapshot, part, &arena);
    struct assignment *items = arena_new(&arena, old.count + 1, sizeof *items);
    char time[24];
    size_t count = 0;

    snprintf(time, sizeof time, "%" PRId64, now);
    items[count++] = (struct assignment){.name = KEY_REPLACED_AT, .text = time};
    for (const struct assignment *item = old.items; item < old.items + old.count; item++)
        if (text_is_among(item->name, SETTING_SERIAL_NUMBER " " SETTING_MODEL_NAME) ||
            is_restored(device, item->name))
            items[count++] = *item;
    snapshot_put(&device->snapshot, SNAPSHOT_PREVIOUS, (struct assignments){items, count});
    arena_free(&arena);
}

static void review_identity(struct device *device, int64_t now, struct timer *timer)
{
    struct message how;
    struct message ignored;
    const enum verdict verdict = display_is_in_full_use(device->display)
                                     ? compare(device, SNAPSHOT_LAST_SEEN, &how)
                                     : VERDICT_OPEN;

    if (verdict == VERDICT_OPEN) {
        timer_due_or_wake(timer, timer->now + LOOK_AGAIN_MS);
        return;
    }
    if (verdict == VERDICT_OTHER && !snapshot_is_empty(&device->snapshot, SNAPSHOT_PREVIOUS) &&
        compare(device, SNAPSHOT_PREVIOUS, &ignored) == VERDICT_SAME) {
        log_info("%s: the display that had been replaced is back", device->name);
        forget(device, SNAPSHOT_PREVIOUS);
    } else if (verdict == VERDICT_OTHER) {
        log_warning("%s: the display has been replaced: %s. For a week, restore_previous gives it "
                    "the old one's settings",
                    device->name, how.text);
        store_previous(device, SNAPSHOT_LAST_SEEN, now);
    }
    forget(device, SNAPSHOT_LAST_SEEN);
}

/* The week begins anew if its beginning is unknown, or lies ahead. */
static void review_age(struct device *device, int64_t now)
{
    const char *text = snapshot_find(&device->snapshot, SNAPSHOT_PREVIOUS, KEY_REPLACED_AT);
    int64_t then;

    if (!text || !text_to_integer(text, &then) || then <= 0 || then > now)
        store_previous(device, SNAPSHOT_PREVIOUS, now);
    else if (now - then >= KEPT_SECONDS)
        forget(device, SNAPSHOT_PREVIOUS);
}

bool replace_review(struct device *device, struct host_time time, struct timer *timer)
{
    const struct snapshot *snapshot = &device->snapshot;
    const int64_t now = host_time_is_set(time) ? host_time_to_unix(time) : 0;

    if (display_answers(device->display) && !snapshot_is_empty(snapshot, SNAPSHOT_LAST_SEEN)) {
        review_identity(device, now, timer);
    } else if (!display_answers(device->display) &&
               snapshot_is_empty(snapshot, SNAPSHOT_LAST_SEEN)) {
        struct arena arena = {0};
        keep(device, device_values(device, &arena));
        arena_free(&arena);
    }
    if (snapshot_is_empty(snapshot, SNAPSHOT_PREVIOUS))
        return false;
    if (now > 0)
        review_age(device, now);
    timer_due_or_wake(timer, timer->now + LOOK_AGAIN_MS);
    return !snapshot_is_empty(snapshot, SNAPSHOT_PREVIOUS);
}

static bool is_off(const struct device *device)
{
    return value_equal(device_value(device, device_model(device)->power), value_of_switch(false));
}

bool replace_list_settings(const struct device *device, struct arena *arena,
                           struct assignments *settings, struct message *why)
{
    const struct assignments old = snapshot_list(&device->snapshot, SNAPSHOT_PREVIOUS, arena);
    struct assignment *items = arena_new(arena, old.count, sizeof *items);

    if (display_mismatch(device->display) != MISMATCH_NONE)
        return message_fail(why, "%s", display_identity_problem(device->display));

    /* The input goes first, since each has its own picture and sound. */
    *settings = (struct assignments){items, 0};
    for (int pass = 0; pass < 2; pass++)
        for (const struct assignment *item = old.items; item < old.items + old.count; item++)
            if ((strcmp(item->name, SETTING_INPUT) == 0) == (pass == 0) &&
                is_restored(device, item->name))
                items[settings->count++] = *item;
    if (settings->count == 0)
        return message_fail(why, "there are no settings of a display that this one has replaced");
    return !is_off(device) || message_fail(why, "the display is off; switch it on first");
}

void replace_note_outcome(struct device *device, const struct outcome *outcome)
{
    if (outcome->status != STATUS_INVALID && outcome->status != STATUS_BUSY &&
        outcome->status != STATUS_OFFLINE && display_answers(device->display) && !is_off(device))
        forget(device, SNAPSHOT_PREVIOUS);
}
