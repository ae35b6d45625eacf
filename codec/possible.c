#include "codec/possible.h"

#include "codec/variant.h"

const struct model *possible_model(const struct catalog *catalog, size_t at)
{
    if (at < catalog->count)
        return catalog->models[at];

    at -= catalog->count;
    for (size_t i = 0; i < catalog->count; i++) {
        if (at < catalog->models[i]->variant_count)
            return model_with_variant(catalog->models[i], at);
        at -= catalog->models[i]->variant_count;
    }
    return NULL;
}

bool possible_has_setting(const struct catalog *catalog, const char *pattern)
{
    const struct model *model;

    for (size_t i = 0; (model = possible_model(catalog, i)); i++)
        for (size_t j = 0; j < model->setting_count; j++)
            if (text_matches(pattern, model->settings[j].name))
                return true;
    return false;
}
