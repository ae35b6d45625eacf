#include "bridge/core/group/broadcast.h"

enum { WAIT_FOR_MEMBERS_MS = 3000 };

/* Who is ready for one broadcast, and whether a single frame can serve them. */
struct tally {
    size_t ready;
    bool alike;
    size_t ready_in_group; /* the Philips group of the first */
    size_t all_in_group;
};

static struct tally count_members(struct display *const *displays, size_t count, size_t at,
                                  struct frame *frame)
{
    const struct broadcast *broadcast = display_held_frame(displays[at], frame);
    const uint8_t group = display_options(displays[at])->group_id;
    struct tally tally = {.alike = true};

    for (size_t i = 0; i < count; i++) {
        const bool in_group = display_options(displays[i])->group_id == group;
        struct frame own;
        tally.all_in_group += in_group;
        if (display_held_frame(displays[i], &own) != broadcast)
            continue;
        tally.ready++;
        tally.ready_in_group += in_group;
        tally.alike = tally.alike && display_model(displays[i])->obeys_broadcast &&
                      own.framing == frame->framing && payload_equal(&own.payload, &frame->payload);
    }
    return tally;
}

void broadcast_offer(struct display *const *displays, size_t count, size_t at, struct turns *turns)
{
    struct frame frame;
    struct broadcast *broadcast = display_held_frame(displays[at], &frame);

    if (!broadcast)
        return;
    broadcast->since = broadcast->since ? broadcast->since : turns->timer->now;

    const bool is_complete =
        count_members(displays, count, at, &frame).ready == broadcast->member_count;
    turns_offer(turns,
                (struct turn){.traffic = TRAFFIC_USER,
                              .due = broadcast->since +
                                     (is_complete || broadcast->broken ? 0 : WAIT_FOR_MEMBERS_MS),
                              .goes_next = true, /* while what the members have read is fresh */
                              .only_chance = is_complete,
                              .owner = at,
                              .purpose = BROADCAST_PURPOSE});
}

bool broadcast_conclude(struct display *const *displays, size_t count, size_t at,
                        struct frame *frame)
{
    *frame = (struct frame){.direction = DIRECTION_REQUEST, .id = FRAME_BROADCAST_ID};

    struct broadcast *broadcast = display_held_frame(displays[at], frame);
    const struct tally tally = count_members(displays, count, at, frame);
    const size_t members = broadcast->member_count;

    /* The address must reach the members, and no other display on the link. */
    if (frame->framing == FRAMING_PHILIPS && tally.ready_in_group == members &&
        tally.all_in_group == members)
        frame->group = display_options(displays[at])->group_id;

    const bool goes =
        tally.ready == members && tally.alike && (frame->group != 0 || members == count);
    broadcast->since = 0;
    /* Members that are out of step would only wait for each other at every setting. */
    broadcast->broken = tally.ready < members;
    for (size_t i = 0; i < count; i++) {
        struct frame own;
        if (display_held_frame(displays[i], &own) == broadcast)
            display_release_frame(displays[i], goes);
    }
    return goes;
}
