#include "tests/soak/soak_expect.h"

#include <stdlib.h>
#include <string.h>

#include "tests/soak/soak_requests.h"
#include "tests/soak/soak_site.h"

enum { STEP_MS = 10, PRESS_SECONDS = 20 };

struct soak_request *soak_expect_send(struct soak_request *request, const char *changes)
{
    const struct model *model = soak_model(request->parts[0].display);

    for (char *rest = arena_copy_text(&request->site->arena, changes); rest;) {
        struct soak_change change = {.setting = model_find_setting(model, strsep(&rest, "="))};
        struct message why;

        if (!change.setting ||
            !value_parse(change.setting, strsep(&rest, ","), &change.value, &why))
            abort();
        soak_requests_add(request, change);
    }
    soak_requests_set(request);
    return request;
}

static void await(const struct soak_request *request, micros deadline)
{
    while (soak_is_open(request) && request->site->now < deadline)
        soak_site_run(request->site, MIN(SOAK_MS(STEP_MS), deadline - request->site->now));
}

static bool await_success(const struct soak_request *request, micros deadline, bool must_be_ok)
{
    await(request, deadline);
    if (!soak_is_open(request) &&
        (request->status == STATUS_OK || (request->status == STATUS_SENT && !must_be_ok)))
        return true;
    soak_breach(request->parts[0].display, SOAK_SET_WORKS, "request %zu is %s", request->number,
                soak_is_open(request) ? "still open" : status_name(request->status));
    return false;
}

void soak_expect_success(const struct soak_request *request, micros deadline)
{
    await_success(request, deadline, false);
}

/* Power is as asked from when the display has set off. */
static bool is_as_asked(const struct sim_display *sim, const struct soak_change *change)
{
    if (change->setting == sim->options.model->power)
        return (sim->phase == SIM_STARTING || sim->phase == SIM_ON) ==
               (change->value.number == SWITCH_ON);
    return !setting_has_state(change->setting) ||
           value_equal(sim->store.values[change->setting->index], change->value);
}

void soak_expect_ok(const struct soak_request *request, micros deadline)
{
    if (!await_success(request, deadline, true))
        return;
    for (const struct soak_part *part = request->parts; part < request->parts + request->part_count;
         part++)
        for (size_t i = 0; i < part->change_count; i++)
            if (!is_as_asked(part->display->sim, &part->changes[i]))
                soak_breach(part->display, SOAK_SET_WORKS,
                            "request %zu is ok, but %s is not as asked", request->number,
                            part->changes[i].setting->name);
}

void soak_expect_set(struct soak_display *display, const char *changes, micros span)
{
    const micros deadline = display->site->now + span;

    soak_expect_ok(soak_expect_send(soak_requests_for_display(display), changes), deadline);
}

void soak_expect_press(struct soak_display *display, const char *action)
{
    const struct setting *setting = model_find_setting(soak_model(display), action);
    const uint32_t *presses = &display->sim->executions[setting->command->index];
    const uint32_t before = *presses;
    struct soak_request *request = soak_requests_for_display(display);

    soak_requests_add(request,
                      (struct soak_change){.setting = setting, .value.kind = VALUE_NUMBER});
    soak_requests_set(request);
    await(request, display->site->now + SOAK_SECONDS(PRESS_SECONDS));
    if (*presses != before + 1)
        soak_breach(display, SOAK_SET_WORKS, "request %zu was carried out %u times",
                    request->number, *presses - before);
}
