#include "report/prose/wording.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

// A longer ending comes before any that it ends with.
static const struct {
    const char *ending, *unit;
} UNITS[] = {
    {"_per_m", "/m"}, {"_cd_m2", "cd/m²"}, {"_mm_h", "mm/h"}, {"_mph", "mph"},
    {"_kmh", "km/h"}, {"_mps2", "m/s²"},   {"_mps", "m/s"},   {"_deg", "deg"},
    {"_cm", "cm"},    {"_m", "m"},         {"_s", "s"},       {"", ""},
};

const char *wording_fixed(Arena *arena, double number, int decimals) {
    if (!isfinite(number)) return WORDING_MISSING;
    const char *digits = arena_printf(arena, "%.*f", decimals, fabs(number));
    return number < 0 && strpbrk(digits, "123456789") ? arena_printf(arena, "−%s", digits) : digits;
}

const char *wording_signed(Arena *arena, double number, int decimals) {
    const char *text = wording_fixed(arena, number, decimals);
    return number > 0 && strpbrk(text, "123456789") ? arena_printf(arena, "+%s", text) : text;
}

static int decimals_for(double number, int figures) {
    if (number == 0 || !isfinite(number)) return 0;
    return (int)clamp(figures - 1 - floor(log10(fabs(number))), 0, 12);
}

const char *wording_rounded(Arena *arena, double number) {
    return wording_fixed(arena, number, decimals_for(number, 3));
}

const char *wording_brief(Arena *arena, double number, int figures) {
    if (number >= 10000) return wording_whole(arena, (size_t)llround(number));
    const char *text = wording_fixed(arena, number, decimals_for(number, figures));
    size_t length = strlen(text);
    if (!strchr(text, '.')) return text;
    while (text[length - 1] == '0') length--;
    return arena_text_part(arena, text, length - (text[length - 1] == '.'));
}

const char *wording_whole(Arena *arena, size_t count) {
    if (count < 1000) return arena_printf(arena, "%zu", count);
    return arena_printf(arena, "%s,%03zu", wording_whole(arena, count / 1000), count % 1000);
}

const char *wording_count(Arena *arena, size_t count, const char *noun) {
    return arena_printf(arena, "%s %s%s", wording_whole(arena, count), noun, count == 1 ? "" : "s");
}

const char *wording_share(Arena *arena, size_t part, size_t whole) {
    return wording_percent(arena, whole ? (double)part / (double)whole : NAN);
}

const char *wording_percent(Arena *arena, double share) {
    if (isnan(share)) return WORDING_MISSING;
    double percent = 100 * share;
    if (share > 0 && percent < 0.05) return "< 0.1%";
    if (share < 1 && percent >= 99.95) return "> 99.9%";
    return arena_printf(arena, "%.*f%%", share == 0 || share == 1 ? 0 : 1, percent);
}

const char *wording_p(Arena *arena, double p) {
    return p < WORDING_SMALLEST_P ? "< 0.001" : wording_fixed(arena, p, 3);
}

const char *wording_capitalised(Arena *arena, const char *text) {
    char *copy = arena_text(arena, text);
    if (*copy >= 'a' && *copy <= 'z') *copy += 'A' - 'a';
    return copy;
}

bool wording_begins_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

static size_t wording_length(const char *text) {
    size_t length = 0;
    for (; *text; text++) length += wording_begins_character(*text);
    return length;
}

// The middle goes, since the names of conditions often differ only at one end.
const char *wording_shortened(Arena *arena, const char *text, size_t characters) {
    if (wording_length(text) <= characters) return text;
    const char *head = text, *tail = text + strlen(text);
    for (size_t kept = 0; kept < characters / 2;) kept += wording_begins_character(*++head);
    for (size_t kept = 0; kept < (characters - 1) / 2;) kept += wording_begins_character(*--tail);
    return arena_printf(arena, "%.*s…%s", (int)(head - text), text, tail);
}

static size_t unit_of(const char *parameter) {
    size_t length = strlen(parameter), index = 0;
    for (; index + 1 < COUNT_OF(UNITS); index++) {
        size_t ending = strlen(UNITS[index].ending);
        if (length > ending && strcmp(parameter + length - ending, UNITS[index].ending) == 0) break;
    }
    return index;
}

const char *wording_name(Arena *arena, const char *parameter) {
    if (strncmp(parameter, "speed_delta_", strlen("speed_delta_")) == 0) return "speed change";
    if (strcmp(parameter, "accel_mps2") == 0) return "acceleration";
    size_t length = strlen(parameter) - strlen(UNITS[unit_of(parameter)].ending);
    char *name = arena_text_part(arena, parameter, length);
    for (char *c = name; *c; c++)
        if (*c == '_') *c = ' ';
    return name;
}

const char *wording_unit(const char *parameter) {
    return UNITS[unit_of(parameter)].unit;
}

const char *wording_with_unit(Arena *arena, const char *number, const char *unit) {
    if (strcmp(unit, "%") == 0) return arena_printf(arena, "%s%%", number);
    return *unit ? arena_printf(arena, "%s %s", number, unit) : number;
}

void wording_add_separator(Buffer *list, size_t index, size_t count) {
    if (index > 0) buffer_add(list, index + 1 == count ? " and " : ", ");
}

const char *wording_keep(Arena *arena, Buffer *buffer) {
    const char *text = arena_text(arena, buffer_text(buffer));
    buffer_release(buffer);
    return text;
}

const char *wording_unit_after(Arena *arena, const char *name, const char *unit) {
    return *unit ? arena_printf(arena, "%s (%s)", name, unit) : name;
}

const char *wording_title(Arena *arena, const char *parameter) {
    return wording_unit_after(arena, wording_name(arena, parameter), wording_unit(parameter));
}
