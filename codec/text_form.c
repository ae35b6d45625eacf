#include "codec/text_form.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { MAC_SIZE = 6, IP_SIZE = 4, ADDRESS_TEXT_SIZE = 12, DIGITS_A_BYTE = 3 };

size_t text_form_width(enum text_form form)
{
    static const size_t widths[] = {
        [FORM_MAC] = MAC_SIZE,
        [FORM_MAC_TEXT] = ADDRESS_TEXT_SIZE,
        [FORM_IP] = IP_SIZE,
        [FORM_IP_TEXT] = ADDRESS_TEXT_SIZE,
    };
    return widths[form];
}

static bool is_mac(enum text_form form)
{
    return form == FORM_MAC || form == FORM_MAC_TEXT;
}

static bool is_padding(uint8_t byte)
{
    return byte <= ' ' || byte == 0xFF;
}

static void decode_plain(const uint8_t *bytes, size_t length, char text[TEXT_FORM_SIZE])
{
    for (; length > 0 && is_padding(*bytes); length--)
        bytes++;
    length = strnlen((const char *)bytes, length);
    while (length > 0 && is_padding(bytes[length - 1]))
        length--;
    memcpy(text, bytes, length);
    text[length] = '\0';
    text_clean(text);
}

static bool parse_mac(const char *text, uint8_t address[MAC_SIZE])
{
    size_t size;
    return text_to_bytes(text, address, MAC_SIZE, &size) && size == MAC_SIZE;
}

/* "192.0.2.10", or "192000002010". */
static bool parse_ip(const char *text, uint8_t address[IP_SIZE])
{
    const bool dotted = strchr(text, '.') != NULL;

    for (size_t i = 0; i < IP_SIZE; i++) {
        char part[DIGITS_A_BYTE + 1] = {0};
        if (dotted && i > 0 && *text++ != '.')
            return false;

        const size_t length = MIN(strspn(text, DIGITS), DIGITS_A_BYTE);
        const unsigned long number = strtoul(memcpy(part, text, length), NULL, 10);
        if (length < (dotted ? 1 : DIGITS_A_BYTE) || number > UINT8_MAX)
            return false;
        address[i] = (uint8_t)number;
        text += length;
    }
    return *text == '\0';
}

static bool parse_address(enum text_form form, const char *text, uint8_t address[MAC_SIZE])
{
    return is_mac(form) ? parse_mac(text, address) : parse_ip(text, address);
}

static void format_address(enum text_form form, const uint8_t *bytes, char text[TEXT_FORM_SIZE])
{
    if (is_mac(form))
        snprintf(text, TEXT_FORM_SIZE, "%02X:%02X:%02X:%02X:%02X:%02X", bytes[0], bytes[1],
                 bytes[2], bytes[3], bytes[4], bytes[5]);
    else
        snprintf(text, TEXT_FORM_SIZE, "%u.%u.%u.%u", bytes[0], bytes[1], bytes[2], bytes[3]);
}

bool text_form_decode(enum text_form form, const uint8_t *bytes, size_t length,
                      char text[TEXT_FORM_SIZE])
{
    const size_t width = text_form_width(form);
    uint8_t address[MAC_SIZE];

    if (form == FORM_MAC || form == FORM_IP) {
        if (length >= width)
            format_address(form, bytes, text);
        return length >= width;
    }

    decode_plain(bytes, width ? MIN(width, length) : length, text);
    if (width == 0 || *text == '\0')
        return true;
    if (!parse_address(form, text, address))
        return false;
    format_address(form, address, text);
    return true;
}

size_t text_form_encode(enum text_form form, const char *text, uint8_t bytes[PAYLOAD_DATA_MAX])
{
    const size_t width = text_form_width(form);
    uint8_t address[MAC_SIZE] = {0};
    char digits[ADDRESS_TEXT_SIZE + 1];

    if (width == 0) {
        const size_t length = strnlen(text, PAYLOAD_DATA_MAX);
        memcpy(bytes, text, length);
        return length;
    }

    if (!parse_address(form, text, address))
        memset(address, 0, sizeof address);
    for (size_t i = 0; form == FORM_MAC_TEXT && i < MAC_SIZE; i++)
        snprintf(digits + 2 * i, sizeof digits - 2 * i, "%02X", address[i]);
    for (size_t i = 0; form == FORM_IP_TEXT && i < IP_SIZE; i++)
        snprintf(digits + DIGITS_A_BYTE * i, sizeof digits - DIGITS_A_BYTE * i, "%03u", address[i]);
    memcpy(bytes, width == ADDRESS_TEXT_SIZE ? (const void *)digits : address, width);
    return width;
}

/* A text that would come back changed could never be confirmed by reading it. */
static bool survives(enum text_form form, const char *text)
{
    uint8_t bytes[PAYLOAD_DATA_MAX];
    char again[TEXT_FORM_SIZE];
    const size_t length = text_form_encode(form, text, bytes);

    return text_form_decode(form, bytes, length, again) && strcmp(text, again) == 0;
}

static bool has_allowed_characters(const struct setting *setting, const char *text)
{
    const size_t length = strlen(text);

    for (size_t i = 0; i < length; i++)
        if (setting->form == FORM_DIGITS ? !strchr(DIGITS, text[i]) : (uint8_t)text[i] > '~')
            return false;
    return length >= (size_t)setting->minimum && length <= (size_t)setting->maximum;
}

bool text_form_check(const struct setting *setting, const char *text, struct message *why)
{
    if (survives(setting->form, text) &&
        (text_form_width(setting->form) > 0 || has_allowed_characters(setting, text)))
        return true;

    if (setting->secret)
        message_fail(why, "%s takes ", setting->name);
    else
        message_fail(why, "%s cannot be \"%.40s\"; it takes ", setting->name, text);
    text_form_describe(setting, why);
    return false;
}

void text_form_describe(const struct setting *setting, struct message *message)
{
    if (text_form_width(setting->form) > 0) {
        message_add(message, is_mac(setting->form) ? "a MAC address, such as 00:00:5E:00:53:01"
                                                   : "an IP address, such as 192.0.2.10");
        return;
    }
    if (setting->maximum == 0) {
        message_add(message, "text");
        return;
    }
    if (setting->minimum < setting->maximum)
        message_add(message, "%" PRId32 " to ", setting->minimum);
    message_add(message, "%" PRId32 " %s", setting->maximum,
                setting->form == FORM_DIGITS ? "digits" : "ASCII characters");
}
