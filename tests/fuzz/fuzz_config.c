/*
 * The configuration reader, on a pretended machine: no path in the input is ever opened.
 * A first line such as SICP2MQTT_HOST=mqtt://broker is the environment, and the rest is the file.
 */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "bridge/config/config.h"
#include "bridge/config/config_print.h"

#define PATH "fuzz.yaml"
#define PREFIX "SICP2MQTT_"

static char *variable_name; /* or NULL */
static char *variable_value;

static char *variable(const char *name)
{
    return variable_name && strcmp(name, variable_name) == 0 ? variable_value : NULL;
}

/* Returns how many bytes of the input it took. */
static size_t set_variable(const uint8_t *data, size_t size)
{
    const uint8_t *end = memchr(data, '\n', size);

    if (!end || size < strlen(PREFIX) || memcmp(data, PREFIX, strlen(PREFIX)) != 0)
        return 0;
    variable_value = memory_require(strndup((const char *)data, (size_t)(end - data)));
    variable_name = strsep(&variable_value, "=");
    return (size_t)(end - data) + 1;
}

static char *real_path(const char *path)
{
    return strstr(path, "by-id") ? memory_copy_text("/etc/tty") : NULL;
}

static bool read_file(const char *path, struct arena *arena, struct file *file, struct message *why)
{
    static const uint8_t password[] = "password\r\n";

    (void)arena;
    *file = (struct file){path, sizeof password - 1, password};
    return !strstr(path, "missing") || message_fail(why, "No such file or directory");
}

static bool load_tables(const char *directory, struct arena *arena, struct catalog *catalog,
                        struct message *why)
{
    (void)directory, (void)arena, (void)why;
    *catalog = *fuzz_catalog();
    return true;
}

/* What `check` would print, or NULL for a mistake. The caller frees it. */
static char *check(const uint8_t *data, size_t size)
{
    static const struct config_surroundings machine = {"/etc", variable, real_path, read_file,
                                                       load_tables};
    struct message why = {0};
    struct config *config = config_parse(&(struct file){PATH, size, data}, &machine, &why);

    if (!config) {
        if (!variable_name || strncmp(why.text, variable_name, strlen(variable_name)) != 0)
            fuzz_check_mistake(&why, PATH);
        return NULL;
    }

    char *text;
    size_t length;
    FILE *file = memory_require(open_memstream(&text, &length));
    if (!config->mqtt.password_file)
        config->mqtt.password = NULL; /* only a comment tells of it, and that does not load again */
    config_print(config, file);
    fclose(file);
    config_free(config);
    return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const size_t taken = set_variable(data, size);
    char *printed = check(data + taken, size - taken);

    /* What is printed says all that the environment did. */
    free(variable_name);
    variable_name = NULL;
    char *again = printed ? check((const uint8_t *)printed, strlen(printed)) : NULL;

    REQUIRE(!printed || (again && strcmp(printed, again) == 0));
    free(printed);
    free(again);
    return 0;
}
