#include "tests/support/config_text.h"

#include <string.h>
#include <unistd.h>

#include "bridge/config/environment.h"
#include "bridge/tables/tables.h"
#include "tests/support/reading.h"

static bool lend_tables(const char *directory, struct arena *arena, struct catalog *catalog,
                        struct message *why)
{
    static struct arena lasting;
    static struct catalog builtin;

    if (directory)
        return tables_load(directory, arena, catalog, why);
    if (builtin.count == 0)
        assert_true(tables_load(NULL, &lasting, &builtin, why));
    *catalog = builtin;
    return true;
}

struct config *config_text_load(const char *folder, const char *text, struct message *why)
{
    struct config_surroundings machine = config_machine(folder);
    struct message room;
    const struct file file = reading_file(reading_path(folder, "bridge.yaml", &room), text);

    reading_write(folder, "bridge.yaml", text);
    machine.load_tables = lend_tables;
    environment_warn_of_unknown(environ);
    return config_parse(&file, &machine, why);
}
