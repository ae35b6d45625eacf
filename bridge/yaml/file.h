/* Files that people edit: reading one whole, and making UTF-8 of whatever their editor saved. */
#ifndef BRIDGE_YAML_FILE_H
#define BRIDGE_YAML_FILE_H

#include "base/text.h"

enum { FILE_SIZE_MAX = 4 << 20 };

struct file {
    const char *path;
    size_t size;
    const uint8_t *bytes;
};

/*
 * Reads a file or a pipe into the arena, but no further than one byte past FILE_SIZE_MAX.
 * The file borrows `path`. On failure, `why` is the system's cause alone.
 */
bool file_read(const char *path, struct arena *arena, struct file *file, struct message *why);

/*
 * The file's text as UTF-8, with LF at the ends of lines and no byte-order mark. It may be in
 * UTF-8, UTF-16 or UTF-32. Anything else is taken for Windows-1252, with a warning in the log. The
 * caller frees the result. On failure it is NULL, and `why` is "FILE:LINE: cause".
 */
char *file_decode(const struct file *file, struct message *why);

/* The same two, for a kind of file that may be larger. */
bool file_read_up_to(const char *path, size_t size_max, struct arena *arena, struct file *file,
                     struct message *why);
char *file_decode_up_to(const struct file *file, size_t size_max, struct message *why);

#endif
