#include "bridge/core/set/clock_sync.h"

#include "base/log.h"
#include "bridge/core/facts/gate.h"
#include "bridge/core/set/validate.h"
#include "codec/calendar.h"

enum {
    LOOK_EVERY_MS = 30000,
    READ_EVERY_MS = 307000, /* displays show no seconds, so each reading falls on another one */
    MINUTE_S = 60,
    DAY_S = CALENDAR_MINUTES_A_DAY * MINUTE_S,
};

enum part {
    PART_SYNC,
    PART_DATE,
    PART_TIME,
    PART_COUNT,
};

/* NULL unless the display's table can read it. */
static const struct setting *find_part(const struct facts *facts, enum part part)
{
    static const struct {
        const char *name;
        enum setting_kind kind;
    } parts[] = {
        [PART_SYNC] = {SETTING_CLOCK_SYNC, SETTING_SWITCH},
        [PART_DATE] = {SETTING_CLOCK_DATE, SETTING_DATE},
        [PART_TIME] = {SETTING_CLOCK_TIME, SETTING_TIME},
    };
    const struct setting *setting = model_find_setting(facts->model, parts[part].name);

    return setting && setting->kind == parts[part].kind && setting->readable &&
                   !setting->command->withheld &&
                   match_allows(&facts->match, setting->command, NULL)
               ? setting
               : NULL;
}

static void begin_reading(struct clock_sync *sync, struct facts *facts)
{
    if (!find_part(facts, PART_TIME) && match_is_settled(&facts->match)) {
        health_complain(
            &facts->health,
            "sync_clock does nothing: this display has no clock that can be set from here");
        sync->look_at = NEVER;
        return;
    }
    sync->is_reading = true;
    sync->reading_after = facts->requests;
    sync->read_at = facts_now(facts) + READ_EVERY_MS;
}

struct clock_reading {
    bool is_reported[PART_COUNT];
    struct value values[PART_COUNT]; /* unknown for one that makes no sense, such as 1970 */
};

/* Fails while any part has yet to be read. */
static bool collect_readings(const struct clock_sync *sync, struct facts *facts,
                             struct clock_reading *clock)
{
    for (enum part part = 0; part < PART_COUNT; part++) {
        const struct setting *setting = find_part(facts, part);
        const enum reading reading =
            setting ? facts_need_reading(facts, setting->command, sync->reading_after)
                    : READING_REFUSED;
        if (reading == READING_NONE)
            return false;
        clock->is_reported[part] = reading == READING_REPORTED;
        clock->values[part] =
            reading == READING_REPORTED ? values_get(&facts->values, setting) : (struct value){0};
    }
    return true;
}

/* The display's time lies somewhere in the minute that it shows. */
static bool is_out(struct value time, const struct host_time *host)
{
    const int32_t behind =
        (host->seconds - time.number * MINUTE_S + DAY_S + DAY_S / 2) % DAY_S - DAY_S / 2;

    return time.kind != VALUE_NUMBER || behind >= 2 * MINUTE_S || behind < -MINUTE_S;
}

static void on_corrected(void *context, const struct outcome *outcome)
{
    const struct facts *facts = context;

    for (size_t i = 0; outcome->status == STATUS_OK && i < outcome->values.count; i++)
        log_info("%s: its %s was out, and has been set to %s", facts->options->name,
                 outcome->values.items[i].name, outcome->values.items[i].text);
}

static void judge(struct queue *queue, const struct clock_reading *clock,
                  const struct host_time *host)
{
    const struct value *values = clock->values;
    const bool keeps_own_time =
        values[PART_SYNC].kind == VALUE_OPTION && values[PART_SYNC].number == SWITCH_ON;
    const bool is_midnight = host->seconds < 2 * MINUTE_S || host->seconds > DAY_S - 2 * MINUTE_S;
    struct assignment items[2];
    size_t count = 0;

    if (keeps_own_time || !clock->is_reported[PART_TIME])
        return;
    /* Around midnight, a clock that is right may well show another day. */
    if (clock->is_reported[PART_DATE] &&
        (values[PART_DATE].kind != VALUE_NUMBER || values[PART_DATE].number != host->date) &&
        !is_midnight)
        items[count++] = (struct assignment){.name = SETTING_CLOCK_DATE, .text = "now"};
    if (is_out(values[PART_TIME], host))
        items[count++] = (struct assignment){.name = SETTING_CLOCK_TIME, .text = "now"};
    if (count == 0)
        return;

    struct job *job = job_new((struct assignments){items, count}, (struct group_terms){0},
                              (struct callback){on_corrected, queue->facts});
    job->is_own = true;
    validate_and_queue(queue, job);
}

static void look_at_host(struct clock_sync *sync, struct facts *facts)
{
    struct host_time host;

    sync->look_at = facts_now(facts) + LOOK_EVERY_MS;
    facts_due_or_wake(facts, sync->look_at);
    if (!chain_read_clock(facts->chain, &host))
        return;

    /* The hour changes at night, and a display in standby may have to wake by its own schedule. */
    const bool hour_changed = sync->has_offset && host.utc_offset != sync->utc_offset;
    sync->has_offset = true;
    sync->utc_offset = host.utc_offset;
    if (hour_changed || (!power_is_off(&facts->power) && facts_due_or_wake(facts, sync->read_at)))
        begin_reading(sync, facts);
}

void clock_sync_review(struct clock_sync *sync, struct queue *queue)
{
    const struct gate_question question = {.needs_no_table = true, .arrived_after = NEVER};
    struct facts *facts = queue->facts;
    struct gate_failure failure;
    struct clock_reading clock;
    struct host_time host;

    if (gate_ask(facts, question, &failure) != GATE_GO || facts->power.in_transition)
        return;
    if (facts_due_or_wake(facts, sync->look_at))
        look_at_host(sync, facts);
    if (sync->is_reading && collect_readings(sync, facts, &clock)) {
        sync->is_reading = false;
        if (chain_read_clock(facts->chain, &host))
            judge(queue, &clock, &host);
    }
}
