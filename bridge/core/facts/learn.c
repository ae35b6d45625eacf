#include "bridge/core/facts/learn.h"

#include "base/log.h"
#include "codec/field.h"
#include "codec/rules.h"

enum { WAKE_EVERY_MS = 2000 };

static void store(struct facts *facts, const struct setting *setting, struct value value)
{
    const bool was_known = values_get(&facts->values, setting).kind != VALUE_UNKNOWN;

    if (!values_store(&facts->values, setting, value))
        return;
    facts->news |= NEWS_VALUES;
    if (setting == facts->model->power)
        facts->news |= NEWS_READS;
    if (setting == facts->model->input && value.kind != VALUE_UNKNOWN)
        facts->news |= was_known ? NEWS_INPUT : NEWS_FIRST_INPUT;
}

/* Follows each call that may have changed `facts->power`. */
static void store_power(struct facts *facts, bool went_on_or_off)
{
    const enum power_state state = facts->power.state;
    const struct value value = value_of_switch(state == POWER_ON);

    if (facts->power.is_known)
        store(facts, facts->model->power, state == POWER_UNKNOWN ? (struct value){0} : value);
    if (went_on_or_off) {
        facts->news |= NEWS_POWER;
        facts->on_as_of = facts->requests;
        facts->input.awaited_until = 0;
        readings_drop_rereads(&facts->readings);
    }
}

static void take_power_reading(struct facts *facts, struct value value)
{
    const bool was_in_transition = facts->power.in_transition;
    const enum power_state state = value.kind == VALUE_UNKNOWN ? POWER_UNKNOWN
                                   : value.number == SWITCH_ON ? POWER_ON
                                                               : POWER_OFF;

    store_power(facts, power_take_reading(&facts->power, state, facts_now(facts)));
    if (was_in_transition != facts->power.in_transition)
        facts->news |= NEWS_READS;
}

static void explain_loss(struct facts *facts, const char *reason)
{
    const bool was_off = power_is_off(&facts->power);

    power_take_silence(&facts->power, facts_silence_means_off(facts));
    store_power(facts, false);
    if (facts_silence_means_off(facts))
        log_info("%s: counts as off: %s", facts->options->name, reason);
    else if (was_off && facts->chain->state != CHAIN_DOWN)
        health_complain(&facts->health,
                        "offline: %s. It was off; if it is always silent in standby, give it "
                        "\"standby: silent\" or a \"mac\"",
                        reason);
    else
        health_complain(&facts->health, "offline: %s", reason);
}

void learn_loss(struct facts *facts, const char *reason)
{
    const bool port_failed = facts->chain->state == CHAIN_DOWN && !facts->options->wake_on_lan;
    const bool blamed_port = facts->health.blames_port;

    facts->health.blames_port = port_failed;
    health_take_loss(&facts->health, facts->presence.silences > 0 ? facts->presence.silent_since
                                                                  : facts_now(facts));
    if (port_failed)
        power_stop_waking(&facts->power, false);
    if (facts_has_foreign_framing(facts))
        facts->presence.framing = facts->options->model->framings[0];
    if (presence_lose(&facts->presence)) {
        facts->news |= NEWS_LOST;
        explain_loss(facts, reason);
    } else if (port_failed || blamed_port ||
               (facts_is_asleep(facts) && !power_is_off(&facts->power) &&
                !facts->power.in_transition)) {
        explain_loss(facts, reason);
    }
}

static void end_transition(struct facts *facts)
{
    const bool is_live = presence_is_live(&facts->presence);

    if (facts->power.acknowledged && is_live && facts->presence.silences == 0 &&
        !facts->power.is_unclear)
        health_count_ignored(&facts->health, SETTING_POWER);
    store_power(facts, power_give_up(&facts->power));
    learn_to_reread(facts, facts_power_command(facts), facts_now(facts));
    if (facts->presence.state == PRESENCE_LOST)
        explain_loss(facts, "it does not answer");
}

static void wake_on_lan(struct facts *facts)
{
    facts->news |= NEWS_WAKE;
    facts->wake_at = facts_now(facts) + WAKE_EVERY_MS;
    facts_due_or_wake(facts, facts->wake_at);
}

/* A stop has failed only if the display says so afterwards. It may instead be found silent. */
static bool awaits_last_reading(const struct facts *facts)
{
    const struct power *power = &facts->power;

    return power->target == POWER_OFF && power->read_at < power->transition_until &&
           (facts->presence.state == PRESENCE_UNTRIED ||
            (presence_is_live(&facts->presence) && facts_may_ask_power(facts)));
}

void learn_from_time(struct facts *facts)
{
    struct power *power = &facts->power;

    if (power->in_transition && facts_due_or_wake(facts, power->transition_until) &&
        !awaits_last_reading(facts))
        end_transition(facts);
    if (power->start_until != 0 && facts_due_or_wake(facts, power->start_until)) {
        power_end_start(power);
        facts->news |= NEWS_STARTED;
    }
    if (power->waking_until == 0)
        return;
    if (facts_due_or_wake(facts, power->waking_until)) {
        power_stop_waking(power, !presence_is_live(&facts->presence));
        facts->health.is_news = true;
        if (facts->presence.state == PRESENCE_LOST && !facts_silence_means_off(facts))
            health_complain(&facts->health, "offline: it does not answer, not even to ON");
    } else if (facts->options->wake_on_lan && !presence_is_live(&facts->presence) &&
               facts_due_or_wake(facts, facts->wake_at)) {
        wake_on_lan(facts);
    }
}

bool learn_from_answer(struct facts *facts, const struct request *request, struct answer *answer)
{
    const millis now = facts_now(facts);

    if (answer->kind == ANSWER_SILENCE)
        health_count(&facts->health, &facts->health.diagnostics.timeouts);
    if (answer->kind == ANSWER_REFUSAL)
        health_count(&facts->health, &facts->health.diagnostics.refusals);
    if (request_reads_power(request))
        facts->may_have_gone_off = false;
    if (answer->payload)
        health_take_reply(&facts->health, now - answer->sent_at);
    answer->suspect = doubt_take_answer(&facts->doubt, request, answer, now);
    if (presence_take_answer(&facts->presence, request->framing, answer, now)) {
        log_write(facts->options->on_demand ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO, "%s: online",
                  facts->options->name);
        power_take_return(&facts->power);
        facts->news |= NEWS_REACHED;
        return true;
    }
    return false;
}

/* A code that the table lacks gives unknown, and is logged once. */
static struct value decode(struct facts *facts, const struct setting *setting,
                           const struct payload *report, struct value_text *room)
{
    struct setting_state *state = values_state(&facts->values, setting);
    struct value value;
    const bool strange =
        field_decode(setting, report, DIRECTION_REPLY, &value, room) == FIELD_STRANGE;

    if (strange && !state->is_strange) {
        struct message code = {0};
        message_add_hex(&code, report->data + setting->at, setting->width);
        health_complain(&facts->health, "%s was reported as 0x%s, which %s does not define",
                        setting->name, code.text, facts->model->name);
    }
    state->is_strange = strange;
    return value;
}

/* What was read since the ACK may belong to the old input. */
static void note_input(struct facts *facts, struct value value)
{
    struct input_change *input = &facts->input;

    if (input->awaited_until == 0)
        return;
    /* Its other name may also be the input that the display has yet to leave. */
    if (!value_equal(value, input->target) &&
        (facts_now(facts) < input->settled_at ||
         !setting_may_report(facts->model->input, input->target, value)))
        return;
    input->awaited_until = 0;
    facts->news |= NEWS_INPUT;
    learn_to_reread(facts, facts->model->input->command, input->settled_at);
}

static void take_field(struct facts *facts, const struct setting *setting,
                       const struct payload *report)
{
    struct setting_state *state = values_state(&facts->values, setting);
    const struct condition *when = &setting->when;
    struct value value = {0};
    struct value_text room;

    if (!when->setting || condition_holds(when, values_get(&facts->values, when->setting)))
        value = decode(facts, setting, report, &room);
    if (setting == facts->model->input)
        note_input(facts, value);
    if (facts_is_settling(facts, setting) || setting == facts->blinking)
        return;
    if (state->is_expected && !values_agree(setting, values_get(&facts->values, setting), value))
        health_count_ignored(&facts->health, setting->name);
    state->is_expected = false;
    store(facts, setting, value);
}

static void note_sign_of_start(struct facts *facts, const struct command *command)
{
    const struct setting *input = facts->model->input;

    if (facts->power.in_transition || command->poll == POLL_ONCE ||
        readings_since(&facts->readings, command, facts->on_as_of) == READING_REPORTED)
        return;
    power_take_sign_of_start(&facts->power, input && command == input->command, facts_now(facts));
}

void learn_from_report(struct facts *facts, const struct command *command,
                       const struct payload *report)
{
    struct value_text room;

    if (!report) {
        learn_unreported(facts, command);
    } else if (facts_is_power(facts, command)) {
        take_power_reading(facts, decode(facts, facts->model->power, report, &room));
    } else {
        note_sign_of_start(facts, command);
        for (size_t i = 0; i < command->setting_count; i++)
            if (command->settings[i].readable)
                take_field(facts, &command->settings[i], report);
    }
    readings_record(&facts->readings, command, READING_REPORTED, facts->requests, facts_now(facts));
}

bool learn_from_failed_read(struct facts *facts, const struct command *command,
                            enum reading reading)
{
    const bool is_new_refusal = reading == READING_REFUSED && !facts_is_power(facts, command) &&
                                readings_since(&facts->readings, command, 0) == READING_REPORTED;

    readings_record(&facts->readings, command, reading, facts->requests, facts_now(facts));
    if (is_new_refusal && !power_is_off(&facts->power) && facts_may_ask_power(facts))
        facts->may_have_gone_off = true;
    return is_new_refusal;
}

void learn_unreported(struct facts *facts, const struct command *command)
{
    if (facts_is_power(facts, command)) {
        take_power_reading(facts, (struct value){0});
        return;
    }
    values_stop_expecting(&facts->values, command);
    for (size_t i = 0; i < command->setting_count; i++)
        if (command->settings[i].readable)
            store(facts, &command->settings[i], (struct value){0});
}

void learn_to_reread(struct facts *facts, const struct command *command, millis at)
{
    readings_set_reread(&facts->readings, command, at);
    facts->news |= NEWS_READS;
}

void learn_anything_changed(struct facts *facts, millis settled_at)
{
    for (size_t i = 0; i < facts->model->command_count; i++)
        values_stop_expecting(&facts->values, &facts->model->commands[i]);
    facts->news |= NEWS_EVERYTHING;
    facts->everything_at = settled_at;
}

/* After a reset, the values that cannot be read are anybody's guess. */
static void forget_unreadable(struct facts *facts)
{
    for (size_t i = 0; i < facts->model->setting_count; i++)
        if (!facts->model->settings[i].readable)
            learn_from_ack(facts, &facts->model->settings[i], (struct value){0});
}

void learn_from_set(struct facts *facts, const struct command *command)
{
    const millis settled_at = facts_now(facts) + command->settle_ms;

    if (command->refreshes_all)
        learn_anything_changed(facts, settled_at);
    if (command->refreshes_all && command->dangerous)
        forget_unreadable(facts);
    for (size_t i = 0; i < command->refresh_count + (command->adjusts ? 1U : 0U); i++) {
        const struct setting *other =
            i < command->refresh_count ? command->refreshes[i] : command->adjusts;
        values_stop_expecting(&facts->values, other->command);
        learn_to_reread(facts, other->command, settled_at);
    }
    learn_to_reread(facts, command, settled_at);
}

void learn_from_ack(struct facts *facts, const struct setting *setting, struct value value)
{
    if (!setting_has_state(setting))
        return;
    store(facts, setting, value);
    values_state(&facts->values, setting)->is_expected = setting->readable;
}

void learn_from_taken_set(struct facts *facts)
{
    power_take_sign_of_start(&facts->power, true, facts_now(facts));
}

void learn_from_power_set(struct facts *facts, enum power_state target, bool acknowledged)
{
    power_begin_transition(&facts->power, target, acknowledged, facts_now(facts));
    store_power(facts, false);
    learn_to_reread(facts, facts_power_command(facts), facts_now(facts));
}

void learn_waking(struct facts *facts)
{
    power_wake(&facts->power, facts_now(facts));
    if (facts->options->wake_on_lan)
        wake_on_lan(facts);
}
