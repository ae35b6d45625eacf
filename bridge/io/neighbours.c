#include "bridge/io/neighbours.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <net/if_arp.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 4 }; /* the first of each row, which are all that we need */

struct row {
    char text[256];
    char *columns[COLUMNS];
};

static bool read_row(FILE *table, struct row *row)
{
    while (table && fgets(row->text, sizeof row->text, table)) {
        char *rest = NULL;
        for (size_t i = 0; i < COLUMNS; i++)
            row->columns[i] = strtok_r(i == 0 ? row->text : NULL, " \n", &rest);
        if (row->columns[COLUMNS - 1])
            return true;
    }
    return false;
}

/* 192.0.2.10  0x1  0x2  00:00:5e:00:53:01 …: the address, the hardware, flags, the MAC address */
struct message neighbours_find_mac(const char *arp_table, uint32_t ip)
{
    FILE *table = fopen(arp_table, "re");
    struct message mac = {0};
    struct row row;

    while (!mac.text[0] && read_row(table, &row))
        if (strcmp(row.columns[0], ipv4_print(ip).text) == 0 &&
            (strtoul(row.columns[2], NULL, 16) & ATF_COM))
            for (const char *c = row.columns[3]; *c; c++)
                message_add(&mac, "%c", toupper((unsigned char)*c));
    if (table)
        fclose(table);
    return mac;
}

/* 0: 010200C0:9C40 0A0200C0:1388 01 …: a number, our end, the far end, the state */
struct ipv4_endpoint *neighbours_list_connected(const char *tcp_table, size_t *count)
{
    FILE *table = fopen(tcp_table, "re");
    struct ipv4_endpoint *endpoints = NULL;
    struct row row;

    *count = 0;
    while (read_row(table, &row)) {
        char *port;
        const uint32_t ip = ntohl((uint32_t)strtoul(row.columns[2], &port, 16));
        if (*port == ':' && strtoul(row.columns[3], NULL, 16) == TCP_ESTABLISHED) {
            endpoints = memory_resize(endpoints, *count + 1, sizeof *endpoints);
            endpoints[(*count)++] =
                (struct ipv4_endpoint){ip, (uint16_t)strtoul(port + 1, NULL, 16)};
        }
    }
    if (table)
        fclose(table);
    return endpoints;
}
