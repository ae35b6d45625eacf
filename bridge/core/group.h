/*
 * Several displays, set and read as one. They may be on any links, and of any models.
 *
 * A group may be freed once the links of its members have no requests.
 */
#ifndef BRIDGE_CORE_GROUP_H
#define BRIDGE_CORE_GROUP_H

#include "bridge/core/display.h"

struct group;

/* Copies the list of members. Of the hooks, it uses `notify`, and only from group_update(). */
struct group *group_new(const struct group_options *options, struct display *const *members,
                        size_t count, struct display_hooks hooks);
void group_free(struct group *group);

/* The owner passes on every event of a member. That is cheap: the work is left to the update. */
void group_note(struct group *group, enum display_event event);

/* Brings what the functions below return up to date with the members, and raises the events. */
void group_update(struct group *group);

const struct group_options *group_options(const struct group *group);

/*
 * The settings and ranges that the members share, or in a lenient group, that any of them has. It
 * describes values only, not bytes.
 */
const struct model *group_model(const struct group *group);
bool group_is_provisional(const struct group *group);
struct value group_value(const struct group *group, const struct setting *setting);

/* Online while any member is. */
enum availability group_availability(const struct group *group);

/* As display_set() and display_get(). The outcome names each member's status. */
void group_set(struct group *group, struct assignments assignments, struct callback callback);
void group_get(struct group *group, const char *name, struct callback callback);

/* Stands between a group and display_set_as_member(). It must copy what it keeps. */
struct group_sender {
    void (*send)(void *context, size_t member, struct assignments assignments,
                 struct group_terms terms, struct callback callback);
    void *context;
};

/* group_set(), as strict as this one message is to be. */
void group_set_through(struct group *group, struct assignments assignments, bool is_lenient,
                       struct group_sender sender, struct callback callback);

/* The same for settings that are the sender's own: nothing is checked. */
void group_pass_on(struct group *group, struct assignments assignments, struct group_sender sender,
                   struct callback callback);

/*
 * The same assignments, with the member's tile in place of `video_wall`. Only that uses the
 * arena.
 */
struct assignments group_assignments_for(const struct group *group, size_t member,
                                         struct assignments assignments, struct arena *arena);

/* For a set to one member that is to take its turn with the others. */
struct stagger *group_stagger(struct group *group);

#endif
