/* Sets whose end is known beforehand, because the display can take them and nothing interferes. */
#ifndef TESTS_SOAK_SOAK_EXPECT_H
#define TESTS_SOAK_SOAK_EXPECT_H

#include "tests/soak/soak.h"

/* Adds changes such as "power=ON,input=VGA", sends the request and returns it. No time passes. */
struct soak_request *soak_expect_send(struct soak_request *request, const char *changes);

/* Lets time pass until the request has its result. That must be a success, and come by then. */
void soak_expect_success(const struct soak_request *request, micros deadline);

/* The same, but it must be `ok`, and each display must then really be as it was asked. */
void soak_expect_ok(const struct soak_request *request, micros deadline);

/* Sends the changes, and expects `ok` within that span. */
void soak_expect_set(struct soak_display *display, const char *changes, micros span);

/* Presses an action. Whatever its result, the display must have carried it out just once. */
void soak_expect_press(struct soak_display *display, const char *action);

#endif
