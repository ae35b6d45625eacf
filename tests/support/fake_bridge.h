/*
 * A whole bridge in a unit test: the real configuration, ports, core, gateway and client, between
 * scripted displays and the fake broker, on the fake clock.
 *
 *     fake_screen("lobby", "agneovo");
 *     fake_bridge_start("displays: {lobby: {port: tcp://lobby, model: agneovo}}");
 *     fake_pass(10000);
 *     assert_contains(fake_set("lobby/volume", "30"), "\"ok\"");
 *
 * core_record.h has the frames that were sent, and the log.
 */
#ifndef TESTS_SUPPORT_FAKE_BRIDGE_H
#define TESTS_SUPPORT_FAKE_BRIDGE_H

#include "tests/support/core_record.h"
#include "tests/support/fake_broker.h"
#include "tests/support/screen.h"
#include "tests/support/shipped.h"
#include "tests/support/unit.h"

/* For a group set up by shipped_load(). Bridges that still run at the end are stopped. */
#define FAKE_TEST(test) cmocka_unit_test_setup_teardown(test, fake_set_up, fake_tear_down)
int fake_set_up(void **state);
int fake_tear_down(void **state);

/* Starts afresh within a test. */
void fake_reset(void);

/* Adds a display at tcp://HOST. Those of one host have the IDs 1, 2, 3… Other hosts refuse. */
struct screen *fake_screen(const char *host, const char *kind);

/* The text of a configuration file, with the built-in tables. */
struct config *fake_config(const char *text);

struct fake_bridge;

/* No time passes in these two, unless a reload moves the base topic or the prefix. */
struct fake_bridge *fake_bridge_start(const char *config);
void fake_bridge_reload(struct fake_bridge *bridge, const char *config);

/* As SIGTERM. It returns once a prompt broker has heard the last of it. */
void fake_bridge_stop(struct fake_bridge *bridge);

/* Publishes to sicp2mqtt/TARGET/set, lets time pass until the next result, and returns that. */
const char *fake_set(const char *target, const char *payload);

#endif
