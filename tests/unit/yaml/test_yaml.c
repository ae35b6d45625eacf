/* The document reader: encodings, YAML's and JSON's syntax, aliases, and the limits. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridge/yaml/document.h"
#include "tests/support/reading.h"

static struct arena arena;

static int free_trees(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

static const struct node *parse_file(struct file file)
{
    struct message why = {0};
    const struct node *root = document_parse(&file, &arena, &why);

    EXPECT(root, "%s", why.text);
    return root;
}

static const struct node *parse(const char *text)
{
    return parse_file(reading_file("f", text));
}

static void expect_mistake_in(struct file file, unsigned line, const char *cause)
{
    struct message why = {0};
    const bool refused = !document_parse(&file, &arena, &why);

    reading_expect(&(struct mistake){(const char *)file.bytes, line, cause}, "f", refused, &why);
}

static void expect_text(const struct node *map, const char *key, const char *text, unsigned line)
{
    const struct node *node = node_get(map, key);

    EXPECT(node && node->kind == NODE_TEXT, "%s is no text", key);
    assert_string_equal(node->text, text);
    assert_int_equal(node->line, line);
}

static void nodes_keep_their_text_order_and_line(void **state)
{
    const struct node *root = parse("# comment\nz: 0x10\nlist:\n  - on\n  - ~\nq: 'null'\nn:\n");
    const struct node *list = node_get(root, "list");

    (void)state;
    assert_string_equal(root->pairs[0].key->text, "z");
    expect_text(root, "z", "0x10", 2);
    expect_text(root, "q", "null", 6);
    assert_int_equal(node_item_count(list), 2);
    assert_string_equal(node_item(list, 0)->text, "on");
    assert_int_equal(node_item(list, 1)->kind, NODE_NULL);
    assert_int_equal(node_item(list, 1)->line, 5);
    assert_null(node_get(root, "n"));
    assert_non_null(node_find(root, "n"));
    assert_int_equal(parse("# nothing\n")->kind, NODE_NULL);
    expect_text(parse("---\na: b\n---\n"), "a", "b", 2);
}

/* UTF-16 or UTF-32 from code units that end with 0. */
static struct file widen(const uint32_t *characters, size_t unit, bool big_endian)
{
    size_t count = 0;
    while (characters[count])
        count++;

    uint8_t *bytes = arena_new(&arena, count + 1, unit);
    for (size_t i = 0; i < count * unit; i++)
        bytes[i] =
            (uint8_t)(characters[i / unit] >> 8 * (big_endian ? unit - 1 - i % unit : i % unit));
    return (struct file){"f", count * unit, bytes};
}

static void every_encoding_reads_the_same(void **state)
{
    static const char *const narrow[] = {
        "a: 1\nb: Caf\xC3\xA9 \xE2\x82\xAC\n",
        "\uFEFFa: 1\r\nb: Caf\xC3\xA9 \xE2\x82\xAC\r\n",
        "a: 1\rb: Caf\xC3\xA9 \xE2\x82\xAC",
        "a: 1\r\nb: Caf\xE9 \x80\r\n",
        "a: 1 # \xE4\xF6\xFC\xDF\nb: Caf\xC3\xA9 \xE2\x82\xAC\n",
    };
    static const uint32_t wide[] = {0xFEFF, 'a', ':', ' ', '1',  '\r', '\n',   'b', ':',
                                    ' ',    'C', 'a', 'f', 0xE9, ' ',  0x20AC, 0};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(narrow); i++)
        expect_text(parse(narrow[i]), "b", "Café €", 2);
    for (size_t unit = 2; unit <= 4; unit += 2) {
        for (size_t form = 0; form < 4; form++) {
            const struct node *root = parse_file(widen(wide + form / 2, unit, form % 2));
            expect_text(root, "a", "1", 1);
            expect_text(root, "b", "Café €", 2);
        }
    }
    expect_text(parse_file(widen((uint32_t[]){'a', ':', ' ', 0xD83D, 0xDCFA, 0}, 2, false)), "a",
                "\xF0\x9F\x93\xBA", 1);
}

static void broken_utf16_is_refused(void **state)
{
    struct file cut = widen((uint32_t[]){'a', ':', '\n', 'b', 0}, 2, false);

    (void)state;
    cut.size--;
    expect_mistake_in(cut, 2, "save the file as UTF-8");
    expect_mistake_in(widen((uint32_t[]){'a', ':', '\n', 0xD83D, 'b', 0}, 2, true), 2, "UTF-8");
    expect_mistake_in((struct file){"f", 8, (const uint8_t *)"a: 1\nb\0:"}, 2, "UTF-8");
}

static void json_is_read_with_tabs_and_escapes(void **state)
{
    const struct node *root =
        parse("\t{\n\t\"a\":\t1,\n\t\"b\":\"\\ud83d\\udcfa \\u00e9\\/\\\\ud83d\\\"\"\n\t}\t\n");

    (void)state;
    expect_text(root, "a", "1", 2);
    expect_text(root, "b", "\xF0\x9F\x93\xBA é/\\ud83d\"", 3);
}

static void merges_give_way_to_own_and_earlier_keys(void **state)
{
    const struct node *root = parse("x: &x {a: 1, b: 1, c: 1}\n"
                                    "y: &y {b: 2, d: 2}\n"
                                    "z: {<<: [*y, *x], c: 3}\n"
                                    "same: *x\n");
    const struct node *merged = node_get(root, "z");

    (void)state;
    assert_int_equal(merged->count, 4);
    expect_text(merged, "a", "1", 1);
    expect_text(merged, "b", "2", 2);
    expect_text(merged, "c", "3", 3);
    assert_ptr_equal(node_get(root, "same"), node_get(root, "x"));
}

static void mistakes_name_their_line(void **state)
{
    static const struct mistake mistakes[] = {
        {"a:\n\tb: 1\n", 2, "tab"},
        {"a:\n  b: 1\n\tc: 1\n", 3, "tab"},
        {"a: 1\nb: 2\na: 3\n", 3, "the key \"a\" is repeated; it is also on line 1"},
        {"{\"a\": 1,\n\"a\": 1}", 2, "repeated"},
        {"a: 1\nb: \"open\nc: 2\n", 2, "a quote is not closed"},
        {"a: 1\nb\nc: 2\n", 2, "needs a colon"},
        {"a:\n    b: 1\n  c: 2\n", 3, "check the indentation"},
        {"a: 1\nb: >= 1.88\n", 2, "starts with a symbol in quotes"},
        {"a: 1\nb: {m: !QX}\n", 2, "starts with a symbol in quotes"},
        {"a: 1\nb: *c\n", 2, "no anchor"},
        {"a: &a\n  b: *a\n", 2, "no anchor"},
        {"a: 1\nb: !secret c\n", 2, "tags are not supported"},
        {"# c\n%TAG ! a\n---\n", 2, "tags are not supported"},
        {"a: 1\nb: {<<: 1}\n", 2, "must be a map"},
        {"a: 1\n[b]: 2\n", 2, "a key must be a single value"},
        {"a: 1\n---\nb: 2\n", 3, "second document"},
        {"a: 1\nb: \"\\0\"\n", 2, "NUL"},
        {"a: 1\nb: \x1B\n", 2, "control characters"},
        {"```yaml\na: 1\n```\n", 1, "Markdown"},
        {"// note\n{\n\"a\": 1}", 1, "a comment starts with #"},
        {"{\n// note\n\"a\": 1}", 2, "a comment starts with #"},
        {"a:\n  b:\xC2\xA0x\n  c: 1\n", 2, "no-break space"},
        {"a: 1\nb: \xCF\xF0\xE8\xE2\xE5\xF2\n", 2, "save the file as UTF-8"}, /* Windows-1251 */
        {"a: 1\nb: Caf\xC3\xA9 \xFC\n", 2, "save the file as UTF-8"},
        {"\uFEFFa: 1\nb: Caf\xE9\n", 2, "save the file as UTF-8"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_mistake_in(reading_file("f", mistakes[i].text), mistakes[i].line, mistakes[i].cause);
}

/* `depth` lists around the word, then a line break. */
static void add_nested(char *text, size_t depth, const char *word)
{
    char *end = text + strlen(text);

    memset(end, '[', depth);
    end = stpcpy(end + depth, word);
    memset(end, ']', depth);
    end[depth] = '\n';
}

static void nesting_is_limited(void **state)
{
    char *deepest = arena_new(&arena, 100, 1);
    char *endless = memset(arena_new(&arena, FILE_SIZE_MAX + 1, 1), '[', FILE_SIZE_MAX);
    char aliased[200] = "- &a ";

    (void)state;
    add_nested(deepest, DOCUMENT_DEPTH_MAX, "x");
    assert_int_equal(parse(deepest)->kind, NODE_LIST);
    expect_mistake_in(reading_file("f", endless), 1, "nested more than 32 deep");

    add_nested(aliased, 20, "x");
    stpcpy(aliased + strlen(aliased), "- ");
    add_nested(aliased, 12, "*a");
    expect_mistake_in(reading_file("f", aliased), 2, "nested more than 32 deep");
}

static void aliases_cannot_blow_a_file_up(void **state)
{
    char text[1000] = "a0: &a0 [x]\n";

    (void)state;
    for (int i = 1; i < 25; i++)
        snprintf(text + strlen(text), 40, "a%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
    /* Line n holds 3 × 2^(n-1) values, so their sum passes a million on line 19. */
    expect_mistake_in(reading_file("f", text), 19, "more than 1000000 values");
}

static void size_is_limited(void **state)
{
    char *text = memset(arena_new(&arena, FILE_SIZE_MAX + 2, 1), '#', FILE_SIZE_MAX);
    struct message why = {0};
    struct file endless;

    (void)state;
    assert_int_equal(parse(text)->kind, NODE_NULL);
    text[FILE_SIZE_MAX] = '#';
    expect_mistake_in(reading_file("f", text), 1, "larger than 4 MiB");
    assert_true(file_read("/dev/zero", &arena, &endless, &why));
    assert_int_equal(endless.size, FILE_SIZE_MAX + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_keep_their_text_order_and_line),
        cmocka_unit_test(every_encoding_reads_the_same),
        cmocka_unit_test(broken_utf16_is_refused),
        cmocka_unit_test(json_is_read_with_tabs_and_escapes),
        cmocka_unit_test(merges_give_way_to_own_and_earlier_keys),
        cmocka_unit_test(mistakes_name_their_line),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(aliases_cannot_blow_a_file_up),
        cmocka_unit_test(size_is_limited),
    };
    return cmocka_run_group_tests(tests, NULL, free_trees);
}
