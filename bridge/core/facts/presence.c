#include "bridge/core/facts/presence.h"

bool presence_take_answer(struct presence *presence, enum framing framing,
                          const struct answer *answer, millis now)
{
    presence->owes_reply = answer->is_early;
    if (answer->kind == ANSWER_SILENCE) {
        if (!answer->is_early && presence->silences++ == 0)
            presence->silent_since = answer->sent_at;
        presence->silent_at = now;
    }
    if (!answer->payload)
        return false;

    presence->silences = 0;
    if (presence_is_live(presence))
        return false;
    presence->state = PRESENCE_LIVE;
    presence->framing = framing;
    presence->ever_heard = true;
    return true;
}

void presence_excuse_silences(struct presence *presence)
{
    presence->silences = 0;
}

bool presence_lose(struct presence *presence)
{
    const bool is_news = presence->state != PRESENCE_LOST;

    presence->state = PRESENCE_LOST;
    return is_news;
}
