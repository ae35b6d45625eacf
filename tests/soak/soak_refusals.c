#include "tests/soak/soak_refusals.h"

#include "base/log.h"

void soak_refusals_init(struct soak_display *display)
{
    display->refuses = arena_new(&display->site->arena, soak_model(display)->command_count,
                                 sizeof *display->refuses);
}

void soak_refusals_set(struct soak_display *display, const struct command *command, bool refuses)
{
    if (refuses != display->refuses[command->index])
        log_debug("soak: %s %s the get of %s", display->name, refuses ? "refuses" : "answers",
                  command->name);
    display->refuses[command->index] = refuses;
    if (refuses && (command->poll == POLL_ONCE || command == soak_model(display)->power->command))
        display->hides_identity = true;
}

/* The simulator refuses a code that its table lacks. */
static void make_unknown(const struct model *model, struct payload *request)
{
    do
        request->code++;
    while (request->code == FRAME_STATUS_CODE || model_find_get(model, request) ||
           model_find_set(model, request));
}

void soak_refusals_deliver(struct soak_site *site, const uint8_t *bytes, size_t length)
{
    uint8_t altered[FRAME_SIZE_MAX];

    SOAK_EACH_DISPLAY (display, site) {
        struct frame frame;
        const struct command *get = soak_is_for(display, bytes, length, &frame)
                                        ? model_find_get(soak_model(display), &frame.payload)
                                        : NULL;
        if (get && display->refuses[get->index]) {
            make_unknown(soak_model(display), &frame.payload);
            length = frame_encode(&frame, altered);
            bytes = altered;
        }
    }
    sim_line_receive(site->line, bytes, length, site->now);
}
