#include "base/heading.h"

#include <string.h>

typedef enum { OTHER, LOWER, UPPER, DIGIT } Kind;

static Kind kind_of(char c) {
    if (c >= 'a' && c <= 'z') return LOWER;
    if (c >= 'A' && c <= 'Z') return UPPER;
    return c >= '0' && c <= '9' ? DIGIT : OTHER;
}

// "GPSLatitude" parts before its L, and "lum2" before its 2.
static bool starts_word(Kind before, Kind kind, Kind after) {
    if (kind == LOWER && before == UPPER) return false;
    return kind != before || (kind == UPPER && after == LOWER);
}

Heading heading_of(const char *text) {
    Heading heading = {0};
    size_t length = 0, letters = 0;
    Kind before = OTHER;
    for (const char *at = text; *at && letters < HEADING_LETTERS; at++) {
        char c = *at;
        if (strncmp(at, "\u00B2", 2) == 0) c = '2';
        Kind kind = kind_of(c);
        if (kind != OTHER) {
            if (length && starts_word(before, kind, kind_of(at[1]))) heading.words[length++] = ' ';
            heading.words[length++] = (char)(kind == UPPER ? c - 'A' + 'a' : c);
            letters++;
        }
        before = kind;
    }
    if (length) heading.words[length] = ' ';
    return heading;
}

static bool is_listed(const char *word, size_t length, const char *list) {
    while (*list) {
        size_t listed = strcspn(list, " ");
        if (listed == length && memcmp(list, word, length) == 0) return true;
        list += listed + (list[listed] == ' ');
    }
    return false;
}

bool heading_take(Heading *heading, const char *list) {
    bool found = false;
    for (char *word = heading->words; *word;) {
        size_t length = strcspn(word, " ");
        char *next = word + length + 1;
        if (is_listed(word, length, list)) {
            memmove(word, next, strlen(next) + 1);
            found = true;
        } else {
            word = next;
        }
    }
    return found;
}

bool heading_has(const Heading *heading, const char *list) {
    Heading copy = *heading;
    return heading_take(&copy, list);
}

bool heading_is(const Heading *heading, const char *list) {
    char joined[HEADING_LETTERS];
    size_t length = 0;
    for (const char *at = heading->words; *at; at++)
        if (*at != ' ') joined[length++] = *at;
    return is_listed(joined, length, list);
}

bool heading_is_empty(const Heading *heading) {
    return !*heading->words;
}
