/* What `restore` takes for a backup, and what it refuses. */
#include <string.h>

#include "bridge/cli/broker/backup_file.h"
#include "tests/support/unit.h"

#define WITH_LOBBY(settings) "{\"format\":1,\"displays\":{\"lobby\":{\"settings\":" settings "}}}"

static cJSON *parse(const char *text, struct message *why)
{
    return backup_parse(&(struct file){"b.json", strlen(text), (const uint8_t *)text}, why);
}

static void a_backup_is_read_with_a_byte_order_mark_and_windows_line_ends(void **state)
{
    (void)state;
    struct message why;
    cJSON *backup = parse("\xEF\xBB\xBF" WITH_LOBBY("{\r\n\"volume\":11\r\n}") "\r\n", &why);

    assert_non_null(backup);
    assert_int_equal(backup->child->next->child->child->child->valueint, 11);
    cJSON_Delete(backup);
}

static void a_damaged_foreign_or_newer_file_is_refused_with_the_cause(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"", "b.json:1: this is not JSON"},
        {"{\"format\":1,\n\"displays\":{\n", "b.json:3: this is not JSON"},
        {WITH_LOBBY("{}") "\n{}", "b.json:2: this is not JSON"},
        {"{\"volume\":11}", "not from \"sicp2mqtt backup\""},
        {"[1]", "not from \"sicp2mqtt backup\""},
        {"{\"format\":2,\"displays\":{}}", "needs a newer sicp2mqtt"},
        {"{\"format\":1}", "\"displays\" is missing"},
        {"{\"format\":1,\"displays\":{\"lobby\":[]}}", "lobby is missing, or is no JSON object"},
        {WITH_LOBBY("7"), "\"settings\" of lobby is missing"},
        {WITH_LOBBY("{\"volume\":1,\"volume\":2}"), "has \"volume\" twice"},
        {WITH_LOBBY("{\"volume\":[1]}"), "volume of lobby is neither"},
        {WITH_LOBBY("{\"volume\":1e999}"), "volume of lobby is neither"},
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct message why;
        assert_null(parse(rows[i][0], &why));
        assert_contains(why.text, rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_backup_is_read_with_a_byte_order_mark_and_windows_line_ends),
        cmocka_unit_test(a_damaged_foreign_or_newer_file_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
