#include "tests/soak/soak_requests.h"

#include <string.h>

#include "base/log.h"
#include "tests/soak/soak_bounds.h"
#include "tests/soak/soak_progress.h"
#include "tests/soak/soak_truth.h"

static struct soak_request *new_request(struct soak_display *first, size_t count)
{
    struct soak_request *request =
        arena_new(&first->site->arena, 1, sizeof *request + count * sizeof *request->parts);

    request->site = first->site;
    request->part_count = count;
    for (size_t i = 0; i < count; i++) {
        request->parts[i].request = request;
        request->parts[i].display = first + i;
    }
    return request;
}

struct soak_request *soak_requests_for_display(struct soak_display *display)
{
    return new_request(display, 1);
}

struct soak_request *soak_requests_for_group(struct soak_site *site, struct soak_group *group)
{
    struct soak_request *request = new_request(site->displays, group->member_count);

    request->group = group;
    return request;
}

/* The same change in the table of another member. */
static struct soak_change translate(struct soak_change change, const struct model *model)
{
    struct soak_change own = {.setting = model_find_setting(model, change.setting->name),
                              .toggle = change.toggle};
    struct value_text room;
    struct message why;

    if (own.setting == change.setting)
        return change;
    if (own.setting && !value_parse(own.setting, value_format(change.setting, change.value, &room),
                                    &own.value, &why))
        own.value = (struct value){0};
    return own;
}

/* One maker's label may be another's synonym, and a group then has one meaning for both. */
static bool means_the_same(struct soak_change change, const struct soak_display *member)
{
    const struct model *named = member->options.model;
    const struct soak_change own = translate(change, named ? named : soak_model(member));
    struct value_text rooms[2];

    return !own.setting || own.value.kind != VALUE_OPTION || change.value.kind != VALUE_OPTION ||
           strcmp(value_format(change.setting, change.value, &rooms[0]),
                  value_format(own.setting, own.value, &rooms[1])) == 0;
}

void soak_requests_add(struct soak_request *request, struct soak_change change)
{
    for (size_t i = 0; i < request->parts[0].change_count; i++)
        if (request->parts[0].changes[i].setting == change.setting)
            return;
    for (size_t i = 0; i < request->part_count; i++)
        if (!translate(change, soak_model(request->parts[i].display)).setting ||
            (request->group && !means_the_same(change, request->parts[i].display)))
            return;
    for (struct soak_part *part = request->parts; part < request->parts + request->part_count;
         part++)
        part->changes[part->change_count++] = translate(change, soak_model(part->display));
}

static void on_result(void *context, const struct outcome *outcome)
{
    struct soak_request *request = context;

    log_debug("soak: request %zu is %s %s", request->number, status_name(outcome->status),
              outcome->error ? outcome->error : "");
    if (!soak_is_open(request)) {
        soak_breach(request->parts[0].display, SOAK_ONE_RESULT, "request %zu has a second result",
                    request->number);
        return;
    }
    if (outcome->status != STATUS_SUPERSEDED)
        soak_progress_request_moved(request);
    list_remove(&request->node);
    request->status = outcome->status;
    request->site->results[outcome->status]++;
    for (size_t i = 0; i < request->part_count; i++) {
        list_remove(&request->parts[i].node);
        soak_truth_answered(&request->parts[i],
                            request->group ? outcome->members[i].status : outcome->status, outcome);
    }
}

static struct callback open_request(struct soak_request *request)
{
    request->number = ++request->site->request_count;
    list_append(&request->site->open, &request->node);
    request->frames = soak_bound_frames(request);
    soak_progress_request_moved(request);
    for (size_t i = 0; i < request->part_count; i++) {
        list_append(&request->parts[i].display->open, &request->parts[i].node);
        soak_truth_asked(&request->parts[i]);
    }
    return (struct callback){on_result, request};
}

static const char *target_of(const struct soak_request *request)
{
    return request->group ? request->group->options.name : request->parts[0].display->name;
}

void soak_requests_set(struct soak_request *request)
{
    const struct soak_part *first = request->parts;
    const struct callback callback = open_request(request);
    struct assignment items[SOAK_CHANGES_MAX];
    struct value_text rooms[SOAK_CHANGES_MAX];

    for (size_t i = 0; i < first->change_count; i++) {
        const struct soak_change *change = &first->changes[i];
        items[i] = (struct assignment){
            .name = change->setting->name,
            .text =
                change->toggle ? "TOGGLE" : value_format(change->setting, change->value, &rooms[i]),
        };
        log_debug("soak: request %zu asks %s for %s=%s", request->number, target_of(request),
                  items[i].name, items[i].text);
    }

    const struct assignments assignments = {items, first->change_count};
    if (request->group)
        group_set(request->group->core, assignments, callback);
    else
        display_set(first->display->core, assignments, callback);
}

void soak_requests_get(struct soak_request *request, const char *name)
{
    request->reads_everything = !name;

    const struct callback callback = open_request(request);

    log_debug("soak: request %zu reads %s of %s", request->number, name ? name : "all",
              target_of(request));
    if (request->group)
        group_get(request->group->core, name, callback);
    else
        display_get(request->parts[0].display->core, name, callback);
}
