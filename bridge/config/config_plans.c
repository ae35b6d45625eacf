#include "bridge/config/config_plans.h"

#include <string.h>

#include "codec/calendar.h"

enum { LINES_MAX = 200, DATES_MAX = 400, RESTORE_MAX_S = 7 * 24 * 3600 };

enum plan_key {
    KEY_PROFILE,
    KEY_TIMETABLE,
    KEY_RESTORE_AFTER,
    KEY_COUNT,
};

const char *const config_plan_keys[] = {
    [KEY_PROFILE] = "profile",
    [KEY_TIMETABLE] = "timetable",
    [KEY_RESTORE_AFTER] = "restore_after",
    [KEY_COUNT] = NULL,
};

/* The name of the display or group from which a display has each key, or NULL. */
struct plan_sources {
    const char *names[KEY_COUNT];
};

static bool read_profile(struct config_reader *reader, const struct node *name,
                         const struct profile **profile)
{
    const struct profiles *profiles = &reader->config->profiles;

    *profile = NULL;
    if (!name || !node_expect(name, NODE_TEXT, "profile", reader->why))
        return !name;
    *profile = profiles_find(profiles, name->text);
    if (*profile || text_alike(name->text, PROFILE_MANUAL))
        return true;

    struct suggestion suggestion = {.word = name->text};
    for (size_t i = 0; i < profiles->count; i++)
        suggestion_offer(&suggestion, profiles->items[i].name);
    node_fail(name, reader->why, "unknown profile \"%.64s\"", name->text);
    suggestion_add_to(&suggestion, reader->why);
    message_add(reader->why, "%s add it under \"profiles\"", suggestion.best ? " If not," : ";");
    return false;
}

static bool read_time(const struct node *map, const char *key, int32_t *minutes,
                      struct message *why)
{
    const char *text = "00:00";
    struct value_text room;

    if (!node_read_text(map, key, &text, why))
        return false;
    text = value_strip(text, &room);
    if (strcmp(key, "to") == 0 && strcmp(text, "24:00") == 0)
        text = "00:00";
    return calendar_parse_time(text, minutes) ||
           node_fail(node_get(map, key), why, "%s must be a time, such as \"08:00\" or 8pm", key);
}

static bool read_days(const struct node *list, struct timetable_line *line, struct message *why)
{
    if (!node_expect_texts(list, "days", why))
        return false;
    for (size_t i = 0; i < node_item_count(list); i++) {
        struct value_text room;
        int32_t days;
        if (!calendar_parse_days(value_strip(node_item(list, i)->text, &room), &days))
            return node_fail(node_item(list, i), why,
                             "days must be days of the week, such as Mon-Fri or [Sat, Sun]");
        line->days |= days;
    }
    return true;
}

static bool read_dates(struct config_reader *reader, const struct node *list,
                       struct timetable_line *line)
{
    int32_t dates[DATES_MAX];

    if (!node_expect_texts(list, "dates", reader->why))
        return false;
    line->date_count = node_item_count(list);
    if (line->date_count > DATES_MAX)
        return node_fail(list, reader->why, "a line has up to %d dates", DATES_MAX);
    for (size_t i = 0; i < line->date_count; i++) {
        struct value_text room;
        if (!calendar_parse_date(value_strip(node_item(list, i)->text, &room), &dates[i]))
            return node_fail(node_item(list, i), reader->why,
                             "dates must be dates that exist, with the year first or the month by "
                             "name: 2026-12-25 or 25 Dec 2026");
    }
    if (line->date_count > 0)
        line->dates = pool_bytes(&reader->pool, dates, line->date_count * sizeof *dates);
    return true;
}

static bool read_line(struct config_reader *reader, const struct node *map,
                      struct timetable_line *line)
{
    static const char *const keys[] = {"profile", "days", "dates", "from", "to", NULL};
    static const struct key_hint hints[] = {
        {"start begin at after open opens time", .key = "from"},
        {"end until till stop before close closes", .key = "to"},
        {"day weekday weekdays on", .key = "days"},
        {"holidays", .key = "dates"},
        {0},
    };
    struct message *why = reader->why;

    if (!node_expect_hinted_keys(map, "a line of a timetable", NODE_KEYS(keys), hints, why))
        return false;

    const struct node *days = node_get(map, "days");
    const struct node *dates = node_get(map, "dates");
    if (!node_get(map, "profile"))
        return node_fail(map, why, "this line of the timetable needs a profile");
    if (days && dates)
        return node_fail(dates, why, "give days or dates, not both; write two lines");
    if (!read_profile(reader, node_get(map, "profile"), &line->profile) ||
        !read_days(days, line, why) || !read_dates(reader, dates, line) ||
        !read_time(map, "from", &line->from, why) || !read_time(map, "to", &line->to, why))
        return false;
    if (!days && !dates)
        line->days = CALENDAR_EVERY_DAY;
    if (line->days == 0 && line->date_count == 0)
        return node_fail(days ? days : dates, why, "this line names no day");
    return line->from != line->to || line->from == 0 ||
           node_fail(map, why, "from and to are the same; leave both out for the whole day");
}

/* Equal timetables share their lines, and so can be told by the pointer. */
static bool read_timetable(struct config_reader *reader, const struct node *list,
                           struct timetable *timetable)
{
    if (!list)
        return true;
    if (list->kind != NODE_LIST)
        return node_fail(list, reader->why,
                         "timetable must be a list of lines, as in "
                         "[{profile: open, days: Mon-Fri, from: \"08:00\", to: \"20:00\"}]");
    if (list->count > LINES_MAX)
        return node_fail(list, reader->why, "a timetable has up to %d lines", LINES_MAX);

    struct timetable_line *lines = arena_new(&reader->scratch, list->count, sizeof *lines);
    for (size_t i = 0; i < list->count; i++)
        if (!read_line(reader, node_item(list, i), &lines[i]))
            return false;
    if (list->count > 0)
        *timetable = (struct timetable){
            pool_bytes(&reader->pool, lines, list->count * sizeof *lines), list->count};
    return true;
}

static bool read_plan(struct config_reader *reader, const struct node *map, struct plan *plan)
{
    int32_t restore_after = 0;

    *plan = (struct plan){0};
    if (!read_profile(reader, node_get(map, "profile"), &plan->profile) ||
        !read_timetable(reader, node_get(map, "timetable"), &plan->timetable))
        return false;
    if (!node_read_integer(map, "restore_after", 0, RESTORE_MAX_S, &restore_after, reader->why)) {
        message_add(reader->why, ", in seconds");
        return false;
    }
    if (restore_after > 0 && reader->config->profiles.count == 0)
        config_warn(reader, node_place(map, "restore_after"),
                    "restore_after has no effect, since there are no profiles");
    plan->restore_after_s = (uint32_t)restore_after;
    return true;
}

/* Returns whether it was so already. */
static bool copy_key(enum plan_key key, const struct plan *from, struct plan *to)
{
    const struct plan before = *to;

    if (key == KEY_PROFILE)
        to->profile = from->profile;
    else if (key == KEY_TIMETABLE)
        to->timetable = from->timetable;
    else
        to->restore_after_s = from->restore_after_s;
    return to->profile == before.profile && to->timetable.lines == before.timetable.lines &&
           to->restore_after_s == before.restore_after_s;
}

bool config_read_own_plan(struct config_reader *reader, const struct node *map, size_t display)
{
    if (!reader->plan_sources)
        reader->plan_sources =
            arena_new(&reader->scratch, reader->display_room, sizeof *reader->plan_sources);
    for (enum plan_key key = 0; key < KEY_COUNT; key++)
        if (node_get(map, config_plan_keys[key]))
            reader->plan_sources[display].names[key] = reader->displays[display].options.name;
    return read_plan(reader, map, &reader->displays[display].device.plan);
}

bool config_read_group_plan(struct config_reader *reader, const struct node *map,
                            const struct group_config *group)
{
    struct plan plan;

    if (!read_plan(reader, map, &plan))
        return false;
    for (enum plan_key key = 0; key < KEY_COUNT; key++) {
        const char *word = config_plan_keys[key];
        for (size_t i = 0; node_get(map, word) && i < group->member_count; i++) {
            struct display_config *member = &reader->displays[group->members[i]];
            const char **source = &reader->plan_sources[group->members[i]].names[key];
            if (*source == member->options.name)
                continue;
            if (!copy_key(key, &plan, &member->device.plan) && *source)
                return node_fail(node_place(map, word), reader->why,
                                 "%s gets one %s from %s, and another from %s; give it its own, or "
                                 "take it out of one of them",
                                 member->options.name, word, *source, group->options.name);
            *source = group->options.name;
        }
    }
    return true;
}

bool config_read_default_plan(struct config_reader *reader)
{
    struct plan plan;

    if (!read_plan(reader, reader->defaults, &plan))
        return false;
    for (size_t i = 0; i < reader->config->display_count; i++)
        for (enum plan_key key = 0; key < KEY_COUNT; key++)
            if (!reader->plan_sources[i].names[key])
                copy_key(key, &plan, &reader->displays[i].device.plan);
    return true;
}
