// Searches that ISO C lacks. Each returns the first place, or NULL.
#pragma once

#include <stddef.h>

// Among bytes that may hold NULs.
const char *search_bytes(const char *bytes, size_t size, const char *wanted);
const char *search_any_case(const char *text, const char *wanted); // of the letters A to Z
// Ends the text at the first `mark`, and returns it. `rest` moves past that, or becomes NULL.
char *search_cut(char **rest, char mark);
