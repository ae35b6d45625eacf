/*
 * All that is known about one display, and what follows from several of its facts together.
 *
 * Nothing here sends a frame or calls anybody. What has changed is left in `news`, for the display
 * to react to and to publish.
 */
#ifndef BRIDGE_CORE_FACTS_FACTS_H
#define BRIDGE_CORE_FACTS_FACTS_H

#include "bridge/core/facts/chain.h"
#include "bridge/core/facts/doubt.h"
#include "bridge/core/facts/health.h"
#include "bridge/core/facts/power.h"
#include "bridge/core/facts/presence.h"
#include "bridge/core/facts/readings.h"
#include "bridge/core/facts/values.h"
#include "bridge/core/match/match.h"
#include "bridge/core/snapshot.h"

enum news {
    NEWS_REACHED = 1 << 0,     /* the display has become live */
    NEWS_LOST = 1 << 1,        /* or has stopped being so */
    NEWS_POWER = 1 << 2,       /* it has gone on or off */
    NEWS_STARTED = 1 << 3,     /* its start is over */
    NEWS_FIRST_INPUT = 1 << 4, /* its input has become known */
    NEWS_INPUT = 1 << 5,       /* or has changed */
    NEWS_EVERYTHING = 1 << 6,  /* a set may have changed any value, by `everything_at` */
    NEWS_READS = 1 << 7,       /* which reads are due, or allowed, has changed */
    NEWS_VALUES = 1 << 8,      /* some value is marked as news */
    NEWS_WAKE = 1 << 9,        /* a Wake-on-LAN packet is due */
};

/* A change of input that the display has acknowledged, but may not show yet. */
struct input_change {
    struct value target;
    millis settled_at;
    millis awaited_until; /* 0 once it shows */
};

struct facts {
    const struct display_options *options;
    struct chain *chain;
    struct snapshot *snapshot; /* its owner's, or NULL */
    const struct model *model; /* the table in use */
    uint64_t requests;         /* how many have been sent: orders events without a clock */
    unsigned news;
    millis everything_at;
    const struct command *needed;   /* what the first to wait for a reading needs, or NULL */
    const struct setting *blinking; /* its reports are passing ones, and are not taken; or NULL */
    bool may_have_gone_off;         /* so its power is read before anything else */

    struct match match;
    struct presence presence;
    struct power power;
    struct doubt doubt;
    struct values values;
    struct readings readings;
    struct health health;
    struct input_change input;
    millis wake_at;
    uint64_t reached_as_of; /* the number of the request that last found it */
    uint64_t on_as_of;      /* the number of the request after which it last came on */
};

void facts_init(struct facts *facts, struct chain *chain, const struct display_options *options);
void facts_free(struct facts *facts);

/* Changes to the table in `match`. Values are kept if both are sure, and of the same name. */
void facts_use_model(struct facts *facts, bool was_sure);

/* Takes over what a reload must not forget. */
void facts_inherit(struct facts *facts, const struct facts *old);

static inline millis facts_now(const struct facts *facts)
{
    return facts->chain->timer.now;
}

static inline bool facts_due_or_wake(const struct facts *facts, millis time)
{
    return timer_due_or_wake(&facts->chain->timer, time);
}

static inline const struct command *facts_power_command(const struct facts *facts)
{
    return facts->model->power->command;
}

/* Whether the power get of the table in use is known to be harmless to this display. */
static inline bool facts_may_ask_power(const struct facts *facts)
{
    return match_allows(&facts->match, facts_power_command(facts), NULL);
}

/* Whether it last answered in a framing that its configured model lacks. */
static inline bool facts_has_foreign_framing(const struct facts *facts)
{
    const struct display_options *options = facts->options;

    return options->model && !options->has_framing &&
           !model_has_framing(options->model, facts->presence.framing);
}

static inline bool facts_is_power(const struct facts *facts, const struct command *command)
{
    return command == facts_power_command(facts);
}

static inline enum start facts_start(const struct facts *facts)
{
    return power_start(&facts->power, facts_now(facts));
}

static inline bool facts_may_be_starting(const struct facts *facts)
{
    return start_is_recent(facts_start(facts));
}

static inline bool facts_is_waking(const struct facts *facts)
{
    return power_is_waking(&facts->power, facts_now(facts));
}

/* Whether the value is an acknowledged one that the display may not show yet. */
static inline bool facts_is_settling(const struct facts *facts, const struct setting *setting)
{
    return values_state(&facts->values, setting)->is_expected &&
           readings_is_settling(&facts->readings, setting->command, facts_now(facts));
}

/* Whether silence would mean standby, from which the display can be switched on (rule 6). */
bool facts_silence_means_off(const struct facts *facts);

/* Whether it is silent, and that means standby. */
bool facts_is_asleep(const struct facts *facts);
enum availability facts_availability(const struct facts *facts);

/*
 * What came of reading the command after the request of that number. If nothing has yet, it is read
 * next: ask again at each review until then.
 */
enum reading facts_need_reading(struct facts *facts, const struct command *command,
                                uint64_t request);

/* The command's get, or the barrier that must go before it. It may go from doubt_get_at() on. */
struct request facts_make_get(const struct facts *facts, const struct command *command);

#endif
