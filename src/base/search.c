#include "base/search.h"

#include <string.h>
#include <strings.h>

const char *search_bytes(const char *bytes, size_t size, const char *wanted) {
    size_t length = strlen(wanted);
    for (size_t at = 0; at + length <= size; at++)
        if ((!length || bytes[at] == *wanted) && memcmp(bytes + at, wanted, length) == 0)
            return bytes + at;
    return NULL;
}

const char *search_any_case(const char *text, const char *wanted) {
    for (size_t length = strlen(wanted);; text++) {
        if (strncasecmp(text, wanted, length) == 0) return text;
        if (!*text) return NULL;
    }
}

char *search_cut(char **rest, char mark) {
    char *start = *rest;
    if (start && (*rest = strchr(start, mark))) *(*rest)++ = '\0';
    return start;
}
