#include "bridge/core/group/broadcast.h"

#include "bridge/core/internal.h"
#include "bridge/core/line/line.h"

enum { RALLY_MS = 3000 };

static struct rally *rally_of(const struct display *display)
{
    const struct change *head = queue_head(&display->queue);
    return head && head->riding ? head->job->terms.rally : NULL;
}

static bool is_parked_for(const struct display *display, const struct rally *rally)
{
    return display->writer.phase == PHASE_PARKED && rally_of(display) == rally;
}

bool rally_park(struct display *display)
{
    struct writer *writer = &display->writer;
    struct rally *rally = rally_of(display);

    if (!rally || rally->broken || writer->solo || writer->sends > 0 || !contact_is_live(display))
        return false;
    /* A value that cannot be read is known only by its ACK, and a broadcast gets none. */
    if (writer->blind && setting_has_state(queue_head(&display->queue)->setting))
        return false;
    if (rally->deadline == 0)
        rally->deadline = display->link->now + RALLY_MS;
    writer->phase = PHASE_PARKED;
    return true;
}

void rally_leave(struct rally *rally)
{
    rally->broken = true;
}

static bool frames_are_equal(const struct rally *rally)
{
    const struct display *first = rally->members[0];

    for (size_t i = 0; i < rally->member_count; i++) {
        const struct display *member = rally->members[i];
        if (!member->model->obeys_broadcast || member->contact.framing != first->contact.framing ||
            !payload_equal(&member->writer.frame, &first->writer.frame))
            return false;
    }
    return true;
}

/* Fills in an address that the members obey and no other display on the link does. */
static bool find_address(const struct rally *rally, struct frame *frame)
{
    const struct link *link = rally->members[0]->link;
    const uint8_t group = rally->members[0]->options->group_id;
    size_t members_in_group = 0;
    size_t all_in_group = 0;

    for (size_t i = 0; i < rally->member_count; i++)
        members_in_group += rally->members[i]->options->group_id == group;
    for (size_t i = 0; i < link->display_count; i++)
        all_in_group += link->displays[i]->options->group_id == group;

    frame->id = FRAME_BROADCAST_ID;
    if (frame->framing == FRAMING_PHILIPS && group != 0 &&
        members_in_group == rally->member_count && all_in_group == rally->member_count) {
        frame->group = group;
        return true;
    }
    return rally->member_count == link->display_count;
}

static bool broadcast(struct link *link, const struct rally *rally)
{
    const struct rally copy = *rally; /* the last member's result frees it */
    const struct display *first = copy.members[0];
    struct frame frame = {.framing = first->contact.framing,
                          .direction = DIRECTION_REQUEST,
                          .payload = first->writer.frame};

    if (!frames_are_equal(&copy) || !find_address(&copy, &frame))
        return false;
    wire_broadcast(link, first, &frame);
    for (size_t i = 0; i < copy.member_count; i++) {
        writer_mark_sent(copy.members[i]);
        copy.members[i]->writer.procedure->broadcast_sent(copy.members[i]);
    }
    return true;
}

static bool decide(struct link *link, struct rally *rally)
{
    size_t parked = 0;

    for (size_t i = 0; i < rally->member_count; i++)
        parked += is_parked_for(rally->members[i], rally);
    if (parked < rally->member_count && !rally->broken && !link_reached(link, rally->deadline))
        return false;

    rally->deadline = 0;
    if (parked == rally->member_count && broadcast(link, rally))
        return true;
    /* Members that are out of step would only wait for each other at every setting. */
    rally->broken = parked < rally->member_count;
    for (size_t i = 0; i < rally->member_count; i++) {
        if (is_parked_for(rally->members[i], rally)) {
            rally->members[i]->writer.phase = PHASE_WRITE;
            rally->members[i]->writer.solo = true;
        }
    }
    return true;
}

bool rally_decide(struct link *link)
{
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display *display = link->displays[i];
        if (display->writer.phase == PHASE_PARKED && decide(link, rally_of(display)))
            return true;
    }
    return false;
}
