#include "bridge/sim/replay.h"

#include "codec/field.h"

/* Gives `recording->count` for a request that is not there. */
static size_t find_get(const struct recording *recording, const struct payload *request)
{
    size_t at = 0;

    while (at < recording->count && !payload_equal(&recording->gets[at].request, request))
        at++;
    return at;
}

/* NULL unless the display answered the command's get in some way. */
static const struct frame *find_reply(const struct recording *recording,
                                      const struct command *command)
{
    const size_t at = command->has_get ? find_get(recording, &command->get) : recording->count;
    return at < recording->count && recording->gets[at].answered ? &recording->gets[at].reply
                                                                 : NULL;
}

static bool is_refusal(const struct recorded_get *get)
{
    return get->answered && get->reply.payload.code == FRAME_STATUS_CODE;
}

/* NULL unless the display answered the command's get as the table expects. */
static const struct payload *find_report(const struct recording *recording,
                                         const struct command *command)
{
    const struct frame *reply = find_reply(recording, command);
    return reply && stencil_fits(command->report, &reply->payload) ? &reply->payload : NULL;
}

static bool reads_power(const struct recording *recording, const struct model *model)
{
    const struct payload *report = find_report(recording, model->power->command);
    struct value value;
    struct value_text room;

    return report &&
           field_decode(model->power, report, DIRECTION_REPLY, &value, &room) == FIELD_READ;
}

/*
 * A power get that few tables share may be some other get on this display, so the usual one
 * wins.
 */
const struct model *replay_choose_model(const struct recording *recording,
                                        const struct catalog *catalog)
{
    const struct model *best = recording->model;
    size_t best_votes = 0;

    for (size_t i = 0; !recording->model && i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        size_t votes = 1;
        if (!model_has_framing(model, recording->framing))
            continue;
        for (size_t j = 0; j < catalog->count && reads_power(recording, model); j++)
            votes += payload_equal(&model->power->command->get,
                                   &catalog->models[j]->power->command->get);
        if (votes > best_votes) {
            best = model;
            best_votes = votes;
        }
    }
    return best;
}

static void fill_values(const struct recording *recording, struct sim_store *store)
{
    for (size_t i = 0; i < store->model->setting_count; i++) {
        const struct setting *setting = &store->model->settings[i];
        const struct payload *report = find_report(recording, setting->command);
        struct value value = {.kind = VALUE_TEXT, .text = ""}; /* as a refused text counts */
        struct value_text room;

        if (!setting->readable || (!report && setting->kind != SETTING_TEXT))
            continue;
        if (!report ||
            field_decode(setting, report, DIRECTION_REPLY, &value, &room) != FIELD_ABSENT)
            sim_store_put(store, setting, value);
    }
}

void replay_fill_store(const struct recording *recording, struct sim_store *store)
{
    fill_values(recording, store);
    if (sim_store_follow_identity(store))
        fill_values(recording, store);
}

/* Leaves alone every byte that the table cannot read, and the report's length. */
static void bring_up_to_date(const struct sim_store *store, const struct command *command,
                             struct payload *report)
{
    const struct payload recorded = *report;

    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        const struct value present = store->values[setting->index];
        struct value then;
        struct value_text room;

        if (setting->readable && sim_store_holds(store, &setting->when) &&
            field_decode(setting, &recorded, DIRECTION_REPLY, &then, &room) != FIELD_ABSENT &&
            !value_equal(then, present))
            field_encode(setting, present, DIRECTION_REPLY, report);
    }
}

static enum replay_result repeat(const struct recorded_get *get, struct frame *reply)
{
    *reply = get->reply;
    return get->answered ? REPLAY_REPLY : REPLAY_SILENCE;
}

/* What was never asked is treated as the display treated most gets that it lacks. */
static enum replay_result turn_down(const struct recording *recording, struct frame *reply)
{
    const struct recorded_get *refused = NULL;
    size_t refusals = 0;
    size_t silences = 0;

    for (size_t i = 0; i < recording->count; i++) {
        silences += !recording->gets[i].answered;
        if (is_refusal(&recording->gets[i])) {
            refused = &recording->gets[i];
            refusals++;
        }
    }
    if (silences > refusals)
        return REPLAY_SILENCE;
    return refused ? repeat(refused, reply) : REPLAY_UNKNOWN;
}

enum replay_result replay_answer(const struct recording *recording, const struct sim_store *store,
                                 const struct payload *request, struct frame *reply)
{
    const size_t at = find_get(recording, request);
    const struct command *asked = model_find_get(store->model, request);
    const struct command *set = asked ? NULL : model_find_set(store->model, request);

    if (at < recording->count) {
        const enum replay_result result = repeat(&recording->gets[at], reply);
        if (asked && find_report(recording, asked))
            bring_up_to_date(store, asked, &reply->payload);
        return result;
    }
    if (!set || (!recording->model && set != store->model->power->command))
        return turn_down(recording, reply);

    /* It would not say what the value is, so it will hardly take one. */
    const struct frame *told = find_reply(recording, set);
    if (!told || told->payload.code != FRAME_STATUS_CODE)
        return REPLAY_BY_TABLE;
    *reply = *told;
    return REPLAY_REPLY;
}
