#include "tests/support/reading.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct file reading_file(const char *path, const char *text)
{
    return (struct file){path, strlen(text), (const uint8_t *)text};
}

void reading_expect(const struct mistake *mistake, const char *path, bool refused,
                    const struct message *why)
{
    struct message place = {0};

    message_add(&place, mistake->line ? "%s:%u: " : "%s: ", path, mistake->line);
    EXPECT(refused, "accepted, not refused for \"%s\":\n%.400s", mistake->cause, mistake->text);
    EXPECT(strncmp(why->text, place.text, strlen(place.text)) == 0 &&
               strstr(why->text, mistake->cause),
           "expected %s...%s\nbut got  %s", place.text, mistake->cause, why->text);
}

int reading_make_folder(void **state)
{
    char pattern[] = "/tmp/sicp2mqtt-test-XXXXXX";

    *state = mkdtemp(pattern) ? realpath(pattern, NULL) : NULL;
    return *state ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int reading_remove_folder(void **state)
{
    const int result = nftw(*state, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

const char *reading_path(const char *folder, const char *name, struct message *room)
{
    *room = (struct message){0};
    message_add(room, "%s/%s", folder, name);
    return room->text;
}

void reading_write(const char *folder, const char *name, const char *text)
{
    struct message room;
    FILE *file = fopen(reading_path(folder, name, &room), "w");

    EXPECT(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", room.text);
}
