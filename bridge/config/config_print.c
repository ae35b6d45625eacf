#include "bridge/config/config_print.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "bridge/config/endpoint.h"
#include "codec/calendar.h"

static bool is_plain(const char *text)
{
    static const char *const words[] = {"null", "true", "false", "yes", "no",
                                        "on",   "off",  "y",     "n"};
    const char *last = text + strlen(text) - 1;

    if ((!isalpha((unsigned char)*text) && *text != '/') || *last == ' ' || *last == ':' ||
        strstr(text, ": "))
        return false;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return false;
    for (; *text; text++)
        if (!isalnum((unsigned char)*text) && !strchr("_-./: ", *text))
            return false;
    return true;
}

/* The characters from 0800 to FFFF that YAML reads as line breaks, or refuses; else 0. */
static uint32_t find_unprintable(const uint8_t *at)
{
    if ((at[0] & 0xF0) != 0xE0 || !at[1] || !at[2])
        return 0;

    const uint32_t character = (at[0] & 0x0FU) << 12 | (at[1] & 0x3FU) << 6 | (at[2] & 0x3FU);
    const bool unprintable = character == 0x2028 || character == 0x2029 || character >= 0xFFFE;
    return unprintable ? character : 0;
}

static void print_scalar(const char *text, FILE *file)
{
    if (is_plain(text)) {
        fputs(text, file);
        return;
    }

    fputc('"', file);
    for (const uint8_t *at = (const uint8_t *)text; *at; at++) {
        const uint32_t unprintable = find_unprintable(at);
        if (unprintable) {
            fprintf(file, "\\u%04" PRIX32, unprintable);
            at += 2;
        } else {
            fprintf(file, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
        }
    }
    fputc('"', file);
}

/* `key` brings its indentation. Nothing is printed for NULL. */
static void print_text(const char *key, const char *text, FILE *file)
{
    if (!text)
        return;
    fprintf(file, "%s: ", key);
    print_scalar(text, file);
    fputc('\n', file);
}

static void print_flag(const char *key, bool flag, FILE *file)
{
    fprintf(file, "%s: %s\n", key, flag ? "true" : "false");
}

static void print_number(const char *key, uint32_t number, FILE *file)
{
    fprintf(file, "%s: %" PRIu32 "\n", key, number);
}

static void print_heading(const char *name, const char *title, const char *area, FILE *file)
{
    fputs("  ", file);
    print_scalar(name, file);
    fputs(":\n", file);
    print_text("    name", title, file);
    print_text("    area", area, file);
}

static void print_mqtt(const struct mqtt_config *mqtt, FILE *file)
{
    fputs("mqtt:\n", file);
    print_text("  host", mqtt->host, file);
    print_number("  port", mqtt->port, file);
    print_text("  base_topic", mqtt->base_topic, file);
    print_text("  client_id", mqtt->client_id, file);
    print_number("  keepalive", mqtt->keepalive_s, file);
    print_text("  username", mqtt->username, file);
    print_text("  password_file", mqtt->password_file, file);
    if (mqtt->password && !mqtt->password_file)
        fputs("  # A password is set, and not shown.\n", file);

    if (!mqtt->ca_file && !mqtt->cert_file && !mqtt->skips_hostname_check) {
        print_flag("  tls", mqtt->tls, file);
        return;
    }
    fputs("  tls:\n", file);
    print_text("    ca_file", mqtt->ca_file, file);
    print_text("    cert_file", mqtt->cert_file, file);
    print_text("    key_file", mqtt->key_file, file);
    if (mqtt->skips_hostname_check)
        print_flag("    verify_hostname", false, file);
}

static void print_patterns(const char *key, struct name_patterns patterns, FILE *file)
{
    if (patterns.count == 0)
        return;
    fprintf(file, "%s: [", key);
    for (size_t i = 0; i < patterns.count; i++) {
        print_scalar(patterns.patterns[i], file);
        fputs(i + 1 < patterns.count ? ", " : "]\n", file);
    }
}

static void print_inputs(struct input_names inputs, FILE *file)
{
    if (inputs.count > 0)
        fputs("    inputs:\n", file);
    for (size_t i = 0; i < inputs.count; i++) {
        fputs("      ", file);
        print_scalar(inputs.items[i].label, file);
        print_text("", inputs.items[i].name, file);
    }
}

static void print_variants(struct variant_choices variants, FILE *file)
{
    if (variants.count > 0)
        fputs("    variants:\n", file);
    for (size_t i = 0; i < variants.count; i++) {
        fputs("      ", file);
        print_scalar(variants.items[i].name, file);
        print_flag("", variants.items[i].wanted, file);
    }
}

static void print_wake(const struct wake_address *wake, FILE *file)
{
    struct message mac = {0};
    struct message address = {0};

    for (size_t i = 0; i < MAC_SIZE; i++)
        message_add(&mac, i == 0 ? "%02x" : ":%02x", wake->mac[i]);
    endpoint_add_to((struct endpoint){wake->host, wake->udp_port}, &address);
    print_text("    mac", mac.text, file);
    /* As a key, the default would keep the packet from going to the display's own address too. */
    print_text(wake->also_to_display ? "    # wol_address" : "    wol_address", address.text, file);
}

static void print_watch(const struct display_config *display, FILE *file)
{
    const char *ignored[PROBLEM_COUNT];
    struct message subnet = {0};
    size_t count = 0;

    print_text("    serial_number", display->options.serial_number, file);
    if (display->find_in.size > 0) {
        subnet_add_to(display->find_in, &subnet);
        print_text("    find_in", subnet.text, file);
    }
    print_number("    max_temperature", (uint32_t)display->device.problems.max_temperature, file);
    for (enum problem problem = 0; problem < PROBLEM_COUNT; problem++)
        if (display->device.problems.ignored & PROBLEM_BIT(problem))
            ignored[count++] = problem_names[problem];
    print_patterns("    ignore_problems", (struct name_patterns){ignored, count}, file);
}

static void print_timetable_line(const struct timetable_line *line, FILE *file)
{
    char days[sizeof "Mon,Tue,Wed,Thu,Fri,Sat,Sun"];

    fputs("      - {profile: ", file);
    print_scalar(profile_name(line->profile), file);
    calendar_format_days(line->days, days, sizeof days);
    if (line->days != 0)
        fprintf(file, ", days: [%s]", days);
    for (size_t i = 0; i < line->date_count; i++) {
        const struct calendar_date date = calendar_split_date(line->dates[i]);
        fprintf(file, "%s%04d-%02d-%02d%s", i == 0 ? ", dates: [" : "", date.year, date.month,
                date.day, i + 1 < line->date_count ? ", " : "]");
    }
    if (line->from != line->to)
        fprintf(file, ", from: \"%02d:%02d\", to: \"%02d:%02d\"", line->from / 60, line->from % 60,
                line->to / 60, line->to % 60);
    fputs("}\n", file);
}

/* Each display shows its plan, wherever in the file that came from. */
static void print_plan(const struct plan *plan, FILE *file)
{
    print_text("    profile", plan->profile ? plan->profile->name : NULL, file);
    if (plan->timetable.count > 0)
        fputs("    timetable:\n", file);
    for (size_t i = 0; i < plan->timetable.count; i++)
        print_timetable_line(&plan->timetable.lines[i], file);
    if (plan->restore_after_s > 0)
        print_number("    restore_after", plan->restore_after_s, file);
}

static void print_profile(const struct profile *profile, FILE *file)
{
    fputs("  ", file);
    print_scalar(profile->name, file);
    fputs(profile->values.count > 0 ? ":\n" : ": {}\n", file);
    for (size_t i = 0; i < profile->values.count; i++) {
        fputs("    ", file);
        print_scalar(profile->values.items[i].name, file);
        print_text("", profile->values.items[i].text, file);
    }
}

static void print_display(const struct display_config *display, const struct port_address *port,
                          FILE *file)
{
    const struct display_options *options = &display->options;

    print_heading(options->name, display->title, display->area, file);
    print_text("    port", port->name, file);
    if (port_kind_has_baud(port->kind))
        print_number("    baud", port->baud, file);
    print_number("    id", options->id, file);
    if (options->group_id != 0)
        print_number("    group_id", options->group_id, file);
    print_text("    model", options->model ? options->model->name : "auto", file);
    print_text("    framing", options->has_framing ? framing_name(options->framing) : "auto", file);
    print_variants(options->variants, file);
    print_flag("    verify_model", options->verify_model, file);
    /* Printed as a key, the default would be pinned in a file that is made from this. */
    print_number(options->timeout_is_pinned ? "    timeout_ms" : "    # timeout_ms",
                 options->timeout_ms, file);
    print_number("    gap_ms", options->gap_ms, file);
    fprintf(file, "    poll: {fast: %.10g, normal: %.10g, slow: %.10g}\n",
            options->poll_ms[POLL_FAST] / 1000.0, options->poll_ms[POLL_NORMAL] / 1000.0,
            options->poll_ms[POLL_SLOW] / 1000.0);
    print_text("    confirm", options->confirm_by_readback ? "readback" : "ack", file);
    print_flag("    allow_dangerous", options->allow_dangerous, file);
    print_text("    standby", options->silent_in_standby ? "silent" : "answers", file);
    print_flag("    sync_clock", options->sync_clock, file);
    print_inputs(options->inputs, file);
    print_patterns("    include", options->include, file);
    print_patterns("    exclude", options->exclude, file);
    if (options->wake_on_lan)
        print_wake(&display->wake, file);
    print_watch(display, file);
    print_plan(&display->device.plan, file);
}

static void print_group(const struct config *config, const struct group_config *group, FILE *file)
{
    const size_t columns = group->options.columns ? group->options.columns : group->member_count;

    print_heading(group->options.name, group->title, group->area, file);
    if (group->options.columns)
        fputs("    layout:\n", file);
    for (size_t i = 0; i < group->member_count; i++) {
        if (i % columns == 0)
            fputs(group->options.columns ? "      - [" : "    displays: [", file);
        print_scalar(config->displays[group->members[i]].options.name, file);
        fputs((i + 1) % columns != 0 ? ", " : "]\n", file);
    }
    print_number("    stagger_ms", group->options.stagger_ms, file);
    print_flag("    broadcast", group->options.broadcast, file);
    print_flag("    strict", !group->options.is_lenient, file);
}

void config_print(const struct config *config, FILE *file)
{
    print_mqtt(&config->mqtt, file);
    fputs("homeassistant:\n", file);
    print_flag("  discovery", config->homeassistant.discovery, file);
    print_text("  prefix", config->homeassistant.prefix, file);
    print_text("mappings_dir", config->mappings_dir, file);
    if (config->profiles.count > 0)
        fputs("profiles:\n", file);
    for (size_t i = 0; i < config->profiles.count; i++)
        print_profile(&config->profiles.items[i], file);

    fputs("displays:\n", file);
    for (size_t i = 0; i < config->display_count; i++)
        print_display(&config->displays[i], &config->ports[config->displays[i].port], file);
    if (config->group_count > 0)
        fputs("groups:\n", file);
    for (size_t i = 0; i < config->group_count; i++)
        print_group(config, &config->groups[i], file);
}

static bool is_same_week(const struct plan *a, const struct plan *b)
{
    return a->profile == b->profile && a->timetable.lines == b->timetable.lines;
}

static void print_changes(const struct plan *plan, local_minute now, FILE *file)
{
    const local_minute end = now + 7 * (local_minute)CALENDAR_MINUTES_A_DAY;

    fprintf(file, "#   %-20s  %s\n", "now", profile_name(plan_profile_at(plan, now)));
    for (local_minute at = now; (at = plan_next_change(plan, at)) <= end;) {
        const struct calendar_date date = calendar_split_date(local_minute_date(at));
        const int minute = (int)(at % CALENDAR_MINUTES_A_DAY);
        char day[sizeof "Mon"];
        calendar_format_days(local_minute_weekday(at), day, sizeof day);
        fprintf(file, "#   %s %04d-%02d-%02d %02d:%02d  %s\n", day, date.year, date.month, date.day,
                minute / 60, minute % 60, profile_name(plan_profile_at(plan, at)));
    }
}

void config_print_week(const struct config *config, struct host_time now, FILE *file)
{
    bool *is_printed = memory_new(config->display_count, sizeof *is_printed);

    for (size_t i = 0; i < config->display_count; i++) {
        const struct plan *plan = &config->displays[i].device.plan;
        size_t others = 0;
        if (is_printed[i] || plan->timetable.count == 0)
            continue;
        if (!host_time_is_set(now)) {
            fputs("# The timetables do nothing until this computer's clock is set.\n", file);
            break;
        }
        for (size_t j = i + 1; j < config->display_count; j++) {
            const bool is_same = is_same_week(plan, &config->displays[j].device.plan);
            is_printed[j] = is_printed[j] || is_same;
            others += is_same;
        }
        fprintf(file, "# The coming week for %s", config->displays[i].options.name);
        if (others > 0)
            fprintf(file, " and %zu more", others);
        fprintf(file, ", in local time (now UTC%c%02d:%02d):\n", now.utc_offset < 0 ? '-' : '+',
                abs(now.utc_offset) / 3600, abs(now.utc_offset) / 60 % 60);
        print_changes(plan, local_minute_of(now), file);
    }
    free(is_printed);
}
