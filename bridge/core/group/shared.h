/* What several displays have in common, as a model of its own. */
#ifndef BRIDGE_CORE_GROUP_SHARED_H
#define BRIDGE_CORE_GROUP_SHARED_H

#include "bridge/core/group/wall.h"

/*
 * The model has the settings that all of the displays offer, narrowed to the values that all of
 * them take. It describes values, not bytes, and its `power` is NULL if that is not offered.
 * If it is lenient, it has instead each setting and value that any of them takes.
 * Displays whose model is not yet known are left out, unless none is known.
 */
struct shared {
    struct layout layout; /* the displays; it has no columns unless the group has a layout */
    bool is_lenient;
    struct model model;
    bool provisional;                  /* no display's model is known */
    bool has_wall;                     /* it has a layout, and the tables have no `video_wall` */
    const struct setting ***originals; /* by setting, then display; NULL for one left out */
    struct arena arena;
};

/* Builds it anew from `layout` and `is_lenient`. It is valid until a display's model changes. */
void shared_build(struct shared *shared, const char *name);
void shared_free(struct shared *shared);

bool shared_is_wall(const struct shared *shared, const char *name);

/* Whether it is lenient, and has a setting of this name that this display is known to lack. */
bool shared_leaves_out(const struct shared *shared, const char *name, size_t member);

/*
 * The value that all of the displays have, or unknown. A display that is not online has none. If it
 * is lenient, those that have none are passed over.
 */
struct value shared_value(const struct shared *shared, const struct setting *setting);

#endif
