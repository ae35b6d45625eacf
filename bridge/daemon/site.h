/*
 * All that one configuration describes, built and wired together: ports, links, displays,
 * groups.
 */
#ifndef BRIDGE_DAEMON_SITE_H
#define BRIDGE_DAEMON_SITE_H

#include <uv.h>

#include "bridge/config/config.h"
#include "bridge/site/device.h"

struct site;

/*
 * Takes over the configuration. Its devices must be served before the loop runs again.
 *
 * `old`, if not NULL, is the site that it replaces, with its requests ended. Ports with the same
 * address pass to the new site still open, and displays inherit from those at the same address.
 */
struct site *site_new(uv_loop_t *loop, struct config *config, struct site *old);

/* Its requests must have been ended, and its devices be served no more. */
void site_free(struct site *site);

const struct devices *site_devices(const struct site *site);
bool site_has_requests(const struct site *site);
void site_end_requests(struct site *site, const char *reason);

#endif
