// Searches that ISO C lacks. Each returns the first place, or NULL.
#pragma once

#include <stddef.h>

// Among bytes that may hold NULs.
const char *search_bytes(const char *bytes, size_t size, const char *wanted);
const char *search_any_case(const char *text, const char *wanted); // of the letters A to Z
