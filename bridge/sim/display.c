#include "bridge/sim/display.h"

#include <stdlib.h>
#include <string.h>

#include "codec/field.h"

/* Settings that, where a table has them, decide which frames the display hears. */
#define SETTING_MONITOR_ID "monitor_id"
#define SETTING_GROUP_ID "group_id"

enum {
    REPLY_GROUP = 1, /* real displays put it in every reply, whatever the request had */
    NOT_UTF8 = 0xE9, /* a Latin-1 letter */
    EXTRA_BYTE = 0x5A,
};

static void enter(struct sim_display *display, enum sim_phase phase, micros ends_at)
{
    const bool reads_on = phase == SIM_ON || phase == SIM_STOPPING;
    const struct value power = {.kind = VALUE_OPTION, .number = reads_on ? SWITCH_ON : SWITCH_OFF};

    display->phase = phase;
    display->phase_ends_at = ends_at;
    sim_store_put(&display->store, display->options.model->power, power);
}

/* Starts afresh whatever is indexed by the store's model. */
static void adopt_model(struct sim_display *display)
{
    const struct model *model = display->store.model;

    display->options.model = model;
    display->next_input_at = NEVER;
    free(display->executions);
    display->executions = memory_new(model->command_count, sizeof *display->executions);
    sim_inputs_free(&display->inputs);
    sim_inputs_init(&display->inputs, &display->store, display->options.per_input);
}

void sim_display_init(struct sim_display *display, const struct sim_display_options *options,
                      struct sim_faults *faults)
{
    *display = (struct sim_display){
        .options = *options, .faults = faults, .next_input_at = NEVER, .id = options->id};
    sim_store_init(&display->store, options->model, options->variants);
    if (options->recording)
        replay_fill_store(options->recording, &display->store);
    adopt_model(display);

    const struct setting *id = model_find_setting(display->options.model, SETTING_MONITOR_ID);
    if (id && id->kind == SETTING_NUMBER)
        sim_store_put(&display->store, id, (struct value){VALUE_NUMBER, options->id, NULL});

    const struct value power = display->store.values[display->options.model->power->index];
    const bool was_off =
        options->recording && power.kind == VALUE_OPTION && power.number == SWITCH_OFF;
    enter(display, options->off || was_off ? SIM_OFF : SIM_ON, NEVER);
}

void sim_display_free(struct sim_display *display)
{
    sim_inputs_free(&display->inputs);
    sim_store_free(&display->store);
    free(display->executions);
}

void sim_display_advance(struct sim_display *display, micros now)
{
    if (now >= display->phase_ends_at)
        enter(display, display->phase == SIM_STARTING ? SIM_ON : SIM_OFF, NEVER);
    if (now >= display->next_input_at) {
        display->next_input_at = NEVER;
        sim_inputs_show(&display->inputs, &display->store, display->next_input);
    }
}

/* Returns whether it set off: it does only from rest in the other state. */
static bool switch_power(struct sim_display *display, bool on, micros now)
{
    const enum sim_fault slowness = on ? SIM_FAULT_SLOW_START : SIM_FAULT_SLOW_STOP;
    micros duration_ms = on ? display->options.start_ms : display->options.stop_ms;

    if (display->phase != (on ? SIM_OFF : SIM_ON))
        return false;
    if (sim_fault_strikes(display->faults, slowness))
        duration_ms = sim_fault_amount(display->faults, slowness);
    enter(display, on ? SIM_STARTING : SIM_STOPPING, now + duration_ms * MICROS_A_MILLI);
    if (on && sim_fault_strikes(display->faults, SIM_FAULT_WARM_UP))
        display->warm_at =
            display->phase_ends_at +
            (micros)sim_fault_amount(display->faults, SIM_FAULT_WARM_UP) * MICROS_A_MILLI;
    sim_display_advance(display, now);
    return true;
}

/* How it behaves now. A display that is on answers in full. */
static enum sim_standby manner(const struct sim_display *display)
{
    enum sim_standby standby = display->options.standby;

    if (display->phase == SIM_ON)
        return SIM_STANDBY_FULL;

    if (sim_fault_is_on(display->faults, SIM_FAULT_STANDBY_UNREACHABLE))
        standby = SIM_STANDBY_UNREACHABLE;
    else if (sim_fault_is_on(display->faults, SIM_FAULT_STANDBY_SILENT))
        standby = SIM_STANDBY_SILENT;
    else if (sim_fault_is_on(display->faults, SIM_FAULT_STANDBY_HEARS_ON))
        standby = SIM_STANDBY_HEARS_ON;
    else if (sim_fault_is_on(display->faults, SIM_FAULT_STANDBY_REFUSE))
        standby = SIM_STANDBY_REFUSE;

    if (display->phase == SIM_STARTING && sim_fault_is_on(display->faults, SIM_FAULT_SILENT_START))
        return MAX(standby, SIM_STANDBY_SILENT);
    if (display->phase == SIM_STOPPING && standby != SIM_STANDBY_HEARS_ON)
        return SIM_STANDBY_REFUSE;
    return display->phase == SIM_STARTING ? MAX(standby, SIM_STANDBY_REFUSE) : standby;
}

bool sim_display_is_reachable(const struct sim_display *display)
{
    return manner(display) != SIM_STANDBY_UNREACHABLE;
}

static bool is_deaf(const struct sim_display *display)
{
    const uint32_t dead_id = sim_fault_amount(display->faults, SIM_FAULT_DEAD);

    if (sim_fault_is_on(display->faults, SIM_FAULT_DEAD) && (!dead_id || dead_id == display->id))
        return true;
    return display->dead || manner(display) >= SIM_STANDBY_SILENT;
}

static bool is_in_group(const struct sim_display *display, uint8_t group)
{
    const struct setting *setting = model_find_setting(display->options.model, SETTING_GROUP_ID);
    const struct value *value = setting ? &display->store.values[setting->index] : NULL;

    return value && value->kind == VALUE_NUMBER && value->number == group;
}

bool sim_display_is_addressed(const struct sim_display *display, const struct frame *request)
{
    if (request->framing != display->options.framing)
        return false;
    if (request->group != 0)
        return is_in_group(display, request->group);
    if (request->id == FRAME_BROADCAST_ID)
        return display->options.model->obeys_broadcast;
    return request->id == display->id;
}

/*
 * A table gives its status bytes words, not causes. So a cause takes the refusal whose words fit
 * it, and otherwise the last, which is the catch-all in every manual.
 */
static uint8_t status_byte(const struct model *model, enum sim_verdict verdict)
{
    static const char *const fitting_words[] = {
        [SIM_UNKNOWN_COMMAND] = "*NACK*|*unknown*|*cancel*",
        [SIM_TOO_HIGH] = "*too high*|*upper*",
        [SIM_TOO_LOW] = "*too low*|*lower*",
        [SIM_BAD_VALUE] = "*wrong value*|*parameter*|*NAV*",
        [SIM_BAD_CHECKSUM] = "*checksum*|*NAV*",
        [SIM_UNAVAILABLE] = "*not available*|*refused*|*cancel*",
    };
    uint8_t last = UINT8_MAX;

    for (size_t i = 0; i < model->status_count; i++) {
        const struct status_meaning *status = &model->statuses[i];
        if ((verdict == SIM_ACCEPTED) != (status->refusal == NULL))
            continue;
        if (!status->refusal || text_matches(fitting_words[verdict], status->refusal))
            return status->code;
        last = status->code;
    }
    return last;
}

struct frame sim_display_status(const struct sim_display *display, enum sim_verdict verdict)
{
    return (struct frame){
        .framing = display->options.framing,
        .direction = DIRECTION_REPLY,
        .id = display->id,
        .group = REPLY_GROUP,
        .payload = {FRAME_STATUS_CODE, 1, {status_byte(display->options.model, verdict)}},
    };
}

static void distort_report(struct sim_faults *faults, const struct command *command,
                           struct payload *report)
{
    const bool is_text = command->settings[command->setting_count - 1].kind == SETTING_TEXT;
    const uint32_t shortest = command->report->payload.length + 1U;

    if (is_text && report->length < PAYLOAD_DATA_MAX &&
        sim_fault_strikes(faults, SIM_FAULT_BAD_TEXT))
        report->data[report->length++] = NOT_UTF8;
    if (!is_text && report->length > shortest && sim_fault_strikes(faults, SIM_FAULT_SHORT)) {
        const uint32_t fewer = sim_fault_amount(faults, SIM_FAULT_SHORT);
        report->length = (uint8_t)(report->length - MIN(fewer, report->length - shortest));
    }
    if (sim_fault_strikes(faults, SIM_FAULT_LONG)) {
        const uint32_t more = sim_fault_amount(faults, SIM_FAULT_LONG);
        for (uint32_t i = 0; i < more && report->length < PAYLOAD_DATA_MAX; i++)
            report->data[report->length++] = is_text ? ' ' : EXTRA_BYTE;
    }
}

struct value sim_find_input(const struct model *model, const char *label)
{
    for (int32_t i = 0; model->input && i < model->input->option_count; i++)
        if (model->input->options[i].reported && text_alike(label, model->input->options[i].label))
            return (struct value){.kind = VALUE_OPTION, .number = i};
    return (struct value){0};
}

static void misreport_input(const struct sim_display *display, struct payload *report)
{
    const struct model *model = display->options.model;
    const struct value shown = sim_find_input(model, display->options.misreported_input);
    const struct value reported = sim_find_input(model, display->options.reported_as);

    if (shown.kind != VALUE_UNKNOWN && reported.kind != VALUE_UNKNOWN &&
        value_equal(shown, display->store.values[model->input->index]))
        field_encode(model->input, reported, DIRECTION_REPLY, report);
}

static void answer_get(struct sim_display *display, const struct command *command,
                       struct payload *report)
{
    const struct setting *input = display->options.model->input;

    sim_store_report(&display->store, command, report);
    if (display->options.misreported_input && input && command == input->command)
        misreport_input(display, report);
    distort_report(display->faults, command, report);
}

/* The rest of the command takes effect at once. */
static void switch_input(struct sim_display *display, const struct value *values, micros now)
{
    const struct setting *input = display->options.model->input;
    const struct value shown = display->store.values[input->index];

    sim_store_apply(&display->store, input->command, values);
    display->next_input = display->store.values[input->index];
    display->next_input_at = now + (micros)display->options.switch_ms * MICROS_A_MILLI;
    sim_store_put(&display->store, input, shown);
    sim_display_advance(display, now);
}

static bool execute(struct sim_display *display, const struct command *command,
                    const struct value *values, micros now)
{
    const struct model *model = display->options.model;

    if (command == model->power->command)
        return switch_power(display, values[0].number == SWITCH_ON, now);
    if (model->input && command == model->input->command) {
        switch_input(display, values, now);
        return true;
    }

    sim_store_apply(&display->store, command, values);
    for (size_t i = 0; i < command->setting_count; i++)
        if (values[i].kind == VALUE_NUMBER &&
            strcmp(command->settings[i].name, SETTING_MONITOR_ID) == 0)
            display->id = (uint8_t)values[i].number;
    return true;
}

static void handle_set(struct sim_display *display, micros now, struct sim_exchange *exchange)
{
    const struct command *command = exchange->command;
    struct value values[COMMAND_SETTINGS_MAX];

    exchange->verdict =
        sim_store_judge(&display->store, command, &exchange->request->payload, values);
    if (exchange->verdict != SIM_ACCEPTED)
        return;
    exchange->answered = exchange->answered && command->replies;

    const bool is_power = command == display->options.model->power->command;
    if (sim_fault_strikes(display->faults, SIM_FAULT_UNCHANGED) ||
        (!is_power && now < display->warm_at))
        return;

    const bool is_off = is_power && values[0].number == SWITCH_OFF;
    if (sim_fault_strikes(display->faults, SIM_FAULT_SET_UNANSWERED) ||
        (is_power && sim_fault_strikes(display->faults, is_off ? SIM_FAULT_OFF_UNANSWERED
                                                               : SIM_FAULT_ON_UNANSWERED)))
        exchange->answered = false;
    if (is_off && display->phase == SIM_OFF &&
        sim_fault_strikes(display->faults, SIM_FAULT_OFF_WAKES))
        values[0].number = SWITCH_ON;
    exchange->executed = execute(display, command, values, now);
    display->executions[command->index] += exchange->executed;
}

static bool has_setting_like(const struct command *command, const char *pattern)
{
    for (size_t i = 0; pattern && i < command->setting_count; i++)
        if (text_matches(pattern, command->settings[i].name))
            return true;
    return false;
}

static bool works_in_standby(const struct sim_display *display, const struct command *command)
{
    return has_setting_like(command, display->options.in_standby) || command->in_standby ||
           command == display->options.model->power->command;
}

/* Finds the command, and whether the display will consider it at all. */
static enum sim_verdict check_request(struct sim_display *display, struct sim_exchange *exchange)
{
    const struct model *model = display->options.model;

    exchange->command = model_find_get(model, &exchange->request->payload);
    if (!exchange->command) {
        exchange->command = model_find_set(model, &exchange->request->payload);
        exchange->is_set = exchange->command != NULL;
    }
    if (!exchange->command || !sim_store_holds(&display->store, &exchange->command->requirement) ||
        has_setting_like(exchange->command, display->options.lacks))
        return SIM_UNKNOWN_COMMAND;
    if (manner(display) != SIM_STANDBY_FULL && !works_in_standby(display, exchange->command))
        return SIM_UNAVAILABLE;
    return sim_fault_strikes(display->faults, SIM_FAULT_REFUSED) ? SIM_UNAVAILABLE : SIM_ACCEPTED;
}

/* Returns false for a request that is left to the table. */
static bool answer_as_recorded(const struct sim_display *display, struct sim_exchange *exchange)
{
    struct frame reply;
    const enum replay_result result = replay_answer(display->options.recording, &display->store,
                                                    &exchange->request->payload, &reply);

    if (result == REPLAY_REPLY) {
        exchange->reply = reply;
        exchange->reply.id = display->id;
    } else if (result == REPLAY_SILENCE) {
        exchange->answered = false;
    } else if (result == REPLAY_UNKNOWN) {
        exchange->verdict = SIM_UNKNOWN_COMMAND;
    }
    return result == REPLAY_REPLY || result == REPLAY_SILENCE;
}

bool sim_display_handle(struct sim_display *display, const struct frame *request, bool sound,
                        micros now, struct sim_exchange *exchange)
{
    sim_display_advance(display, now);
    if (is_deaf(display))
        return false;

    *exchange = (struct sim_exchange){
        .request = request,
        .phase = display->phase,
        .answered = request->id != FRAME_BROADCAST_ID && request->group == 0 &&
                    manner(display) != SIM_STANDBY_HEARS_ON,
        .reply = sim_display_status(display, SIM_ACCEPTED),
    };
    exchange->verdict = sound ? check_request(display, exchange) : SIM_BAD_CHECKSUM;
    if (display->options.recording && sound && exchange->verdict != SIM_UNAVAILABLE &&
        answer_as_recorded(display, exchange))
        return true;
    if (exchange->verdict == SIM_ACCEPTED && exchange->is_set)
        handle_set(display, now, exchange);

    if (exchange->verdict == SIM_UNKNOWN_COMMAND &&
        sim_fault_strikes(display->faults, SIM_FAULT_UNKNOWN_UNANSWERED))
        exchange->answered = false;
    if (exchange->verdict != SIM_ACCEPTED) {
        exchange->reply = sim_display_status(display, exchange->verdict);
    } else if (!exchange->is_set) {
        answer_get(display, exchange->command, &exchange->reply.payload);
    } else if (exchange->command->has_ack) {
        exchange->reply.payload = exchange->command->ack->payload;
    }
    return true;
}

void sim_display_change(struct sim_display *display, const struct setting *setting,
                        struct value value, micros now)
{
    const struct command *command = setting->command;
    struct value values[COMMAND_SETTINGS_MAX];

    sim_display_advance(display, now);
    if (!setting->writable) {
        sim_store_put(&display->store, setting, value);
        if (sim_store_follow_identity(&display->store))
            adopt_model(display);
        return;
    }
    for (size_t i = 0; i < command->setting_count; i++)
        values[i] = display->store.values[command->settings[i].index];
    values[setting - command->settings] = value;
    execute(display, command, values, now);
}

void sim_display_wake(struct sim_display *display, micros now)
{
    sim_display_advance(display, now);
    switch_power(display, true, now);
}
