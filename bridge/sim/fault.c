#include "bridge/sim/fault.h"

#include <stdlib.h>
#include <string.h>

enum { CERTAIN = 1000000, HOUR_MS = 3600000, BYTES_MAX = 32 };

#define TAKES(name, usual, most) .amount_name = name, .amount_default = usual, .amount_max = most

const struct sim_fault_kind sim_fault_kinds[SIM_FAULT_COUNT] = {
    [SIM_FAULT_LATE] = {.name = "late", TAKES("MS", 2500, HOUR_MS)},
    [SIM_FAULT_LOST] = {.name = "lost"},
    [SIM_FAULT_DOUBLED] = {.name = "doubled", TAKES("MS", 0, HOUR_MS)},
    [SIM_FAULT_TRICKLED] = {.name = "trickled", TAKES("MS", 5, HOUR_MS)},
    [SIM_FAULT_CUT] = {.name = "cut"},
    [SIM_FAULT_CORRUPT] = {.name = "corrupt"},
    [SIM_FAULT_MISADDRESSED] = {.name = "misaddressed"},
    [SIM_FAULT_NOISE] = {.name = "noise", TAKES("BYTES", 8, BYTES_MAX)},
    [SIM_FAULT_ECHO] = {.name = "echo"},
    [SIM_FAULT_SHORT] = {.name = "short", TAKES("BYTES", 1, BYTES_MAX)},
    [SIM_FAULT_LONG] = {.name = "long", TAKES("BYTES", 2, BYTES_MAX)},
    [SIM_FAULT_BAD_TEXT] = {.name = "bad-text"},
    [SIM_FAULT_UNHEARD] = {.name = "unheard"},
    [SIM_FAULT_REFUSED] = {.name = "refused"},
    [SIM_FAULT_UNCHANGED] = {.name = "unchanged"},
    [SIM_FAULT_UNKNOWN_UNANSWERED] = {.name = "unknown-unanswered"},
    [SIM_FAULT_SET_UNANSWERED] = {.name = "set-unanswered"},
    [SIM_FAULT_ACK_CORRUPT] = {.name = "ack-corrupt"},
    [SIM_FAULT_NEEDS_GAP] = {.name = "needs-gap", TAKES("MS", 100, HOUR_MS)},
    [SIM_FAULT_DEAD] = {.name = "dead", TAKES("ID", 0, UINT8_MAX), .is_state = true},
    [SIM_FAULT_SLOW_START] = {.name = "slow-start", TAKES("MS", 40000, HOUR_MS)},
    [SIM_FAULT_SLOW_STOP] = {.name = "slow-stop", TAKES("MS", 8000, HOUR_MS)},
    [SIM_FAULT_SILENT_START] = {.name = "silent-start", .is_state = true},
    [SIM_FAULT_WARM_UP] = {.name = "warm-up", TAKES("MS", 8000, HOUR_MS)},
    [SIM_FAULT_ON_UNANSWERED] = {.name = "on-unanswered"},
    [SIM_FAULT_OFF_WAKES] = {.name = "off-wakes"},
    [SIM_FAULT_OFF_UNANSWERED] = {.name = "off-unanswered"},
    [SIM_FAULT_STANDBY_REFUSE] = {.name = "standby-refuse", .is_state = true},
    [SIM_FAULT_STANDBY_HEARS_ON] = {.name = "standby-hears-on", .is_state = true},
    [SIM_FAULT_STANDBY_SILENT] = {.name = "standby-silent", .is_state = true},
    [SIM_FAULT_STANDBY_UNREACHABLE] = {.name = "standby-unreachable", .is_state = true},
    [SIM_FAULT_UNPLUGGED] = {.name = "unplugged", .is_state = true},
    [SIM_FAULT_STALE] = {.name = "stale"},
    [SIM_FAULT_RESET] = {.name = "reset"},
    [SIM_FAULT_HALF_OPEN] = {.name = "half-open"},
    [SIM_FAULT_CLOSE_AFTER_REPLY] = {.name = "close-after-reply"},
    [SIM_FAULT_NEEDS_RECONNECT] = {.name = "needs-reconnect"},
};

static const struct sim_fault_kind *find_kind(const char *name, struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < SIM_FAULT_COUNT; i++) {
        if (text_alike(name, sim_fault_kinds[i].name))
            return &sim_fault_kinds[i];
        suggestion_offer(&suggestion, sim_fault_kinds[i].name);
    }
    message_fail(why, "unknown fault \"%.64s\"", name);
    suggestion_add_to(&suggestion, why);
    return NULL;
}

static bool parse_part(const struct sim_fault_kind *kind, const char *part,
                       struct sim_fault_rule *rule)
{
    char *unit;
    const double number = strtod(part, &unit);

    if (part[0] < '0' || part[0] > '9' || number > UINT32_MAX)
        return false;
    if (strcmp(unit, "%") == 0 && number <= 100) {
        rule->chance = (uint32_t)(number * CERTAIN / 100);
        return !kind->is_state || rule->chance == 0;
    }

    const uint32_t whole = (uint32_t)number;
    if (whole != number)
        return false;
    if (strcmp(unit, "x") == 0) {
        rule->remaining = whole;
        return !kind->is_state && whole > 0;
    }
    rule->amount = whole;
    return *unit == '\0' && kind->amount_name && whole <= kind->amount_max;
}

static bool explain(const struct sim_fault_kind *kind, struct message *why)
{
    message_fail(why, "the fault %s takes ", kind->name);
    if (kind->amount_name)
        message_add(why, "%s (0 to %u)%s", kind->amount_name, kind->amount_max,
                    kind->is_state ? "" : ", ");
    if (!kind->is_state)
        message_add(why, "a chance such as 30%% or a count such as 2x");
    else if (!kind->amount_name)
        message_add(why, "no argument");
    return false;
}

bool sim_faults_parse(struct sim_faults *faults, const char *text, struct message *why)
{
    if (text_alike(text, "none")) {
        *faults = (struct sim_faults){.dice = faults->dice};
        return true;
    }

    struct message copy = {0};
    message_add(&copy, "%s", text);
    char *rest = copy.text;
    const struct sim_fault_kind *kind = find_kind(strsep(&rest, "="), why);
    if (!kind)
        return false;

    struct sim_fault_rule rule = {.chance = CERTAIN, .amount = kind->amount_default};
    while (rest)
        if (!parse_part(kind, strsep(&rest, ","), &rule))
            return explain(kind, why);
    faults->rules[kind - sim_fault_kinds] = rule;
    return true;
}

bool sim_fault_is_on(const struct sim_faults *faults, enum sim_fault fault)
{
    return faults->rules[fault].chance > 0;
}

bool sim_fault_strikes(struct sim_faults *faults, enum sim_fault fault)
{
    struct sim_fault_rule *rule = &faults->rules[fault];

    if (rule->chance == 0 || sim_roll(&faults->dice, CERTAIN) >= rule->chance)
        return false;
    if (rule->remaining > 0 && --rule->remaining == 0)
        rule->chance = 0;
    return true;
}

uint32_t sim_fault_amount(const struct sim_faults *faults, enum sim_fault fault)
{
    return faults->rules[fault].amount;
}

/* SplitMix64, for which every seed is a good one. */
uint32_t sim_roll(uint64_t *dice, uint32_t limit)
{
    uint64_t mixed = *dice += UINT64_C(0x9E3779B97F4A7C15);

    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((mixed ^ (mixed >> 31)) % limit);
}
