#include "bridge/core/facts/gate.h"

static enum gate fail(struct gate_failure *failure, enum status status, const char *why)
{
    failure->status = status;
    message_fail(&failure->why, "%s", why);
    return GATE_FAIL;
}

static enum gate ask_for_absent(const struct facts *facts, struct gate_question question,
                                struct gate_failure *failure)
{
    if (question.is_set && facts_is_waking(facts))
        return GATE_WAIT;
    if (facts->chain->state == CHAIN_DOWN)
        return fail(failure, STATUS_OFFLINE, facts->chain->down_reason);
    if (!presence_failed_since(&facts->presence, question.arrived_after) ||
        (question.outwaits_start && facts_may_be_starting(facts)))
        return GATE_WAIT;
    return fail(failure, STATUS_TIMEOUT,
                facts_is_asleep(facts) ? "the display does not answer, and counts as off"
                                       : "the display does not answer");
}

enum gate gate_ask(const struct facts *facts, struct gate_question question,
                   struct gate_failure *failure)
{
    const struct match *match = &facts->match;

    if (match->state == MATCH_WRONG)
        return fail(failure, STATUS_INVALID, match->problem);
    if (!presence_is_live(&facts->presence))
        return ask_for_absent(facts, question, failure);
    if (match->holds_requests)
        return GATE_WAIT;
    if (question.needs_serial_number && match->serial != SERIAL_PASSED)
        match_allows(match, NULL, &failure->why);
    else if (question.needs_no_table || match_allows(match, question.command, &failure->why))
        return GATE_GO;
    if (question.outwaits_start && facts_may_be_starting(facts))
        return GATE_WAIT;
    failure->status =
        question.is_set && (match_awaits_variant(match) || match->serial != SERIAL_PASSED)
            ? STATUS_REJECTED
            : STATUS_INVALID;
    return GATE_FAIL;
}

bool gate_lets_poll(const struct facts *facts, const struct command *command)
{
    const struct power *power = &facts->power;
    struct gate_failure ignored;

    if (facts_is_power(facts, command))
        return true;
    if (power->in_transition ||
        !(power_is_off(power) ? command->in_standby
                              : power->state == POWER_ON || match_is_settled(&facts->match)))
        return false;
    return gate_ask(facts, (struct gate_question){.command = command, .arrived_after = NEVER},
                    &ignored) == GATE_GO;
}
