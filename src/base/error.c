#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"

// A message that is too long is cut between characters, never inside one.
static void keep_message(Error *error, Buffer *message) {
    const char *text = buffer_text(message);
    size_t length = message->length;
    if (length >= sizeof error->message) {
        length = sizeof error->message - 1;
        while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) length--;
    }
    memcpy(error->message, text, length);
    error->message[length] = '\0';
    buffer_release(message);
}

void error_format(Error *error, ErrorKind kind, const char *format, ...) {
    Buffer message = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&message, format, values);
    va_end(values);
    error->kind = kind;
    keep_message(error, &message);
}

void error_format_at(Error *error, const char *file, int line, const char *format, ...) {
    Buffer message = {0};
    buffer_add(&message, file);
    if (line > 0) buffer_printf(&message, ":%d", line);
    buffer_add(&message, ": ");
    va_list values;
    va_start(values, format);
    buffer_vprintf(&message, format, values);
    va_end(values);
    error->kind = ERROR_INPUT;
    keep_message(error, &message);
}

void error_prefix(Error *error, const char *format, ...) {
    Buffer message = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&message, format, values);
    va_end(values);
    buffer_add(&message, error->message);
    keep_message(error, &message);
}
