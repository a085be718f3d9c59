#include "base/buffer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static char *room_for(Buffer *buffer, size_t length) {
    RESERVE(buffer->bytes, buffer->capacity, buffer->length + length + 1);
    return buffer->bytes + buffer->length;
}

void buffer_add_bytes(Buffer *buffer, const void *bytes, size_t length) {
    char *end = room_for(buffer, length);
    if (length) memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void buffer_add(Buffer *buffer, const char *text) {
    buffer_add_bytes(buffer, text, strlen(text));
}

void buffer_add_char(Buffer *buffer, char c) {
    buffer_add_bytes(buffer, &c, 1);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    buffer_vprintf(buffer, format, values);
    va_end(values);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list values) {
    enum { USUAL_LENGTH = 128 };
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(room_for(buffer, USUAL_LENGTH), USUAL_LENGTH + 1, format, values);
    if (length > USUAL_LENGTH)
        vsnprintf(room_for(buffer, (size_t)length), (size_t)length + 1, format, again);
    va_end(again);
    if (length > 0) buffer->length += (size_t)length;
}

// Most numbers have few decimals, and an export writes millions: printf is too slow for them.
static bool add_short_decimal(Buffer *buffer, double number) {
    enum { DECIMALS = 6 };
    double millionths = round(fabs(number) * 1e6);
    if (!(millionths < 1e15) || millionths / 1e6 != fabs(number)) return false;
    char digits[24], *end = digits + sizeof digits, *start = end;
    long long rest = (long long)millionths;
    for (int place = 0; place <= DECIMALS || rest; place++, rest /= 10) {
        if (place == DECIMALS && start != end) *--start = '.';
        if (place >= DECIMALS || rest % 10 || start != end) *--start = (char)('0' + rest % 10);
    }
    if (number < 0) *--start = '-';
    buffer_add_bytes(buffer, start, (size_t)(end - start));
    return true;
}

void buffer_add_number(Buffer *buffer, double number) {
    if (isnan(number) || add_short_decimal(buffer, number)) return;
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number) break;
    }
    buffer_add(buffer, text);
}

void buffer_add_markup(Buffer *buffer, const char *text) {
    for (; *text; text++) {
        switch (*text) {
        case '&': buffer_add(buffer, "&amp;"); break;
        case '<': buffer_add(buffer, "&lt;"); break;
        case '>': buffer_add(buffer, "&gt;"); break;
        case '"': buffer_add(buffer, "&quot;"); break;
        case '\'': buffer_add(buffer, "&#39;"); break;
        default:
            // XML has no way to hold the other control characters.
            if ((unsigned char)*text >= ' ' || strchr("\t\n\r", *text))
                buffer_add_char(buffer, *text);
            else
                buffer_add(buffer, "\uFFFD");
        }
    }
}

void buffer_add_json_text(Buffer *buffer, const char *text) {
    buffer_add_char(buffer, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') buffer_add_char(buffer, '\\');
        if (*text == '\n')
            buffer_add(buffer, "\\n");
        else if ((unsigned char)*text < ' ')
            buffer_printf(buffer, "\\u%04x", (unsigned)*text);
        else
            buffer_add_char(buffer, *text);
    }
    buffer_add_char(buffer, '"');
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->bytes ? buffer->bytes : "";
}

void buffer_clear(Buffer *buffer) {
    buffer->length = 0;
    if (buffer->bytes) buffer->bytes[0] = '\0';
}

void buffer_release(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
