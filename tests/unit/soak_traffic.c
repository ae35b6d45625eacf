#include <stdlib.h>

#include "base/log.h"
#include "codec/calendar.h"
#include "tests/unit/soak.h"

enum {
    FAULTS_AT_ONCE = 5,
    TWIN_MS = 40,            /* a first twin that comes after 50 ms cannot be told from an answer */
    CATCH_UP_SECONDS = 1800, /* a get that was refused again and again is polled rarely */
};

static uint32_t roll(struct soak_site *site, uint32_t limit)
{
    return sim_roll(&site->dice, limit);
}

static bool chance(struct soak_site *site, uint32_t percent)
{
    return roll(site, 100) < percent;
}

static uint32_t pick_amount(struct soak_site *site, enum sim_fault fault)
{
    switch (fault) {
    case SIM_FAULT_LATE:
        return roll(site, site->displays[0].options.timeout_ms + 1900);
    case SIM_FAULT_DOUBLED:
        return roll(site, TWIN_MS);
    case SIM_FAULT_DEAD:
        return roll(site, (uint32_t)site->display_count + 1);
    case SIM_FAULT_NEEDS_GAP:
        return roll(site, 240);
    default:
        return 1 + roll(site, sim_fault_kinds[fault].amount_default);
    }
}

static void turn_on(struct soak_site *site, const char *fault)
{
    struct message why;

    log_debug("soak: fault %s", fault);
    if (!sim_faults_parse(&site->line->faults, fault, &why))
        abort();
}

static void add_fault(struct soak_site *site, enum sim_fault fault)
{
    const struct sim_fault_kind *kind = &sim_fault_kinds[fault];
    struct message text = {0};
    char separator = '=';

    /* Half a frame and its twin have a sound checksum, which no reader can see through. */
    if ((fault == SIM_FAULT_CUT && sim_fault_is_on(&site->line->faults, SIM_FAULT_DOUBLED)) ||
        (fault == SIM_FAULT_DOUBLED && sim_fault_is_on(&site->line->faults, SIM_FAULT_CUT)))
        return;
    message_add(&text, "%s", kind->name);
    if (kind->amount_name) {
        message_add(&text, "=%u", pick_amount(site, fault));
        separator = ',';
    }
    if (!kind->is_state && !chance(site, 15))
        message_add(&text, "%c%u%%", separator, 1 + roll(site, 30));
    turn_on(site, text.text);
}

/* With most replies just too late, the core runs one behind: an old ACK meets a refused set. */
static void invite_false_ok(struct soak_site *site)
{
    const uint32_t timeout_ms = site->displays[0].options.timeout_ms;
    struct message late = {0};

    message_add(&late, "late=%u,%u%%", timeout_ms + roll(site, timeout_ms / 2),
                60 + roll(site, 41));
    turn_on(site, late.text);
    turn_on(site, chance(site, 50) ? "refused=30%" : "unheard=20%");
}

/* Mostly a few favourites, so that messages collide. Nothing that would cut the link for good. */
static const struct setting *pick_setting(struct soak_site *site, const struct model *model)
{
    static const char *const favourites[] = {
        "volume",   "volume", "audio_out_volume", "volume_up",  "volume_down", "brightness",
        "contrast", "input",  "tiling",           "remote_key", "mute",        "volume_max",
    };

    for (;;) {
        const struct setting *setting =
            chance(site, 70)
                ? model_find_setting(model, favourites[roll(site, COUNT_OF(favourites))])
                : &model->settings[roll(site, model->setting_count)];
        if (setting && setting->writable && setting != model->power &&
            (!setting->command->dangerous || setting->kind == SETTING_ACTION))
            return setting;
    }
}

static int32_t pick_number(struct soak_site *site, const struct setting *setting)
{
    switch (setting->kind) {
    case SETTING_NUMBER: {
        const int32_t steps = (setting->maximum - setting->minimum) / setting->step;
        return setting->minimum + (int32_t)roll(site, (uint32_t)steps + 1) * setting->step;
    }
    case SETTING_TIME:
        return (int32_t)roll(site, CALENDAR_MINUTES_A_DAY);
    case SETTING_DATE:
        return calendar_join_date(
            (struct calendar_date){setting->maximum, 1 + (int32_t)roll(site, 12), 28});
    case SETTING_DAYS:
        return (int32_t)roll(site, CALENDAR_EVERY_DAY + 1);
    default:
        return 0;
    }
}

static struct value pick_value(struct soak_site *site, const struct setting *setting)
{
    if (setting->kind != SETTING_SWITCH && setting->kind != SETTING_CHOICE)
        return (struct value){.kind = VALUE_NUMBER, .number = pick_number(site, setting)};

    for (;;) {
        const uint32_t index = roll(site, setting->option_count);
        if (setting->options[index].settable &&
            (setting->options[index].reported || !setting->readable))
            return (struct value){.kind = VALUE_OPTION, .number = (int32_t)index};
    }
}

static struct soak_message *new_message(struct soak_display *display)
{
    struct soak_message *message = arena_new(&display->site->arena, 1, sizeof *message);

    message->display = display;
    return message;
}

static void add_change(struct soak_message *message, const struct setting *setting)
{
    struct soak_site *site = message->display->site;
    struct soak_change change = {.setting = setting};

    for (size_t i = 0; i < message->change_count; i++)
        if (message->changes[i].setting == setting)
            return;
    change.toggle = setting->kind == SETTING_SWITCH && chance(site, 25);
    if (!change.toggle && !chance(site, 1))
        change.value = pick_value(site, setting);
    message->changes[message->change_count++] = change;
}

static void send_message(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct model *model = display->sim->options.model;
    struct soak_message *message = new_message(display);
    const uint32_t count = chance(site, 75) ? 1 : 2 + roll(site, SOAK_CHANGES_MAX - 1);
    const bool is_off = display->sim->phase == SIM_OFF;
    const uint32_t power_at = chance(site, is_off ? 30 : 4) ? roll(site, count) : count;

    for (uint32_t i = 0; i < count; i++)
        add_change(message, i == power_at ? model->power : pick_setting(site, model));
    soak_ledger_submit(message);
}

/* A slider, a held key, or a script gone wild. */
static void send_burst(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct setting *setting = pick_setting(site, display->sim->options.model);

    for (uint32_t left = 2 + roll(site, chance(site, 5) ? 100 : 10); left > 0; left--) {
        struct soak_message *message = new_message(display);
        add_change(message, setting);
        soak_ledger_submit(message);
        soak_site_run(site, SOAK_MS(roll(site, 20)));
    }
}

static void use_remote(struct soak_display *display, const struct setting *setting,
                       struct value value)
{
    struct value_text room;

    log_debug("soak: the remote of %s sets %s=%s", display->name, setting->name,
              value_format(setting, value, &room));
    sim_display_change(display->sim, setting, value, display->site->now);
}

static void switch_by_remote(struct soak_display *display, int32_t position)
{
    use_remote(display, display->sim->options.model->power,
               (struct value){.kind = VALUE_OPTION, .number = position});
}

static void play_with_remote(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct setting *setting = pick_setting(site, display->sim->options.model);

    if (display->sim->phase != SIM_ON)
        switch_by_remote(display, SWITCH_ON);
    else if (chance(site, 5))
        switch_by_remote(display, SWITCH_OFF);
    else if (setting->readable && setting->command->order_count == 0)
        use_remote(display, setting, pick_value(site, setting));
}

void soak_traffic_spell(struct soak_site *site)
{
    const micros end = site->now + SOAK_MS(5000 + roll(site, 100000));
    const uint32_t kinds =
        site->plan->baud ? SIM_FAULT_STALE : SIM_FAULT_COUNT; /* TCP's are last */

    turn_on(site, "none");
    if (chance(site, 15))
        invite_false_ok(site);
    for (uint32_t left = roll(site, FAULTS_AT_ONCE + 1); left > 0; left--)
        add_fault(site, roll(site, kinds));
    while (site->now < end) {
        struct soak_display *display = &site->displays[roll(site, (uint32_t)site->display_count)];
        if (chance(site, 10))
            play_with_remote(display);
        else if (chance(site, 8))
            send_burst(display);
        else
            send_message(display);
        soak_site_run(site, SOAK_MS(roll(site, chance(site, 30) ? 50 : 3000)));
    }
}

static void catch_up(struct soak_site *site)
{
    for (uint32_t left = CATCH_UP_SECONDS; left > 0 && !soak_ledger_is_settled(site, false); left--)
        soak_site_run(site, SOAK_MS(1000));
    soak_ledger_is_settled(site, true);
}

void soak_traffic_calm(struct soak_site *site)
{
    turn_on(site, "none");
    catch_up(site);
    for (size_t i = 0; i < site->display_count; i++)
        switch_by_remote(&site->displays[i], SWITCH_ON);
    catch_up(site);
}
