/* sicp2mqtt homeassistant: finds out which entities each display has, and prints its player. */
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "bridge/cli/broker/media_player.h"
#include "bridge/cli/broker/read_broker.h"
#include "bridge/cli/cli.h"
#include "bridge/core/link.h"
#include "bridge/mqtt/discovery/discovery.h"
#include "bridge/mqtt/discovery/naming.h"
#include "bridge/mqtt/discovery/setting.h"

struct survey {
    const struct config *config;
    struct topics topics;
    struct media_player *players; /* these two are indexed like the configuration's displays */
    bool *is_open;                /* only the display itself can tell what else it has */
    struct arena arena;
};

static void ignore_schedule(void *context)
{
    (void)context;
}

static void ignore_event(void *context, enum display_event event, const struct setting *setting)
{
    (void)context;
    (void)event;
    (void)setting;
}

/* What the bridge would offer before the display has said a word. The link is never opened. */
static void consult_table(struct survey *survey, size_t index)
{
    const struct display_config *config = &survey->config->displays[index];
    struct media_player *player = &survey->players[index];
    struct link *link = link_new(config->options.name, 0, &survey->config->catalog,
                                 (struct link_hooks){.schedule = ignore_schedule});
    const struct display *display =
        link_add_display(link, &config->options, (struct display_hooks){.notify = ignore_event});

    player->name = config->options.name;
    player->title = config->title;
    survey->is_open[index] = display_is_provisional(display);
    for (enum player_part part = 0; part < PLAYER_PART_COUNT; part++) {
        const struct setting *setting =
            model_find_setting(display_model(display), player_settings[part].name);
        if (!setting || strcmp(setting_platform(setting), player_settings[part].platform) != 0)
            continue;

        const struct message name = naming_setting(setting);
        if (display_offers(display, setting) == OFFER_YES)
            player->entities[part] = arena_copy_text(&survey->arena, name.text);
        else if (display_offers(display, setting) == OFFER_UNDECIDED)
            survey->is_open[index] = true;
    }
    link_free(link);
}

static void take_entities(struct survey *survey, size_t index, const cJSON *message)
{
    for (enum player_part part = 0; part < PLAYER_PART_COUNT; part++) {
        const char *name = discovery_entity_name(message, player_settings[part].name,
                                                 player_settings[part].platform);
        survey->players[index].entities[part] = name ? arena_copy_text(&survey->arena, name) : NULL;
    }
    survey->is_open[index] = !discovery_names_model(message);
}

static void on_discovery(void *context, const char *topic, const char *payload)
{
    struct survey *survey = context;
    cJSON *message = cJSON_Parse(payload);
    struct levels levels;

    if (topic_split_discovery(&survey->topics, topic, &levels) &&
        discovery_is_ours(&survey->topics, message))
        for (size_t i = 0; i < survey->config->display_count; i++)
            if (strcmp(survey->players[i].name, levels.name) == 0)
                take_entities(survey, i, message);
    cJSON_Delete(message);
}

/* The broker holds what the running bridge has announced. It is not asked if the tables suffice. */
static void consult_broker(struct survey *survey)
{
    const size_t display_count = survey->config->display_count;
    const char **filters = arena_new(&survey->arena, display_count, sizeof *filters);
    size_t count = 0;

    for (size_t i = 0; i < display_count; i++) {
        struct topic topic;
        if (survey->is_open[i])
            filters[count++] =
                arena_copy_text(&survey->arena, topic_of_discovery(&topic, &survey->topics,
                                                                   survey->players[i].name));
    }
    if (count > 0)
        read_broker(survey->config, filters, count, on_discovery, survey);
}

/* Returns whether the player is sure to be whole, and to control its own display. */
static bool check_player(const struct survey *survey, size_t index)
{
    const struct media_player *player = &survey->players[index];

    for (size_t i = 0; i < index; i++) {
        if (text_alike(survey->players[i].title, player->title)) {
            log_warning("%s and %s have the same name in Home Assistant, which ends the entity IDs "
                        "of one of them in _2; correct those in the package",
                        survey->players[i].name, player->name);
            return false;
        }
    }
    if (survey->is_open[index])
        log_warning("%s: its player may lack something, since its model is not known yet; "
                    "run the bridge, switch the display on, and try again",
                    player->name);
    return !survey->is_open[index];
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);

    if (!config)
        return EXIT_USAGE;

    struct survey survey = {.config = config};
    bool complete = true;
    size_t count = 0;

    topics_init(&survey.topics, config);
    survey.players = arena_new(&survey.arena, config->display_count, sizeof *survey.players);
    survey.is_open = arena_new(&survey.arena, config->display_count, sizeof *survey.is_open);
    for (size_t i = 0; i < config->display_count; i++)
        consult_table(&survey, i);
    consult_broker(&survey);
    if (!config->homeassistant.discovery)
        log_warning("the players need the bridge's entities, but discovery is turned off");

    for (size_t i = 0; i < config->display_count; i++)
        complete = check_player(&survey, i) && complete;
    for (size_t i = 0; i < config->display_count; i++)
        if (survey.players[i].entities[PLAYER_POWER])
            survey.players[count++] = survey.players[i];
    media_players_print(survey.players, count, stdout);
    arena_free(&survey.arena);
    config_free(config);
    return complete ? EXIT_DONE : EXIT_FAILED;
}

const struct cli_command cli_command_homeassistant = {
    .name = "homeassistant",
    .operands = "",
    .summary = "Print a Home Assistant package with a media player for each display",
    .description =
        "Each player has power, and the input, volume and mute if its display has them.\n"
        "For a display with \"model: auto\", the bridge must have run and identified it.",
    .example = "sicp2mqtt homeassistant -c sicp2mqtt.yaml >displays.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {0}},
    .run = run,
};
