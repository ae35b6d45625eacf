#include "bridge/core/line/reply.h"

#include <stdio.h>

static bool reports(const struct command *command, const struct payload *reply)
{
    return command->has_get && reply->length >= command->report->payload.length &&
           stencil_fits(command->report, reply);
}

/* One that no command can read is still the answer, if it has the code that was asked for. */
static bool is_report_for(const struct request *request, const struct payload *reply)
{
    if (reports(request->command, reply))
        return true;
    for (size_t i = 0; i < request->model->command_count; i++)
        if (reports(&request->model->commands[i], reply))
            return false;
    return reply->code == request->command->report->payload.code;
}

bool reply_fits(const struct request *request, const struct payload *sent,
                const struct frame *frame)
{
    const struct payload *reply = &frame->payload;

    if (frame->framing != request->framing || reply->length == 0)
        return false;
    if (!request->command)
        return request->set || reply->code == FRAME_STATUS_CODE || reply->code == sent->code;
    if (reply->code != FRAME_STATUS_CODE && request->set)
        return command_is_acknowledged_by(request->command, reply);
    if (reply->code != FRAME_STATUS_CODE)
        return is_report_for(request, reply);

    const struct status_meaning *status = model_find_status(request->model, reply->data[0]);
    return status ? request->set || status->refusal : reply->length == 1;
}

struct answer reply_read(const struct request *request, const struct frame *frame,
                         struct status_words *words)
{
    const struct payload *reply = &frame->payload;
    struct answer answer = {.kind = request->set && request->command ? ANSWER_ACK : ANSWER_REPORT,
                            .frame = frame,
                            .payload = reply};

    if (reply->code != FRAME_STATUS_CODE) {
        answer.is_unreadable =
            !request->set && request->command && !reports(request->command, reply);
        return answer;
    }

    const struct status_meaning *status = model_find_status(request->model, reply->data[0]);
    snprintf(words->text, sizeof words->text, "status %02X", reply->data[0]);
    answer.refusal = status ? status->refusal : words->text;
    answer.kind = answer.refusal ? ANSWER_REFUSAL : ANSWER_ACK;
    return answer;
}
