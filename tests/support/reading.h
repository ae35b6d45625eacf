/* For the tests of the file readers. */
#ifndef TESTS_UNIT_READING_H
#define TESTS_UNIT_READING_H

#include "bridge/yaml/file.h"
#include "tests/support/shipped.h"

/* A text that must be refused, on this line, with words that include `cause`. */
struct mistake {
    const char *text;
    unsigned line;
    const char *cause;
};

struct file reading_file(const char *path, const char *text);

/* Fails the test unless the reader `refused`, and `why` is as the mistake says. */
void reading_expect(const struct mistake *mistake, const char *path, bool refused,
                    const struct message *why);

/* A cmocka set-up and tear-down for an empty folder. The state is its path. */
int reading_make_folder(void **state);
int reading_remove_folder(void **state);

/* FOLDER/NAME, which lives in `room`. */
const char *reading_path(const char *folder, const char *name, struct message *room);
void reading_write(const char *folder, const char *name, const char *text);

#endif
