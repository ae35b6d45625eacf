/* For the tests of profiles: a whole fake bridge in a shop in central Europe, with a wall clock. */
#ifndef TESTS_SUPPORT_SHOP_H
#define TESTS_SUPPORT_SHOP_H

#include "tests/support/fake_bridge.h"

#define SECONDS(count) ((millis)(count)*1000)
#define MINUTES(count) SECONDS((count)*60)
#define HOURS(count) MINUTES((count)*60)

#define SHOP_PROFILES                                                                              \
    "profiles:\n"                                                                                  \
    "  open: {power: ON, input: HDMI 2, volume: 15}\n"                                             \
    "  quiet: {volume: 5}\n"                                                                       \
    "  closed: {power: OFF}\n"

/* The display `a` has these keys, in YAML's flow style. It has only what the profiles need. */
#define SHOP_DISPLAY(keys)                                                                         \
    "displays:\n"                                                                                  \
    "  a: {port: tcp://a, model: philips-sicp-1.88, include: [power, input, volume], " keys "}\n"

#define SHOP(keys) SHOP_PROFILES SHOP_DISPLAY(keys)

/* The starts of the sets in the record of frames. */
#define SET_POWER "18"
#define SET_INPUT "AC"
#define SET_VOLUME "44"

/* Adds `a`, which is on, on HDMI 1, at volume 25. The clock is unset until it is set. */
struct screen *shop_screen(void);

/* Sets the host's clock to a time in UTC, as "2026-03-29 00:30". NULL unsets it. */
void shop_set_clock(const char *utc);

/* Starts a bridge, and lets it read everything and do what it has to. */
struct fake_bridge *shop_start(const char *config);

/* What a person does with the remote, or a power cut does. */
void shop_turn_volume(struct screen *screen, unsigned volume);
void shop_switch(struct screen *screen, bool on);

/* How many sets of power, input and volume have been sent since this was last asked. */
size_t shop_take_sets(void);

#define assert_shows(topic, text) assert_string_equal(fake_retained("sicp2mqtt/" topic), text)

#endif
