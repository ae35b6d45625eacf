/* The names by which discovery.c still knows name_list.h. */
#include "bridge/mqtt/name_list.h"

#define roster name_list
#define roster_entry name_list_entry
#define roster_has name_list_has
