/* A set message to a group: checked whole against every member, then put in each member's terms. */
#ifndef BRIDGE_CORE_GROUP_MESSAGE_H
#define BRIDGE_CORE_GROUP_MESSAGE_H

#include "bridge/core/group/fanout.h"
#include "bridge/core/group/shared.h"

/* `given` holds copies of the texts, in the arena. */
struct group_message {
    const struct shared *shared;
    const struct list *earlier; /* the fanouts of the group's sets that are under way */
    bool is_lenient;            /* each member then skips what it cannot take */
    struct arena *arena;
    struct assignment *given;
    struct assignment *shown; /* the same, as a result has them */
    size_t count;
};

/*
 * Puts the values in the form in which they are published, and decides a TOGGLE where members could
 * not do that alone. On failure, `failed` is the setting at fault or NULL, and `why` names the
 * member at fault, unless all of them are.
 */
bool group_message_check(struct group_message *message, const char **failed, struct message *why);

/* What one member is to do. The arena is used only for a message with `video_wall`. */
struct assignments group_message_for(const struct shared *shared, struct assignments given,
                                     size_t member, struct arena *arena);

/* Fails unless the group has this setting. `why` names a member without it, if others have it. */
bool group_message_check_name(const struct shared *shared, const char *name, struct message *why);

#endif
