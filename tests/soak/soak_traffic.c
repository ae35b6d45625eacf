#include "tests/soak/soak_traffic.h"

#include "base/log.h"
#include "codec/calendar.h"
#include "tests/soak/soak_requests.h"
#include "tests/soak/soak_site.h"
#include "tests/soak/soak_truth.h"

enum { CATCH_UP_SECONDS = 1800 }; /* a get that was refused again and again is polled rarely */

/* Mostly a few favourites, so that messages collide. Nothing that would cut the link for good. */
static const struct setting *pick_setting(struct soak_site *site, const struct model *model)
{
    static const char *const favourites[] = {
        "volume",   "volume", "audio_out_volume", "volume_up",  "volume_down", "brightness",
        "contrast", "input",  "tiling",           "remote_key", "mute",        "volume_max",
    };

    for (;;) {
        const struct setting *setting =
            soak_chance(site, 70)
                ? model_find_setting(model, favourites[soak_roll(site, COUNT_OF(favourites))])
                : &model->settings[soak_roll(site, model->setting_count)];
        if (setting && setting->writable && setting->kind != SETTING_TEXT &&
            setting != model->power && !setting->command->blinks &&
            (!setting->command->dangerous || setting->kind == SETTING_ACTION))
            return setting;
    }
}

static int32_t pick_number(struct soak_site *site, const struct setting *setting)
{
    switch (setting->kind) {
    case SETTING_NUMBER: {
        const int32_t steps = (setting->maximum - setting->minimum) / setting->step;
        return setting->minimum + (int32_t)soak_roll(site, (uint32_t)steps + 1) * setting->step;
    }
    case SETTING_TIME:
        return (int32_t)soak_roll(site, CALENDAR_MINUTES_A_DAY);
    case SETTING_DATE:
        return calendar_join_date(
            (struct calendar_date){setting->maximum, 1 + (int32_t)soak_roll(site, 12), 28});
    case SETTING_DAYS:
        return (int32_t)soak_roll(site, CALENDAR_EVERY_DAY + 1);
    default:
        return 0;
    }
}

static struct value pick_value(struct soak_site *site, const struct setting *setting)
{
    if (setting->kind != SETTING_SWITCH && setting->kind != SETTING_CHOICE)
        return (struct value){.kind = VALUE_NUMBER, .number = pick_number(site, setting)};

    for (;;) {
        const uint32_t index = soak_roll(site, setting->option_count);
        if (setting->options[index].settable &&
            (setting->options[index].reported || !setting->readable))
            return (struct value){.kind = VALUE_OPTION, .number = (int32_t)index};
    }
}

static void add_change(struct soak_request *request, const struct setting *setting)
{
    struct soak_site *site = request->site;
    struct soak_change change = {.setting = setting};

    change.toggle = setting->kind == SETTING_SWITCH && soak_chance(site, 25);
    if (!change.toggle && !soak_chance(site, 1))
        change.value = pick_value(site, setting);
    soak_requests_add(request, change);
}

void soak_traffic_set(struct soak_request *request, const struct setting *setting)
{
    add_change(request, setting);
    soak_requests_set(request);
}

void soak_traffic_set_power(struct soak_request *request, int32_t position)
{
    soak_requests_add(request,
                      (struct soak_change){.setting = soak_model(request->parts[0].display)->power,
                                           .value = soak_position(position)});
    soak_requests_set(request);
}

/* A group's result comes after a member's, too late to tell whose key press a frame was. */
static void send_set(struct soak_request *request)
{
    struct soak_site *site = request->site;
    const struct soak_display *display = request->parts[0].display;
    const struct model *model = soak_model(display);
    const uint32_t count = soak_chance(site, 75) ? 1 : 2 + soak_roll(site, SOAK_CHANGES_MAX - 1);
    const bool is_off = display->sim->phase == SIM_OFF;
    const uint32_t power_at = soak_chance(site, is_off ? 30 : 4) ? soak_roll(site, count) : count;

    for (uint32_t i = 0; i < count; i++) {
        const struct setting *setting = i == power_at ? model->power : pick_setting(site, model);
        if (!request->group || setting->command->repeatable)
            add_change(request, setting);
    }
    soak_requests_set(request);
}

static void send_get(struct soak_request *request)
{
    struct soak_site *site = request->site;
    const struct model *model = soak_model(request->parts[0].display);
    const struct setting *setting =
        soak_chance(site, 30) ? model->power : pick_setting(site, model);

    soak_requests_get(request, soak_chance(site, 3) ? NULL : setting->name);
}

/* A slider, a held key, or a script gone wild. */
static void send_burst(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct setting *setting = pick_setting(site, soak_model(display));

    for (uint32_t left = 2 + soak_roll(site, soak_chance(site, 5) ? 100 : 10); left > 0; left--) {
        soak_traffic_set(soak_requests_for_display(display), setting);
        soak_site_run(site, SOAK_MS(soak_roll(site, 20)));
    }
}

const struct command *soak_traffic_pick_ordered(struct soak_display *display)
{
    const struct model *model = soak_model(display);
    const struct command *picked = NULL;
    uint32_t count = 0;

    for (size_t i = 0; i < model->command_count; i++)
        if (model->commands[i].order_count > 0 && soak_roll(display->site, ++count) == 0)
            picked = &model->commands[i];
    return picked;
}

void soak_traffic_break_order(struct soak_display *display, const struct command *command)
{
    const uint32_t first = soak_roll(display->site, command->setting_count);

    for (size_t i = 0; i < command->setting_count; i++)
        soak_traffic_set(soak_requests_for_display(display),
                         &command->settings[(first + i) % command->setting_count]);
}

static void use_remote(struct soak_display *display, const struct setting *setting,
                       struct value value)
{
    struct value_text room;

    log_debug("soak: the remote of %s sets %s=%s", display->name, setting->name,
              value_format(setting, value, &room));
    sim_display_change(display->sim, setting, value, display->site->now);
}

void soak_traffic_switch_by_remote(struct soak_display *display, int32_t position)
{
    use_remote(display, soak_model(display)->power, soak_position(position));
}

static void play_with_remote(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct setting *setting = pick_setting(site, soak_model(display));

    if (display->is_wrong_model) /* in standby it could not be told from the right one */
        return;
    if (display->sim->phase != SIM_ON)
        soak_traffic_switch_by_remote(display, SWITCH_ON);
    else if (soak_chance(site, 5))
        soak_traffic_switch_by_remote(display, SWITCH_OFF);
    else if (setting->readable && setting->command->order_count == 0)
        use_remote(display, setting, pick_value(site, setting));
}

static struct soak_request *new_request(struct soak_display *display)
{
    struct soak_site *site = display->site;

    if (site->group_count == 0 || !soak_chance(site, 15))
        return soak_requests_for_display(display);
    return soak_requests_for_group(site, &site->groups[soak_roll(site, SOAK_GROUPS)]);
}

static void act(struct soak_display *display)
{
    struct soak_site *site = display->site;
    const struct command *ordered =
        soak_chance(site, 2) ? soak_traffic_pick_ordered(display) : NULL;

    if (ordered)
        soak_traffic_break_order(display, ordered);
    else if (soak_chance(site, 10))
        play_with_remote(display);
    else if (soak_chance(site, 8))
        send_burst(display);
    else if (soak_chance(site, 8))
        send_get(new_request(display));
    else
        send_set(new_request(display));
}

void soak_traffic_run(struct soak_site *site, micros span)
{
    for (const micros end = site->now + span; site->now < end;) {
        act(soak_any_display(site));
        soak_site_run(site, SOAK_MS(soak_roll(site, soak_chance(site, 30) ? 50 : 3000)));
    }
}

static void catch_up(struct soak_site *site)
{
    for (uint32_t left = CATCH_UP_SECONDS; left > 0 && !soak_truth_is_settled(site, false); left--)
        soak_site_run(site, SOAK_MS(1000));
    soak_truth_is_settled(site, true);
}

void soak_traffic_settle(struct soak_site *site)
{
    catch_up(site);
    SOAK_EACH_DISPLAY (display, site)
        soak_traffic_switch_by_remote(display, SWITCH_ON);
    catch_up(site);
}
