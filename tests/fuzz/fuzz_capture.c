/* The capture reader, and the playing of whatever it takes. Captures come from strangers. */
#include "tests/fuzz/fuzz.h"

#include <sys/mman.h>
#include <unistd.h>

#include "bridge/cli/capture_file.h"

/* Until something has been set, a get has the recorded answer, or the recorded silence. */
static void check_replay(const struct recording *recording, const struct model *model)
{
    const struct recorded_get *first = &recording->gets[0];
    struct sim_store store;
    struct frame reply;

    sim_store_init(&store, model, (struct variant_choices){0});
    replay_fill_store(recording, &store);
    REQUIRE(replay_answer(recording, &store, &first->request, &reply) ==
            (first->answered ? REPLAY_REPLY : REPLAY_SILENCE));
    REQUIRE(!first->answered || payload_equal(&reply.payload, &first->reply.payload));

    for (size_t i = 0; i < store.model->command_count; i++) {
        const struct command *command = &store.model->commands[i];
        if (command->has_get &&
            replay_answer(recording, &store, &command->get, &reply) == REPLAY_REPLY)
            REQUIRE(reply.id == recording->id && reply.framing == recording->framing);
    }
    sim_store_free(&store);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int file = memfd_create("capture", 0);
    struct message path = {0};
    struct message why = {0};
    struct arena arena = {0};
    struct recording recording;

    REQUIRE(file >= 0 && write(file, data, size) == (ssize_t)size);
    message_add(&path, "/proc/self/fd/%d", file);
    if (capture_file_read(path.text, fuzz_catalog(), &arena, &recording, &why)) {
        const struct model *model = replay_choose_model(&recording, fuzz_catalog());
        REQUIRE(model && recording.count > 0);
        check_replay(&recording, model);
    } else {
        fuzz_check_mistake(&why, path.text);
    }
    arena_free(&arena);
    close(file);
    return 0;
}
