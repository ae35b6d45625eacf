#include "bridge/core/outcome.h"

const char *status_name(enum status status)
{
    static const char *const names[] = {
        [STATUS_OK] = "ok",
        [STATUS_SENT] = "sent",
        [STATUS_INVALID] = "invalid",
        [STATUS_REJECTED] = "rejected",
        [STATUS_TIMEOUT] = "timeout",
        [STATUS_OFFLINE] = "offline",
        [STATUS_SUPERSEDED] = "superseded",
        [STATUS_BUSY] = "busy",
        [STATUS_PARTIAL] = "partial",
    };
    return names[status];
}

bool status_is_success(enum status status)
{
    return status == STATUS_OK || status == STATUS_SENT;
}

struct assignment assignment_of(const struct setting *setting, struct value value,
                                struct arena *arena)
{
    struct assignment assignment = {setting->name, NULL, value_is_numeric(setting, value)};
    struct value_text room;

    if (value.kind != VALUE_UNKNOWN)
        assignment.text = arena_copy_text(arena, value_format(setting, value, &room));
    return assignment;
}
