#include "bridge/site/keeper_answer.h"

void keeper_answer_begin(struct keeper_answer *answer, const char *label, struct callback callback,
                         struct list *results)
{
    *answer = (struct keeper_answer){.results = results, .callback = callback, .label = label};
}

static struct result *result_of(struct keeper_answer *answer)
{
    if (answer->result)
        return answer->result;

    struct result *result = results_add(answer->results, answer->callback, STATUS_OK, NULL, NULL);
    struct assignment *asked = arena_new(&result->arena, 1, sizeof *asked);
    list_remove(&result->node);
    *asked = (struct assignment){.name = SETTING_PROFILE, .text = answer->label};
    result->outcome.values = (struct assignments){asked, 1};
    return answer->result = result;
}

static void add_skipped(struct result *result, struct assignment item)
{
    struct assignments *skipped = &result->outcome.skipped;

    if (assignments_find(*skipped, item.name))
        return;

    struct assignment *items = arena_new(&result->arena, skipped->count + 1, sizeof *items);
    for (size_t i = 0; i < skipped->count; i++)
        items[i] = skipped->items[i];
    items[skipped->count] = assignment_copy(item, &result->arena);
    *skipped = (struct assignments){items, skipped->count + 1};
}

static void set_status(struct result *result, enum status status, const char *failed,
                       const char *error)
{
    result->outcome.status = status;
    result->outcome.failed = failed ? arena_copy_text(&result->arena, failed) : NULL;
    result->outcome.error = error ? arena_copy_text(&result->arena, error) : NULL;
}

void keeper_answer_take(struct keeper_answer *answer, const struct outcome *outcome)
{
    const bool only_lacks = outcome->status == STATUS_INVALID && outcome->skipped.count > 0;

    if (!answer->results ||
        (outcome->status == STATUS_OK && outcome->skipped.count == 0 && !outcome->warning))
        return;

    struct result *result = result_of(answer);
    for (size_t i = 0; i < outcome->skipped.count; i++)
        add_skipped(result, outcome->skipped.items[i]);
    if (outcome->status != STATUS_OK && !only_lacks && status_is_success(result->outcome.status))
        set_status(result, outcome->status, outcome->failed, outcome->error);
    if (outcome->warning)
        result->outcome.warning = arena_copy_text(&result->arena, outcome->warning);
}

static void hand_over(struct keeper_answer *answer)
{
    list_append(answer->results, &answer->result->node);
    *answer = (struct keeper_answer){0};
}

void keeper_answer_end(struct keeper_answer *answer, const struct keeper_state *state,
                       const struct display *display, bool is_deferred)
{
    if (!answer->results)
        return;

    struct result *result = result_of(answer);
    if (is_deferred && result->outcome.status != STATUS_REJECTED) {
        set_status(result, STATUS_DEFERRED, NULL, NULL);
        result->outcome.skipped.count = 0; /* what went unanswered is still to come */
    }
    EACH_WISH (wish, state) {
        struct message why;
        if (!wish->setting && !wish->is_undecided && !wish_resolve(wish, display, &why))
            add_skipped(result, (struct assignment){.name = wish->given.name, .text = why.text});
    }
    hand_over(answer);
}

void keeper_answer_abandon(struct keeper_answer *answer, enum status status, const char *error)
{
    if (!answer->results)
        return;
    set_status(result_of(answer), status, SETTING_PROFILE, error);
    hand_over(answer);
}
