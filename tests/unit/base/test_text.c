/* Composing, cleaning and comparing text. */
#include "base/text.h"
#include "tests/support/unit.h"

static void malformed_utf8_is_recognised(void **state)
{
    (void)state;
    static const char *const bad[] = {
        "\x80", "\xC3", "\xC3(", "\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80",
        "\xFF",
    };
    const char *good = "a\xC3\xA9\xE2\x82\xAC\xF4\x8F\xBF\xBF";

    assert_true(text_is_utf8(good, strlen(good)));
    assert_false(text_is_utf8(good, strlen(good) - 1));
    assert_false(text_is_utf8("a\0b", 3));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(text_is_utf8(bad[i], strlen(bad[i])));
}

static void cleaning_leaves_one_line_of_utf8(void **state)
{
    (void)state;
    char text[] = "a\n\x1B\x7F\xC2\x9B\xE9 \xC3\xA9";

    text_clean(text);
    assert_string_equal(text, "a?????? \xC3\xA9");
}

static void cleaning_leaves_nothing_that_turns_the_direction_of_text(void **state)
{
    (void)state;
    /* Unicode's Bidi_Control characters, and its separators of lines and paragraphs. */
    static const char *const rows[] = {
        "D8 9C",    "E2 80 8E", "E2 80 8F", "E2 80 AA", "E2 80 AB", "E2 80 AC", "E2 80 AD",
        "E2 80 AE", "E2 81 A6", "E2 81 A7", "E2 81 A8", "E2 81 A9", "E2 80 A8", "E2 80 A9",
    };
    static const char kept[] = "\u05D0\u0627\u200D\u202F\u2010"; /* letters, a joiner, spacing */
    struct message message = {0};

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char text[4] = "";
        size_t length;
        assert_true(text_to_bytes(rows[i], (uint8_t *)text, sizeof text, &length));
        text_clean(text);
        assert_int_equal(strspn(text, "?"), length);
    }
    message_add(&message, "%s", kept);
    assert_string_equal(message.text, kept);
}

static void a_full_message_is_cut_off_cleanly(void **state)
{
    (void)state;
    struct message message = {0};

    for (size_t i = 0; i < MESSAGE_SIZE; i++)
        message_add(&message, "\xC3\xA9");
    assert_int_equal(strlen(message.text), MESSAGE_SIZE - 1);
    assert_true(text_is_utf8(message.text, MESSAGE_SIZE - 1));
}

static void a_failure_may_quote_the_message_that_it_replaces(void **state)
{
    (void)state;
    struct message message = {0};

    message_add_hex(&message, (const uint8_t[]){0xA6, 0x01}, 2);
    assert_false(message_fail(&message, "bad: %s", message.text));
    assert_string_equal(message.text, "bad: A6 01");
}

static void likeness_ignores_case_and_separators_only(void **state)
{
    (void)state;
    assert_true(text_alike("hdmi_1", "HDMI 1"));
    assert_true(text_alike("-dvid ", "DVI-D"));
    assert_false(text_alike("HDMI", "HDMI 1"));
    assert_false(text_alike("169", "16:9"));
}

static void patterns_have_wildcards_alternatives_and_version_bounds(void **state)
{
    (void)state;
    static const struct {
        const char *pattern, *text;
        bool fits;
    } rows[] = {
        {"volume", "Volume", true},
        {"volume", "volume_up", false},
        {"*", "", true},
        {"?*", "", false},
        {"*a*ab", "aaaab", true},
        {"*LH??54*|*PL??54*", "ProLite PL5554", true},
        {"*LH??54*|*PL??54*", "LH554", false},
        {"a|b", "a|b", false},
        {"!VGA|DVI*", "DVI-D", false},
        {"!VGA|DVI*", "HDMI 1", true},
        {">= 1.88 < 1.99", "V1.88", true},
        {">= 1.88 < 1.99", "1.9", true},
        {">= 1.88 < 1.99", "v1.99", false},
        {">= 2.10", "2.09", false},
        {">= 2.10", "SICP 2.1", true},
        {"> 2", "10.0", true},
        {"<= 1.87|> 2", "1.87", true},
        {"< 1.88", "unknown", false},
        {"< 1.88", "99999999999999999999", false},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (text_matches(rows[i].pattern, rows[i].text) != rows[i].fits)
            fail_msg("\"%s\" against \"%s\"", rows[i].text, rows[i].pattern);
}

static void an_integer_has_nothing_around_it(void **state)
{
    (void)state;
    static const char *const bad[] = {"", "-", " 1", "1 ", "1.0", "0x1", "9223372036854775808"};
    int64_t number;

    assert_true(text_to_integer("-010", &number));
    assert_true(number == -10);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(text_to_integer(bad[i], &number));
}

static void hex_is_read_as_people_write_it(void **state)
{
    (void)state;
    static const char *const good[] = {"A6 01", "0xA6,0X01", "a6:01\n", "A601"};
    static const char *const bad[] = {"A", "A6 1", "0x", "A6 G1", "A6 01 00"};
    uint8_t bytes[2];
    size_t length;

    for (size_t i = 0; i < COUNT_OF(good); i++) {
        memset(bytes, 0, sizeof bytes);
        assert_true(text_to_bytes(good[i], bytes, sizeof bytes, &length));
        assert_int_equal(length, 2);
        assert_memory_equal(bytes, "\xA6\x01", 2);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(text_to_bytes(bad[i], bytes, sizeof bytes, &length));
}

static void the_nearest_word_is_suggested_if_any_is_near(void **state)
{
    (void)state;
    static const char *const words[] = {"volume_up", "volume", "brightness", "mute",        "id",
                                        "host",      "touch",  "tint",       "osd_language"};
    static const char *const rows[][2] = {
        {"volme", "; did you mean \"volume\"?"},
        {"VOLUMEUP", "; did you mean \"volume_up\"?"},
        {"bri", "; did you mean \"brightness\"?"},
        {"hots", "; did you mean \"host\"?"},
        {"language", "; did you mean \"osd_language\"?"},
        {"Tin", "; did you mean \"mute\"?"}, /* by meaning, though "tint" is spelled nearer */
        {"channel", ""},
        {"ip", ""},
        {"qos", ""},
        {"source", ""},
        {"time", ""},
        {"cost", ""},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct suggestion suggestion = {.word = rows[i][0]};
        struct message message = {0};
        for (size_t j = 0; j < COUNT_OF(words); j++)
            suggestion_offer(&suggestion, words[j]);
        suggestion_offer_meaning(&suggestion, "mute", "silence tin");
        suggestion_add_to(&suggestion, &message);
        assert_string_equal(message.text, rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(malformed_utf8_is_recognised),
        cmocka_unit_test(cleaning_leaves_one_line_of_utf8),
        cmocka_unit_test(cleaning_leaves_nothing_that_turns_the_direction_of_text),
        cmocka_unit_test(a_full_message_is_cut_off_cleanly),
        cmocka_unit_test(a_failure_may_quote_the_message_that_it_replaces),
        cmocka_unit_test(likeness_ignores_case_and_separators_only),
        cmocka_unit_test(patterns_have_wildcards_alternatives_and_version_bounds),
        cmocka_unit_test(an_integer_has_nothing_around_it),
        cmocka_unit_test(hex_is_read_as_people_write_it),
        cmocka_unit_test(the_nearest_word_is_suggested_if_any_is_near),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
