#include "bridge/mqtt/publish/diagnostics.h"

#include <stdlib.h>
#include <time.h>

#include "bridge/mqtt/topics.h"

enum {
    SOONEST_MS = 1000,
    LATEST_MS = 8000,
    CLOCK_STEP_MS = 2000, /* a smaller change between the two clocks is not followed */
};

static bool is_silent(const struct device *device)
{
    return display_diagnostics(device->display)->silent_since != NEVER;
}

millis diagnostics_due_at(const struct diagnostics_pace *pace, const struct device *device)
{
    const bool is_urgent =
        is_silent(device) != pace->was_silent || device->problems.raised != pace->problems;

    return pace->published_at + (is_urgent ? MIN(pace->pause, SOONEST_MS) : pace->pause);
}

static void keep_pace(struct diagnostics_pace *pace, const struct device *device, millis now)
{
    const bool goes_on = now < pace->published_at + 2 * pace->pause + SOONEST_MS;

    pace->pause = MAX(goes_on ? MIN(2 * pace->pause, LATEST_MS) : 0, SOONEST_MS);
    pace->published_at = now;
    pace->was_silent = is_silent(device);
    pace->problems = device->problems.raised;
}

/*
 * When the loop's clock began, in Unix time. It is kept, so that one moment always reads the
 * same.
 */
static int64_t find_epoch(millis now)
{
    static int64_t epoch;
    struct timespec wall;

    clock_gettime(CLOCK_REALTIME, &wall);

    const int64_t found = (int64_t)wall.tv_sec * 1000 + wall.tv_nsec / 1000000 - (int64_t)now;
    if (llabs(found - epoch) > CLOCK_STEP_MS)
        epoch = found;
    return epoch;
}

static void add_text_or_null(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void add_time_or_null(cJSON *object, const char *key, millis time, int64_t epoch)
{
    const time_t seconds = time == NEVER ? 0 : (time_t)((epoch + (int64_t)time) / 1000);
    char text[sizeof "2026-01-31T07:30:00Z"];
    struct tm utc;
    const bool is_valid = time != NEVER && gmtime_r(&seconds, &utc) &&
                          strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &utc) > 0;

    add_text_or_null(object, key, is_valid ? text : NULL);
}

cJSON *diagnostics_list_problems(problem_set problems)
{
    cJSON *list = memory_require(cJSON_CreateArray());

    for (enum problem problem = 0; problem < PROBLEM_COUNT; problem++)
        if (problems & PROBLEM_BIT(problem))
            cJSON_AddItemToArray(list, cJSON_CreateString(problem_names[problem]));
    return list;
}

static void add_problems(cJSON *json, const struct problems *problems, int64_t epoch)
{
    cJSON_AddItemToObject(json, KEY_PROBLEMS, diagnostics_list_problems(problems->raised));

    cJSON *since = cJSON_AddObjectToObject(json, KEY_PROBLEMS_SINCE);
    for (enum problem problem = 0; problem < PROBLEM_COUNT; problem++)
        if (problems->raised & PROBLEM_BIT(problem))
            add_time_or_null(since, problem_names[problem], problems->since[problem], epoch);
}

cJSON *diagnostics_build(struct diagnostics_pace *pace, const struct device *device, millis now)
{
    const struct display *display = device->display;
    const struct diagnostics *diagnostics = display_diagnostics(display);
    const int64_t epoch = find_epoch(now);
    cJSON *json = memory_require(cJSON_CreateObject());

    add_text_or_null(json, "model",
                     display_is_provisional(display) ? NULL : display_model(display)->name);
    cJSON_AddBoolToObject(json, "identified", display_is_identified(display));
    add_problems(json, &device->problems, epoch);
    add_time_or_null(json, "silent_since", diagnostics->silent_since, epoch);
    add_text_or_null(json, "found_at",
                     snapshot_find(&device->snapshot, SNAPSHOT_ADDRESS, "found_at"));
    add_text_or_null(json, "last_error", diagnostics->last_error);
    add_time_or_null(json, "last_error_at",
                     diagnostics->last_error ? diagnostics->last_error_at : NEVER, epoch);
    cJSON_AddItemToObject(json, "reply_ms",
                          diagnostics->reply_ms > 0 ? cJSON_CreateNumber(diagnostics->reply_ms)
                                                    : cJSON_CreateNull());
    cJSON_AddNumberToObject(json, "timeouts", (double)diagnostics->timeouts);
    cJSON_AddNumberToObject(json, "refusals", (double)diagnostics->refusals);
    cJSON_AddNumberToObject(json, "bad_frames", (double)diagnostics->bad_frames);
    cJSON_AddNumberToObject(json, KEY_IGNORED_SETS, (double)diagnostics->ignored_sets);
    keep_pace(pace, device, now);
    return json;
}
