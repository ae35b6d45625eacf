/* Keeping a PIN out of results, at a cost that no message can raise. */
#include "bridge/mqtt/requests/secrets.h"
#include "codec/describe.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

static const struct model *refuse_to_build(struct variant_builder *builder, uint32_t applied,
                                           uint32_t undecided)
{
    (void)builder;
    shipped_fail("the variants %x, %x were built", applied, undecided);
}

static void a_pin_under_a_wrong_name_is_hidden_without_building_a_variant(void **state)
{
    static const struct assignment items[] = {
        {"admin_menu_pin", "918273", true},
        {"ADMIN_MENU_PIM", "918273", true},
        {"admin_menu", "918273", true},
        {"pin", "918273", true},
        {"volme", "100", true},
    };
    const struct outcome outcome = {
        .status = STATUS_INVALID, .error = "not 918273", .values = {items, COUNT_OF(items)}};
    const struct catalog *shipped = *state;
    struct arena arena = {0};
    struct model *copies = arena_new(&arena, shipped->count, sizeof *copies);
    const struct model **models = arena_new(&arena, shipped->count, sizeof(struct model *));
    struct variant_builder builder = {refuse_to_build};

    for (size_t i = 0; i < shipped->count; i++) {
        copies[i] = *shipped->models[i];
        copies[i].builder = &builder;
        models[i] = &copies[i];
    }

    const struct outcome shown = secrets_hide(&outcome, catalog_find(shipped, "agneovo"),
                                              &(struct catalog){models, shipped->count}, &arena);
    for (size_t i = 0; i + 1 < COUNT_OF(items); i++)
        assert_string_equal(shown.values.items[i].text, DESCRIBE_SECRET);
    assert_string_equal(shown.values.items[COUNT_OF(items) - 1].text, "100");
    assert_string_equal(shown.error, "not " DESCRIBE_SECRET);
    arena_free(&arena);
}

static void a_pin_is_hidden_in_the_reason_for_skipping_it(void **state)
{
    static const struct assignment sent = {"admin_menu_pin", "9182735", true};
    static const struct assignment reason = {"admin_menu_pin", "not 9182735", false};
    static const struct assignments by_member[] = {{0}, {&reason, 1}};
    const struct outcome outcome = {.values = {&sent, 1},
                                    .skipped = {&reason, 1},
                                    .members_skipped = by_member,
                                    .member_count = COUNT_OF(by_member)};
    struct arena arena = {0};
    const struct outcome shown = secrets_hide(&outcome, NULL, *state, &arena);

    assert_string_equal(shown.skipped.items[0].text, "not " DESCRIBE_SECRET);
    assert_string_equal(shown.members_skipped[1].items[0].text, "not " DESCRIBE_SECRET);
    arena_free(&arena);
}

/* secrets_hide() relies on this. */
static void no_built_in_variant_adds_a_secret(void **state)
{
    const struct catalog *all = shipped_with_variants();

    (void)state;
    for (size_t i = 0; i < all->count; i++) {
        const struct model *model = all->models[i];
        for (size_t j = 0; j < model->setting_count; j++) {
            const struct setting *plain = model_find_setting(model->base, model->settings[j].name);
            EXPECT(!model->settings[j].secret || (plain && plain->secret), "%s of %s",
                   model->settings[j].name, model->name);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_under_a_wrong_name_is_hidden_without_building_a_variant),
        cmocka_unit_test(a_pin_is_hidden_in_the_reason_for_skipping_it),
        cmocka_unit_test(no_built_in_variant_adds_a_secret),
    };
    return cmocka_run_group_tests(tests, shipped_load, shipped_free);
}
