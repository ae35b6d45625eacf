#include "tests/soak/soak_truth.h"

#include <stdio.h>
#include <string.h>

#include "codec/describe.h"
#include "codec/field.h"
#include "tests/soak/soak_progress.h"

#define PART_OF(pointer) CONTAINER_OF(pointer, struct soak_part, node)

enum {
    TRANSITION_MS = 61000,    /* for this long, a power ACK covers a repeat, which is not sent */
    READING_LASTS_MS = 10000, /* the latest that a reply comes, and then some */
};

void soak_truth_init(struct soak_display *display)
{
    struct arena *arena = &display->site->arena;
    const size_t count = soak_model(display)->setting_count;

    display->published = arena_new(arena, count, sizeof *display->published);
    display->published_texts = arena_new(arena, count, sizeof *display->published_texts);
    display->set_aside = arena_new(arena, count, sizeof *display->set_aside);
    display->times_asked = arena_new(arena, count, sizeof *display->times_asked);
    display->reports =
        arena_new(arena, soak_model(display)->command_count, sizeof *display->reports);
    display->read_on_at = NEVER;
    display->power_acknowledged_at[SWITCH_OFF] = display->power_acknowledged_at[SWITCH_ON] = NEVER;
}

static bool is_recent(const struct soak_display *display, micros at, uint32_t span_ms)
{
    return at != NEVER && display->site->now - at <= SOAK_MS(span_ms);
}

/* Which way a toggle goes is known only from its result, so it collects proof of both. */
static uint8_t proof_bit(const struct soak_change *change, int32_t number)
{
    return (uint8_t)(change->toggle ? 1 << number : 1);
}

/* The proof that a payload of the change's command gives, or 0 if it has another value. */
static uint8_t proof_in(const struct payload *payload, enum direction direction,
                        const struct soak_change *change)
{
    for (int32_t number = SWITCH_OFF; number <= (change->toggle ? SWITCH_ON : SWITCH_OFF); number++)
        if (soak_carries(payload, direction, change->setting,
                         change->toggle ? soak_position(number) : change->value))
            return proof_bit(change, number);
    return 0;
}

/* Rule 6: a display that said that it was off, and then will not say, counts as off. */
static bool counts_as_off(const struct soak_part *part, const struct setting *setting,
                          const char *text)
{
    const struct soak_display *display = part->display;

    /* A member's result is seen late, when the display may be on again. */
    return (display->options.wake_on_lan || part->power_was_asked) &&
           (display->said_off || (part->request->group && part->had_said_off)) &&
           setting == soak_model(display)->power && strcmp(text, "OFF") == 0;
}

/* A group's result has one member's values, and a toggle may have gone the other way in another. */
static void check_ok(const struct soak_part *part, const struct outcome *outcome)
{
    for (size_t i = 0; i < part->change_count; i++) {
        const struct soak_change *change = &part->changes[i];
        const char *text = outcome->values.items[i].text;
        const uint8_t needed = change->toggle && part->request->group
                                   ? UINT8_MAX
                                   : proof_bit(change, strcmp(text, "ON") == 0);
        if (!(change->proof & needed) && !counts_as_off(part, change->setting, text))
            soak_breach(part->display, SOAK_OK_IS_TRUE,
                        "request %zu is ok, but %s=%s was neither acknowledged nor shown",
                        part->request->number, change->setting->name, text);
    }
}

void soak_truth_answered(const struct soak_part *part, enum status status,
                         const struct outcome *outcome)
{
    const bool says_unsent = status == STATUS_INVALID || status == STATUS_BUSY ||
                             (status == STATUS_SUPERSEDED && part->change_count == 1);

    for (size_t i = 0; i < part->change_count; i++)
        if (part->changes[i].sent)
            part->display->last_set.length = 0;
    if (list_is_empty(&part->display->open))
        memset(part->display->set_aside, 0,
               soak_model(part->display)->setting_count * sizeof(struct value));
    if (status == STATUS_OK)
        check_ok(part, outcome);
    if (says_unsent && part->surely_sent)
        soak_breach(part->display, SOAK_NOTHING_UNASKED, "request %zu is %s, but was sent",
                    part->request->number, status_name(status));
}

/* Power may rest on an earlier ACK, or on a report that is on its way and still true. */
static void credit_earlier_words(const struct soak_display *display, struct soak_change *change)
{
    const struct setting *power = change->setting;
    const struct payload *report = &display->reports[power->command->index];

    for (int32_t number = SWITCH_OFF; number <= SWITCH_ON; number++)
        if ((change->toggle || value_equal(change->value, soak_position(number))) &&
            is_recent(display, display->power_acknowledged_at[number], TRANSITION_MS))
            change->proof |= proof_bit(change, number);
    if (sim_line_due(display->site->line) != NEVER &&
        soak_carries(report, DIRECTION_REPLY, power, display->sim->store.values[power->index]))
        change->proof |= proof_in(report, DIRECTION_REPLY, change);
}

void soak_truth_asked(struct soak_part *part)
{
    struct soak_display *display = part->display;

    for (size_t i = 0; i < part->change_count; i++) {
        struct soak_change *change = &part->changes[i];
        display->times_asked[change->setting->index]++;
        if (change->setting == soak_model(display)->power)
            credit_earlier_words(display, change);
    }
}

static struct soak_change *find_change(struct soak_part *part, const struct setting *setting)
{
    for (size_t i = 0; i < part->change_count; i++)
        if (part->changes[i].setting == setting)
            return &part->changes[i];
    return NULL;
}

/*
 * Finds who asked for this field of a set. Requests are applied in order, so a command that must
 * not be repeated belongs to the oldest that has it.
 */
static size_t count_askers(struct soak_display *display, const struct setting *setting,
                           const struct payload *set, struct soak_part **asker)
{
    size_t count = 0;

    LIST_EACH (node, &display->open) {
        struct soak_change *change = find_change(PART_OF(node), setting);
        if (!change || !proof_in(set, DIRECTION_REQUEST, change))
            continue;
        if (!setting->command->repeatable && change->sent)
            soak_breach(display, SOAK_NO_REPEAT, "%s of request %zu was sent again", setting->name,
                        PART_OF(node)->request->number);
        if (!change->sent)
            soak_progress_request_moved(PART_OF(node)->request);
        change->sent = true;
        *asker = PART_OF(node);
        count++;
        if (!setting->command->repeatable)
            break;
    }
    return count;
}

/* A value that cannot be read is moved just as far as an `order` rule needs. */
static bool gives_way(const struct setting *setting, struct value published,
                      const struct payload *set)
{
    const struct command *command = setting->command;
    struct value values[COMMAND_SETTINGS_MAX];
    struct value *own = &values[setting - command->settings];
    struct value_text room;
    struct message why;
    size_t alike = 0;

    if (setting->readable || command->order_count == 0)
        return false;
    for (size_t i = 0; i < command->setting_count; i++)
        field_decode(&command->settings[i], set, DIRECTION_REQUEST, &values[i], &room);
    for (size_t i = 0; i < command->setting_count; i++)
        alike += value_equal(values[i], *own);
    *own = published;
    return alike > 1 && !command_check_order(command, values, &why);
}

/* The table may ask for a frame with one field changed, before the one that was asked for. */
static bool is_sent_first(const struct setting *setting, const struct payload *set)
{
    return setting == setting->command->first_setting &&
           soak_carries(set, DIRECTION_REQUEST, setting, setting->command->first_value);
}

/* A field that nobody asked for goes along as it was reported, or as it is published. */
static bool is_passenger(const struct soak_display *display, const struct setting *setting,
                         const struct payload *set)
{
    const struct value published = display->published[setting->index];
    struct value reported;
    struct value_text room;

    if (!setting->writable || !field_is_present(setting, set) || published.kind == VALUE_UNKNOWN)
        return true;
    field_decode(setting, &display->reports[setting->command->index], DIRECTION_REPLY, &reported,
                 &room);
    return soak_carries(set, DIRECTION_REPLY, setting, reported) ||
           soak_carries(set, setting->readable ? DIRECTION_REPLY : DIRECTION_REQUEST, setting,
                        published) ||
           gives_way(setting, published, set) || is_sent_first(setting, set) ||
           (display->set_aside[setting->index].kind != VALUE_UNKNOWN &&
            soak_carries(set, DIRECTION_REQUEST, setting, display->set_aside[setting->index])) ||
           payload_equal(set, &display->last_set); /* a retry */
}

static bool is_first_of_two(const struct soak_display *display, const struct command *command,
                            const struct payload *set)
{
    LIST_EACH (node, &display->open)
        if (find_change(PART_OF(node), command->first_setting))
            return is_sent_first(command->first_setting, set);
    return false;
}

/* The second frame puts back what the first has changed, even if that was read in between. */
static void note_first_frame(struct soak_display *display, const struct setting *setting,
                             const struct payload *set)
{
    if (!setting || !is_sent_first(setting, set) ||
        value_equal(display->published[setting->index], setting->command->first_value))
        return;
    display->set_aside[setting->index] = display->published[setting->index];
}

static void check_set(struct soak_display *display, const struct command *command,
                      const struct payload *set)
{
    struct soak_part *asker = NULL;
    size_t askers = 0;
    bool has_stowaway = false;

    for (size_t i = 0; i < command->setting_count; i++) {
        const size_t count = count_askers(display, &command->settings[i], set, &asker);
        has_stowaway =
            has_stowaway || (!count && !is_passenger(display, &command->settings[i], set));
        askers += count;
    }
    if (askers == 1 && !is_first_of_two(display, command, set))
        asker->surely_sent = true;
    if ((askers == 0 && !is_first_of_two(display, command, set)) || has_stowaway) {
        struct message words = {0};
        describe_request(soak_model(display), set, &words);
        soak_breach(display, SOAK_NOTHING_UNASKED, "no open request asks for %s", words.text);
    }
    display->last_set = *set;
    note_first_frame(display, command->first_setting, set);
}

static void note_power_get(struct soak_display *display)
{
    LIST_EACH (node, &display->open) {
        PART_OF(node)->power_was_asked = true;
        PART_OF(node)->had_said_off = PART_OF(node)->had_said_off || display->said_off;
    }
}

static bool is_asked_for_on(struct soak_display *display)
{
    LIST_EACH (node, &display->open) {
        const struct soak_change *change = find_change(PART_OF(node), soak_model(display)->power);
        if (change && (change->toggle || value_equal(change->value, soak_position(SWITCH_ON))))
            return true;
    }
    return false;
}

/* Rule 6: for a display that does not answer, the configured model is all there is to go by. */
static bool is_on_as_configured(struct soak_display *display, const struct payload *set)
{
    const struct model *configured = display->options.model;

    return display->is_wrong_model && is_asked_for_on(display) &&
           model_find_set(configured, set) == configured->power->command &&
           soak_carries(set, DIRECTION_REQUEST, configured->power, soak_position(SWITCH_ON));
}

void soak_truth_sent(struct soak_site *site, const uint8_t *bytes, size_t length)
{
    SOAK_EACH_DISPLAY (display, site) {
        struct frame frame;
        if (!soak_is_for(display, bytes, length, &frame))
            continue;
        if (payload_equal(&frame.payload, &soak_model(display)->power->command->get))
            note_power_get(display);
        if (model_find_get(soak_model(display), &frame.payload))
            continue;

        const struct command *command = model_find_set(soak_model(display), &frame.payload);
        if (command && display->is_wrong_model && display->reached && !display->sim->dead)
            soak_breach(display, SOAK_NOTHING_UNASKED, "the wrong table has set %s", command->name);
        else if (command && !is_on_as_configured(display, &frame.payload))
            check_set(display, command, &frame.payload);
    }
}

/*
 * A display reads as on while it stops, and its remote control works at any moment. So an OFF can
 * reach standby through nobody's fault, but only right after a reading of on that is newer than
 * the last OFF to be obeyed.
 */
static void watch_power(struct soak_display *display, const struct sim_exchange *exchange,
                        const struct payload *said, enum direction direction)
{
    const struct setting *power = soak_model(display)->power;
    const bool on = soak_carries(said, direction, power, soak_position(SWITCH_ON));

    if (exchange->is_set && !on && exchange->phase == SIM_OFF &&
        !is_recent(display, display->read_on_at, READING_LASTS_MS))
        soak_breach(display, SOAK_NO_OFF_IN_STANDBY, "OFF reached it in standby");
    if (exchange->verdict != SIM_ACCEPTED)
        return;
    if (exchange->is_set)
        display->power_acknowledged_at[on] = display->site->now;
    if (exchange->is_set ? !on && exchange->executed : on)
        display->read_on_at = on ? display->site->now : NEVER;
    display->said_off = display->said_off || !on;
}

void soak_truth_heard(struct soak_display *display, const struct sim_exchange *exchange)
{
    const struct command *command = exchange->command;
    const enum direction direction = exchange->is_set ? DIRECTION_REQUEST : DIRECTION_REPLY;
    const struct frame *said = exchange->is_set ? exchange->request : &exchange->reply;

    if (command == soak_model(display)->power->command)
        watch_power(display, exchange, &said->payload, direction);
    if (exchange->verdict != SIM_ACCEPTED || !exchange->answered)
        return;
    if (!exchange->is_set)
        display->reports[command->index] = said->payload;
    if (exchange->executed && !command->repeatable &&
        display->sim->executions[command->index] > display->times_asked[command->settings->index])
        soak_breach(display, SOAK_NO_REPEAT, "%s was carried out more often than asked",
                    command->name);

    LIST_EACH (node, &display->open) {
        struct soak_part *part = PART_OF(node);
        for (size_t i = 0; i < part->change_count; i++) {
            struct soak_change *change = &part->changes[i];
            if (change->setting->command == command && (command->repeatable || change->sent) &&
                (exchange->is_set || change->setting->readable))
                change->proof |= proof_in(&said->payload, direction, change);
        }
    }
}

/* Under a related table, a value is known by its name and its text. */
static void publish_by_name(struct soak_display *display, const struct setting *in_core,
                            struct value value)
{
    const struct setting *own = model_find_setting(soak_model(display), in_core->name);
    struct value_text room;
    struct message why;

    if (own && (value.kind == VALUE_TEXT || value.kind == VALUE_UNKNOWN ||
                !value_parse(own, value_format(in_core, value, &room),
                             &display->published[own->index], &why)))
        display->published[own->index] = (struct value){0};
}

static void publish(struct soak_display *display, const struct setting *in_core)
{
    const struct model *model = soak_model(display);
    struct value value = display_value(display->core, in_core);
    size_t index = in_core->index;

    /* Under `model: auto`, another table stands in at first. Its power is as good as any. */
    if (in_core == display_model(display->core)->power) {
        index = model->power->index;
    } else if (display_model(display->core) != model) {
        if (display->is_related_model)
            publish_by_name(display, in_core, value);
        return;
    }
    if (value.kind == VALUE_TEXT) {
        snprintf(display->published_texts[index].text, sizeof(struct value_text), "%s", value.text);
        value.text = display->published_texts[index].text;
    }
    display->published[index] = value;
    if (index == model->power->index && value_equal(value, soak_position(SWITCH_ON)))
        display->said_off = false;
}

/* What is published follows the events alone, so a change that raises none shows. */
void soak_truth_notified(struct soak_display *display, enum display_event event,
                         const struct setting *setting)
{
    const struct model *model = display_model(display->core);

    if (event == EVENT_AVAILABILITY && display->site->plan->stays_online &&
        display_availability(display->core) == AVAILABILITY_OFFLINE)
        soak_breach(display, SOAK_AVAILABILITY_IS_TRUE, "it is published as offline");
    if (event == EVENT_VALUE)
        publish(display, setting);
    for (size_t i = 0; event == EVENT_SETTINGS && i < model->setting_count; i++)
        publish(display, &model->settings[i]);
}

static bool fits_named_table(const struct soak_display *display, const struct setting *setting,
                             struct value value)
{
    return value.kind != VALUE_NUMBER ||
           value_in_range(model_find_setting(display->options.model, setting->name), value.number);
}

static bool is_published_right(const struct soak_display *display, const struct setting *setting)
{
    const struct sim_store *store = &display->sim->store;
    const struct value published = display->published[setting->index];
    const struct value actual = store->values[setting->index];

    if (!setting->readable || setting->command->withheld ||
        !sim_store_holds(store, &setting->command->requirement))
        return true;
    if (display->is_related_model && published.kind == VALUE_UNKNOWN)
        return !soak_is_common(setting) || !fits_named_table(display, setting, actual);
    if (!sim_store_holds(store, &setting->when))
        return published.kind == VALUE_UNKNOWN;
    /* Texts and lists are read once, so what a fault did to their ends outlasts it. */
    if (published.kind == VALUE_TEXT)
        return strncmp(published.text, actual.text, strcspn(actual.text, ",")) == 0;
    return value_equal(published, actual);
}

/* In standby, only power is polled. */
static const struct setting *find_wrong_state(const struct soak_display *display)
{
    const struct model *model = soak_model(display);

    if (!is_published_right(display, model->power))
        return model->power;
    for (size_t i = 0; display->sim->phase == SIM_ON && i < model->setting_count; i++)
        if (!is_published_right(display, &model->settings[i]))
            return &model->settings[i];
    return NULL;
}

bool soak_truth_is_settled(struct soak_site *site, bool must_be)
{
    bool settled = true;

    SOAK_EACH_DISPLAY (display, site) {
        const struct setting *wrong = display->is_wrong_model ? NULL : find_wrong_state(display);
        const bool waits = !list_is_empty(&display->open);
        const bool misjudged =
            display_availability(display->core) !=
            (display->is_wrong_model ? AVAILABILITY_OFFLINE : AVAILABILITY_ONLINE);
        struct value_text rooms[2];

        if (must_be && waits)
            soak_breach(display, SOAK_ONE_RESULT, "request %zu has no result",
                        PART_OF(display->open.next)->request->number);
        if (must_be && misjudged)
            soak_breach(display, SOAK_STATE_CONVERGES, "its availability is wrong");
        if (must_be && wrong)
            soak_breach(display, SOAK_STATE_CONVERGES, "%s is published as %s, but is %s",
                        wrong->name,
                        value_format(wrong, display->published[wrong->index], &rooms[0]),
                        value_format(wrong, display->sim->store.values[wrong->index], &rooms[1]));
        settled = settled && !waits && !misjudged && !wrong &&
                  display->sim->phase_ends_at == NEVER && display->sim->next_input_at == NEVER;
    }
    return settled;
}
