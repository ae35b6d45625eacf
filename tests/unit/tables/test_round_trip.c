/*
 * Properties of every value of every setting of every built-in model. The bytes around a value are
 * random, from a fixed seed; SICP2MQTT_SEED picks another.
 */
#include <stdlib.h>
#include <string.h>

#include "codec/field.h"
#include "tests/support/shipped.h"

/* One value of one setting. */
struct sample {
    const struct model *model;
    const struct setting *setting;
    struct value value;
};

enum { SAMPLES_OF_A_RANGE = 32 };

static uint64_t random_state = 1;

static struct {
    const struct setting *settings[64];
    size_t count;
} run_through;

/* Knuth's 64-bit linear congruential generator, which gives the same numbers everywhere. */
static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(random_state >> 33) % limit;
}

static void expect_of(const struct sample *sample, bool holds, const char *fault)
{
    struct value_text room;

    EXPECT(holds, "%s: %s=%s %s", sample->model->name, sample->setting->name,
           value_format(sample->setting, sample->value, &room), fault);
}

/* Bounds of the setting's numbers. For a date, not all between them exist. */
static void find_bounds(const struct setting *setting, int32_t *low, int32_t *high)
{
    *low = 0;
    *high = -1;
    if (setting->kind == SETTING_NUMBER) {
        *low = setting->minimum;
        *high = setting->maximum;
    } else if (setting->kind == SETTING_DATE) {
        *low = setting->minimum * 10000 + 101;
        *high = setting->maximum * 10000 + 1231;
    } else if (setting->kind == SETTING_TIME) {
        *high = 24 * 60 - 1;
    } else if (setting->kind == SETTING_DAYS) {
        *high = 0x7F;
    } else if (setting->kind == SETTING_ACTION) {
        *high = 0;
    }
}

static bool is_coded_alike(const struct setting *a, const struct setting *b)
{
    return a->kind == b->kind && a->width == b->width && a->low_first == b->low_first &&
           a->minimum == b->minimum && a->maximum == b->maximum && a->step == b->step &&
           a->scale == b->scale && a->offset == b->offset && a->is_signed == b->is_signed &&
           a->unknown_code == b->unknown_code && a->unset_code == b->unset_code &&
           a->options == b->options &&
           memcmp(a->date_layout, b->date_layout, sizeof a->date_layout) == 0;
}

/* A long range is run through once for each way of coding it. After that, samples of it do. */
static int32_t find_stride(const struct setting *setting, int32_t span)
{
    if (span <= UINT8_MAX)
        return 1;
    for (size_t i = 0; i < run_through.count; i++)
        if (is_coded_alike(run_through.settings[i], setting))
            return (span / SAMPLES_OF_A_RANGE | 1) * setting->step;
    assert_true(run_through.count < COUNT_OF(run_through.settings));
    run_through.settings[run_through.count++] = setting;
    return 1;
}

static struct value some_text(const struct setting *setting)
{
    static const char digits[] = "012345678901234567890123456789012345678901234567890123";
    const char *text = setting->simulated.text;

    if (setting->form == FORM_MAC || setting->form == FORM_MAC_TEXT)
        text = "0A:00:5E:FF:53:20";
    else if (setting->form == FORM_IP || setting->form == FORM_IP_TEXT)
        text = "192.0.32.255";
    else if (setting->maximum > 0)
        text = digits + strlen(digits) - setting->maximum;
    EXPECT(text, "%s needs a value under simulate", setting->name);
    return (struct value){.kind = VALUE_TEXT, .text = text};
}

static size_t check_setting(struct sample sample, void (*check)(const struct sample *sample))
{
    const struct setting *setting = sample.setting;
    size_t count = 0;
    int32_t low;
    int32_t high;

    find_bounds(setting, &low, &high);

    const int32_t stride = find_stride(setting, high - low);
    for (int32_t number = low; number < high + stride; number += stride) {
        sample.value = (struct value){.kind = VALUE_NUMBER, .number = MIN(number, high)};
        if (setting->kind == SETTING_ACTION || value_in_range(setting, sample.value.number)) {
            check(&sample);
            count++;
        }
    }
    for (int32_t i = 0; i < setting->option_count; i++, count++) {
        sample.value = (struct value){.kind = VALUE_OPTION, .number = i};
        if (setting->kind == SETTING_LIST)
            sample.value = (struct value){.kind = VALUE_TEXT, .text = setting->options[i].label};
        check(&sample);
    }
    if (setting->has_unset || setting->kind == SETTING_TEXT) {
        sample.value =
            setting->has_unset ? (struct value){.kind = VALUE_UNSET} : some_text(setting);
        check(&sample);
        count++;
    }
    return count;
}

static void check_every_value(void **state, void (*check)(const struct sample *sample))
{
    const struct catalog *catalog = shipped_with_variants();

    (void)state;
    run_through.count = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct model *model = catalog->models[i];
        for (size_t j = 0; j < model->setting_count; j++) {
            const struct sample sample = {.model = model, .setting = &model->settings[j]};
            const struct command *command = sample.setting->command;
            const uint32_t variant = model->applied & ~model->base->applied;

            if (command->withheld || command->blinks || (variant && !(command->variants & variant)))
                continue;
            EXPECT(check_setting(sample, check) > 0, "%s: %s has no value", model->name,
                   sample.setting->name);
        }
    }
}

static bool travels(const struct setting *setting, struct value value, enum direction direction)
{
    const struct choice *option =
        value.kind == VALUE_OPTION ? &setting->options[value.number] : NULL;

    if (direction == DIRECTION_REQUEST)
        return setting->writable && (!option || option->settable);
    return setting->readable && (!option || option->reported);
}

/* Noise as long as the command's report. Only a grid needs sense, as its two parts share a byte. */
static void make_report(const struct command *command, struct payload *report)
{
    *report = command->report->payload;
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];

        while (report->length < setting->at + setting->width)
            report->data[report->length++] = (uint8_t)random_below(256);
        if (setting->grid_part == GRID_ROWS)
            report->data[setting->at] =
                (uint8_t)(1 + random_below(setting->grid_base * (uint32_t)setting->maximum));
    }
}

static bool reads_as(const struct sample *sample, const struct payload *payload,
                     enum direction direction)
{
    struct value value;
    struct value_text room;

    return field_decode(sample->setting, payload, direction, &value, &room) == FIELD_READ &&
           value_equal(value, sample->value);
}

static void check_text(const struct sample *sample)
{
    const struct setting *setting = sample->setting;
    struct value_text room;
    struct message why;
    struct value value;

    if (setting->writable && !travels(setting, sample->value, DIRECTION_REQUEST))
        return;
    expect_of(sample,
              value_parse(setting, value_format(setting, sample->value, &room), &value, &why) &&
                  value_equal(value, sample->value),
              "is not read as it is written");
}

static void check_report(const struct sample *sample)
{
    const struct command *command = sample->setting->command;
    struct payload report;

    if (!travels(sample->setting, sample->value, DIRECTION_REPLY))
        return;
    make_report(command, &report);
    field_encode(sample->setting, sample->value, DIRECTION_REPLY, &report);
    expect_of(sample, model_find_get(sample->model, &command->get) == command, "shares its get");
    expect_of(sample, stencil_fits(command->report, &report), "spoils its report's constants");
    expect_of(sample, reads_as(sample, &report, DIRECTION_REPLY), "is lost in a report");
}

/* Options may share a set's code only where the result waits for a reading. */
static bool is_ambiguous(const struct sample *sample)
{
    const struct setting *setting = sample->setting;

    if (sample->value.kind != VALUE_OPTION || !setting->command->needs_readback)
        return false;
    for (int32_t i = 0; i < sample->value.number; i++)
        if (setting->options[i].set_code == setting->options[sample->value.number].set_code)
            return true;
    return false;
}

static void check_set(const struct sample *sample)
{
    const struct command *command = sample->setting->command;
    struct payload set;

    if (!travels(sample->setting, sample->value, DIRECTION_REQUEST))
        return;
    command_start_set(command, NULL, &set);
    field_encode(sample->setting, sample->value, DIRECTION_REQUEST, &set);
    expect_of(sample, model_find_set(sample->model, &set) == command, "reads as another command");
    expect_of(sample, is_ambiguous(sample) || reads_as(sample, &set, DIRECTION_REQUEST),
              "is lost in a set");
}

/* The bits of data[at] that belong to the setting. */
static unsigned bits_of(const struct setting *setting, size_t at)
{
    if (at + 1 != setting->also_byte &&
        (at < setting->at || at >= (size_t)setting->at + setting->set_width))
        return 0;
    return setting->bit_count ? ((1U << setting->bit_count) - 1) << setting->low_bit : 0xFF;
}

static bool reads_alike(const struct setting *setting, const struct payload *report,
                        const struct payload *set)
{
    struct value before;
    struct value after;
    struct value_text rooms[2];

    field_decode(setting, report, DIRECTION_REPLY, &before, &rooms[0]);
    field_decode(setting, set, DIRECTION_REPLY, &after, &rooms[1]);
    return value_equal(before, after);
}

static bool has_option_to_translate(const struct command *command, const struct payload *report)
{
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *setting = &command->settings[i];
        struct value values[2];
        struct value_text room;

        field_decode(setting, report, DIRECTION_REPLY, &values[0], &room);
        field_decode(setting, report, DIRECTION_REQUEST, &values[1], &room);
        if (setting->writable && setting->readable && values[0].kind == VALUE_OPTION &&
            !value_equal(values[0], values[1]))
            return true;
    }
    return false;
}

static void check_neighbours(const struct sample *sample)
{
    const struct setting *setting = sample->setting;
    const struct command *command = setting->command;
    struct payload report;
    struct payload set;

    if (!command_is_shared(command) || !travels(setting, sample->value, DIRECTION_REQUEST))
        return;
    /* Noise may hit on an option that has another code in a set, which test_field.c is about. */
    do {
        make_report(command, &report);
    } while (has_option_to_translate(command, &report));
    command_start_set(command, &report, &set);
    field_encode(setting, sample->value, DIRECTION_REQUEST, &set);

    expect_of(sample, reads_as(sample, &set, DIRECTION_REQUEST), "is lost among its neighbours");
    expect_of(sample, set.length == MAX(report.length, command->set->payload.length),
              "changes its command's length");
    for (size_t at = 0; at < report.length; at++) {
        const unsigned changed = (unsigned)set.data[at] ^ report.data[at];
        expect_of(sample, (changed & ~(bits_of(setting, at) | command->set->mask[at])) == 0,
                  "changes bits that are not its own");
    }
    for (size_t i = 0; i < command->setting_count; i++) {
        const struct setting *other = &command->settings[i];
        expect_of(sample, other == setting || !other->writable || reads_alike(other, &report, &set),
                  "changes another setting");
    }
}

static void every_value_survives_as_text(void **state)
{
    check_every_value(state, check_text);
}

static void every_value_survives_in_a_report(void **state)
{
    check_every_value(state, check_report);
}

static void every_value_survives_in_a_set(void **state)
{
    check_every_value(state, check_set);
}

static void a_change_leaves_the_rest_of_its_command_alone(void **state)
{
    check_every_value(state, check_neighbours);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_value_survives_as_text),
        cmocka_unit_test(every_value_survives_in_a_report),
        cmocka_unit_test(every_value_survives_in_a_set),
        cmocka_unit_test(a_change_leaves_the_rest_of_its_command_alone),
    };
    const char *seed = getenv("SICP2MQTT_SEED");

    if (seed)
        random_state = strtoull(seed, NULL, 10);
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
