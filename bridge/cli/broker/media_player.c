#include "bridge/cli/broker/media_player.h"

#include <cJSON.h>
#include <stdlib.h>

#include "bridge/mqtt/discovery/naming.h"

const struct player_setting player_settings[PLAYER_PART_COUNT] = {
    [PLAYER_POWER] = {SETTING_POWER, "switch"},
    [PLAYER_INPUT] = {SETTING_INPUT, "select"},
    [PLAYER_VOLUME] = {"volume", "number"},
    [PLAYER_MUTE] = {"mute", "switch"},
};

/*
 * The ways in which the package refers to one entity. Where only Home Assistant can spell its ID,
 * templates work that out. A player's attributes take no template, and so read a sensor that
 * mirrors the entity.
 */
struct reference {
    const char *in_template; /* NULL if there is no such entity */
    const char *as_target;
    const char *as_attribute;
    bool needs_mirror;
};

struct printer {
    FILE *file;
    const struct media_player *player;
    struct reference references[PLAYER_PART_COUNT];
    bool has_sensors; /* their heading has been printed */
    struct arena arena;
};

static PRINTF_LIKE(2, 3) const char *compose(struct printer *printer, const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    va_end(arguments);

    const char *copy = arena_copy_text(&printer->arena, memory_require(text));
    free(text);
    return copy;
}

/* As a JSON string, which is a string in YAML and in a template too. */
static const char *quoted(struct printer *printer, const char *text)
{
    cJSON *string = memory_require(cJSON_CreateString(text));
    char *printed = memory_require(cJSON_PrintUnformatted(string));
    const char *copy = arena_copy_text(&printer->arena, printed);

    free(printed);
    cJSON_Delete(string);
    return copy;
}

/* The package's own sensors are named after the display's key, which is always plain. */
static const char *sensor_id(struct printer *printer, const char *what)
{
    struct message id = {0};

    naming_add_object_id(&id, printer->player->name, what);
    return compose(printer, "%s", id.text);
}

static const char *mirror_name(struct printer *printer, enum player_part part)
{
    return compose(printer, "player %s", player_settings[part].name);
}

static struct reference refer_to(struct printer *printer, enum player_part part)
{
    const char *platform = player_settings[part].platform;
    const char *entity = printer->player->entities[part];
    struct message object_id = {0};

    if (!entity)
        return (struct reference){0};
    if (naming_add_object_id(&object_id, printer->player->title, entity)) {
        const char *id = compose(printer, "%s.%s", platform, object_id.text);
        return (struct reference){compose(printer, "'%s'", id), id, id, false};
    }

    const char *id =
        compose(printer, "'%s.' ~ slugify(%s)", platform, quoted(printer, object_id.text));
    return (struct reference){
        id, quoted(printer, compose(printer, "{{ %s }}", id)),
        compose(printer, "sensor.%s", sensor_id(printer, mirror_name(printer, part))), true};
}

static void turn_to(struct printer *printer, const struct media_player *player)
{
    arena_free(&printer->arena);
    printer->player = player;
    for (enum player_part part = 0; part < PLAYER_PART_COUNT; part++)
        printer->references[part] = refer_to(printer, part);
}

static void print_sensor(struct printer *printer, const char *what, const char *source,
                         const char *state)
{
    if (!printer->has_sensors)
        fputs("\ntemplate:\n  - sensor:\n", printer->file);
    printer->has_sensors = true;
    fprintf(printer->file,
            "      - name: %s %s\n"
            "        unique_id: %s\n"
            "        availability: >-\n"
            "          {{ states(%s) != 'unavailable' }}\n"
            "        state: >-\n"
            "          {{ %s }}\n",
            printer->player->name, what, sensor_id(printer, what), source, state);
}

static void print_sensors(struct printer *printer)
{
    for (enum player_part part = 0; part < PLAYER_PART_COUNT; part++) {
        const char *entity = printer->references[part].in_template;
        /* A player's volume runs from 0 to 1, and a display's to 60 or to 100. */
        if (entity && part == PLAYER_VOLUME)
            print_sensor(printer, "volume fraction", entity,
                         compose(printer,
                                 "states(%1$s) | float / state_attr(%1$s, 'max')\n"
                                 "             if has_value(%1$s) else none",
                                 entity));
        if (!printer->references[part].needs_mirror || part == PLAYER_VOLUME)
            continue;
        print_sensor(printer, mirror_name(printer, part), entity,
                     compose(printer, "states(%s)", entity));
        if (part == PLAYER_INPUT)
            fprintf(printer->file,
                    "        attributes:\n"
                    "          options: >-\n"
                    "            {{ state_attr(%s, 'options') }}\n",
                    entity);
    }
}

static void print_attributes(struct printer *printer)
{
    const struct reference *to = printer->references;

    fprintf(printer->file, "    attributes:\n      state: %s\n", to[PLAYER_POWER].as_attribute);
    if (to[PLAYER_INPUT].in_template)
        fprintf(printer->file, "      source: %1$s\n      source_list: %1$s|options\n",
                to[PLAYER_INPUT].as_attribute);
    if (to[PLAYER_VOLUME].in_template)
        fprintf(printer->file, "      volume_level: sensor.%s\n",
                sensor_id(printer, "volume fraction"));
    if (to[PLAYER_MUTE].in_template)
        fprintf(printer->file, "      is_volume_muted: %s\n", to[PLAYER_MUTE].as_attribute);
}

/* `data` is an expression for the whole mapping, or NULL. An input called "1.0" thus stays text. */
static void print_command(const struct printer *printer, enum player_part part, const char *command,
                          const char *action, const char *data)
{
    if (!printer->references[part].in_template)
        return;
    fprintf(printer->file,
            "      %s:\n"
            "        action: %s\n"
            "        target: {entity_id: %s}\n",
            command, action, printer->references[part].as_target);
    if (data)
        fprintf(printer->file, "        data: >-\n          {{ %s }}\n", data);
}

static void print_volume_commands(struct printer *printer, const char *volume)
{
    print_command(
        printer, PLAYER_VOLUME, "volume_set", "number.set_value",
        compose(printer, "{'value': (volume_level * state_attr(%s, 'max')) | round}", volume));
    print_command(printer, PLAYER_VOLUME, "volume_up", "number.set_value",
                  compose(printer,
                          "{'value': [states(%1$s) | int + 2, state_attr(%1$s, 'max')] | min}",
                          volume));
    print_command(printer, PLAYER_VOLUME, "volume_down", "number.set_value",
                  compose(printer, "{'value': [states(%s) | int - 2, 0] | max}", volume));
}

static void print_player(struct printer *printer)
{
    const char *volume = printer->references[PLAYER_VOLUME].in_template;

    fprintf(printer->file,
            "  - platform: universal\n"
            "    name: %s\n"
            "    unique_id: %s_media_player\n"
            "    device_class: tv\n",
            quoted(printer, printer->player->title), printer->player->name);
    print_attributes(printer);
    fputs("    commands:\n", printer->file);
    print_command(printer, PLAYER_POWER, "turn_on", "switch.turn_on", NULL);
    print_command(printer, PLAYER_POWER, "turn_off", "switch.turn_off", NULL);
    print_command(printer, PLAYER_INPUT, "select_source", "select.select_option",
                  "{'option': source}");
    if (volume)
        print_volume_commands(printer, volume);
    print_command(printer, PLAYER_MUTE, "volume_mute",
                  "\"switch.turn_{{ 'on' if is_volume_muted else 'off' }}\"", NULL);
}

void media_players_print(const struct media_player *players, size_t count, FILE *file)
{
    struct printer printer = {.file = file};

    fputs("# A Home Assistant package with a media player for each display.\n"
          "# \"sicp2mqtt homeassistant\" printed it. Run that again when the displays change.\n",
          file);
    for (size_t i = 0; i < count; i++) {
        turn_to(&printer, &players[i]);
        print_sensors(&printer);
    }
    fputs(count > 0 ? "\nmedia_player:\n" : "\nmedia_player: []\n", file);
    for (size_t i = 0; i < count; i++) {
        turn_to(&printer, &players[i]);
        print_player(&printer);
    }
    arena_free(&printer.arena);
}
