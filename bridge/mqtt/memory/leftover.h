/*
 * What the broker holds under one name that should not be there, and the order in which it goes.
 *
 * A name counts as ours if it has our diagnostics, a discovery message that names our bridge, or an
 * availability topic together with a JSON state of nothing but settings. Under such a name, only
 * settings count.
 *
 * It goes in three steps, each only after a fresh reading has shown that the one before is done:
 * the settings and the snapshot; then the state, availability and discovery; and last the
 * diagnostics. Those mark the name as ours until the end, so a removal that is cut short is
 * finished by the next. A name that has none is given some.
 */
#ifndef BRIDGE_MQTT_LEFTOVER_H
#define BRIDGE_MQTT_LEFTOVER_H

#include "bridge/mqtt/memory/retained.h"
#include "bridge/mqtt/name_list.h"

enum leftover_kind {
    LEFTOVER_DEVICE,      /* a name that is not configured */
    LEFTOVER_DIAGNOSTICS, /* of a display whose name a group has taken */
    LEFTOVER_DISCOVERY,   /* of a name that stays, while discovery is off */
    LEFTOVER_BRIDGE,      /* its info and discovery, for `purge` */
};

/* What all the leftovers of one clean-up use. */
struct leftover_scope {
    struct client *client;
    const struct topics *topics;
    const struct catalog *catalog;
    struct name_list_pool name_lists;
    size_t found_count; /* of the topics that were there at first */
};

/* Set the first two, and zero the rest. */
struct leftover {
    const char *name;
    enum leftover_kind kind;

    bool is_ours;
    bool is_begun;
    const struct name_list *settings; /* the keys of its JSON state, or NULL */

    /* The reading under way. */
    struct leftover_topic *topics;
    bool has_availability;
    bool has_state_of_settings;
    bool has_diagnostics; /* anybody's */
    struct arena arena;
};

/* Whether that payload of NAME/diagnostics is a bridge's. */
bool leftover_is_mark(const char *diagnostics);

bool leftover_is_availability(const char *payload);

/* Whether that payload of a discovery topic is from a bridge with our base topic. */
bool leftover_is_our_discovery(const struct topics *topics, const struct delivery *delivery);

/* Starts a reading. The owner passes on each message that the job finds under the name. */
void leftover_read(struct leftover *leftover, const struct leftover_scope *scope,
                   struct retained *reader, struct retained_job *job);
void leftover_take(struct leftover *leftover, struct leftover_scope *scope,
                   const struct delivery *delivery);

/*
 * After a reading that has shown it to be ours: takes the next step, or the same one again. Returns
 * how many topics that reading found. Unless that is 0, read it again.
 */
size_t leftover_clear(struct leftover *leftover, struct leftover_scope *scope);

/* Frees what the last reading has found. */
void leftover_forget_reading(struct leftover *leftover);

#endif
