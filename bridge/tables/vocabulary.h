/* mappings/vocabulary.yaml: how each setting is presented, and the labels that it may have. */
#ifndef BRIDGE_TABLES_VOCABULARY_H
#define BRIDGE_TABLES_VOCABULARY_H

#include "base/index.h"
#include "bridge/yaml/file.h"
#include "bridge/yaml/node.h"
#include "codec/model.h"

#define VOCABULARY_NAME "vocabulary"

enum {
    SETTING_NAME_MAX = 64,
    NO_INDEX = -1,
};

struct vocabulary_entry {
    const char *name;                 /* as written, with N for an index */
    struct presentation presentation; /* the title may be NULL, and may hold N */
    const char *label_set;            /* the name of the one that it uses, or NULL */
};

/* A zeroed vocabulary is empty. Its entries live until vocabulary_free(). */
struct vocabulary {
    struct index entries;
    struct index synonyms; /* by the name of an entry or a label set */
    struct arena arena;
};

/* Adds a file's entries, each in place of any with the same name. */
bool vocabulary_read(struct vocabulary *vocabulary, const struct file *file, struct message *why);
void vocabulary_free(struct vocabulary *vocabulary);

/* The entry for a setting, or NULL. `index` is the number that its N stands for, or NO_INDEX. */
const struct vocabulary_entry *vocabulary_find(const struct vocabulary *vocabulary,
                                               const char *setting, int32_t *index);

/* In the form of a presentation's `synonyms`, or NULL. */
const char *const *vocabulary_synonyms(const struct vocabulary *vocabulary,
                                       const struct vocabulary_entry *entry);

/* Reads a key's text or list of texts, if it is there, into a list that ends with NULL. */
bool words_read(const struct node *map, const char *key, struct arena *arena,
                const char *const **words, struct message *why);

/* A setting in a table may have these keys too. What is absent from the map is left alone. */
extern const char *const presentation_keys[];
bool presentation_read(const struct node *map, struct arena *arena,
                       struct presentation *presentation, struct message *why);

#endif
