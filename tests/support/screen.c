#include "tests/support/screen.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/unit.h"

enum {
    A6_REQUEST = 0xA6,
    POWER_OFF = 0x01,
    POWER_ON = 0x02,
};

/* Lists are of pairs, as in "19: 19 02; 45: 45 19". */
struct screen_kind {
    const char *name;
    enum framing framing;
    const char *power; /* the codes of its set and its get */
    const char *sets;  /* the same for other commands; a set without a get is only acknowledged */
    const char *reports;
    const char *identity;
};

static const char sicp_sets[] = "AC: AD; 44: 45; 32: 33; 34: 35; 36: 37; 42: 43; B8: B6; 47: 46;"
                                "A3: A4; 22: 23; 86: 87; 96: 95; 41:; 56:; FD:; FE:";
static const char sicp_reports[] = "19: 19 02; AD: AD 0D 00 01 00; 45: 45 19 1E; 35: 35 06;"
                                   "33: 33 46 37 32 28 32 32 03; 37: 37 FF FF FF 00 00 00;"
                                   "B6: B6 00 64 19; A4: A4 02; 46: 46 00";

static const struct screen_kind kinds[] = {
    {"philips-sicp-1.88", FRAMING_PHILIPS, "18 19", sicp_sets, sicp_reports,
     "A2 00: A2 'V1.88'; A2 01: A2 'Eagle'; A2 02: A2 '1.3'; A1 00: A1 'BDL4230E'"},
    {"philips-phoenix-2.0", FRAMING_PHILIPS, "18 19", sicp_sets, sicp_reports,
     "A2 00: A2 'V1.88'; A2 01: A2 'Phoenix'; A2 02: A2 '2.0'; A1 00: A1 'BDL4330QL'"},
    {"philips-himalaya-1.0", FRAMING_PHILIPS, "18 19", sicp_sets, sicp_reports,
     "A2 00: A2 'V1.88'; A2 01: A2 'Himalaya'; A2 02: A2 '1.0'; A1 00: A1 'BDL8470EU'"},
    {"philips-zero-bezel", FRAMING_PHILIPS, "18 19", sicp_sets, sicp_reports,
     "A2 00: A2 'V1.88'; A1 00: A1 'BDL4675XU'"},
    {"philips-sicp-2", FRAMING_PHILIPS, "18 19", sicp_sets, sicp_reports,
     "A2 00: A2 'v2.10'; A2 01: A2 'Dragon'; A1 00: A1 '43BDL4550D/00'"},
    {"philips-sicp-legacy", FRAMING_PHILIPS_NO_GROUP, "18 19", sicp_sets,
     "19: 19 02; AD: AD FD 0A 01 00; 45: 45 19", "A2 00: A2 'V1.7'"},
    {"iiyama-lhxx54", FRAMING_A6, "18 19", sicp_sets, sicp_reports,
     "A1 00: A1 'LH5554UHS-B1AG'; A2 00: A2 'V1.0'; A2 01: A2 'Andes'"},
    {"iiyama-tfxx39", FRAMING_A6, "18 19", "AC: AD; 44: 45; 48: 49; 46:; 47:",
     "19: 19 02; AD: AD 0D 00 00 00; 45: 45 19 1E; 49: 49 00", "A1 00: A1 'PL3239 ' 0A"},
    {"agneovo", FRAMING_A6, "18 19", "44: 45; 30: 31; 1C: 1D; 22: 23; AC:; B8:; FD:",
     "19: 19 02; AD: AD FD 0A 00 00; 45: 45 19; 31: 31 5A; 1D: 1D 03; 0F 01: 0F 00 02;"
     "0F 02: 0F 10 72",
     "A2 00: A2 '007'; A2 01: A2 'AGNEOVO SX-19G'"},
    {"planar-ra", FRAMING_A6, "A3 A4", "A5: A6; AC: AD; 51: 52", "A4: A4 02; A6: A6 03; AD: AD 19",
     "C8 00: C8 'V1.0'; C8 01: C8 '1.04'"},
};

/* Reads a payload, up to the first character that cannot be part of one. */
static struct screen_bytes read_payload(const char **text)
{
    struct screen_bytes bytes = {0};

    for (char *end;; *text = end) {
        *text += strspn(*text, " ");
        if (**text == '\'') {
            for (end = (char *)*text + 1; *end != '\''; end++)
                bytes.at[bytes.length++] = (uint8_t)*end;
            end++;
            continue;
        }
        const unsigned long byte = strtoul(*text, &end, 16);
        if (end == *text)
            return bytes;
        bytes.at[bytes.length++] = (uint8_t)byte;
    }
}

struct screen_bytes screen_parse(const char *payload)
{
    const struct screen_bytes bytes = read_payload(&payload);

    assert_string_equal(payload, "");
    return bytes;
}

static bool read_pair(const char **list, struct screen_bytes *left, struct screen_bytes *right)
{
    *left = read_payload(list);
    *list += **list == ':';
    *right = read_payload(list);
    *list += **list == ';';
    return left->length > 0;
}

bool screen_starts_with(const struct screen_bytes *bytes, const struct screen_bytes *start)
{
    return start->length <= bytes->length && memcmp(bytes->at, start->at, start->length) == 0;
}

/* Empty for a get that is refused. */
static struct screen_bytes *report_for(struct screen *screen, const struct screen_bytes *get,
                                       bool add)
{
    for (size_t i = 0; i < screen->report_count; i++)
        if (screen->reports[i].get.length == get->length &&
            screen_starts_with(&screen->reports[i].get, get))
            return &screen->reports[i].report;
    assert_true(screen->report_count < SCREEN_RULES_MAX);
    screen->reports[screen->report_count].get = *get;
    screen->report_count += add;
    return &screen->reports[screen->report_count - add].report;
}

static void learn(struct screen *screen, const char *list)
{
    struct screen_bytes get;
    struct screen_bytes report;

    while (read_pair(&list, &get, &report))
        *report_for(screen, &get, true) = report;
}

void screen_init(struct screen *screen, const char *kind, uint8_t id)
{
    size_t at = 0;

    while (strcmp(kinds[at].name, kind) != 0)
        assert_true(++at < COUNT_OF(kinds));
    *screen = (struct screen){.kind = &kinds[at],
                              .framing = kinds[at].framing,
                              .id = id,
                              .reply_ms = SCREEN_REPLY_MS,
                              .switched_on_at = NEVER};
    learn(screen, kinds[at].reports);
    learn(screen, kinds[at].identity);
}

void screen_reports(struct screen *screen, const char *get, const char *report)
{
    const struct screen_bytes request = screen_parse(get);

    *report_for(screen, &request, true) = screen_parse(report ? report : "");
}

const struct screen_bytes *screen_report(struct screen *screen, const char *get)
{
    const struct screen_bytes request = screen_parse(get);

    return report_for(screen, &request, false);
}

void screen_plays(struct screen *screen, const char *request, uint32_t uses, const char *script)
{
    assert_true(screen->rule_count < SCREEN_RULES_MAX);
    screen->rules[screen->rule_count++] = (struct screen_rule){screen_parse(request), script, uses};
}

static uint8_t xor_of(const uint8_t *bytes, size_t length)
{
    uint8_t sum = 0;

    while (length > 0)
        sum ^= bytes[--length];
    return sum;
}

bool screen_unframe(enum framing framing, const uint8_t *bytes, size_t length,
                    struct screen_request *request)
{
    const size_t header = framing == FRAMING_A6 ? 7 : framing == FRAMING_PHILIPS ? 3 : 2;

    if (length < header + 2 || xor_of(bytes, length) != 0)
        return false;
    *request = (struct screen_request){.framing = framing,
                                       .id = bytes[1],
                                       .group = framing == FRAMING_PHILIPS ? bytes[2] : 0,
                                       .payload.length = length - header - 1};
    memcpy(request->payload.at, bytes + header, request->payload.length);
    if (framing == FRAMING_A6)
        return bytes[0] == A6_REQUEST && bytes[5] == length - 6 && bytes[6] == 1;
    /* No command has the code 0, so there it must be a group byte. */
    return bytes[0] == length && request->payload.at[0] != 0;
}

/* Real Philips displays answer with group 01, whatever they were asked with. */
static struct screen_bytes frame_reply(const struct screen *screen,
                                       const struct screen_bytes *payload)
{
    const uint8_t length = (uint8_t)payload->length;
    struct screen_bytes frame = {{(uint8_t)(length + 3), screen->id}, 2};

    if (screen->framing == FRAMING_PHILIPS)
        frame = (struct screen_bytes){{(uint8_t)(length + 4), screen->id, 0x01}, 3};
    if (screen->framing == FRAMING_A6)
        frame = (struct screen_bytes){{0x21, screen->id, 0, 0, (uint8_t)(length + 2), 0x01}, 6};
    memcpy(frame.at + frame.length, payload->at, length);
    frame.length += length;
    frame.at[frame.length] = xor_of(frame.at, frame.length);
    frame.length++;
    return frame;
}

static struct screen_bytes power_get(const struct screen *screen)
{
    return (struct screen_bytes){{screen_parse(screen->kind->power).at[1]}, 1};
}

/* Returns whether the request is a set. `get` is empty for one that cannot be read. */
static bool find_set(const struct screen *screen, const struct screen_bytes *request,
                     struct screen_bytes *get)
{
    const char *list = screen->kind->sets;
    struct screen_bytes set = screen_parse(screen->kind->power);

    *get = power_get(screen);
    do {
        if (set.at[0] == request->at[0])
            return true;
    } while (read_pair(&list, &set, get));
    return false;
}

static bool is_off(struct screen *screen)
{
    const struct screen_bytes power = power_get(screen);

    return report_for(screen, &power, false)->at[1] == POWER_OFF;
}

static bool is_just_on(const struct screen *screen, millis span, millis now)
{
    return screen->switched_on_at != NEVER && now < screen->switched_on_at + span;
}

static void obey(struct screen *screen, const struct screen_bytes *request, millis now)
{
    const bool was_off = is_off(screen);
    struct screen_bytes get;

    assert_true(find_set(screen, request, &get));
    if (get.length > 0) {
        struct screen_bytes *report = report_for(screen, &get, true);
        *report = *request;
        report->at[0] = get.at[0];
    }
    if (was_off && !is_off(screen))
        screen->switched_on_at = now;
}

/* NULL stands for the request's report. */
static const char *choose_script(struct screen *screen, const struct screen_bytes *request,
                                 millis now)
{
    const struct screen_bytes power = power_get(screen);
    struct screen_bytes get;
    const bool is_set = find_set(screen, request, &get);
    const bool is_power = screen_starts_with(is_set ? &get : request, &power);
    const bool is_on_set = is_set && is_power && request->at[1] == POWER_ON;

    screen->sets_heard += is_set;
    for (struct screen_rule *rule = screen->rules; rule < screen->rules + screen->rule_count;
         rule++) {
        if (rule->uses > 0 && screen_starts_with(request, &rule->request)) {
            rule->uses--;
            return rule->script;
        }
    }
    if (is_on_set && screen->start_silence_ms > 0)
        return "obey";
    if (is_off(screen) && screen->standby == SCREEN_IS_SILENT)
        return is_on_set ? "obey, ACK" : "";
    if (!is_power && (screen->starting || (is_off(screen) && screen->standby == SCREEN_REFUSES)))
        return "NAV";
    if (is_set)
        return !is_power && is_just_on(screen, screen->warm_up_ms, now) ? "ACK" : "obey, ACK";
    if (report_for(screen, request, false)->length > 0)
        return NULL;
    return screen->ignores_unknown ? "" : "NAV";
}

static bool take_word(const char **script, const char *word)
{
    *script += strspn(*script, ", ");
    if (strncmp(*script, word, strlen(word)) != 0)
        return false;
    *script += strlen(word);
    return true;
}

static struct screen_bytes read_reply(const struct screen *screen, const char **script)
{
    const bool a6 = screen->framing == FRAMING_A6;
    struct screen_bytes payload;

    if (take_word(script, "raw"))
        return read_payload(script);
    if (take_word(script, "ACK"))
        payload = screen_parse(a6 ? "00 00" : "00 06");
    else if (take_word(script, "NAV"))
        payload = screen_parse(a6 ? "00 03" : "00 18");
    else
        payload = read_payload(script);
    assert_true(payload.length > 0);
    return frame_reply(screen, &payload);
}

static bool is_addressed(const struct screen *screen, const struct screen_request *request)
{
    return request->id == screen->id ||
           (request->id == 0 && (request->group == 0 || request->group == screen->group));
}

void screen_hear(struct screen *screen, const uint8_t *bytes, size_t length, millis now,
                 screen_output *output, void *context)
{
    struct screen_request request;

    if (screen->dead || !screen_unframe(screen->framing, bytes, length, &request) ||
        !is_addressed(screen, &request) || is_just_on(screen, screen->start_silence_ms, now) ||
        (screen->needs_gap_ms > 0 && now < screen->replied_at + screen->needs_gap_ms))
        return;

    const char *script = choose_script(screen, &request.payload, now);
    const bool is_slow = screen->slow_every > 0 && ++screen->heard % screen->slow_every == 0;
    const millis reply_ms = is_slow ? screen->slow_ms : screen->reply_ms;
    bool missed = script && request.id != 0;

    screen->replied_at = now + reply_ms;
    if (!script && !screen->hung) {
        const struct screen_bytes reply =
            frame_reply(screen, report_for(screen, &request.payload, false));
        output(context, now + reply_ms, &reply);
    }
    while (script && *script != '\0') {
        millis delay = reply_ms;
        if (take_word(&script, "obey")) {
            obey(screen, &request.payload, now);
            continue;
        }
        if (take_word(&script, "as")) {
            const struct screen_bytes other = read_payload(&script);
            obey(screen, &other, now);
            continue;
        }
        if (take_word(&script, "+"))
            delay = strtoul(script, (char **)&script, 10);

        const struct screen_bytes reply = read_reply(screen, &script);
        if (request.id != 0 && !screen->hung)
            output(context, now + delay, &reply);
        missed = false;
    }
    screen->hung = screen->hung || (missed && screen->needs_reconnect);
}
