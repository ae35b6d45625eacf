/*
 * What is wrong with a display.
 *
 * problems_find() says what is wrong at this moment. A problem is raised only once that has lasted
 * a little, and ends likewise, so that a change of input or a short gap alarms nobody.
 */
#ifndef BRIDGE_SITE_PROBLEMS_H
#define BRIDGE_SITE_PROBLEMS_H

#include "bridge/core/display.h"
#include "bridge/core/timer.h"

/* docs/troubleshooting.md says what each means. Lists of them are published in this order. */
enum problem {
    PROBLEM_OFFLINE,
    PROBLEM_WRONG_MODEL,
    PROBLEM_WRONG_SERIAL_NUMBER,
    PROBLEM_DOES_NOT_WAKE,
    PROBLEM_NO_SIGNAL,
    PROBLEM_TOO_HOT,
    PROBLEM_DIFFERS_FROM_PROFILE,
    PROBLEM_REPLACED,
    PROBLEM_COUNT,
};

enum { PROBLEM_DEFAULT_MAX_TEMPERATURE = 65 };

/* A set of problems has PROBLEM_BIT() of each. */
typedef uint32_t problem_set;
#define PROBLEM_BIT(problem) (UINT32_C(1) << (problem))

/* The public name of each, such as "no_signal". Ends with NULL. */
extern const char *const problem_names[PROBLEM_COUNT + 1];

struct problem_options {
    int32_t max_temperature; /* in degrees Celsius */
    problem_set ignored;
};

/* A zeroed one has none. It holds no pointers, so a reload hands it over by assignment. */
struct problems {
    problem_set raised;               /* what is published */
    problem_set found;                /* at the last review */
    millis changed_at[PROBLEM_COUNT]; /* when it was first found, or first missed */
    millis since[PROBLEM_COUNT];      /* of a raised one: when it was first found */
};

/*
 * What the display's present state shows. A problem that has been `raised` stays while the display
 * has yet to be tried, and `too_hot` stays until it has cooled by a few degrees.
 */
problem_set problems_find(const struct display *display, const struct problem_options *options,
                          problem_set raised);

/*
 * Raises and ends problems, logs that, and returns whether `raised` has changed. `others` are those
 * that the caller knows of: `differs_from_profile` and `replaced`.
 *
 * Call it after any event of the display, after a change of `others`, and at `timer->wake_at`. It
 * only reads from the core, so a hook may call it.
 */
bool problems_review(struct problems *problems, const struct display *display,
                     const struct problem_options *options, problem_set others,
                     struct timer *timer);

#endif
