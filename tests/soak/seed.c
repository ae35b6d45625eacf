#include "tests/soak/seed.h"

#include <stdlib.h>

uint64_t soak_seed_for(const char *site)
{
    const char *chosen = getenv("SOAK_SEED");
    uint64_t seed = strtoull(chosen ? chosen : "1", NULL, 10);

    for (; *site; site++)
        seed = seed * 257 + (uint8_t)*site;
    return seed;
}

const char *soak_chosen_sites(void)
{
    return getenv("SOAK_SITE");
}

bool soak_is_brief(void)
{
    return !getenv("SOAK_SEED") && !soak_chosen_sites();
}

bool soak_is_logged(void)
{
    return getenv("SOAK_LOG") != NULL;
}
