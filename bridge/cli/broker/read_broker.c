#include "bridge/cli/broker/read_broker.h"

#include <inttypes.h>

#include "base/log.h"
#include "bridge/io/handles.h"

enum {
    GIVE_UP_MS = 45000,
    ABSENT_MS = 2000,
};

void broker_connection_end(struct broker_connection *connection, bool has_succeeded)
{
    if (!connection->is_over)
        connection->has_succeeded = has_succeeded;
    connection->is_over = true;
    uv_stop(connection->loop);
}

static void on_connected(void *context)
{
    struct broker_connection *connection = context;

    connection->has_connected = true;
    connection->connected(connection->context);
}

static void on_disconnected(void *context)
{
    struct broker_connection *connection = context;

    if (connection->has_connected && !connection->is_over)
        log_error("the broker dropped the connection before all was done; check its access rules");
    broker_connection_end(connection, false);
}

static void on_received(void *context, const struct delivery *delivery)
{
    struct broker_connection *connection = context;

    if (!connection->is_over && !retained_take(connection->reader, delivery) &&
        connection->received)
        connection->received(connection->context, delivery);
}

static void on_acknowledged(void *context)
{
    struct broker_connection *connection = context;

    alarm_set(connection->silence_alarm, uv_now(connection->loop) + GIVE_UP_MS);
    retained_acknowledged(connection->reader);
    if (connection->subscribed)
        connection->subscribed(connection->context);
}

static void on_drained(void *context)
{
    (void)context;
}

static void on_silence(void *context)
{
    struct broker_connection *connection = context;

    if (client_is_acknowledged(connection->client)) {
        alarm_set(connection->silence_alarm, uv_now(connection->loop) + GIVE_UP_MS);
        return;
    }
    log_error("the broker does not answer");
    broker_connection_end(connection, false);
}

void broker_connection_open(struct broker_connection *connection, const struct config *config,
                            const char *id_suffix)
{
    const struct client_hooks hooks = {on_connected,    on_disconnected, on_received,
                                       on_acknowledged, on_drained,      connection};
    struct mqtt_config login = config->mqtt;
    struct topic client_id;
    char unique[sizeof "12345678"];

    snprintf(unique, sizeof unique, "%08" PRIx32, (uint32_t)uv_hrtime());
    snprintf(client_id.text, sizeof client_id.text, "%s-%s", login.client_id,
             id_suffix ? id_suffix : unique);
    login.client_id = client_id.text;
    connection->loop = uv_default_loop();
    topics_init(&connection->topics, config);
    connection->client = client_new(connection->loop, &login, NULL, hooks);
    connection->reader = retained_new(connection->loop, connection->client, &connection->topics);
    connection->silence_alarm = alarm_new(connection->loop, on_silence, connection);
    alarm_set(connection->silence_alarm, loop_now(connection->loop) + GIVE_UP_MS);
}

bool broker_connection_run(struct broker_connection *connection)
{
    uv_run(connection->loop, UV_RUN_DEFAULT);
    /* A refused subscription looks just like a topic without a message. */
    return connection->has_succeeded && !client_was_refused(connection->client);
}

void broker_connection_close(struct broker_connection *connection)
{
    alarm_free(connection->silence_alarm);
    retained_free(connection->reader);
    client_close(connection->client);
    loop_finish(connection->loop);
}

struct reading {
    struct broker_connection connection;
    struct retained_job job;
    const char *const *filters;
    size_t count;
    void (*take)(void *context, const char *topic, const char *payload);
    void *context;
};

static void on_found(void *context, const struct delivery *delivery)
{
    const struct reading *reading = context;
    reading->take(reading->context, delivery->topic, delivery->payload);
}

static void on_done(void *context, bool certain)
{
    struct reading *reading = context;

    (void)certain; /* where no bridge has ever run there is no marker, and nothing else either */
    broker_connection_end(&reading->connection, true);
}

static void start_reading(void *context)
{
    struct reading *reading = context;
    struct retained *reader = reading->connection.reader;
    struct topic state;

    retained_read(reader, &reading->job,
                  topic_of_bridge_state(&state, &reading->connection.topics));
    for (size_t i = 0; i < reading->count; i++)
        retained_read(reader, &reading->job, reading->filters[i]);
}

bool read_broker(const struct config *config, const char *const *filters, size_t count,
                 void (*take)(void *context, const char *topic, const char *payload), void *context)
{
    struct reading reading = {.connection = {.connected = start_reading, .context = &reading},
                              .filters = filters,
                              .count = count,
                              .take = take,
                              .context = context};

    retained_job_init(&reading.job, (struct retained_hooks){on_found, on_done, &reading},
                      ABSENT_MS);
    broker_connection_open(&reading.connection, config, NULL);

    const bool has_succeeded = broker_connection_run(&reading.connection);
    broker_connection_close(&reading.connection);
    return has_succeeded;
}
