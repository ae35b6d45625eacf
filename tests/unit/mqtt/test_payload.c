/* The payloads of sets and results. */
#include <stdlib.h>

#include "bridge/mqtt/payload.h"
#include "tests/support/unit.h"

static bool read_object(const char *json, struct set_message *message, struct message *why)
{
    return payload_read_object(json, strlen(json), message, why);
}

static void assert_assignment(struct assignment item, const char *name, const char *text,
                              bool numeric)
{
    assert_string_equal(item.name, name);
    assert_string_equal(item.text, text);
    assert_int_equal(item.numeric, numeric);
}

static void a_bare_value_is_numeric_only_if_json_can_carry_it(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        bool numeric;
    } rows[] = {{"50", true},   {"-7", true}, {"0", true},    {"+50", false}, {"050", false},
                {"-05", false}, {"-", false}, {"50 ", false}, {"ON", false},  {"1e3", false}};

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct set_message message = {0};
        struct message why;
        assert_true(
            payload_read_value("volume", rows[i].text, strlen(rows[i].text), &message, &why));
        assert_int_equal(message.assignments.count, 1);
        assert_assignment(message.assignments.items[0], "volume", rows[i].text, rows[i].numeric);
        payload_free(&message);
    }
}

static void a_bare_value_must_be_text_of_16_kib_at_most(void **state)
{
    (void)state;
    static char large[16 * 1024 + 1];
    struct set_message message = {0};
    struct message why;

    memset(large, 'x', sizeof large);
    assert_true(payload_read_value("input", large, sizeof large - 1, &message, &why));
    assert_false(payload_read_value("input", large, sizeof large, &message, &why));
    assert_contains(why.text, "too large");
    assert_false(payload_read_value("input", "", 0, &message, &why));
    assert_contains(why.text, "empty");
    assert_false(payload_read_value("input", "VGA\0x", 5, &message, &why));
    assert_contains(why.text, "UTF-8");
    payload_free(&message);
}

static void an_object_keeps_its_order_behind_a_byte_order_mark(void **state)
{
    (void)state;
    struct set_message message = {0};
    struct message why;

    assert_true(read_object("\xEF\xBB\xBF{\"volume\":50.0,\"mute\":true,\"input\":\"\\u0056GA\"}\n",
                            &message, &why));
    assert_int_equal(message.assignments.count, 3);
    assert_assignment(message.assignments.items[0], "volume", "50", true);
    assert_assignment(message.assignments.items[1], "mute", "true", false);
    assert_assignment(message.assignments.items[2], "input", "VGA", false);
    assert_null(message.request_id);
    payload_free(&message);
}

static void a_faulty_object_is_refused_with_its_cause(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"{\"volume\":5}x", "not valid JSON"},
        {"{\"volume\":\"\\", "not valid JSON"},
        {"{\"volume\":\"3\\uZZZZ0\"}", "not valid JSON"},
        {"{\"volume\":\"3\\u00000\"}", "NUL"},
        {"{\"volume\":\"\xE9\"}", "UTF-8"},
        {"{\"volume\":1e999}", "out of range"},
        {"{\"volume\":null}", "needs a string"},
        {"{\"a\":[[[[[[[1]]]]]]]}", "needs a string"},
        {"{\"a\":[[[[[[[[1]]]]]]]]}", "nested"},
        {"{\"request_id\":1,\"request_id\":2}", "twice"},
        {"50", "not an object"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct set_message message = {0};
        struct message why;
        assert_false(read_object(rows[i][0], &message, &why));
        assert_contains(why.text, rows[i][1]);
        payload_free(&message);
    }
}

static void a_request_id_is_kept_as_valid_json(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"{\"request_id\":\"[[[[[[[[[\\\\u0000\"}", "\"[[[[[[[[[\\\\u0000\""},
        {"{\"request_id\": {\"a\": [1, null]}}", "{\"a\":[1,null]}"},
        {"{\"request_id\":1797837834123456789}", "1797837834123456789"},
        {"{\"a:\\\"\":{\"request_id\":1}, \"request_id\" : -9007199254740993 }",
         "-9007199254740993"},
        {"{\"request_id\":007}", "7"},
        {"{\"request_id\":12.}", "12"},
        {"{\"request\\u005Fid\":3}", "3"},
        {"\xEF\xBB\xBF{\"a\":\"},\\\"\",\"b\":[1,{}],\"request_id\":4, broken", "4"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct set_message message = {0};
        struct message why;
        (void)read_object(rows[i][0], &message, &why); /* it is found in a faulty message too */
        assert_string_equal(message.request_id, rows[i][1]);
        payload_free(&message);
    }
}

static size_t allocated;

static void *count_and_allocate(size_t size)
{
    allocated += size;
    return malloc(size);
}

static void a_payload_past_the_limit_is_not_parsed_but_keeps_its_request_id(void **state)
{
    (void)state;
    enum { ITEMS = 500000 };
    char *json = memory_new(2 * ITEMS + 100, 1);
    char *end = stpcpy(json, "{\"a\":[0");
    struct set_message message = {0};
    struct message why;

    for (size_t i = 0; i < ITEMS; i++)
        end = stpcpy(end, ",0");
    stpcpy(end, "],\"request_id\":\"last\"}");
    cJSON_InitHooks(&(cJSON_Hooks){count_and_allocate, free});
    assert_false(read_object(json, &message, &why));
    assert_contains(why.text, "the limit is 16 KiB");
    assert_string_equal(message.request_id, "\"last\"");
    assert_false(payload_read_value("volume", json, strlen(json), &message, &why));
    cJSON_InitHooks(NULL);
    assert_in_range(allocated, 1, 2000);
    payload_free(&message);
    free(json);
}

static void a_result_has_its_keys_in_order_and_escapes_its_texts(void **state)
{
    (void)state;
    const struct assignment values[] = {{"volume", "30", true}, {"input", "\"\n", false}};
    const struct assignment assumed = {"bass", NULL, false};
    const struct member_status members[] = {{"lobby", STATUS_OK}, {"canteen", STATUS_TIMEOUT}};
    const struct outcome outcome = {.status = STATUS_PARTIAL,
                                    .failed = "input",
                                    .error = "a \\ b",
                                    .values = {values, COUNT_OF(values)},
                                    .assumed = {&assumed, 1},
                                    .members = members,
                                    .member_count = COUNT_OF(members)};
    char *result = payload_result(&outcome, "set", "7");

    assert_string_equal(result,
                        "{\"status\":\"partial\",\"set\":{\"volume\":30,\"input\":\"\\\"\\n\"},"
                        "\"assumed\":{\"bass\":null},"
                        "\"displays\":{\"lobby\":\"ok\",\"canteen\":\"timeout\"},"
                        "\"failed\":\"input\",\"error\":\"a \\\\ b\",\"request_id\":7}");
    free(result);
}

static void what_was_skipped_is_listed_by_setting_or_by_member(void **state)
{
    (void)state;
    const struct assignment reason = {"mute", "it has none", false};
    const struct member_status members[] = {{"lobby", STATUS_OK}, {"canteen", STATUS_OK}};
    const struct assignments by_member[] = {{0}, {&reason, 1}};
    char *of_display = payload_result(&(struct outcome){.skipped = {&reason, 1}}, "set", NULL);
    char *of_group = payload_result(
        &(struct outcome){.members = members, .members_skipped = by_member, .member_count = 2},
        "set", NULL);

    assert_contains(of_display, "\"skipped\":{\"mute\":\"it has none\"}");
    assert_contains(of_group, "\"skipped\":{\"canteen\":{\"mute\":\"it has none\"}}");
    free(of_display);
    free(of_group);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bare_value_is_numeric_only_if_json_can_carry_it),
        cmocka_unit_test(a_bare_value_must_be_text_of_16_kib_at_most),
        cmocka_unit_test(an_object_keeps_its_order_behind_a_byte_order_mark),
        cmocka_unit_test(a_faulty_object_is_refused_with_its_cause),
        cmocka_unit_test(a_request_id_is_kept_as_valid_json),
        cmocka_unit_test(a_payload_past_the_limit_is_not_parsed_but_keeps_its_request_id),
        cmocka_unit_test(a_result_has_its_keys_in_order_and_escapes_its_texts),
        cmocka_unit_test(what_was_skipped_is_listed_by_setting_or_by_member),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
