/* The files under mappings/, which the build turns into C with tools/embed-tables. */
#ifndef BRIDGE_TABLES_BUILTIN_H
#define BRIDGE_TABLES_BUILTIN_H

#include <stddef.h>
#include <stdint.h>

struct builtin_file {
    const char *path; /* such as "mappings/vocabulary.yaml"; NULL ends the list */
    size_t size;
    const uint8_t *bytes;
};

extern const struct builtin_file builtin_files[];

/* All their bytes, one file after the other. */
extern const uint8_t builtin_texts[];
extern const size_t builtin_texts_size;

/* Lets their pages leave the resident set, until they are next read. */
void builtin_files_rest(void);

#endif
