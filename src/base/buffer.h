// Text that grows. A Buffer starts as {0}.
#pragma once

#include <stdarg.h>
#include <stddef.h>

#include "base/error.h"

typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add_bytes(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_char(Buffer *buffer, char c);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list values) PRINTF_LIKE(2, 0);
// The fewest digits that read back as exactly this number. NAN adds nothing.
void buffer_add_number(Buffer *buffer, double number);
// Text that is safe as the content or a quoted attribute of HTML, SVG or XML.
void buffer_add_markup(Buffer *buffer, const char *text);
// A JSON string, with its quotes.
void buffer_add_json_text(Buffer *buffer, const char *text);
const char *buffer_text(const Buffer *buffer); // never NULL
void buffer_clear(Buffer *buffer);             // keeps its memory
void buffer_release(Buffer *buffer);
