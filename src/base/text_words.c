// Compares words as a reader would, whatever their letter case and the spaces around them.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/buffer.h"
#include "base/text.h"

enum { LONGEST_SLIP = 64, ZERO_WIDTH_SPACE = 0x200B, ZERO_WIDTH_NO_BREAK_SPACE = 0xFEFF };

// A byte that is not UTF-8 stands for itself, so that any argument can be compared.
static int32_t take_character(const char **text) {
    const uint8_t *bytes = (const uint8_t *)*text;
    if (bytes[0] < 0x80) {
        ++*text;
        return bytes[0];
    }
    int32_t character;
    utf8proc_ssize_t size = utf8proc_iterate(bytes, (long)strnlen(*text, 4), &character);
    *text += size > 0 ? size : 1;
    return size > 0 ? character : bytes[0];
}

size_t text_space_size(const char *text) {
    if ((uint8_t)*text < 0x80) return *text == ' ' || (*text >= '\t' && *text <= '\r');
    const char *after = text;
    int32_t character = take_character(&after);
    bool is_space = utf8proc_category(character) == UTF8PROC_CATEGORY_ZS ||
                    character == ZERO_WIDTH_SPACE || character == ZERO_WIDTH_NO_BREAK_SPACE;
    return is_space ? (size_t)(after - text) : 0;
}

// Moves `text` past its leading spaces, and returns where the trailing ones begin.
static const char *trim(const char **text) {
    while (text_space_size(*text)) *text += text_space_size(*text);
    const char *end = *text;
    for (const char *at = *text; *at;) {
        bool is_space = text_space_size(at);
        take_character(&at);
        if (!is_space) end = at;
    }
    return end;
}

char *text_trimmed(Arena *arena, const char *text) {
    const char *end = trim(&text);
    return arena_text_part(arena, text, (size_t)(end - text));
}

static bool is_ascii(const char *text) {
    while (*text && (uint8_t)*text < 0x80) text++;
    return !*text;
}

char *text_lower_case(Arena *arena, const char *text) {
    if (is_ascii(text)) { // as is every key of every stored trial
        char *plain = text_trimmed(arena, text);
        for (char *c = plain; *c; c++)
            if (*c >= 'A' && *c <= 'Z') *c += 'a' - 'A';
        return plain;
    }
    Buffer lower = {0};
    for (const char *end = trim(&text); text < end;) {
        uint8_t bytes[4];
        utf8proc_ssize_t size =
            utf8proc_encode_char(utf8proc_tolower(take_character(&text)), bytes);
        buffer_add_bytes(&lower, bytes, (size_t)size);
    }
    char *composed = (char *)utf8proc_NFC((const uint8_t *)buffer_text(&lower));
    char *result = arena_text(arena, composed ? composed : buffer_text(&lower));
    free(composed);
    buffer_release(&lower);
    return result;
}

size_t text_character_count(const char *text) {
    size_t count = 0;
    for (; *text; count++) take_character(&text);
    return count;
}

bool text_same_word(const char *a, const char *b) {
    if (*a >= 'a' && *a <= 'z' && *b >= 'a' && *b <= 'z' && *a != *b) return false;
    if (is_ascii(a) && is_ascii(b)) {
        const char *a_end = trim(&a), *b_end = trim(&b);
        return a_end - a == b_end - b && strncasecmp(a, b, (size_t)(a_end - a)) == 0;
    }
    Arena arena = {0};
    bool same = strcmp(text_lower_case(&arena, a), text_lower_case(&arena, b)) == 0;
    arena_release(&arena);
    return same;
}

int text_find_word(const char *word, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (text_same_word(word, words[i])) return i;
    return -1;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
    size_t cost[LONGEST_SLIP + 1][LONGEST_SLIP + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            cost[i][j] = i + j;
            if (!i || !j) continue;
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_size][b_size];
}

// How unlikely it is that `word` was typed for `meant`, or SIZE_MAX when it cannot have been.
static size_t slip_cost(const char *word, const char *meant) {
    size_t size = strlen(word), meant_size = strlen(meant);
    if (size > LONGEST_SLIP || meant_size > LONGEST_SLIP) return SIZE_MAX;
    size_t distance = edit_distance(word, size, meant, meant_size);
    // A name without its unit, with another unit, or with its first word left out.
    const char *unit = strrchr(word, '_');
    size_t stem = unit ? (size_t)(unit - word) : size;
    if (size < meant_size && strncmp(word, meant, size) == 0 && meant[size] == '_') return 1;
    if (distance <= 1 + size / 5 && distance < size) return distance;
    if (stem >= 3 && strncmp(word, meant, stem) == 0 && (meant[stem] == '_' || !meant[stem]))
        return distance;
    return size >= 4 && strstr(meant, word) ? distance : SIZE_MAX;
}

const char *text_nearest_word(const char *word, const char *const *words) {
    Arena arena = {0};
    const char *lower = text_lower_case(&arena, word), *nearest = NULL;
    size_t lowest = SIZE_MAX;
    for (; *words; words++) {
        size_t cost = slip_cost(lower, text_lower_case(&arena, *words));
        if (cost >= lowest) continue;
        lowest = cost;
        nearest = *words;
    }
    arena_release(&arena);
    return nearest;
}
