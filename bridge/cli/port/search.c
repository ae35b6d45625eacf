#include "bridge/cli/port/search.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "bridge/cli/port/search_words.h"
#include "bridge/config/config.h"
#include "bridge/core/display.h"
#include "bridge/io/console.h"
#include "bridge/io/handles.h"

enum {
    TIMEOUT_MAX_MS = 60000,
    BRISK_TIMEOUT_MS = 1000, /* at most, by default: a silent ID costs one for each way of asking */
    PATIENT_GAP_MS = 1000,   /* the widest that the bridge learns */
    LATE_MS = 1500,          /* more time for each reply, where bytes have come too late */
};

enum { PASS_BRISK, PASS_PATIENT, PASS_FIRST_RATE };

/* The likeliest first. 9600 is here for a telnet server, whose own rate we do not know. */
static const uint32_t rates[] = {115200, 9600, 57600, 38400, 19200, 4800, 2400, 1200};

struct search {
    struct search_plan *plan;
    struct port_address address; /* as it was given */
    struct display_options options;
    struct port *port;
    struct alarm *alarm; /* for the next step, since a callback may not call into the core */
    void (*step)(struct search *search);
    size_t *running;

    /* A link cannot forget a display or a gap, so each change of pace or rate takes a new one. */
    struct link **links;
    size_t link_count;
    struct link *link;
    struct link *brisk_link; /* to go back to, while one ID is asked again patiently */

    size_t pass;
    unsigned id;
    struct display *display;
    enum status status;
    struct message error;
    bool heard_bytes; /* since this ID was asked */
    bool may_be_slow; /* bytes came that were no answer in time */
    struct findings findings;
};

PRINTF_LIKE(2, 3) static void report(const struct search *search, const char *format, ...)
{
    struct message line = {0};
    va_list list;

    if (search->plan->names_ports)
        message_add(&line, "%s: ", search->address.name);
    va_start(list, format);
    message_add_list(&line, format, list);
    va_end(list);
    fprintf(stderr, "%s\n", line.text);
}

static void on_alarm(void *context)
{
    struct search *search = context;
    search->step(search);
}

static void on_outcome(void *context, const struct outcome *outcome)
{
    struct search *search = context;

    search->status = outcome->status;
    message_fail(&search->error, "%s", outcome->error ? outcome->error : "");
    alarm_set(search->alarm, 0);
}

static void on_bytes(void *context, const uint8_t *bytes, size_t length)
{
    struct search *search = context;

    (void)bytes;
    (void)length;
    search->heard_bytes = search->findings.heard_bytes = true;
}

/* Silence is what a search expects, and a serial server may refuse a quick second connection. */
static void keep_connection(void *context)
{
    (void)context;
}

static struct link *add_link(struct search *search, uint32_t baud)
{
    struct link_hooks hooks = port_hooks(search->port);

    hooks.suspect = keep_connection;
    search->link = link_new(search->address.name, baud, &search->plan->catalog, hooks);
    search->links = memory_resize(search->links, search->link_count + 1, sizeof(struct link *));
    search->links[search->link_count++] = search->link;
    return search->link;
}

static void attach_new_link(struct search *search)
{
    port_attach(search->port, add_link(search, port_wire_baud(port_address(search->port))));
}

static void finish(struct search *search)
{
    if (--*search->running == 0)
        uv_stop(&search->plan->loop);
}

static void get(struct search *search, const char *name, void (*then)(struct search *search))
{
    search->step = then;
    display_get(search->display, name, (struct callback){on_outcome, search});
}

static void take_power(struct search *search);

/* Reading power identifies a display, and needs nothing more. */
static void ask(struct search *search)
{
    struct arena *arena = &search->plan->arena;
    struct display_options *options = arena_new(arena, 1, sizeof *options);
    struct message name = {0};

    message_add(&name, "ID %u", search->id);
    *options = search->options;
    options->id = (uint8_t)search->id;
    options->name = arena_copy_text(arena, name.text);
    if (search->pass == PASS_PATIENT || search->brisk_link)
        options->gap_ms = PATIENT_GAP_MS;
    if (!cli_flag(search->plan->arguments, "timeout-ms")) {
        if (search->may_be_slow)
            options->timeout_ms += LATE_MS;
        else if (search->pass != PASS_PATIENT)
            options->timeout_ms = MIN(options->timeout_ms, BRISK_TIMEOUT_MS);
    }

    search->heard_bytes = false;
    search->display = link_add_display(search->link, options, (struct display_hooks){0});
    get(search, SETTING_POWER, take_power);
}

/* The new link knows nothing of the frame that has just gone unanswered. */
static void rest_before(struct search *search, void (*step)(struct search *search))
{
    attach_new_link(search);
    search->step = step;
    alarm_set(search->alarm, uv_now(&search->plan->loop) + PATIENT_GAP_MS);
}

/* 0 if there is none. */
static unsigned last_id_found(const struct search *search)
{
    const struct findings *findings = &search->findings;
    const size_t count = findings->display_count;

    return count > 0 ? display_options(findings->displays[count - 1].display)->id : 0;
}

static bool is_wanted(const struct search *search, unsigned id)
{
    return search->plan->ids[id] ||
           (search->plan->follows_chain && id <= last_id_found(search) + SEARCH_SILENT_IDS);
}

static void end_pass(struct search *search);

static void ask_next_id(struct search *search)
{
    while (++search->id <= UINT8_MAX) {
        if (is_wanted(search, search->id)) {
            ask(search);
            return;
        }
    }
    end_pass(search);
}

static void begin_patient_pass(struct search *search)
{
    search->may_be_slow = search->findings.heard_bytes;
    ask_next_id(search);
}

static void begin_next_pass(struct search *search)
{
    const bool may_change_rate =
        port_can_set_baud(search->port) && !cli_flag(search->plan->arguments, "baud");
    size_t rate = search->pass + 1 - PASS_FIRST_RATE;

    search->id = 0;
    search->may_be_slow = false;
    if (search->pass == PASS_BRISK) {
        search->pass = PASS_PATIENT;
        report(search, "Trying again, with 1 s between messages");
        rest_before(search, begin_patient_pass);
        return;
    }
    if (rate < COUNT_OF(rates) && rates[rate] == port_wire_baud(&search->address))
        rate++;
    if (!may_change_rate || rate == COUNT_OF(rates)) {
        finish(search);
        return;
    }
    search->pass = PASS_FIRST_RATE + rate;
    report(search, "Trying %" PRIu32 " baud", rates[rate]);
    port_attach_at(search->port, add_link(search, rates[rate]), rates[rate]);
    search->step = ask_next_id;
    alarm_set(search->alarm, 0);
}

static void end_pass(struct search *search)
{
    struct message *tried = &search->findings.rates;
    const uint32_t baud = port_wire_baud(port_address(search->port));

    if (search->findings.display_count > 0) {
        finish(search);
        return;
    }
    if (baud > 0 && search->pass != PASS_PATIENT)
        message_add(tried, "%s%" PRIu32, tried->text[0] ? ", " : "", baud);
    begin_next_pass(search);
}

static void take_display(struct search *search)
{
    struct findings *findings = &search->findings;
    struct arena *arena = &search->plan->arena;
    const struct message description = search_describe(search->display);
    const char *problem = display_identity_problem(search->display);

    report(search, "ID %u: %s", search->id, description.text);
    findings->displays[findings->display_count++] = (struct found_display){
        .display = search->display,
        .description = arena_copy_text(arena, description.text),
        .problem = problem ? arena_copy_text(arena, problem) : NULL,
    };
    findings->silent[search->id] = false;
    ask_next_id(search);
}

static void ask_again(struct search *search)
{
    search->may_be_slow = search->heard_bytes;
    ask(search);
}

/* The first frame came hard on a neighbour's reply, which is when a slow display misses one. */
static void take_silence(struct search *search)
{
    const unsigned last = last_id_found(search);
    bool follows_reply = last > 0 && search->pass != PASS_PATIENT && !search->brisk_link;

    for (unsigned id = last + 1; id < search->id; id++)
        follows_reply = follows_reply && !is_wanted(search, id);
    if (follows_reply) {
        search->brisk_link = search->link;
        rest_before(search, ask_again);
        return;
    }
    report(search, "ID %u: no answer", search->id);
    search->findings.silent[search->id] = true;
    if (search->brisk_link) {
        search->link = search->brisk_link;
        search->brisk_link = NULL;
        search->may_be_slow = false;
        port_attach(search->port, search->link);
    }
    ask_next_id(search);
}

/* An adapter need not have every rate. */
static void take_port_failure(struct search *search)
{
    if (search->pass >= PASS_FIRST_RATE && search->findings.display_count == 0) {
        report(search, "%s", search->error.text);
        begin_next_pass(search);
    } else {
        search->findings.failure = search->error;
        finish(search);
    }
}

static void take_power(struct search *search)
{
    const struct display *display = search->display;

    if (search->status == STATUS_OFFLINE)
        take_port_failure(search);
    else if (display_availability(display) != AVAILABILITY_ONLINE)
        take_silence(search);
    else if (model_find_setting(display_model(display), SETTING_MAC))
        get(search, SETTING_MAC, take_display);
    else
        take_display(search);
}

bool search_plan_init(struct search_plan *plan, const struct cli_arguments *arguments)
{
    *plan = (struct search_plan){.arguments = arguments};
    if (!cli_flag(arguments, "verbose"))
        console_start_log(LOG_LEVEL_ERROR); /* what matters is in the findings */
    if (!cli_load_tables(arguments, &plan->arena, &plan->catalog)) {
        arena_free(&plan->arena);
        return false;
    }
    if (uv_loop_init(&plan->loop) != 0)
        memory_require(NULL);
    return true;
}

void search_plan_free(struct search_plan *plan)
{
    loop_finish(&plan->loop);
    arena_free(&plan->arena);
}

struct search *search_new(struct search_plan *plan, const char *port)
{
    const struct cli_arguments *arguments = plan->arguments;
    struct port_address address;
    struct message why;

    if (!config_parse_port(port, &plan->arena, &address, &why)) {
        cli_misuse(arguments, "%s: %s", port, why.text);
        return NULL;
    }

    struct display_options options = config_default_display(address.kind);
    options.on_demand = true;
    if (!cli_baud(arguments, &address) ||
        !cli_number(arguments, "timeout-ms", 1, TIMEOUT_MAX_MS, &options.timeout_ms) ||
        !cli_framing(arguments, &options.has_framing, &options.framing))
        return NULL;

    struct search *search = memory_new(1, sizeof *search);
    search->plan = plan;
    search->address = address;
    search->options = options;
    search->alarm = alarm_new(&plan->loop, on_alarm, search);
    search->port = port_new(&plan->loop, &address);
    port_follow_greeting(search->port);
    port_listen(search->port, (struct port_listener){on_bytes, search});
    return search;
}

void search_free(struct search *search)
{
    port_close(search->port);
    alarm_free(search->alarm);
    for (size_t i = 0; i < search->link_count; i++)
        link_free(search->links[i]);
    free(search->links);
    free(search);
}

void search_run(struct search *const *searches, size_t count)
{
    size_t running = count;

    for (size_t i = 0; i < count; i++) {
        searches[i]->running = &running;
        attach_new_link(searches[i]);
        ask_next_id(searches[i]);
    }
    uv_run(&searches[0]->plan->loop, UV_RUN_DEFAULT);
}

const struct findings *search_findings(const struct search *search)
{
    return &search->findings;
}

struct port *search_port(const struct search *search)
{
    return search->port;
}

void search_explain_failure(const struct search *search)
{
    search_advise(search->plan, &search->address, &search->findings);
}
