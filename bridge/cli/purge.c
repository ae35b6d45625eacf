/* sicp2mqtt purge: a clean-up with nothing to keep. */
#include "base/log.h"
#include "bridge/cli/cli.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/cleanup.h"

enum { SILENCE_MS = 45000 };

struct purge {
    uv_loop_t *loop;
    const struct config *config;
    struct topics topics;
    struct devices none;
    struct client *client;
    struct cleanup *cleanup; /* NULL while the bridge's state is fetched */
    struct alarm *alarm;
    bool confirming; /* a broker need not say what it denies, so a second round looks */
    bool has_bridge_state;
    size_t cleared_count;
    enum exit_status status;
};

static void fetch_bridge_state(struct purge *purge)
{
    struct topic topic;
    const char *filter = topic_of_bridge_state(&topic, &purge->topics);

    client_fetch(purge->client, &filter, 1);
}

static void on_connected(void *context)
{
    fetch_bridge_state(context);
}

static void end(struct purge *purge, enum exit_status status)
{
    purge->status = status;
    uv_stop(purge->loop);
}

static void on_disconnected(void *context)
{
    struct purge *purge = context;

    if (purge->cleanup || purge->confirming)
        log_error(
            "the broker dropped the connection while topics were cleared; check its access rules");
    end(purge, EXIT_FAILED);
}

static void on_silence(void *context)
{
    log_error("the broker does not answer");
    end(context, EXIT_FAILED);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct purge *purge = context;

    if (!delivery->replayed)
        return;
    if (purge->cleanup) {
        cleanup_take(purge->cleanup, delivery);
        return;
    }
    purge->has_bridge_state = true;
    if (!purge->confirming && level_is(delivery->payload, WORD_ONLINE))
        log_warning("the bridge seems to be running; restart it to get its topics back");
}

static void finish_round(struct purge *purge)
{
    const size_t found = cleanup_cleared_count(purge->cleanup) + purge->has_bridge_state;
    struct topic topic;

    cleanup_free(purge->cleanup);
    purge->cleanup = NULL;
    if (found == 0) {
        end(purge, EXIT_DONE);
    } else if (purge->confirming) {
        log_error("the broker has kept the topics; check its access rules, and that the bridge is "
                  "stopped");
        end(purge, EXIT_FAILED);
    } else {
        if (purge->has_bridge_state)
            client_retain(purge->client, topic_of_bridge_state(&topic, &purge->topics), "");
        purge->cleared_count = found;
        purge->has_bridge_state = false;
        purge->confirming = true;
        fetch_bridge_state(purge);
    }
}

static void on_fetched(void *context)
{
    struct purge *purge = context;

    alarm_set(purge->alarm, uv_now(purge->loop) + SILENCE_MS);
    if (!purge->cleanup)
        purge->cleanup = cleanup_start((struct cleanup_scope){
            purge->client, &purge->topics, &purge->config->catalog, &purge->none, NULL});
    else if (!cleanup_continue(purge->cleanup))
        finish_round(purge);
}

static void on_drained(void *context)
{
    (void)context;
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);

    if (!config)
        return EXIT_USAGE;

    struct purge purge = {.loop = uv_default_loop(), .config = config, .status = EXIT_FAILED};
    const struct client_hooks hooks = {on_connected, on_disconnected, on_received,
                                       on_fetched,   on_drained,      &purge};
    struct mqtt_config login = config->mqtt;
    struct topic client_id;

    /* An ID of its own, so that it does not push a running bridge off the broker. */
    snprintf(client_id.text, sizeof client_id.text, "%s-purge", login.client_id);
    login.client_id = client_id.text;
    topics_init(&purge.topics, config);
    purge.client = client_new(purge.loop, &login, NULL, hooks);
    purge.alarm = alarm_new(purge.loop, on_silence, &purge);
    alarm_set(purge.alarm, loop_now(purge.loop) + SILENCE_MS);
    uv_run(purge.loop, UV_RUN_DEFAULT);

    if (purge.status == EXIT_DONE)
        printf("Removed %zu retained topic(s) of %s.\n", purge.cleared_count, purge.topics.base);
    alarm_free(purge.alarm);
    client_close(purge.client);
    loop_finish(purge.loop);
    cleanup_free(purge.cleanup);
    config_free(config);
    return purge.status;
}

const struct cli_command cli_command_purge = {
    .name = "purge",
    .operands = "",
    .summary = "Remove this bridge's retained topics and Home Assistant entities",
    .description = "It leaves everything else on the broker alone. Stop the bridge first.",
    .example = "sicp2mqtt purge -c sicp2mqtt.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG, {0}},
    .run = run,
};
