/* A Home Assistant package, in YAML, that makes media players of displays' entities. */
#ifndef BRIDGE_CLI_MEDIA_PLAYER_H
#define BRIDGE_CLI_MEDIA_PLAYER_H

#include <stdio.h>

enum player_part { PLAYER_POWER, PLAYER_INPUT, PLAYER_VOLUME, PLAYER_MUTE, PLAYER_PART_COUNT };

struct player_setting {
    const char *name;
    const char *platform; /* that its entity must have */
};

extern const struct player_setting player_settings[PLAYER_PART_COUNT];

struct media_player {
    const char *name;  /* the display's, in topics */
    const char *title; /* its device's, in Home Assistant */
    /* The names of its entities, such as "Volume", or NULL for one that it lacks. */
    const char *entities[PLAYER_PART_COUNT];
};

void media_players_print(const struct media_player *players, size_t count, FILE *file);

#endif
