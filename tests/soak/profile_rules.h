/*
 * What the manual says must become of one display under profiles, written without the bridge's
 * code. It is told what people and the world do, and says which values the display may then have.
 */
#ifndef TESTS_SOAK_PROFILE_RULES_H
#define TESTS_SOAK_PROFILE_RULES_H

#include <stdbool.h>
#include <stdint.h>

enum kept { KEPT_POWER, KEPT_INPUT, KEPT_VOLUME, KEPT_COUNT };

/* A value is a number below 32. */
enum { KEPT_NONE = -1, KEPT_OFF, KEPT_ON };

struct kept_values {
    int of[KEPT_COUNT]; /* KEPT_NONE where a profile says nothing */
};

struct rules {
    struct kept_values profile;
    uint32_t allowed[KEPT_COUNT]; /* a bit for each value that the display may have by now */
    bool owed[KEPT_COUNT];        /* it is still to get the profile's value */
    bool is_away;
    bool rests_in_standby; /* the bridge that is running has seen it do so, and answer */
    uint32_t sets;         /* that it may have needed since it was last at rest */
};

/* All that the profile has is owed. For `restore_after`, pass the one in force. */
void rules_enter(struct rules *rules, struct kept_values profile);
void rules_edit(struct rules *rules, enum kept setting, int value);

/* A person has changed it. */
void rules_change(struct rules *rules, enum kept setting, int value);

/*
 * It has changed by itself, while the display was away. Returns whether a person may seem to
 * have.
 */
bool rules_spoil(struct rules *rules, enum kept setting, int value);

void rules_set_away(struct rules *rules, bool is_away);
void rules_restart(struct rules *rules);

/* The bridge has had its time. Returns a setting that is not as it must be, or KEPT_COUNT. */
enum kept rules_judge(struct rules *rules, struct kept_values actual);

#endif
