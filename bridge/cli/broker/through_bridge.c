#include "bridge/cli/broker/through_bridge.h"

#include <stdlib.h>
#include <string.h>

#include "bridge/cli/broker/published.h"
#include "bridge/cli/settings.h"
#include "bridge/mqtt/payload.h"
#include "bridge/mqtt/topics.h"
#include "codec/possible.h"

enum { NAME_LENGTH_MAX = 64 };

struct session {
    const struct cli_arguments *arguments;
    struct config *config;
    struct published displays; /* the display, or the members of the group */
    struct arena arena;
    cJSON **results; /* by request */
    size_t count;
    struct assignment *values; /* that `get` prints */
    size_t value_count;
};

static void keep_result(void *context, size_t request, const cJSON *result)
{
    ((struct session *)context)->results[request] = memory_require(cJSON_Duplicate(result, true));
}

static bool ask(struct session *session, const struct bridge_request *requests, size_t count)
{
    session->results = arena_new(&session->arena, count, sizeof(void *));
    session->count = count;
    return ask_bridge(session->arguments, session->config, requests, count, keep_result, session);
}

/* The bridge calls a sound request invalid too, if the display is unknown or the wrong one. */
static bool is_display_at_fault(struct session *session)
{
    const struct published *displays = &session->displays;
    bool is_at_fault = false;

    if (!published_read(&session->displays, session->config))
        return true;
    for (size_t i = 0; i < displays->count; i++) {
        const cJSON *diagnostics = displays->displays[i].diagnostics;
        const cJSON *problem;
        cJSON_ArrayForEach(problem, cJSON_GetObjectItemCaseSensitive(diagnostics, KEY_PROBLEMS))
            is_at_fault = is_at_fault ||
                          (cJSON_IsString(problem) &&
                           text_is_among(problem->valuestring, "wrong_model wrong_serial_number"));
        is_at_fault = is_at_fault || !published_table(&displays->displays[i], session->config);
    }
    return is_at_fault;
}

static enum exit_status fail(struct session *session, const cJSON *result)
{
    struct message why;

    bridge_result_explain(result, &why);
    cli_say(session->arguments, "%s", why.text);
    return bridge_result_is(result, STATUS_INVALID) && !is_display_at_fault(session) ? EXIT_USAGE
                                                                                     : EXIT_FAILED;
}

/* Setting */

static enum exit_status report_set(struct session *session, const cJSON *result)
{
    const struct cli_arguments *arguments = session->arguments;
    struct message reply = {0};
    const cJSON *assumed;

    if (payload_text(result, "warning"))
        cli_say(arguments, "warning: %s", payload_text(result, "warning"));
    if (payload_text(result, "reply")) {
        message_add(&reply, "%s", payload_text(result, "reply"));
        puts(reply.text);
    }
    bridge_result_say_skipped(arguments, NULL, result);
    if (bridge_result_is(result, STATUS_DEFERRED)) {
        cli_say(arguments, "deferred: a display is away, and gets the profile when it is back");
        return EXIT_DONE;
    }
    if (!bridge_result_is_success(result))
        return fail(session, result);

    cJSON_ArrayForEach(assumed, cJSON_GetObjectItemCaseSensitive(result, "assumed"))
    {
        const struct assignment value = payload_assignment(assumed, &session->arena);
        cli_say(arguments, CLI_SAYS_ASSUMED, value.name,
                value.text ? value.text : VALUE_WORD_UNKNOWN);
    }
    if (bridge_result_is(result, STATUS_SENT))
        cli_say(arguments, CLI_SAYS_SENT);
    return EXIT_DONE;
}

static enum exit_status set(struct session *session)
{
    const struct cli_arguments *arguments = session->arguments;
    struct set_message message = {0};
    enum exit_status status = EXIT_FAILED;
    struct message why;

    if (!cli_read_settings(arguments, &message, &why) ||
        !assignments_check(message.assignments, &why))
        status = cli_misuse(arguments, "%s", why.text);
    else if (ask(session,
                 &(struct bridge_request){.name = arguments->operands[0],
                                          .values = message.assignments},
                 1))
        status = report_set(session, session->results[0]);
    payload_free(&message);
    return status;
}

/* Getting */

static void add_value(struct session *session, struct assignment value)
{
    if (assignments_find((struct assignments){session->values, session->value_count}, value.name))
        return;
    session->values = memory_resize(session->values, session->value_count + 1, sizeof value);
    session->values[session->value_count++] = value;
}

/* As on a port, that leaves out what cannot be read, and a copy leaves out more. */
static void add_all(struct session *session, const cJSON *values, const char *pattern)
{
    const struct published *displays = &session->displays;
    const bool is_copy = !pattern && cli_flag(session->arguments, "json");
    const struct model *table =
        displays->count == 1 ? published_table(displays->displays, session->config) : NULL;
    const cJSON *member;

    cJSON_ArrayForEach(member, values)
    {
        const struct assignment value = payload_assignment(member, &session->arena);
        const struct setting *setting = published_setting(session->config, table, value.name);
        if (setting ? setting->readable && (!is_copy || cli_is_copied(setting, value.text))
                    : !is_copy)
            if (!pattern || (value.text && text_matches(pattern, value.name)))
                add_value(session, value);
    }
}

/* `wanted` is a name, a pattern, or NULL for all. */
static enum exit_status take_get(struct session *session, const char *wanted, const cJSON *result)
{
    const struct cli_arguments *arguments = session->arguments;
    const cJSON *values = cJSON_GetObjectItemCaseSensitive(result, LEVEL_GET);
    const cJSON *power = cJSON_GetObjectItemCaseSensitive(values, SETTING_POWER);
    const bool is_name = wanted && !text_is_pattern(wanted);

    if (is_name && bridge_result_is(result, STATUS_REJECTED) && !cli_wants_bare_value(arguments))
        add_value(session, (struct assignment){.name = wanted});
    if (!bridge_result_is_success(result))
        return fail(session, result);
    if (is_name && values && values->child) {
        add_value(session, payload_assignment(values->child, &session->arena));
    } else if (power && level_is(cJSON_GetStringValue(power), "OFF")) {
        cli_say(arguments, CLI_SAYS_STANDBY);
        if (wanted || cli_flag(arguments, "json"))
            return EXIT_FAILED;
        add_value(session, payload_assignment(power, &session->arena));
    } else {
        add_all(session, values, wanted);
    }
    return EXIT_DONE;
}

static void print_values(const struct session *session)
{
    if (!cli_flag(session->arguments, "json")) {
        for (size_t i = 0; i < session->value_count; i++)
            cli_print_value(session->arguments, &session->values[i]);
        return;
    }

    char *line = payload_print(
        payload_object_of((struct assignments){session->values, session->value_count}));
    puts(line);
    free(line);
}

/* A name becomes a level of a topic. */
static bool check_wanted(const struct session *session, const char *wanted)
{
    const bool is_sound = text_is_pattern(wanted)
                              ? possible_has_setting(&session->config->catalog, wanted)
                              : *wanted && strlen(wanted) <= NAME_LENGTH_MAX &&
                                    !strpbrk(wanted, "/+#") && text_is_utf8(wanted, strlen(wanted));

    if (!is_sound)
        cli_say(session->arguments, "invalid: \"%.64s\" matches no setting of any model", wanted);
    return is_sound;
}

static enum exit_status get(struct session *session)
{
    const struct cli_arguments *arguments = session->arguments;
    const size_t named = arguments->operand_count - 1;
    const size_t count = MAX(named, 1);
    const char *const *wanted = named > 0 ? arguments->operands + 1 : (const char *[]){NULL};
    struct bridge_request *requests = arena_new(&session->arena, count, sizeof *requests);
    enum exit_status worst = EXIT_DONE;
    bool needs_table = false;

    for (size_t i = 0; i < count; i++) {
        if (wanted[i] && !check_wanted(session, wanted[i]))
            return EXIT_USAGE;
        requests[i] = (struct bridge_request){
            .name = arguments->operands[0],
            .setting = wanted[i] && !text_is_pattern(wanted[i]) ? wanted[i] : NULL};
        needs_table = needs_table || !requests[i].setting;
    }
    if (!ask(session, requests, count) ||
        (needs_table && !published_read(&session->displays, session->config)))
        return EXIT_FAILED;

    /* A setting that the display refuses does not keep the others from being printed. */
    for (size_t i = 0; i < count; i++) {
        const enum exit_status status = take_get(session, wanted[i], session->results[i]);
        if (status != EXIT_DONE && !bridge_result_is(session->results[i], STATUS_REJECTED))
            return status;
        worst = cli_worse(worst, status);
    }
    if (session->value_count > 0)
        print_values(session);
    else if (worst == EXIT_DONE)
        cli_say(arguments, "the display reported none of these settings");
    return session->value_count > 0 ? worst : EXIT_FAILED;
}

static enum exit_status run(const struct cli_arguments *arguments,
                            enum exit_status (*work)(struct session *session))
{
    cli_log_only_warnings(arguments);

    struct session session = {.arguments = arguments, .config = cli_load_config(arguments)};
    if (!session.config)
        return EXIT_USAGE;

    const enum exit_status status =
        published_choose(&session.displays, arguments, session.config, arguments->operands, 1)
            ? work(&session)
            : EXIT_USAGE;
    for (size_t i = 0; i < session.count; i++)
        cJSON_Delete(session.results[i]);
    free(session.values);
    published_free(&session.displays);
    arena_free(&session.arena);
    config_free(session.config);
    return status;
}

enum exit_status get_through_bridge(const struct cli_arguments *arguments)
{
    return run(arguments, get);
}

enum exit_status set_through_bridge(const struct cli_arguments *arguments)
{
    return run(arguments, set);
}
