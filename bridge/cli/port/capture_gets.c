#include "bridge/cli/port/capture_gets.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "codec/variant.h"

enum {
    SHORTEST_UNEXPLAINED_TEXT = 10, /* a few numbers in a row can look like a shorter one */
    SHORTEST_REPEAT = 6,            /* of private bytes, in another reply */
    TEXT_FILLER = 'X',
};

/* Every command that a display of some framing may have, under any table and any variant. */
struct commands {
    const struct command **items;
    size_t count;
};

static void add_commands(struct commands *all, const struct model *model)
{
    all->items = memory_resize(all->items, all->count + model->command_count, sizeof(void *));
    for (size_t i = 0; i < model->command_count; i++)
        all->items[all->count++] = &model->commands[i];
}

/* The two Philips framings carry the same commands. The caller frees the items. */
static struct commands list_commands(const struct catalog *catalog, enum framing framing)
{
    struct commands all = {0};

    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        const bool is_philips = model_has_framing(model, FRAMING_PHILIPS) ||
                                model_has_framing(model, FRAMING_PHILIPS_NO_GROUP);
        if (framing == FRAMING_A6 ? !model_has_framing(model, framing) : !is_philips)
            continue;
        add_commands(&all, model);
        for (size_t variant = 0; variant < model->variant_count; variant++)
            add_commands(&all, model_with_variant(model, variant));
    }
    return all;
}

static void add_get(struct recording *recording, const struct display *display,
                    const struct command *command)
{
    if (!command->has_get)
        return;
    for (size_t i = 0; i < recording->count; i++)
        if (payload_equal(&recording->gets[i].request, &command->get))
            return;
    if (display_get_is_harmless(display, &command->get))
        recording->gets[recording->count++].request = command->get;
}

struct recording capture_gets_list(const struct display *display, const struct catalog *catalog,
                                   struct arena *arena)
{
    const struct model *model = display_model(display);
    const struct commands all = list_commands(catalog, display_framing(display));
    struct recording recording = {
        .model = display_is_provisional(display) ? NULL : model,
        .framing = display_framing(display),
        .id = display_options(display)->id,
        .gets = arena_new(arena, all.count + model->command_count, sizeof *recording.gets),
    };

    add_get(&recording, display, model->power->command);
    for (size_t i = 0; recording.model && i < model->command_count; i++)
        add_get(&recording, display, &model->commands[i]);
    for (size_t i = 0; i < all.count; i++)
        add_get(&recording, display, all.items[i]);
    free(all.items);
    return recording;
}

/* The private part of a reply: from there to its end, bar the padding of a text. */
struct secret {
    size_t at;
    size_t length;
    uint8_t filler;
};

static uint8_t filler_for(const struct setting *setting)
{
    if (setting->kind != SETTING_TEXT || setting->form == FORM_MAC || setting->form == FORM_IP)
        return 0;
    return setting->form == FORM_PLAIN ? TEXT_FILLER : '0';
}

static struct secret secret_from(const struct payload *reply, size_t at, uint8_t filler)
{
    size_t end = reply->length;

    while (filler != 0 && end > at && (reply->data[end - 1] == 0 || isspace(reply->data[end - 1])))
        end--;
    return (struct secret){at, end > at ? end - at : 0, filler};
}

/* Of a reply that is not laid out as the command says, no byte can be trusted. */
static struct secret find_private_setting(const struct command *command,
                                          const struct payload *reply)
{
    const bool fits = stencil_fits(command->report, reply);
    struct secret longest = {0};

    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        const struct secret secret =
            secret_from(reply, fits ? setting->at : 0, filler_for(setting));
        if ((setting->presentation->is_private || setting->secret) &&
            secret.length > longest.length)
            longest = secret;
    }
    return longest;
}

static struct secret find_long_text(const struct payload *reply)
{
    size_t run = 0;

    for (size_t i = 0; i < reply->length; i++) {
        run = isprint(reply->data[i]) ? run + 1 : 0;
        if (run == SHORTEST_UNEXPLAINED_TEXT)
            return secret_from(reply, i + 1 - run, TEXT_FILLER);
    }
    return (struct secret){0};
}

/* The display's own table decides, where it has the get. Otherwise every table has a veto. */
static struct secret find_secret(const struct recording *recording, const struct commands *all,
                                 const struct recorded_get *get)
{
    const struct payload *reply = &get->reply.payload;
    const struct command *own =
        recording->model ? model_find_get(recording->model, &get->request) : NULL;
    struct secret longest = {0};
    bool is_known_text = false;

    if (!get->answered || (reply->code == FRAME_STATUS_CODE && reply->length == 1))
        return longest;
    if (own && stencil_fits(own->report, reply))
        return find_private_setting(own, reply);
    for (size_t i = 0; i < all->count; i++) {
        const struct command *command = all->items[i];
        if (!command->has_get || !payload_equal(&command->get, &get->request))
            continue;
        const struct secret secret = find_private_setting(command, reply);
        longest = secret.length > longest.length ? secret : longest;
        is_known_text = is_known_text || (command->settings->kind == SETTING_TEXT &&
                                          stencil_fits(command->report, reply));
    }
    return longest.length > 0 || is_known_text ? longest : find_long_text(reply);
}

/* A run of one byte, such as an address of zeros, is no secret, and may be any other value too. */
static void replace_repeats(struct recording *recording, const uint8_t *bytes, struct secret secret)
{
    if (secret.length < SHORTEST_REPEAT || memcmp(bytes, bytes + 1, secret.length - 1) == 0)
        return;
    for (size_t i = 0; i < recording->count; i++) {
        struct payload *reply = &recording->gets[i].reply.payload;
        for (size_t at = 0; at + secret.length <= reply->length; at++) {
            if (memcmp(reply->data + at, bytes, secret.length) == 0) {
                memset(reply->data + at, secret.filler, secret.length);
                recording->gets[i].replaced = true;
            }
        }
    }
}

void capture_gets_make_public(struct recording *recording, const struct catalog *catalog)
{
    const struct commands all = list_commands(catalog, recording->framing);

    for (size_t i = 0; i < recording->count; i++) {
        struct recorded_get *get = &recording->gets[i];
        const struct secret secret = find_secret(recording, &all, get);
        const struct payload original = get->reply.payload;
        if (secret.length == 0)
            continue;
        memset(get->reply.payload.data + secret.at, secret.filler, secret.length);
        get->replaced = true;
        replace_repeats(recording, original.data + secret.at, secret);
    }
    free(all.items);
}
