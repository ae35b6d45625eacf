#include "bridge/cli/variant_flag.h"

#include <string.h>

static bool parse_choice(char *text, struct variant_choice *choice, struct message *why)
{
    const char *name = strsep(&text, "=");

    *choice = (struct variant_choice){name, !text || text_is_among(text, "on true yes")};
    return choice->wanted || text_is_among(text, "off false no") ||
           message_fail(why, "--variant takes NAME or NAME=off");
}

bool variant_flag_read(const struct cli_arguments *arguments, const struct catalog *catalog,
                       const struct model *model, struct arena *arena,
                       struct variant_choices *choices)
{
    struct variant_choice *items = arena_new(arena, arguments->flag_count, sizeof *items);
    struct message why;

    *choices = (struct variant_choices){items, 0};
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (strcmp(arguments->flags[i].name, "variant") != 0)
            continue;

        struct variant_choice *choice = &items[choices->count++];
        if (!parse_choice(arena_copy_text(arena, arguments->flags[i].value), choice, &why) ||
            !variant_check_name(catalog, model, choice->name, &why)) {
            cli_misuse(arguments, "%s", why.text);
            return false;
        }
    }
    return true;
}
