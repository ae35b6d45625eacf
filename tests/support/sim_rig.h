/* A simulated line on a fake clock, for tests that speak hex to it. */
#ifndef TESTS_UNIT_SIM_RIG_H
#define TESTS_UNIT_SIM_RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "bridge/sim/line.h"

struct sim_rig {
    struct arena arena;
    struct catalog catalog;
    struct sim_display_options display; /* for sim_rig_start(), bar model, ID and framing */
    uint32_t baud;
    struct sim_line *line;
    micros now;
    micros last_output_at;
    struct message heard;
};

/* A cmocka test whose state is a rig. */
#define SIM_RIG_TEST(test) cmocka_unit_test_setup_teardown(test, sim_rig_set_up, sim_rig_tear_down)
int sim_rig_set_up(void **state);
int sim_rig_tear_down(void **state);

/* Starts a line of `count` displays of one model, in place of the one before. */
void sim_rig_start(struct sim_rig *rig, const char *model, size_t count);

/* Obeys a line of the remote control, and returns its answer. */
const char *sim_rig_remote(struct sim_rig *rig, const char *text);

/* Hex, in which a last word "xor" stands for the checksum. */
void sim_rig_send(struct sim_rig *rig, const char *hex);

/* Lets time pass, and returns all that came: hex, "close" and "reset". */
const char *sim_rig_wait(struct sim_rig *rig, micros span);

/* Spells out a last word "xor". The result lasts until the next call. */
const char *sim_rig_hex(const char *hex);

#define assert_heard(rig, span, hex) assert_string_equal(sim_rig_wait(rig, span), sim_rig_hex(hex))
#define assert_exchange(rig, request, reply)                                                       \
    do {                                                                                           \
        sim_rig_send(rig, request);                                                                \
        assert_heard(rig, 0, reply);                                                               \
    } while (0)
#define assert_remote(rig, question, answer)                                                       \
    assert_string_equal(sim_rig_remote(rig, question), answer)

#endif
