#include "bridge/site/plan.h"

#include "codec/calendar.h"
#include "codec/step.h"

enum {
    DAY = CALENDAR_MINUTES_A_DAY,
    DAYS_A_WEEK = 7,
    THURSDAY = 3, /* the first day of 1970 */
    DAYS_TO_LOOK_AHEAD = 370,
};

/* Years that start in March have their leap day last, and months of 153 days in each five. */
static int64_t days_since_1970(struct calendar_date date)
{
    enum { DAYS_BEFORE_1970 = 719468 };
    const int64_t year = date.year - (date.month < 3);
    const int64_t month = (date.month + 9) % 12;

    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + date.day - 1 -
           DAYS_BEFORE_1970;
}

local_minute local_minute_of(struct host_time time)
{
    return days_since_1970(calendar_split_date(time.date)) * DAY + time.seconds / 60;
}

int32_t local_minute_date(local_minute minute)
{
    const int64_t day = minute / DAY;
    struct calendar_date date = {(int32_t)(1970 + day / 365), 12, 1};

    while (days_since_1970(date) > day)
        date = date.month > 1 ? (struct calendar_date){date.year, date.month - 1, 1}
                              : (struct calendar_date){date.year - 1, 12, 1};
    date.day += (int32_t)(day - days_since_1970(date));
    return calendar_join_date(date);
}

int32_t local_minute_weekday(local_minute minute)
{
    return 1 << (minute / DAY + THURSDAY) % DAYS_A_WEEK;
}

int64_t host_time_to_unix(struct host_time time)
{
    return local_minute_of(time) * 60 + time.seconds % 60 - time.utc_offset;
}

static bool fits(const struct timetable_line *line, local_minute minute)
{
    const local_minute start = minute - (minute - line->from) % DAY; /* the latest */
    const int32_t length = line->to - line->from + (line->to > line->from ? 0 : DAY);

    if (minute - start >= length)
        return false;
    for (size_t i = 0; i < line->date_count; i++)
        if (days_since_1970(calendar_split_date(line->dates[i])) == start / DAY)
            return true;
    return (line->days & local_minute_weekday(start)) != 0;
}

const struct profile *plan_profile_at(const struct plan *plan, local_minute minute)
{
    for (size_t i = plan->timetable.count; i-- > 0;)
        if (fits(&plan->timetable.lines[i], minute))
            return plan->timetable.lines[i].profile;
    return plan->profile;
}

/* The next minute at which any line may begin or end. */
static local_minute next_edge(struct timetable timetable, local_minute minute)
{
    local_minute wait = DAY;

    for (size_t i = 0; i < timetable.count; i++) {
        wait = MIN(wait, DAY - (minute - timetable.lines[i].from) % DAY);
        wait = MIN(wait, DAY - (minute - timetable.lines[i].to) % DAY);
    }
    return minute + wait;
}

local_minute plan_next_change(const struct plan *plan, local_minute minute)
{
    const struct profile *present = plan_profile_at(plan, minute);
    const local_minute end = minute + (local_minute)DAYS_TO_LOOK_AHEAD * DAY;

    while (plan->timetable.count > 0 && minute < end) {
        minute = next_edge(plan->timetable, minute);
        if (plan_profile_at(plan, minute) != present)
            return minute;
    }
    return MINUTE_NEVER;
}

void profiles_describe(struct profiles *profiles, struct arena *arena)
{
    static const struct presentation presentation = {
        .title = "Profile", .icon = "mdi:calendar-clock", .show = SHOW_EVERYDAY};
    static const struct command command = {.name = SETTING_PROFILE,
                                           .has_get = true,
                                           .has_set = true,
                                           .repeatable = true,
                                           .replies = true};
    const size_t count = profiles->count;
    struct choice *options = arena_new(arena, count + 2, sizeof *options);

    for (size_t i = 0; i <= count; i++)
        options[i] = (struct choice){.label = profile_name(i < count ? &profiles->items[i] : NULL),
                                     .reported = true,
                                     .settable = true};
    options[count + 1] = (struct choice){.label = PROFILE_AUTO, .settable = true};
    profiles->setting = (struct setting){.name = SETTING_PROFILE,
                                         .command = &command,
                                         .kind = SETTING_CHOICE,
                                         .readable = true,
                                         .writable = true,
                                         .options = options,
                                         .option_count = (uint16_t)(count + 2),
                                         .presentation = &presentation};
}

const struct profile *profiles_find(const struct profiles *profiles, const char *name)
{
    for (size_t i = 0; i < profiles->count; i++)
        if (text_alike(profiles->items[i].name, name))
            return &profiles->items[i];
    return NULL;
}

const char *profile_name(const struct profile *profile)
{
    return profile ? profile->name : PROFILE_MANUAL;
}

static const char *find_objection(const struct setting *setting, const char *text)
{
    int32_t steps;

    if (setting->command->dangerous)
        return "it is dangerous";
    if (setting->secret)
        return "it is secret";
    if (!setting_has_state(setting) || (setting->writable && !setting->command->repeatable))
        return "it is an action";
    if (setting->presentation->is_unique)
        return "it must be different on each display";
    if (value_is_toggle(setting, text) || value_is_now(setting, text) ||
        step_parse(setting, text, &steps))
        return "it needs a plain value there, not a step, TOGGLE or now";
    return NULL;
}

bool profile_can_hold(const struct setting *setting, const char *text, struct message *why)
{
    const char *objection = find_objection(setting, text);

    return !objection ||
           message_fail(why, "a profile cannot hold %s: %s", setting->name, objection);
}
