/* When the bridge sweeps a subnet for a display that is missing, on a fake clock. */
#include "base/text.h"
#include "bridge/find/absence.h"
#include "tests/support/unit.h"

enum { SWEEP_S = 5, HOUR_S = 3600 };

struct world {
    struct absence absence;
    enum attendance attendance;
    unsigned second;
    millis swept_at;
    struct message sweeps;
};

/* Gives the seconds at which sweeps began meanwhile. */
static const char *pass_until(struct world *world, unsigned end)
{
    world->sweeps = (struct message){0};
    for (; world->second < end; world->second++) {
        const millis now = (millis)world->second * 1000;
        absence_note(&world->absence, world->attendance, now);
        if (absence_wants_sweep(&world->absence, world->swept_at, now)) {
            absence_note_sweep(&world->absence, now);
            world->swept_at = now + (millis)SWEEP_S * 1000;
            message_add(&world->sweeps, "%s%u", world->sweeps.text[0] ? " " : "", world->second);
        }
    }
    return world->sweeps.text;
}

static void a_silent_display_is_looked_for_less_and_less_often(void **state)
{
    struct world world = {.attendance = ATTENDANCE_SILENT, .swept_at = NEVER};

    (void)state;
    assert_string_equal(pass_until(&world, HOUR_S), "20 80 200 440 920 1820 2720");
}

static void one_that_is_back_in_time_is_not(void **state)
{
    struct world world = {.attendance = ATTENDANCE_SILENT, .swept_at = NEVER};

    (void)state;
    assert_string_equal(pass_until(&world, 19), "");
    world.attendance = ATTENDANCE_PRESENT;
    absence_expect(&world.absence, 19000);
    assert_string_equal(pass_until(&world, HOUR_S), "");
}

static void each_absence_starts_afresh(void **state)
{
    struct world world = {.attendance = ATTENDANCE_SILENT, .swept_at = NEVER};

    (void)state;
    pass_until(&world, 3000);
    world.attendance = ATTENDANCE_PRESENT;
    pass_until(&world, 4000);
    world.attendance = ATTENDANCE_SILENT;
    assert_string_equal(pass_until(&world, 4100), "4020 4080");
}

static void a_stranger_at_its_address_brings_the_sweep_forward_once(void **state)
{
    struct world world = {.attendance = ATTENDANCE_SILENT, .swept_at = NEVER};

    (void)state;
    pass_until(&world, 1000);
    world.attendance = ATTENDANCE_DISPLACED;
    assert_string_equal(pass_until(&world, 1100), "1002 1062");
    world.attendance = ATTENDANCE_SILENT;
    pass_until(&world, 1110);
    world.attendance = ATTENDANCE_DISPLACED;
    assert_string_equal(pass_until(&world, 1200), "1182");
}

static void so_does_waking_it(void **state)
{
    struct world world = {.attendance = ATTENDANCE_SILENT, .swept_at = NEVER};

    (void)state;
    pass_until(&world, 1000);
    absence_expect(&world.absence, 1000000);
    pass_until(&world, 1002);
    absence_expect(&world.absence, 1002000);
    assert_string_equal(pass_until(&world, 1100), "1020 1080");
}

static void the_network_gets_a_rest_after_a_sweep_for_another(void **state)
{
    struct world world = {.attendance = ATTENDANCE_DISPLACED, .swept_at = 5000};

    (void)state;
    pass_until(&world, 1);
    absence_note_sweep(&world.absence, 1000);
    assert_string_equal(pass_until(&world, 100), "35 95");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_silent_display_is_looked_for_less_and_less_often),
        cmocka_unit_test(one_that_is_back_in_time_is_not),
        cmocka_unit_test(each_absence_starts_afresh),
        cmocka_unit_test(a_stranger_at_its_address_brings_the_sweep_forward_once),
        cmocka_unit_test(so_does_waking_it),
        cmocka_unit_test(the_network_gets_a_rest_after_a_sweep_for_another),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
