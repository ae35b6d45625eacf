#include "tests/support/shipped.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/tables/tables.h"
#include "codec/variant.h"

static struct arena arena;
static struct catalog catalog;

int shipped_load(void **state)
{
    struct message why = {0};

    EXPECT(tables_load(NULL, &arena, &catalog, &why), "%s", why.text);
    *state = &catalog;
    return 0;
}

int shipped_free(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

const struct catalog *shipped_with_variants(void)
{
    const struct model **models =
        arena_new(&arena, catalog.count * (VARIANTS_MAX + 1), sizeof(void *));
    struct catalog *all = arena_new(&arena, 1, sizeof *all);

    all->models = models;
    for (size_t i = 0; i < catalog.count; i++) {
        const struct model *plain = models[all->count++] = catalog.models[i];
        for (size_t j = 0; j < plain->variant_count; j++)
            if (!plain->variants[j].always)
                models[all->count++] = model_with_variant(plain, j);
    }
    return all;
}

void shipped_read_lines(const char *path,
                        void (*visit)(void *context, const char *place, char *line), void *context)
{
    FILE *file = fopen(path, "re");
    char line[4096];
    size_t visited = 0;

    EXPECT(file, "cannot open %s", path);
    for (size_t number = 1; fgets(line, sizeof line, file); number++) {
        struct message place = {0};

        line[strcspn(line, "\n")] = '\0';
        if (*line == '\0' || *line == '#')
            continue;
        message_add(&place, "%s:%zu", path, number);
        visit(context, place.text, line);
        visited++;
    }
    fclose(file);
    EXPECT(visited > 0, "%s is empty", path);
}

char *shipped_next_item(char **rest, char separator)
{
    char *item = strsep(rest, (const char[]){separator, '\0'});

    if (!item)
        return NULL;
    item += strspn(item, " ");
    for (size_t length = strlen(item); length > 0 && item[length - 1] == ' '; length--)
        item[length - 1] = '\0';
    return item;
}

void shipped_fail(const char *format, ...)
{
    struct message why = {0};
    va_list list;

    va_start(list, format);
    message_add_list(&why, format, list);
    va_end(list);
    fail_msg("%s", why.text);
    abort(); /* not reached, but cmocka does not declare that */
}
