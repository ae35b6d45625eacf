/* sicp2mqtt purge: a clean-up with nothing to keep. */
#include "base/log.h"
#include "bridge/cli/broker/read_broker.h"
#include "bridge/cli/cli.h"
#include "bridge/io/handles.h"
#include "bridge/mqtt/memory/cleanup.h"

enum {
    STATE_SILENCE_MS = 1500,
    ECHO_MS = 10000,
};

/* `bridge/state` is the marker that every reading needs, so it is there first and goes last. */
enum phase {
    PHASE_FIND_STATE,
    PHASE_CLEAN,
    PHASE_CLEAR_STATE,
    PHASE_CHECK_STATE,
};

struct purge {
    struct broker_connection connection;
    const struct config *config;
    bool is_forced;
    struct other_bridge other;
    struct cleanup *cleanup;
    struct alarm *alarm;
    enum phase phase;
    struct topic state_topic;
    bool had_state;
    size_t removed_count;
};

static void enter(struct purge *purge, enum phase phase, millis wait_ms)
{
    purge->phase = phase;
    alarm_set(purge->alarm, wait_ms == NEVER ? NEVER : uv_now(purge->connection.loop) + wait_ms);
}

static void refuse(struct purge *purge, const char *sign, const char *more)
{
    log_error("a bridge seems to be running under \"%s\" (%s); stop it first%s",
              purge->connection.topics.base, sign, more);
    broker_connection_end(&purge->connection, false);
}

static void fail_to_clear_state(struct purge *purge)
{
    log_error("the broker has kept %s; check its access rules", purge->state_topic.text);
    broker_connection_end(&purge->connection, false);
}

static void on_cleanup_done(void *context, enum cleanup_result result, size_t removed_count)
{
    struct purge *purge = context;

    purge->removed_count = removed_count + purge->had_state;
    if (result == CLEANUP_OTHER_BRIDGE) {
        refuse(purge, purge->other.sign, "");
    } else if (result == CLEANUP_FAILED) {
        broker_connection_end(&purge->connection, false);
    } else {
        client_retain(purge->connection.client, purge->state_topic.text, "");
        enter(purge, PHASE_CLEAR_STATE, ECHO_MS);
    }
}

static void start_cleanup(struct purge *purge)
{
    struct broker_connection *connection = &purge->connection;

    if (!purge->had_state)
        client_retain(connection->client, purge->state_topic.text, WORD_OFFLINE);
    enter(purge, PHASE_CLEAN, NEVER);
    purge->cleanup = cleanup_start((struct cleanup_scope){.client = connection->client,
                                                          .reader = connection->reader,
                                                          .other = &purge->other,
                                                          .topics = &connection->topics,
                                                          .catalog = &purge->config->catalog,
                                                          .done = on_cleanup_done,
                                                          .context = purge});
}

static void on_connected(void *context)
{
    struct purge *purge = context;

    other_bridge_subscribe(&purge->other);
    enter(purge, PHASE_FIND_STATE, STATE_SILENCE_MS);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct purge *purge = context;

    other_bridge_take(&purge->other, delivery);
    if (!level_is(delivery->topic, purge->state_topic.text))
        return;
    if (level_is(delivery->payload, WORD_ONLINE) && !delivery->replayed) {
        refuse(purge, "it has just said that it is online", "");
    } else if (level_is(delivery->payload, WORD_ONLINE) && !purge->is_forced) {
        refuse(purge, "bridge/state is online", ", or add --force if you know that it has stopped");
    } else if (purge->phase == PHASE_FIND_STATE) {
        purge->had_state = true;
        start_cleanup(purge);
    } else if (purge->phase == PHASE_CLEAR_STATE && delivery->length == 0) {
        other_bridge_subscribe(&purge->other); /* brings it again, if it is still there */
        enter(purge, PHASE_CHECK_STATE,
              retained_silence(purge->connection.reader, STATE_SILENCE_MS));
    } else if (purge->phase == PHASE_CHECK_STATE && delivery->length > 0) {
        fail_to_clear_state(purge);
    }
}

static void on_alarm(void *context)
{
    struct purge *purge = context;

    if (!client_is_acknowledged(purge->connection.client))
        enter(purge, purge->phase, STATE_SILENCE_MS);
    else if (purge->phase == PHASE_FIND_STATE)
        start_cleanup(purge);
    else if (purge->phase == PHASE_CLEAR_STATE)
        fail_to_clear_state(purge);
    else
        broker_connection_end(&purge->connection, true);
}

static enum exit_status run(const struct cli_arguments *arguments)
{
    struct config *config = cli_load_config(arguments);

    if (!config)
        return EXIT_USAGE;

    struct purge purge = {
        .connection = {.connected = on_connected, .received = on_received, .context = &purge},
        .config = config,
        .is_forced = cli_flag(arguments, "force") != NULL};
    struct broker_connection *connection = &purge.connection;

    broker_connection_open(connection, config, "purge");
    topic_of_bridge_state(&purge.state_topic, &connection->topics);
    purge.other =
        (struct other_bridge){.client = connection->client, .topics = &connection->topics};
    purge.alarm = alarm_new(connection->loop, on_alarm, &purge);

    const bool is_done = broker_connection_run(connection);
    if (is_done)
        printf("Removed %zu retained topic(s) of %s.\n", purge.removed_count,
               connection->topics.base);
    alarm_free(purge.alarm);
    cleanup_free(purge.cleanup);
    broker_connection_close(connection);
    config_free(config);
    return is_done ? EXIT_DONE : EXIT_FAILED;
}

const struct cli_command cli_command_purge = {
    .name = "purge",
    .operands = "",
    .summary = "Remove this bridge's retained topics and Home Assistant entities",
    .description = "It leaves everything else on the broker alone. Stop the bridge first.",
    .example = "sicp2mqtt purge -c sicp2mqtt.yaml",
    .flags = (const struct cli_flag[]){CLI_FLAG_CONFIG,
                                       {"force", 0, NULL,
                                        "use after a crash, when the broker still says online"},
                                       {0}},
    .run = run,
};
