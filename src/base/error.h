// How library code reports a failure: it fills an Error and returns false or NULL.
#pragma once

#include <stdbool.h>

#ifdef __clang__
#define PRINTF_DIALECT printf
#else // where plain "printf" means the system's own, which may lack C99's %zu
#define PRINTF_DIALECT gnu_printf
#endif
#define PRINTF_LIKE(format_at, values_at)                                                          \
    __attribute__((format(PRINTF_DIALECT, format_at, values_at)))

// The values are the program's exit codes.
typedef enum { ERROR_NONE, ERROR_FAILED, ERROR_INPUT, ERROR_STOPPED } ErrorKind;

typedef struct {
    ErrorKind kind;
    char message[2048]; // the file, the place, the cause and the fix
} Error;

void error_format(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
// Bad input, as "file:line: message". A line of 0 is left out.
void error_format_at(Error *error, const char *file, int line, const char *format, ...)
    PRINTF_LIKE(4, 5);
// Puts a place in front of a message from deeper down.
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

// For `return FAIL(...)`. As macros, they let the static analyser see the false.
#define FAIL(error, kind, ...) (error_format(error, kind, __VA_ARGS__), false)
#define FAIL_AT(error, file, line, ...) (error_format_at(error, file, line, __VA_ARGS__), false)
