/* The parts of a snapshot. */
#include "bridge/core/snapshot.h"
#include "tests/support/unit.h"

static const struct assignment items[] = {
    {"input", "HDMI 1", false}, {"mute", NULL, false}, {"volume", "15", true}, {"", "", false}};
static const struct assignments all = {items, COUNT_OF(items)};

static unsigned change_count;

static void count_change(struct snapshot *snapshot, enum snapshot_part part)
{
    (void)snapshot;
    assert_int_equal(part, SNAPSHOT_PROFILE);
    change_count++;
}

static void a_part_keeps_the_items_that_have_a_text(void **state)
{
    (void)state;
    struct snapshot snapshot = {0};
    struct arena arena = {0};

    snapshot_put(&snapshot, SNAPSHOT_PREVIOUS, all);

    const struct assignments kept = snapshot_list(&snapshot, SNAPSHOT_PREVIOUS, &arena);
    assert_int_equal(kept.count, 3);
    assert_string_equal(kept.items[1].name, "volume");
    assert_true(kept.items[1].numeric && !kept.items[0].numeric);
    assert_string_equal(snapshot_find(&snapshot, SNAPSHOT_PREVIOUS, "input"), "HDMI 1");
    assert_null(snapshot_find(&snapshot, SNAPSHOT_PREVIOUS, "mute"));
    assert_null(snapshot_find(&snapshot, SNAPSHOT_PROFILE, "input"));

    snapshot_put(&snapshot, SNAPSHOT_PREVIOUS, (struct assignments){kept.items + 1, 1});
    assert_string_equal(snapshot_find(&snapshot, SNAPSHOT_PREVIOUS, "volume"), "15");
    arena_free(&arena);
    snapshot_free(&snapshot);
}

static void only_a_change_to_a_stored_part_is_published(void **state)
{
    (void)state;
    struct snapshot snapshot = {.changed = count_change};

    snapshot_put(&snapshot, SNAPSHOT_PROFILE, (struct assignments){0});
    snapshot_put(&snapshot, SNAPSHOT_LAST_SEEN, all);
    assert_int_equal(change_count, 0);
    snapshot_put(&snapshot, SNAPSHOT_PROFILE, all);
    snapshot_put(&snapshot, SNAPSHOT_PROFILE, all);
    assert_int_equal(change_count, 1);
    snapshot_put(&snapshot, SNAPSHOT_PROFILE, (struct assignments){items, 3});
    snapshot_put(&snapshot, SNAPSHOT_PROFILE, (struct assignments){0});
    assert_int_equal(change_count, 3);
    assert_true(snapshot_is_empty(&snapshot, SNAPSHOT_PROFILE));
    snapshot_free(&snapshot);
}

static void a_reload_hands_over_what_is_known(void **state)
{
    (void)state;
    struct snapshot old = {0};
    struct snapshot snapshot = {0};

    snapshot_put(&old, SNAPSHOT_ADDRESS, all);
    snapshot_put(&old, SNAPSHOT_PREVIOUS, (struct assignments){0});
    snapshot_inherit(&snapshot, &old);
    snapshot_free(&old);

    assert_string_equal(snapshot_find(&snapshot, SNAPSHOT_ADDRESS, "volume"), "15");
    assert_true(snapshot_knows(&snapshot, SNAPSHOT_PREVIOUS));
    assert_false(snapshot_knows(&snapshot, SNAPSHOT_PROFILE));
    snapshot_free(&snapshot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_keeps_the_items_that_have_a_text),
        cmocka_unit_test(only_a_change_to_a_stored_part_is_published),
        cmocka_unit_test(a_reload_hands_over_what_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
