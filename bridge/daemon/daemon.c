#include "bridge/daemon/daemon.h"

#include <signal.h>

#include "base/log.h"
#include "bridge/daemon/site.h"
#include "bridge/io/handles.h"
#include "bridge/io/service.h"
#include "bridge/mqtt/gateway.h"

enum {
    RELOAD_WAIT_MS = 10000, /* for the requests under way to end */
    RELOAD_STEP_MS = 10,
};

static const int handled_signals[] = {SIGTERM, SIGINT, SIGHUP};

struct daemon {
    uv_loop_t *loop;
    const char *path;
    struct site *site;
    struct gateway *gateway;
    uv_signal_t signals[COUNT_OF(handled_signals)];
    struct alarm *watchdog_alarm;

    struct config *next_config; /* loaded, and waiting for its turn */
    millis reload_deadline;
    struct alarm *reload_alarm;
};

static void serve(struct daemon *daemon, struct config *config)
{
    struct site *old = daemon->site;

    daemon->site = site_new(daemon->loop, config, old);
    gateway_serve(daemon->gateway, config, site_devices(daemon->site));
    if (old)
        site_free(old);
    log_info("%s: %zu display(s) on %zu link(s), %zu group(s)",
             old ? "reloaded" : "sicp2mqtt " SICP2MQTT_VERSION " started", config->display_count,
             config->port_count, config->group_count);
    service_notify("READY=1");
}

static void on_reload_alarm(void *context)
{
    struct daemon *daemon = context;
    const millis now = uv_now(daemon->loop);

    if (!gateway_vacate(daemon->gateway, daemon->next_config) ||
        (site_has_requests(daemon->site) && now < daemon->reload_deadline)) {
        alarm_set(daemon->reload_alarm, now + RELOAD_STEP_MS);
        return;
    }
    site_end_requests(daemon->site, "the configuration was reloaded");
    serve(daemon, daemon->next_config);
    daemon->next_config = NULL;
}

static void reload(struct daemon *daemon)
{
    struct message why = {0};

    service_notify("RELOADING=1");
    struct config *config = config_load(daemon->path, &why);
    if (!config) {
        log_error("not reloaded; the old configuration stays: %s", why.text);
        service_notify("READY=1");
        return;
    }
    if (daemon->next_config)
        config_free(daemon->next_config);
    else
        daemon->reload_deadline = uv_now(daemon->loop) + RELOAD_WAIT_MS;
    if (site_has_requests(daemon->site))
        log_info("reloading once the sets under way have ended, or in %d s", RELOAD_WAIT_MS / 1000);
    daemon->next_config = config;
    alarm_set(daemon->reload_alarm, 0);
}

/* Closes every handle, which ends the loop as soon as the broker has heard the last of us. */
static void stop(struct daemon *daemon)
{
    log_info("stopping");
    service_notify("STOPPING=1");
    site_end_requests(daemon->site, "the bridge is stopping");
    gateway_close(daemon->gateway);
    site_free(daemon->site);
    if (daemon->next_config)
        config_free(daemon->next_config);
    alarm_free(daemon->reload_alarm);
    alarm_free(daemon->watchdog_alarm);
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
        signal(handled_signals[i], SIG_IGN);
    }
}

static void on_signal(uv_signal_t *handle, int number)
{
    (number == SIGHUP ? reload : stop)(handle->data);
}

static void on_watchdog_alarm(void *context)
{
    struct daemon *daemon = context;
    const millis interval = service_watchdog_interval();

    if (interval != NEVER) {
        service_notify("WATCHDOG=1");
        alarm_set(daemon->watchdog_alarm, uv_now(daemon->loop) + interval);
    }
}

void daemon_run(uv_loop_t *loop, const char *path, struct config *config)
{
    struct daemon daemon = {.loop = loop, .path = path, .gateway = gateway_new(loop)};

    service_raise_file_limit();
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
        uv_signal_init(loop, &daemon.signals[i]);
        daemon.signals[i].data = &daemon;
        uv_signal_start(&daemon.signals[i], on_signal, handled_signals[i]);
    }
    daemon.reload_alarm = alarm_new(loop, on_reload_alarm, &daemon);
    daemon.watchdog_alarm = alarm_new(loop, on_watchdog_alarm, &daemon);
    alarm_set(daemon.watchdog_alarm, 0);
    serve(&daemon, config);
    uv_run(loop, UV_RUN_DEFAULT);
}
