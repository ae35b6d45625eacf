#include "bridge/cli/broker/published.h"

#include <stdlib.h>
#include <string.h>

#include "base/index.h"
#include "bridge/cli/broker/read_broker.h"
#include "bridge/mqtt/payload.h"
#include "codec/possible.h"

static bool mark(const struct config *config, const char *name, bool *is_chosen,
                 struct message *why)
{
    struct suggestion suggestion = {.word = name};

    for (size_t i = 0; i < config->display_count; i++) {
        if (strcmp(config->displays[i].options.name, name) == 0)
            return is_chosen[i] = true;
        suggestion_offer(&suggestion, config->displays[i].options.name);
    }
    for (const struct group_config *group = config->groups;
         group < config->groups + config->group_count; group++) {
        if (strcmp(group->options.name, name) == 0) {
            for (size_t i = 0; i < group->member_count; i++)
                is_chosen[group->members[i]] = true;
            return true;
        }
        suggestion_offer(&suggestion, group->options.name);
    }
    message_fail(why, "no display or group is called \"%.64s\"", name);
    suggestion_add_to(&suggestion, why);
    return false;
}

bool published_choose(struct published *published, const struct cli_arguments *arguments,
                      const struct config *config, const char *const *names, size_t count)
{
    bool *is_chosen = memory_new(config->display_count, sizeof *is_chosen);
    struct message why;
    size_t marked = 0;

    while (marked < count && mark(config, names[marked], is_chosen, &why))
        marked++;
    *published = (struct published){
        .displays = memory_new(config->display_count, sizeof *published->displays)};
    for (size_t i = 0; i < config->display_count; i++)
        if (count == 0 || is_chosen[i])
            published->displays[published->count++].config = &config->displays[i];
    free(is_chosen);
    if (marked < count)
        cli_say(arguments, "%s: %s", cli_config_path(arguments), why.text);
    return marked == count;
}

struct reading {
    struct published *published;
    struct topics topics;
    struct index by_name;
};

static void take(void *context, const char *topic, const char *payload)
{
    struct reading *reading = context;
    const char *word = level_is(payload, WORD_ONLINE) ? WORD_ONLINE : WORD_OFFLINE;
    struct levels levels;

    if (!topic_split(&reading->topics, topic, &levels))
        return;
    if (level_is(levels.name, LEVEL_BRIDGE))
        reading->published->bridge_state = word;

    struct published_display *display = (void *)index_find(&reading->by_name, levels.name);
    if (display && level_is(levels.level, LEVEL_AVAILABILITY)) {
        display->availability = word;
    } else if (display) {
        cJSON **json = levels.level ? &display->diagnostics : &display->state;
        cJSON_Delete(*json);
        *json = cJSON_Parse(payload);
        if (!cJSON_IsObject(*json)) {
            cJSON_Delete(*json);
            *json = NULL;
        }
    }
}

bool published_read(struct published *published, const struct config *config)
{
    static const char *const levels[] = {NULL, LEVEL_AVAILABILITY, LEVEL_DIAGNOSTICS};
    struct reading reading = {.published = published};
    struct arena arena = {0};
    const char **topics = arena_new(&arena, published->count * COUNT_OF(levels), sizeof *topics);
    size_t count = 0;

    topics_init(&reading.topics, config);
    for (size_t i = 0; i < published->count; i++) {
        const char *name = published->displays[i].config->options.name;
        struct topic topic;
        index_put(&reading.by_name, name, &published->displays[i]);
        for (size_t j = 0; j < COUNT_OF(levels); j++)
            topics[count++] =
                arena_copy_text(&arena, topic_of(&topic, &reading.topics, name, levels[j], NULL));
    }

    const bool is_read = read_broker(config, topics, count, take, &reading);
    index_free(&reading.by_name);
    arena_free(&arena);
    return is_read;
}

void published_free(struct published *published)
{
    for (size_t i = 0; i < published->count; i++) {
        cJSON_Delete(published->displays[i].state);
        cJSON_Delete(published->displays[i].diagnostics);
    }
    free(published->displays);
}

const struct model *published_table(const struct published_display *display,
                                    const struct config *config)
{
    const char *name = payload_text(display->diagnostics, KEY_MODEL);

    return name ? catalog_find(&config->catalog, name) : display->config->options.model;
}

const struct setting *published_setting(const struct config *config, const struct model *table,
                                        const char *name)
{
    const struct catalog possible = table ? (struct catalog){&table->base, 1} : config->catalog;
    const struct setting *setting = NULL;
    const struct model *model;

    for (size_t i = 0; !setting && (model = possible_model(&possible, i)) != NULL; i++)
        setting = model_find_setting(model, name);
    return setting;
}
