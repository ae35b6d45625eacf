/* The keys that say where a setting stands in a payload, and in what form. */
#ifndef BRIDGE_TABLES_TABLE_PLACE_H
#define BRIDGE_TABLES_TABLE_PLACE_H

#include "bridge/tables/table.h"

/* Of a text or a date. Each sets the setting's widths. */
bool table_read_text_form(const struct draft *draft, struct setting *setting, struct message *why);
bool table_read_date_layout(const struct draft *draft, struct setting *setting,
                            struct message *why);

/* The setting's widths and its access must be known. */
bool table_read_place(const struct draft *draft, struct setting *setting, struct message *why);

#endif
