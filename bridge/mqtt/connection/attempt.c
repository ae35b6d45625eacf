#include "bridge/mqtt/connection/attempt.h"

#include <errno.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bridge/mqtt/connection/delivery.h"
#include "bridge/mqtt/topics.h"

/* With the default of 20, a burst of sets overflows the broker's queue. */
enum { UNACKNOWLEDGED_MAX = 1024 };

static void on_log(struct mosquitto *library, void *context, int level, const char *line)
{
    struct attempt *attempt = context;

    (void)library;
    if (level == MOSQ_LOG_ERR)
        message_add(&attempt->tls_errors, " %s", line);
}

/* Without this, OpenSSL would ask at the terminal. */
static int give_no_passphrase(char *buffer, int size, int writing, void *context)
{
    (void)writing;
    (void)context;
    memset(buffer, 0, (size_t)size);
    return 0;
}

static bool set_up_tls(struct mosquitto *library, const struct mqtt_config *config,
                       struct message *why)
{
    const char *files[] = {config->ca_file, config->cert_file, config->key_file};

    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] && access(files[i], R_OK) != 0)
            return message_fail(why, "cannot read %s: %s", files[i], strerror(errno));
    if (!config->ca_file)
        mosquitto_int_option(library, MOSQ_OPT_TLS_USE_OS_CERTS, 1);

    /* Despite its name, this leaves the check of the authority as it is. */
    mosquitto_tls_insecure_set(library, config->skips_hostname_check);

    /* The call insists on a file or a folder, even beside the system's certificates. */
    const int result =
        mosquitto_tls_set(library, config->ca_file, config->ca_file ? NULL : "/etc/ssl/certs",
                          config->cert_file, config->key_file, give_no_passphrase);
    return result == MOSQ_ERR_SUCCESS ||
           message_fail(why, "cannot set up TLS: %s", mosquitto_strerror(result));
}

static bool set_up(struct attempt *attempt, const struct mqtt_config *config,
                   const char *will_topic, bool version_5, struct message *why)
{
    struct mosquitto *library = attempt->library;

    if (!library)
        return message_fail(why, "cannot make a client: %s", strerror(errno));
    mosquitto_log_callback_set(library, on_log);
    mosquitto_int_option(library, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(library, MOSQ_OPT_PROTOCOL_VERSION,
                         version_5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
    if (version_5) {
        mosquitto_int_option(library, MOSQ_OPT_RECEIVE_MAXIMUM, UNACKNOWLEDGED_MAX);
        mosquitto_property_add_int32(&attempt->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                     DELIVERY_SIZE_MAX);
    }
    if (will_topic)
        mosquitto_will_set(library, will_topic, (int)strlen(WORD_OFFLINE), WORD_OFFLINE, 1, true);
    if (mosquitto_username_pw_set(library, config->username, config->password) != MOSQ_ERR_SUCCESS)
        return message_fail(why, "the username and password cannot be used");
    return !config->tls || set_up_tls(library, config, why);
}

struct attempt *attempt_new(const struct mqtt_config *config, const char *will_topic,
                            bool version_5, struct message *why)
{
    static bool library_is_ready;
    struct attempt *attempt = memory_new(1, sizeof *attempt);

    if (!library_is_ready)
        library_is_ready = mosquitto_lib_init() == MOSQ_ERR_SUCCESS;
    attempt->library = mosquitto_new(config->client_id, true, attempt);
    attempt->host = memory_copy_text(config->host);
    attempt->port = config->port;
    attempt->keepalive_s = config->keepalive_s;
    if (set_up(attempt, config, will_topic, version_5, why))
        return attempt;
    attempt_free(attempt);
    return NULL;
}

void attempt_free(struct attempt *attempt)
{
    mosquitto_destroy(attempt->library);
    mosquitto_property_free_all(&attempt->properties);
    free(attempt->host);
    free(attempt);
}

/*
 * libmosquitto 2.1 overwrites the errno of a failed connect with EBADF, so this connects once more
 * to learn it. It gives 0 if that succeeds.
 */
static int find_connect_error(const struct attempt *attempt)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    struct addrinfo *addresses;
    char port[sizeof "65535"];
    int error = -1;

    snprintf(port, sizeof port, "%u", (unsigned)attempt->port);
    if (getaddrinfo(attempt->host, port, &hints, &addresses) != 0)
        return EHOSTUNREACH;
    for (const struct addrinfo *at = addresses; at && error != 0; at = at->ai_next) {
        const int probe = socket(at->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
        error = probe >= 0 && connect(probe, at->ai_addr, at->ai_addrlen) == 0 ? 0 : errno;
        if (probe >= 0)
            close(probe);
    }
    freeaddrinfo(addresses);
    return error;
}

static void run(void *data)
{
    struct attempt *attempt = data;

    attempt->result = mosquitto_connect_bind_v5(attempt->library, attempt->host, attempt->port,
                                                attempt->keepalive_s, NULL, attempt->properties);
    attempt->error = errno;
    if (attempt->result == MOSQ_ERR_ERRNO && attempt->error == EBADF)
        attempt->error = find_connect_error(attempt);
}

static void finish(void *data)
{
    const struct attempt *attempt = data;
    const char *error = mosquitto_strerror(attempt->result);

    if (attempt->result == MOSQ_ERR_ERRNO)
        error = attempt->error ? strerror(attempt->error) : "it was not yet up";
    else if (attempt->result == MOSQ_ERR_EAI)
        error = "its name does not resolve";
    attempt->callback(attempt->context, attempt->result == MOSQ_ERR_SUCCESS, error);
}

static void discard(void *data)
{
    attempt_free(data);
}

struct worker *attempt_start(struct attempt *attempt, uv_loop_t *loop, attempt_callback *callback,
                             void *context)
{
    attempt->callback = callback;
    attempt->context = context;
    return worker_start(loop, (struct work){run, finish, discard, attempt, .urgent = true});
}
