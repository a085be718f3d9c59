// A column's heading as words, so that "gpsLatitude", "GPS latitude" and "gps_latitude" are alike.
#pragma once

#include <stdbool.h>

enum { HEADING_LETTERS = 64 }; // the rest of a longer heading is ignored

typedef struct {
    char words[2 * HEADING_LETTERS + 1]; // in lower case, each followed by a space
} Heading;

Heading heading_of(const char *text);
// A list is words in lower case with a space between them, such as "lat latitude".
bool heading_has(const Heading *heading, const char *list);
bool heading_is(const Heading *heading, const char *list); // with its words run together
// Removes the listed words, and says whether there were any.
bool heading_take(Heading *heading, const char *list);
bool heading_is_empty(const Heading *heading);
