/* What a search has found, or has not, in words. */
#ifndef BRIDGE_CLI_SEARCH_WORDS_H
#define BRIDGE_CLI_SEARCH_WORDS_H

#include "bridge/cli/port/search.h"

/* Its model and the texts that it gave, or else its answers. */
struct message search_describe(const struct display *display);

/* Adds "ID 5" or "IDs 1-3, 7", and returns how many there are. */
size_t search_add_ids(const bool ids[UINT8_MAX + 1], struct message *message);

/* Prints on standard error why the port failed, or what was tried and what to try next. */
void search_advise(const struct search_plan *plan, const struct port_address *address,
                   const struct findings *findings);

#endif
