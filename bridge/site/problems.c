#include "bridge/site/problems.h"

#include <inttypes.h>

#include "base/log.h"

#define SETTING_SIGNAL "signal"

enum {
    COOLED_BY_DEGREES = 3,
    DELAY_MS = 10000,
    SIGNAL_DELAY_MS = 30000, /* a player may take a while to notice a display that has started */
};

const char *const problem_names[PROBLEM_COUNT + 1] = {
    [PROBLEM_OFFLINE] = "offline",
    [PROBLEM_WRONG_MODEL] = "wrong_model",
    [PROBLEM_WRONG_SERIAL_NUMBER] = "wrong_serial_number",
    [PROBLEM_DOES_NOT_WAKE] = "does_not_wake",
    [PROBLEM_NO_SIGNAL] = "no_signal",
    [PROBLEM_TOO_HOT] = "too_hot",
    [PROBLEM_DIFFERS_FROM_PROFILE] = "differs_from_profile",
    [PROBLEM_REPLACED] = "replaced",
};

/*
 * How long a problem must last to be raised, and be gone to end. The others are no passing
 * state.
 */
static const struct {
    millis begin_ms;
    millis end_ms;
} delays[PROBLEM_COUNT] = {
    [PROBLEM_OFFLINE] = {DELAY_MS, DELAY_MS},
    [PROBLEM_WRONG_MODEL] = {0, DELAY_MS},
    [PROBLEM_WRONG_SERIAL_NUMBER] = {0, DELAY_MS},
    [PROBLEM_NO_SIGNAL] = {SIGNAL_DELAY_MS, DELAY_MS},
    [PROBLEM_TOO_HOT] = {DELAY_MS, DELAY_MS},
};

static bool is_switched(const struct display *display, const struct setting *setting, bool on)
{
    return setting && setting->kind == SETTING_SWITCH &&
           value_equal(display_value(display, setting), value_of_switch(on));
}

/* The highest reading of its sensors, or INT32_MIN. */
static int32_t find_temperature(const struct display *display)
{
    static const char *const sensors[] = {"temperature", "temperature_2"};
    int32_t highest = INT32_MIN;

    for (size_t i = 0; i < COUNT_OF(sensors); i++) {
        const struct setting *sensor = model_find_setting(display_model(display), sensors[i]);
        if (sensor && display_value(display, sensor).kind == VALUE_NUMBER)
            highest = MAX(highest, display_value(display, sensor).number);
    }
    return highest;
}

problem_set problems_find(const struct display *display, const struct problem_options *options,
                          problem_set raised)
{
    const struct model *model = display_model(display);
    const int32_t margin = raised & PROBLEM_BIT(PROBLEM_TOO_HOT) ? COOLED_BY_DEGREES : 0;
    problem_set found = 0;

    if (display_availability(display) == AVAILABILITY_UNKNOWN)
        return raised &
               ~(PROBLEM_BIT(PROBLEM_DIFFERS_FROM_PROFILE) | PROBLEM_BIT(PROBLEM_REPLACED));
    if (display_mismatch(display) == MISMATCH_MODEL)
        return PROBLEM_BIT(PROBLEM_WRONG_MODEL);
    if (display_mismatch(display) == MISMATCH_SERIAL_NUMBER)
        return PROBLEM_BIT(PROBLEM_WRONG_SERIAL_NUMBER);
    if (display_availability(display) == AVAILABILITY_OFFLINE)
        return PROBLEM_BIT(PROBLEM_OFFLINE);
    if (display_missed_on(display))
        return PROBLEM_BIT(PROBLEM_DOES_NOT_WAKE);

    /* In standby, the values are those from before. */
    if (!is_switched(display, model->power, true))
        return 0;
    if (is_switched(display, model_find_setting(model, SETTING_SIGNAL), false))
        found |= PROBLEM_BIT(PROBLEM_NO_SIGNAL);
    if (find_temperature(display) > options->max_temperature - margin)
        found |= PROBLEM_BIT(PROBLEM_TOO_HOT);
    return found;
}

static void log_change(const struct display *display, const struct problem_options *options,
                       enum problem problem, bool begins)
{
    const char *name = display_options(display)->name;

    if (!begins)
        log_info("%s: problem over: %s", name, problem_names[problem]);
    else if (problem == PROBLEM_TOO_HOT)
        log_warning("%s: problem: %s: %" PRId32 " degrees, and max_temperature is %" PRId32, name,
                    problem_names[problem], find_temperature(display), options->max_temperature);
    else
        log_warning("%s: problem: %s", name, problem_names[problem]);
}

bool problems_review(struct problems *problems, const struct display *display,
                     const struct problem_options *options, problem_set others, struct timer *timer)
{
    const problem_set before = problems->raised;
    const problem_set found =
        (problems_find(display, options, before) | others) & ~options->ignored;

    for (enum problem problem = 0; problem < PROBLEM_COUNT; problem++) {
        const problem_set bit = PROBLEM_BIT(problem);
        const bool is_found = (found & bit) != 0;
        const millis delay = is_found ? delays[problem].begin_ms : delays[problem].end_ms;

        if ((found ^ problems->found) & bit)
            problems->changed_at[problem] = timer->now;
        if (!((found ^ before) & bit) ||
            !((options->ignored & bit) ||
              timer_due_or_wake(timer, problems->changed_at[problem] + delay)))
            continue;
        problems->raised ^= bit;
        problems->since[problem] = problems->changed_at[problem];
        log_change(display, options, problem, is_found);
    }
    problems->found = found;
    return problems->raised != before;
}
