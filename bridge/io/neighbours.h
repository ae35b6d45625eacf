/* What this host knows of others on the network, from the tables that Linux keeps. */
#ifndef BRIDGE_IO_NEIGHBOURS_H
#define BRIDGE_IO_NEIGHBOURS_H

#include "bridge/io/address.h"

#define NEIGHBOURS_ARP_TABLE "/proc/net/arp"
#define NEIGHBOURS_TCP_TABLE "/proc/net/tcp"

/* The MAC address in capitals. It is empty for a host behind a router, or without the table. */
struct message neighbours_find_mac(const char *arp_table, uint32_t ip);

/* The far ends of the connections that programs on this host have open. The caller frees them. */
struct ipv4_endpoint *neighbours_list_connected(const char *tcp_table, size_t *count);

#endif
