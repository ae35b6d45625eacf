/* The waits between attempts to open a port. */
#include "base/memory.h"
#include "bridge/io/retry.h"
#include "tests/support/unit.h"

static void waits_double_up_to_a_bound_that_suits_the_cause(void **state)
{
    static const uint32_t failed[] = {250, 500, 1000, 2000, 4000, 4000};
    static const uint32_t turned_away[] = {2000, 4000, 8000, 16000, 30000, 30000};
    struct retry retry = {0};

    (void)state;
    for (size_t i = 0; i < COUNT_OF(failed); i++)
        assert_int_equal(retry_next_wait(&retry, RETRY_FAILED), failed[i]);
    retry_reset(&retry);
    for (size_t i = 0; i < COUNT_OF(turned_away); i++)
        assert_int_equal(retry_next_wait(&retry, RETRY_TURNED_AWAY), turned_away[i]);
    assert_int_equal(retry_next_wait(&retry, RETRY_FAILED), 4000);
}

static void a_connection_settles_after_four_seconds(void **state)
{
    struct retry retry = {0};

    (void)state;
    retry_opened(&retry, 50000);
    assert_false(retry_has_settled(&retry, 53999));
    assert_true(retry_has_settled(&retry, 54000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waits_double_up_to_a_bound_that_suits_the_cause),
        cmocka_unit_test(a_connection_settles_after_four_seconds),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
