#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "codec/describe.h"
#include "codec/field.h"
#include "tests/unit/soak.h"

#define MESSAGE_OF(pointer) CONTAINER_OF(pointer, struct soak_message, node)

enum {
    TRANSITION_MS =
        61000, /* a repeat is not sent for this long after a power ACK, which covers it */
    READING_LASTS_MS = 10000, /* the latest that a reply comes, and then some */
};

static const struct model *model_of(const struct soak_display *display)
{
    return display->sim->options.model;
}

PRINTF_LIKE(3, 4)
static void breach(const struct soak_display *display, enum soak_promise promise,
                   const char *format, ...)
{
    struct soak_site *site = display->site;
    struct message words = {0};
    va_list list;

    message_add(&words, "at %.3f s, %s (%s): ", (double)site->now / 1e6, display->name,
                model_of(display)->name);
    va_start(list, format);
    message_add_list(&words, format, list);
    va_end(list);
    log_debug("soak: BREACH %s", words.text);
    if (site->breaches[promise]++ == 0)
        site->first_breach[promise] = words;
}

void soak_ledger_init(struct soak_display *display)
{
    struct arena *arena = &display->site->arena;
    const size_t count = model_of(display)->setting_count;

    list_init(&display->open);
    display->published = arena_new(arena, count, sizeof *display->published);
    display->published_texts = arena_new(arena, count, sizeof *display->published_texts);
    display->times_asked = arena_new(arena, count, sizeof *display->times_asked);
    display->reports = arena_new(arena, model_of(display)->command_count, sizeof *display->reports);
    display->read_on_at = NEVER;
    display->power_acknowledged_at[SWITCH_OFF] = display->power_acknowledged_at[SWITCH_ON] = NEVER;
}

static bool is_recent(const struct soak_display *display, micros at, uint32_t span_ms)
{
    return at != NEVER && display->site->now - at <= SOAK_MS(span_ms);
}

static struct value position(int32_t number)
{
    return (struct value){.kind = VALUE_OPTION, .number = number};
}

/* Whether the payload has that value's bytes in that setting's place. */
static bool carries(const struct payload *payload, enum direction direction,
                    const struct setting *setting, struct value value)
{
    struct payload rewritten = *payload;

    field_encode(setting, value, direction, &rewritten);
    return value.kind != VALUE_UNKNOWN && payload_equal(&rewritten, payload);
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
        if (carries(payload, direction, change->setting,
                    change->toggle ? position(number) : change->value))
            return proof_bit(change, number);
    return 0;
}

/* With Wake-on-LAN, a display that said that it was off, and then went silent, counts as off. */
static bool counts_as_off(const struct soak_display *display, const struct setting *setting,
                          const char *text)
{
    return display->options.wake_on_lan && display->said_off &&
           setting == model_of(display)->power && strcmp(text, "OFF") == 0;
}

static void check_ok(const struct soak_message *message, const struct outcome *outcome)
{
    for (size_t i = 0; i < message->change_count; i++) {
        const struct soak_change *change = &message->changes[i];
        const char *text = outcome->values.items[i].text;
        if (!(change->proof & proof_bit(change, strcmp(text, "ON") == 0)) &&
            !counts_as_off(message->display, change->setting, text))
            breach(message->display, SOAK_OK_IS_TRUE,
                   "message %zu is ok, but %s=%s was neither acknowledged nor shown",
                   message->number, change->setting->name, text);
    }
}

static void on_result(void *context, const struct outcome *outcome)
{
    struct soak_message *message = context;
    struct soak_display *display = message->display;
    const enum status status = outcome->status;
    const bool says_unsent = status == STATUS_INVALID || status == STATUS_BUSY ||
                             (status == STATUS_SUPERSEDED && message->change_count == 1);

    log_debug("soak: message %zu is %s %s", message->number, status_name(status),
              outcome->error ? outcome->error : "");
    if (list_is_empty(&message->node))
        breach(display, SOAK_ONE_RESULT, "message %zu has a second result", message->number);
    list_remove(&message->node);
    display->site->results[status]++;
    for (size_t i = 0; i < message->change_count; i++)
        if (message->changes[i].sent)
            display->last_set.length = 0;
    if (status == STATUS_OK)
        check_ok(message, outcome);
    if (says_unsent && message->surely_sent)
        breach(display, SOAK_NOTHING_UNASKED, "message %zu is %s, but was sent", message->number,
               status_name(status));
}

/* Power may rest on words from just before: an ACK, or a report that is on its way and still true.
 */
static void credit_earlier_words(const struct soak_display *display, struct soak_change *change)
{
    const struct setting *power = change->setting;
    const struct payload *report = &display->reports[power->command->index];

    for (int32_t number = SWITCH_OFF; number <= SWITCH_ON; number++)
        if ((change->toggle || value_equal(change->value, position(number))) &&
            is_recent(display, display->power_acknowledged_at[number], TRANSITION_MS))
            change->proof |= proof_bit(change, number);
    if (sim_line_due(display->site->line) != NEVER &&
        carries(report, DIRECTION_REPLY, power, display->sim->store.values[power->index]))
        change->proof |= proof_in(report, DIRECTION_REPLY, change);
}

void soak_ledger_submit(struct soak_message *message)
{
    struct soak_display *display = message->display;
    struct assignment assignments[SOAK_CHANGES_MAX];
    struct value_text rooms[SOAK_CHANGES_MAX];

    message->number = ++display->site->message_count;
    for (size_t i = 0; i < message->change_count; i++) {
        struct soak_change *change = &message->changes[i];
        assignments[i] = (struct assignment){
            .name = change->setting->name,
            .text =
                change->toggle ? "TOGGLE" : value_format(change->setting, change->value, &rooms[i]),
        };
        log_debug("soak: message %zu asks %s for %s=%s", message->number, display->name,
                  assignments[i].name, assignments[i].text);
        display->times_asked[change->setting->index]++;
        if (change->setting == model_of(display)->power)
            credit_earlier_words(display, change);
    }
    list_append(&display->open, &message->node);
    display_set(display->core, (struct assignments){assignments, message->change_count},
                (struct callback){on_result, message});
}

static struct soak_change *find_change(struct soak_message *message, const struct setting *setting)
{
    for (size_t i = 0; i < message->change_count; i++)
        if (message->changes[i].setting == setting)
            return &message->changes[i];
    return NULL;
}

/*
 * Finds who asked for this field of a set. Messages are applied in order, so a command that must
 * not be repeated belongs to the oldest that has it.
 */
static size_t count_askers(struct soak_display *display, const struct setting *setting,
                           const struct payload *set, struct soak_message **asker)
{
    size_t count = 0;

    LIST_EACH (node, &display->open) {
        struct soak_change *change = find_change(MESSAGE_OF(node), setting);
        if (!change || !proof_in(set, DIRECTION_REQUEST, change))
            continue;
        if (!setting->command->repeatable && change->sent)
            breach(display, SOAK_NO_REPEAT, "%s of message %zu was sent again", setting->name,
                   MESSAGE_OF(node)->number);
        change->sent = true;
        *asker = MESSAGE_OF(node);
        count++;
        if (!setting->command->repeatable)
            break;
    }
    return count;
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
    return carries(set, DIRECTION_REPLY, setting, reported) ||
           carries(set, setting->readable ? DIRECTION_REPLY : DIRECTION_REQUEST, setting,
                   published) ||
           payload_equal(set, &display->last_set); /* a retry */
}

static void check_set(struct soak_display *display, const struct command *command,
                      const struct payload *set)
{
    struct soak_message *asker = NULL;
    size_t askers = 0;
    bool has_stowaway = false;

    for (size_t i = 0; i < command->setting_count; i++) {
        const size_t count = count_askers(display, &command->settings[i], set, &asker);
        has_stowaway =
            has_stowaway || (!count && !is_passenger(display, &command->settings[i], set));
        askers += count;
    }
    if (askers == 1)
        asker->surely_sent = true;
    if (askers == 0 || has_stowaway) {
        struct message words = {0};
        describe_request(model_of(display), set, &words);
        breach(display, SOAK_NOTHING_UNASKED, "no open message asks for %s", words.text);
    }
    display->last_set = *set;
}

void soak_ledger_sent(struct soak_site *site, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < site->display_count; i++) {
        struct soak_display *display = &site->displays[i];
        struct frame frame = {display->sim->options.framing, DIRECTION_REQUEST, 0, 0, {0}};
        size_t size;

        if (frame_decode(&frame, bytes, length, &size) != FRAME_COMPLETE ||
            !sim_display_is_addressed(display->sim, &frame) ||
            model_find_get(model_of(display), &frame.payload))
            continue;
        const struct command *command = model_find_set(model_of(display), &frame.payload);
        if (command)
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
    const struct setting *power = model_of(display)->power;
    const bool on = carries(said, direction, power, position(SWITCH_ON));

    if (exchange->is_set && !on && exchange->phase == SIM_OFF &&
        !is_recent(display, display->read_on_at, READING_LASTS_MS))
        breach(display, SOAK_NO_OFF_IN_STANDBY, "OFF reached it in standby");
    if (exchange->verdict != SIM_ACCEPTED)
        return;
    if (exchange->is_set)
        display->power_acknowledged_at[on] = display->site->now;
    if (exchange->is_set ? !on && exchange->executed : on)
        display->read_on_at = on ? display->site->now : NEVER;
    display->said_off = display->said_off || !on;
}

void soak_ledger_heard(void *context, const struct sim_display *sim,
                       const struct sim_exchange *exchange)
{
    struct soak_site *site = context;
    struct soak_display *display = &site->displays[sim - site->line->displays];
    const struct command *command = exchange->command;
    const enum direction direction = exchange->is_set ? DIRECTION_REQUEST : DIRECTION_REPLY;
    const struct frame *said = exchange->is_set ? exchange->request : &exchange->reply;

    if (command == model_of(display)->power->command)
        watch_power(display, exchange, &said->payload, direction);
    if (exchange->verdict != SIM_ACCEPTED || !exchange->answered)
        return;
    if (!exchange->is_set)
        display->reports[command->index] = said->payload;
    if (exchange->executed && !command->repeatable &&
        sim->executions[command->index] > display->times_asked[command->settings->index])
        breach(display, SOAK_NO_REPEAT, "%s was carried out more often than asked", command->name);

    LIST_EACH (node, &display->open) {
        struct soak_message *message = MESSAGE_OF(node);
        for (size_t i = 0; i < message->change_count; i++) {
            struct soak_change *change = &message->changes[i];
            if (change->setting->command == command && (command->repeatable || change->sent) &&
                (exchange->is_set || change->setting->readable))
                change->proof |= proof_in(&said->payload, direction, change);
        }
    }
}

static void publish(struct soak_display *display, const struct setting *in_core)
{
    const struct model *model = model_of(display);
    struct value value = display_value(display->core, in_core);
    size_t index = in_core->index;

    /* Under `model: auto`, another table stands in at first. Its power is as good as any. */
    if (in_core == display_model(display->core)->power)
        index = model->power->index;
    else if (display_model(display->core) != model)
        return;
    if (value.kind == VALUE_TEXT) {
        snprintf(display->published_texts[index].text, sizeof(struct value_text), "%s", value.text);
        value.text = display->published_texts[index].text;
    }
    display->published[index] = value;
    if (index == model->power->index && value_equal(value, position(SWITCH_ON)))
        display->said_off = false;
}

/* What is published follows the events alone, so a change that raises none shows. */
void soak_ledger_notified(void *context, enum display_event event, const struct setting *setting)
{
    struct soak_display *display = context;
    const struct model *model = display_model(display->core);

    if (event == EVENT_VALUE)
        publish(display, setting);
    for (size_t i = 0; event == EVENT_SETTINGS && i < model->setting_count; i++)
        publish(display, &model->settings[i]);
}

static bool is_published_right(const struct soak_display *display, const struct setting *setting)
{
    const struct sim_store *store = &display->sim->store;
    const struct value published = display->published[setting->index];
    const struct value actual = store->values[setting->index];

    if (!setting->readable || !sim_store_holds(store, &setting->command->requirement))
        return true;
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
    const struct model *model = model_of(display);

    if (!is_published_right(display, model->power))
        return model->power;
    for (size_t i = 0; display->sim->phase == SIM_ON && i < model->setting_count; i++)
        if (!is_published_right(display, &model->settings[i]))
            return &model->settings[i];
    return NULL;
}

bool soak_ledger_is_settled(struct soak_site *site, bool must_be)
{
    bool settled = true;

    for (size_t i = 0; i < site->display_count; i++) {
        const struct soak_display *display = &site->displays[i];
        const struct setting *wrong = find_wrong_state(display);
        const bool waits = !list_is_empty(&display->open);
        const bool offline = display_availability(display->core) != AVAILABILITY_ONLINE;
        struct value_text rooms[2];

        if (must_be && waits)
            breach(display, SOAK_ONE_RESULT, "message %zu has no result",
                   MESSAGE_OF(display->open.next)->number);
        if (must_be && offline)
            breach(display, SOAK_STATE_CONVERGES, "it is still offline");
        if (must_be && wrong)
            breach(display, SOAK_STATE_CONVERGES, "%s is published as %s, but is %s", wrong->name,
                   value_format(wrong, display->published[wrong->index], &rooms[0]),
                   value_format(wrong, display->sim->store.values[wrong->index], &rooms[1]));
        settled = settled && !waits && !offline && !wrong && display->sim->phase_ends_at == NEVER;
    }
    return settled;
}
