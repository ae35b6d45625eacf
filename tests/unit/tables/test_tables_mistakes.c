/* Each mistake in a table is refused, with its line and its cause. */
#include "bridge/tables/tables.h"
#include "tests/support/reading.h"

/* The text that follows is on line 3, and with FIELDS on line 4. */
#define COMMANDS "extends: base\ncommands:\n  "
#define FIELDS COMMANDS "c: {get: 0x01, set: 0x02, fields: {a: {range: 0..9},\n  "
#define SETTING(keys) COMMANDS "s: {get: 0x01, set: 0x02, " keys "}"

static const char base[] = "framing: a6\n"
                           "status: {0x00: ok}\n"
                           "commands:\n"
                           "  power: {get: 0x19, set: 0x18, type: switch}\n"
                           "  volume: {get: 0x45, set: 0x44, range: 0..100}\n"
                           "  louder: {set: 0x41, type: action, adjusts: {volume: 1}}\n";

static bool refuses(struct file_list own, struct message *why)
{
    const struct file builtin = reading_file("base.yaml", base);
    struct arena arena = {0};
    struct catalog catalog;
    const bool loaded = tables_parse((struct file_list){&builtin, 1}, own, &arena, &catalog, why);

    arena_free(&arena);
    return !loaded;
}

static void expect_in(const char *path, const struct mistake *mistakes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct file file = reading_file(path, mistakes[i].text);
        struct message why = {0};
        reading_expect(&mistakes[i], path, refuses((struct file_list){&file, 1}, &why), &why);
    }
}

static void in_the_heading(void **state)
{
    static const struct mistake mistakes[] = {
        {"", 1, "a table must be a map"},
        {"title: A\nformat: 2\nnovel: 1", 2, "format 2 needs a newer sicp2mqtt"},
        {"extends: base\ntitel: A", 2,
         "unknown key \"titel\" in the table; did you mean \"title\"?"},
        {"title: A\nextends: bass", 2, "did you mean \"base\"?"},
        {"title: A\nextends: own", 2, "own extends itself"},
        {"title: A", 1, "needs a framing"},
        {"extends: base\nframing: a7", 2, "framing must be one of philips, a6"},
        {"extends: base\nframing: [a6,\n A6]", 3, "listed twice"},
        {"extends: base\nstatus: {0x15: NACK}", 2, "means ok"},
        {"extends: base\nstatus: {0x06: ok,\n 06: no}", 3, "0x06 is repeated"},
        {"extends: base\nstatus: {0x06 0x00: ok}", 2, "one byte"},
        {"extends: base\nidentify: [{volume: '1'}]", 2, "only text settings"},
        {"extends: base\nidentify: [{name: A}]", 2, "unknown setting \"name\""},
        {"extends: base\nsimulate: {volum: 1}", 2, "did you mean \"volume\"?"},
        {"extends: base\nsimulate: {volume: 101}", 2, "from 0 to 100"},
        {"extends: base\noption_sets:\n a: [b]\n b: [a]", 3, "includes itself"},
        {"extends: base\noption_sets:\n a: {}", 3, "no options"},
    };

    (void)state;
    expect_in("own.yaml", mistakes, COUNT_OF(mistakes));
}

static void in_commands(void **state)
{
    static const struct mistake mistakes[] = {
        {COMMANDS "power: ~", 2, "needs a switch called power"},
        {COMMANDS "power: {set: ~}", 3, "can be read and set"},
        {COMMANDS "power: {type: ~, fields: {power: {type: switch}, b: {byte: 2, type: switch}}}",
         3, "power must be alone"},
        {COMMANDS "volumes: ~", 3, "did you mean \"volume\"?"},
        {COMMANDS "volume: ~", 1,
         "breaks what it extends: base.yaml:6: unknown setting \"volume\""},
        {COMMANDS "s: {type: switch}", 3, "needs a get or a set"},
        {COMMANDS "s: {get: 0x1, type: switch}", 3, "hex bytes"},
        {COMMANDS "s: {get: 0x00, type: switch}", 3, "that of a status"},
        {COMMANDS "s: {get: 0x01 XX, type: switch}", 3, "cannot have an X"},
        {COMMANDS "s: {get: 0x01 0x0N, type: switch}", 3, "N needs a repeat"},
        {COMMANDS "s: {set: 0x01, report: 0x02, type: switch}", 3, "a report needs a get"},
        {COMMANDS "s: {get: 0x44 0x01, type: switch}", 3, "has the code that sets volume"},
        {COMMANDS "s: {set: 0x45, type: switch}", 3, "has the code that gets volume"},
        {COMMANDS "s: {get: 0x45, type: switch}", 3, "same get as volume"},
        {COMMANDS "s: {set: 0x44, type: switch}", 3, "same set as volume"},
        {COMMANDS "s: {set: 0x01, type: switch, confirm: readback}", 3, "needs a get"},
        {COMMANDS "Big: {get: 0x01, type: switch}", 3, "small letters"},
        {COMMANDS "result: {get: 0x01, type: switch}", 3, "reserved"},
        {COMMANDS "s: {get: 0x01 0x0N, repeat: 1..2, type: switch}", 3, "needs an N"},
        {COMMANDS "s_N: {get: 0x01 0x0N, repeat: 1..16, type: switch}", 3, "nibble"},
        {COMMANDS "s_N: {get: 0x01, repeat: 1..2, type: switch}", 3, "same get as s_1"},
        {COMMANDS "c: {get: 0x01, fields: {}}", 3, "1 to 64 settings"},
        {COMMANDS "c: {get: 0x01, fields: {a_N: {count: 40, type: switch},"
                  " b_N: {count: 25, type: switch}}}",
         3, "1 to 64 settings"},
        {SETTING("type: switch, pol: fast"), 3, "did you mean \"poll\"?"},
        {SETTING("type: switch, poll: often"), 3, "fast, normal, slow or once"},
        {SETTING("type: switch, refresh: [nothing]"), 3, "unknown setting \"nothing\""},
        {SETTING("type: switch, refresh: [louder]"), 3, "cannot be refreshed"},
        {SETTING("type: switch, requires: {louder: x}"), 3, "cannot be read"},
        {SETTING("type: switch, requires: {s: x}"), 3, "of its own"},
        {SETTING("type: switch, adjusts: {volume: 1}"), 3, "for an action"},
        {SETTING("type: action"), 3, "no setting that can be read"},
        {SETTING("type: text"), 3, "no setting that can be written"},
        {FIELDS "b: {byte: 2, range: 0..9}}, order: [a, volume]}", 4, "fields of c"},
    };

    (void)state;
    expect_in("own.yaml", mistakes, COUNT_OF(mistakes));
}

static void in_settings(void **state)
{
    static const struct mistake mistakes[] = {
        {SETTING("byte: 1"), 3, "needs a range, options or a type"},
        {SETTING("type: switch, scale: 2"), 3, "cannot have the key \"scale\""},
        {SETTING("range: 9..0"), 3, "LOW..HIGH"},
        {SETTING("range: 0..256"), 3, "which hold 0..255"},
        {SETTING("range: -1..9"), 3, "which hold 0..255"},
        {SETTING("range: 0..128, signed: true"), 3, "which hold -128..127"},
        {SETTING("range: 0..16, bits: 4..7"), 3, "which hold 0..15"},
        {SETTING("range: 5..95, scale: 10"), 3, "scale of 10"},
        {SETTING("range: 0..10, step: 3"), 3, "steps of 3"},
        {SETTING("range: 0..1, bits: 8"), 3, "within 0..7"},
        {SETTING("range: 0..1, byte: 54, width: 2"), 3, "beyond byte 54"},
        {SETTING("range: 1..6, grid: {base: 5, part: columns}"), 3, "within 1..5"},
        {SETTING("range: 1..52, grid: {base: 5, part: rows}"), 3, "within 1..51"},
        {SETTING("range: 0..9, unknown: 0xFF 0xFF"), 3, "must have the size of s"},
        {SETTING("range: 0..9, options: {Auto: 0x09}"), 3, "within the range"},
        {SETTING("range: 0..9, options: {5: 0x20}"), 3, "within the range"},
        {SETTING("range: 0..9, when: {power: ON}"), 3, "read-only"},
        {SETTING("range: 0..9, default: 10"), 3, "from 0 to 9"},
        {SETTING("type: days, bits: 0..5"), 3, "seven bits"},
        {SETTING("type: date, range: 1999..2050"), 3, "within 2000..2255"},
        {SETTING("switch: {OFF: 0x01}"), 3, "two codes"},
        {SETTING("options: inputs"), 3, "unknown option set \"inputs\""},
        {SETTING("options: {HDMI 1: 0x01,\n hdmi_1: 0x02}"), 4, "cannot be told apart"},
        {SETTING("options: {2: 0x01, 2.0: 0x02}"), 3, "cannot be told apart"},
        {SETTING("options: {A: 0x01,\n B: 0x01}"), 4, "the same code"},
        {SETTING("options: {A: 0x01, B: {set: 0x01}}"), 3, "the same code"},
        {SETTING("options: {A: 0x01, B: 0x01 0x02}"), 3, "another length"},
        {SETTING("options: {A: 0x02}, bits: 0"), 3, "does not fit the bits"},
        {SETTING("options: {A: 0x01}, unknown: 0x01"), 3, "same code as \"A\""},
        {SETTING("options: {A: {set: 0x01}}"), 3, "codes to report"},
        {SETTING("options: {'--': 0x01}"), 3, "needs more than"},
        {SETTING("options: {none: 0x01}"), 3, "stands for unknown"},
        {SETTING("options: {\"A\\nB\": 0x01}"), 3, "control character"},
        {COMMANDS "s: {set: 0x02 0x01, range: 0..9}", 3, "constant bytes of its set"},
        {COMMANDS "s: {get: 0x02, report: 0x02 0x01, type: text}", 3, "bytes of its report"},
        {FIELDS "b: {bits: 7, type: switch}}}", 4, "a and b are written to the same bits"},
        {FIELDS "volume: {byte: 2, range: 0..9}}}", 4, "has a setting \"volume\" already"},
        {FIELDS "b: {byte: 2, range: 0..9, access: write}}}", 4, "needs a default"},
        {FIELDS "b: {type: action}}}", 4, "alone in its command"},
        {FIELDS "b: {byte: 2, options: {A: {set: 0x01, report: 0x01 0x01}}}}}", 4, "equally wide"},
    };

    (void)state;
    expect_in("own.yaml", mistakes, COUNT_OF(mistakes));
}

static void in_names_and_the_vocabulary(void **state)
{
    static const struct mistake name = {"extends: base", 1, "the file's name"};
    static const struct mistake words[] = {
        {"settings:\n  a: {icn: x}", 2, "did you mean \"icon\"?"},
        {"settings:\n  a: {labels: inputs}", 2, "unknown label set"},
    };

    (void)state;
    expect_in("my model.yaml", &name, 1);
    expect_in("auto.yaml", &name, 1);
    expect_in("vocabulary.yaml", words, COUNT_OF(words));
}

static void in_a_circle_of_tables(void **state)
{
    const struct file files[] = {reading_file("a.yaml", "extends: b"),
                                 reading_file("b.yaml", "title: B\nextends: a")};
    struct message why = {0};

    (void)state;
    reading_expect(&(struct mistake){"", 2, "b extends itself, by way of a"}, "b.yaml",
                   refuses((struct file_list){files, COUNT_OF(files)}, &why), &why);
}

static void in_what_a_set_entails(void **state)
{
    static const struct mistake mistakes[] = {
        {COMMANDS "b: {type: action, blinks: [power]}", 3, "and not power"},
        {COMMANDS "b: {type: action, blinks: [louder]}", 3, "switches and numbers"},
        {COMMANDS "b: {type: action, blinks: [volum]}", 3, "did you mean \"volume\"?"},
        {COMMANDS "b: {type: action, blinks: []}", 3, "no setting to blink with"},
        {COMMANDS "b: {set: 0x01, type: action, blinks: [volume]}", 3, "no get and no set"},
        {COMMANDS "b: {type: switch, blinks: [volume]}", 3, "is for an action"},
        {SETTING("options: {A: 0x01}, may_report: {A: B}"), 3, "no option of s fits \"B\""},
        {SETTING("options: {A: 0x01}, may_report: A"), 3, "may_report must be a map"},
        {SETTING("type: time, unset: {set: 0x18 0x3C}"), 3, "unknown key \"set\""},
        {SETTING("type: time, unset: {report: 0x18}"), 3, "must have the size of s"},
    };

    (void)state;
    expect_in("own.yaml", mistakes, COUNT_OF(mistakes));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_the_heading),        cmocka_unit_test(in_commands),
        cmocka_unit_test(in_settings),           cmocka_unit_test(in_names_and_the_vocabulary),
        cmocka_unit_test(in_a_circle_of_tables), cmocka_unit_test(in_what_a_set_entails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
