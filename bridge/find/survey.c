#include "bridge/find/survey.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/config/port.h"
#include "bridge/io/handles.h"

enum {
    HURRIED_MS = 120, /* a silent ID costs one time-out for each way of asking */
    USUAL_MS = 1000,  /* at most */
    LATE_MS = 1500,   /* on top of the port's default, where bytes have come too late for that */
    REST_MS = 900,    /* which makes a second since the last frame */
    PATIENT_GAP_MS = 1000, /* the widest that the bridge learns */
};

enum { PASS_FIRST, PASS_PATIENT, PASS_FIRST_RATE };

enum pace {
    PACE_HURRIED,
    PACE_SECOND_CHANCE, /* hurried too */
    PACE_USUAL,
    PACE_SLOW,
};

/* The likeliest first. 9600 is here for a telnet server, whose own rate we do not know. */
static const uint32_t rates[] = {115200, 9600, 57600, 38400, 19200, 4800, 2400, 1200};

/* Reading power identifies a display. The others are read if its table has them. */
static const char *const questions[] = {SETTING_POWER, SETTING_SERIAL_NUMBER, SETTING_MAC};

struct survey {
    const struct survey_plan *plan;
    struct survey_hooks hooks;
    struct port *port;
    struct link *link;
    struct alarm *alarm; /* for the next step, since a callback may not call into the core */
    void (*step)(struct survey *survey);
    struct findings findings;

    size_t pass;
    uint32_t first_baud;
    enum pace pace;
    unsigned settled;            /* all IDs up to this one have been found, or given up */
    unsigned hurried;            /* how many after it have been silent in a hurry */
    struct port_traffic traffic; /* before those were asked */

    struct display *display; /* the one that was asked last, or NULL */
    struct display_options options;
    char name[sizeof "ID 255"];
    size_t question;
    bool has_answered;
    uint64_t timeouts_before; /* it first answered */
    bool port_failed;
    struct message error;
};

PRINTF_LIKE(2, 3) static void report(const struct survey *survey, const char *format, ...)
{
    struct message progress = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&progress, format, list);
    va_end(list);
    if (survey->hooks.report)
        survey->hooks.report(survey->hooks.context, survey, progress.text);
}

static void on_alarm(void *context)
{
    struct survey *survey = context;
    survey->step(survey);
}

static void step_after(struct survey *survey, millis wait, void (*step)(struct survey *survey))
{
    survey->step = step;
    alarm_set(survey->alarm, uv_now(survey->plan->loop) + wait);
}

/* Asking one ID */

static void take_outcome(struct survey *survey);

static void on_outcome(void *context, const struct outcome *outcome)
{
    struct survey *survey = context;

    survey->port_failed = outcome->status == STATUS_OFFLINE;
    message_fail(&survey->error, "%s", outcome->error ? outcome->error : "");
    step_after(survey, 0, take_outcome);
}

static void on_event(void *context, enum display_event event, const struct setting *setting)
{
    struct survey *survey = context;

    (void)event;
    (void)setting;
    if (!survey->has_answered)
        survey->timeouts_before = display_diagnostics(survey->display)->timeouts;
    survey->has_answered = survey->has_answered || display_answers(survey->display);
}

static void choose_timeout(struct survey *survey)
{
    const uint32_t by_default = config_default_display(port_address(survey->port)->kind).timeout_ms;
    struct display_options *options = &survey->options;

    if (options->timeout_is_pinned)
        return;
    options->timeout_is_pinned = survey->pace < PACE_USUAL;
    options->timeout_ms = survey->pace < PACE_USUAL      ? HURRIED_MS
                          : survey->pace == PACE_SLOW    ? by_default + LATE_MS
                          : survey->pass == PASS_PATIENT ? by_default
                                                         : MIN(by_default, USUAL_MS);
}

static void ask(struct survey *survey, unsigned id)
{
    if (survey->display)
        link_remove_display(survey->link, survey->display);
    snprintf(survey->name, sizeof survey->name, "ID %u", (uint8_t)id);
    survey->options = survey->plan->options;
    survey->options.name = survey->name;
    survey->options.id = (uint8_t)id;
    survey->options.on_demand = true;
    survey->options.gap_ms = survey->pass == PASS_PATIENT ? PATIENT_GAP_MS : 0;
    choose_timeout(survey);

    survey->question = 0;
    survey->has_answered = false;
    survey->display =
        link_add_display(survey->link, &survey->options,
                         (struct display_hooks){.notify = on_event, .context = survey});
    display_get(survey->display, questions[0], (struct callback){on_outcome, survey});
}

static bool ask_next_question(struct survey *survey)
{
    while (++survey->question < COUNT_OF(questions)) {
        const char *name = questions[survey->question];
        if (model_find_setting(display_model(survey->display), name)) {
            display_get(survey->display, name, (struct callback){on_outcome, survey});
            return true;
        }
    }
    return false;
}

/* Going over the IDs */

/* 0 if there is none. */
static unsigned next_id(const struct survey *survey, unsigned id)
{
    const struct survey_plan *plan = survey->plan;

    while (++id <= UINT8_MAX)
        if (plan->ids[id] ||
            (plan->follows_chain && id <= survey->findings.last_id + (unsigned)SURVEY_SILENT_IDS))
            return id;
    return 0;
}

static void end_pass(struct survey *survey);

static void ask_unsettled(struct survey *survey)
{
    const unsigned id = next_id(survey, survey->settled);

    survey->traffic = port_traffic(survey->port);
    if (id > 0)
        ask(survey, id);
    else
        end_pass(survey);
}

static void go_on(struct survey *survey)
{
    const bool hurries = !survey->plan->never_hurries && survey->pass != PASS_PATIENT;

    survey->pace = hurries ? PACE_HURRIED : PACE_USUAL;
    survey->hurried = 0;
    ask_unsettled(survey);
}

static void give_up(struct survey *survey, unsigned count)
{
    for (; count > 0; count--) {
        survey->settled = next_id(survey, survey->settled);
        survey->findings.silent[survey->settled] = true;
        report(survey, "ID %u: no answer", survey->settled);
    }
    go_on(survey);
}

static void slow_down(struct survey *survey, enum pace pace)
{
    survey->pace = pace;
    step_after(survey, REST_MS, ask_unsettled);
}

static bool have_bytes_come(const struct survey *survey)
{
    const struct port_traffic now = port_traffic(survey->port);

    return now.heard - now.echoed > survey->traffic.heard - survey->traffic.echoed;
}

/*
 * The first ID was asked hard on a neighbour's reply, or on a new connection, which is when a
 * display may miss a frame. For the latter, a thorough survey has its patient pass.
 */
static void end_hurry(struct survey *survey)
{
    const unsigned last_id = survey->findings.last_id;

    if (have_bytes_come(survey)) {
        survey->pace = PACE_USUAL;
        ask_unsettled(survey);
    } else if (survey->settled == last_id && (last_id > 0 || !survey->plan->is_thorough)) {
        survey->pace = PACE_SECOND_CHANCE;
        ask_unsettled(survey);
    } else {
        give_up(survey, survey->hurried);
    }
}

/* Until a display is found, a thorough survey leaves that to its patient pass. */
static bool may_be_slow(const struct survey *survey)
{
    return !survey->plan->options.timeout_is_pinned &&
           (survey->findings.last_id > 0 || survey->pass == PASS_PATIENT ||
            !survey->plan->is_thorough);
}

static void take_silence(struct survey *survey)
{
    const unsigned next = next_id(survey, survey->options.id);

    if (survey->pace < PACE_USUAL && have_bytes_come(survey))
        slow_down(survey, PACE_USUAL);
    else if (survey->pace == PACE_SECOND_CHANCE)
        give_up(survey, survey->hurried);
    else if (survey->pace == PACE_HURRIED && ++survey->hurried < SURVEY_SILENT_IDS && next > 0)
        ask(survey, next);
    else if (survey->pace == PACE_HURRIED)
        step_after(survey, REST_MS, end_hurry);
    else if (survey->pace == PACE_USUAL && have_bytes_come(survey) && may_be_slow(survey))
        slow_down(survey, PACE_SLOW);
    else
        give_up(survey, 1);
}

/* Its replies may have hidden a late one from an ID before it, and a late one of its own a text. */
static bool was_too_hurried(const struct survey *survey)
{
    const bool missed_a_reply =
        !survey->plan->options.timeout_is_pinned &&
        display_diagnostics(survey->display)->timeouts > survey->timeouts_before;

    return survey->pace < PACE_USUAL && (survey->hurried > 0 || missed_a_reply);
}

static void take_display(struct survey *survey)
{
    survey->settled = survey->findings.last_id = survey->options.id;
    survey->findings.silent[survey->settled] = false;
    if (survey->hooks.found)
        survey->hooks.found(survey->hooks.context, survey, survey->display);
    go_on(survey);
}

/* Passes */

static void finish(struct survey *survey)
{
    survey->hooks.ended(survey->hooks.context, survey);
}

static void change_rate(struct survey *survey, uint32_t baud)
{
    struct link *old = survey->link;

    report(survey, "Trying %" PRIu32 " baud", baud);
    survey->link = port_attach_at(survey->port, survey->plan->catalog, baud);
    survey->display = NULL;
    link_free(old);
}

static void begin_next_pass(struct survey *survey)
{
    size_t rate = survey->pass + 1 - PASS_FIRST_RATE;

    survey->settled = 0;
    if (survey->pass == PASS_FIRST) {
        survey->pass = PASS_PATIENT;
        report(survey, "Trying again, with 1 s between messages");
    } else {
        rate += rate < COUNT_OF(rates) && rates[rate] == survey->first_baud;
        if (survey->plan->keeps_baud || !port_can_set_baud(survey->port) ||
            rate == COUNT_OF(rates)) {
            finish(survey);
            return;
        }
        survey->pass = PASS_FIRST_RATE + rate;
        change_rate(survey, rates[rate]);
    }
    step_after(survey, 0, go_on);
}

static void end_pass(struct survey *survey)
{
    struct message *tried = &survey->findings.rates;
    const uint32_t baud = port_wire_baud(port_address(survey->port));

    if (survey->findings.last_id > 0 || !survey->plan->is_thorough) {
        finish(survey);
        return;
    }
    if (baud > 0 && survey->pass != PASS_PATIENT)
        message_add(tried, "%s%" PRIu32, tried->text[0] ? ", " : "", baud);
    begin_next_pass(survey);
}

/* An adapter need not have every rate. */
static void take_port_failure(struct survey *survey)
{
    if (survey->pass >= PASS_FIRST_RATE && survey->findings.last_id == 0) {
        report(survey, "%s", survey->error.text);
        begin_next_pass(survey);
    } else {
        survey->findings.failure = survey->error;
        finish(survey);
    }
}

static void take_outcome(struct survey *survey)
{
    if (survey->question == 0 && survey->port_failed)
        take_port_failure(survey);
    else if (survey->question == 0 && !display_answers(survey->display))
        take_silence(survey);
    else if (was_too_hurried(survey))
        slow_down(survey, PACE_USUAL);
    else if (!ask_next_question(survey))
        take_display(survey);
}

struct survey *survey_start(const struct survey_plan *plan, const struct port_address *address,
                            struct survey_hooks hooks)
{
    struct survey *survey = memory_new(1, sizeof *survey);

    survey->plan = plan;
    survey->hooks = hooks;
    survey->first_baud = port_wire_baud(address);
    survey->alarm = alarm_new(plan->loop, on_alarm, survey);
    survey->port = port_new(plan->loop, address);
    survey->link = port_new_link(survey->port, plan->catalog);
    port_explore(survey->port);
    port_attach(survey->port, survey->link);
    step_after(survey, 0, go_on);
    return survey;
}

void survey_free(struct survey *survey)
{
    link_end_requests(survey->link, "the survey was stopped");
    port_close(survey->port);
    alarm_free(survey->alarm);
    link_free(survey->link);
    free(survey);
}

const struct findings *survey_findings(const struct survey *survey)
{
    return &survey->findings;
}

const struct port *survey_port(const struct survey *survey)
{
    return survey->port;
}

/* A display that has none to give may give zeros. */
const char *survey_text(const struct display *display, const char *name)
{
    const struct setting *setting = model_find_setting(display_model(display), name);
    const struct value value = setting ? display_value(display, setting) : (struct value){0};

    return value.kind == VALUE_TEXT && value.text[strspn(value.text, "0: ")] ? value.text : NULL;
}
