/* A set message of any bytes: read or refused, its result is valid UTF-8 and valid JSON. */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#include "bridge/mqtt/payload.h"

static void check_result(struct set_message *message, bool read, const struct message *why)
{
    const struct outcome outcome = {.status = read ? STATUS_OK : STATUS_INVALID,
                                    .error = read ? NULL : why->text,
                                    .values = message->assignments};
    char *result = payload_result(&outcome, "set", message->request_id);
    cJSON *json = cJSON_ParseWithOpts(result, NULL, true);

    REQUIRE(read || why->text[0] != '\0');
    REQUIRE(json && text_is_utf8(result, strlen(result)));
    cJSON_Delete(json);
    free(result);
    payload_free(message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct set_message object = {0};
    struct set_message value = {0};
    struct message why = {0};

    check_result(&object, payload_read_object(data, size, &object, &why), &why);
    check_result(&value, payload_read_value("volume", data, size, &value, &why), &why);
    return 0;
}
