#include "tests/soak/soak_faults.h"

#include "tests/soak/soak_site.h"
#include "tests/soak/soak_traffic.h"

enum {
    FAULTS_AT_ONCE = 5,
    SPELLS_BETWEEN_CALMS = 8,
    TCP_FAULTS = 4,
    TCP_HABITS = 1,
    TWIN_MS = 40, /* a first twin that comes after 50 ms cannot be told from an answer */
};

/* What a seed plays depends on the order of these two. Those that only TCP has are last. */
static const enum sim_fault line_faults[] = {
    SIM_FAULT_LATE,
    SIM_FAULT_LOST,
    SIM_FAULT_DOUBLED,
    SIM_FAULT_TRICKLED,
    SIM_FAULT_CUT,
    SIM_FAULT_CORRUPT,
    SIM_FAULT_MISADDRESSED,
    SIM_FAULT_NOISE,
    SIM_FAULT_ECHO,
    SIM_FAULT_SHORT,
    SIM_FAULT_LONG,
    SIM_FAULT_BAD_TEXT,
    SIM_FAULT_UNHEARD,
    SIM_FAULT_REFUSED,
    SIM_FAULT_UNCHANGED,
    SIM_FAULT_NEEDS_GAP,
    SIM_FAULT_DEAD,
    SIM_FAULT_SLOW_START,
    SIM_FAULT_SLOW_STOP,
    SIM_FAULT_OFF_WAKES,
    SIM_FAULT_OFF_UNANSWERED,
    SIM_FAULT_STANDBY_REFUSE,
    SIM_FAULT_STANDBY_HEARS_ON,
    SIM_FAULT_STANDBY_SILENT,
    SIM_FAULT_STANDBY_UNREACHABLE,
    SIM_FAULT_UNPLUGGED,
    SIM_FAULT_STALE,
    SIM_FAULT_RESET,
    SIM_FAULT_HALF_OPEN,
    SIM_FAULT_CLOSE_AFTER_REPLY,
};

static const enum sim_fault habits[] = {
    SIM_FAULT_UNKNOWN_UNANSWERED, SIM_FAULT_SET_UNANSWERED, SIM_FAULT_ACK_CORRUPT,
    SIM_FAULT_SILENT_START,       SIM_FAULT_WARM_UP,        SIM_FAULT_ON_UNANSWERED,
    SIM_FAULT_NEEDS_RECONNECT,
};

static enum sim_fault pick_fault(struct soak_site *site)
{
    const bool tcp = site->plan->tcp;

    if (site->plan->has_habits && soak_chance(site, 40))
        return habits[soak_roll(site, COUNT_OF(habits) - (tcp ? 0 : TCP_HABITS))];
    return line_faults[soak_roll(site, COUNT_OF(line_faults) - (tcp ? 0 : TCP_FAULTS))];
}

static uint32_t pick_amount(struct soak_site *site, enum sim_fault fault)
{
    switch (fault) {
    case SIM_FAULT_LATE:
        return soak_roll(site, site->displays[0].options.timeout_ms + 1900);
    case SIM_FAULT_DOUBLED:
        return soak_roll(site, TWIN_MS);
    case SIM_FAULT_DEAD:
        return soak_roll(site, (uint32_t)site->display_count + 1);
    case SIM_FAULT_NEEDS_GAP:
        return soak_roll(site, 240);
    default:
        return 1 + soak_roll(site, sim_fault_kinds[fault].amount_default);
    }
}

static bool completes_pair(const struct soak_site *site, enum sim_fault fault, enum sim_fault one,
                           enum sim_fault other)
{
    return (fault == one && sim_fault_is_on(&site->line->faults, other)) ||
           (fault == other && sim_fault_is_on(&site->line->faults, one));
}

static void add_fault(struct soak_site *site, enum sim_fault fault)
{
    const struct sim_fault_kind *kind = &sim_fault_kinds[fault];
    struct message text = {0};
    char separator = '=';

    /* These pairs give a wrong frame of a sound size and checksum, which no reader can see through.
     */
    if (completes_pair(site, fault, SIM_FAULT_CUT, SIM_FAULT_DOUBLED) ||
        completes_pair(site, fault, SIM_FAULT_SHORT, SIM_FAULT_LONG))
        return;
    message_add(&text, "%s", kind->name);
    if (kind->amount_name) {
        message_add(&text, "=%u", pick_amount(site, fault));
        separator = ',';
    }
    if (!kind->is_state && !soak_chance(site, 15))
        message_add(&text, "%c%u%%", separator, 1 + soak_roll(site, 30));
    soak_site_set_fault(site, text.text);
}

/* With most replies just too late, the core runs one behind: an old ACK meets a refused set. */
static void invite_false_ok(struct soak_site *site)
{
    const uint32_t timeout_ms = site->displays[0].options.timeout_ms;
    struct message late = {0};

    message_add(&late, "late=%u", timeout_ms + soak_roll(site, timeout_ms / 2));
    message_add(&late, ",%u%%", 60 + soak_roll(site, 41));
    soak_site_set_fault(site, late.text);
    soak_site_set_fault(site, soak_chance(site, 50) ? "refused=30%" : "unheard=20%");
}

/* Faults and traffic for a minute or so. */
static void run_spell(struct soak_site *site)
{
    soak_site_set_fault(site, "none");
    if (soak_chance(site, 15))
        invite_false_ok(site);
    for (uint32_t left = soak_roll(site, FAULTS_AT_ONCE + 1); left > 0; left--)
        add_fault(site, pick_fault(site));
    soak_traffic_run(site, SOAK_MS(2500 + soak_roll(site, 50000)));
    if (soak_chance(site, 20))
        soak_site_reload(site);
    soak_traffic_run(site, SOAK_MS(2500 + soak_roll(site, 50000)));
}

void soak_faults_run(struct soak_site *site, size_t requests)
{
    while (site->request_count < requests) {
        for (int i = 0; i < SPELLS_BETWEEN_CALMS; i++)
            run_spell(site);
        soak_site_set_fault(site, "none");
        soak_traffic_settle(site);
    }
}
