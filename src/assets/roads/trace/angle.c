#include "assets/roads/trace/angle.h"

#include <ctype.h>
#include <string.h>

#include "base/heading.h"
#include "base/text.h"

enum { LONGEST_NUMERAL = 40 };

static int hemisphere_of(Heading *words, const char *letters) {
    bool is_latitude = *letters == 'N';
    int positive = heading_take(words, is_latitude ? "n north" : "e east");
    return positive - heading_take(words, is_latitude ? "s south" : "w west");
}

int angle_hemisphere(const char *text, const char *letters) {
    Heading words = heading_of(text);
    int sign = hemisphere_of(&words, letters);
    return heading_is_empty(&words) ? sign : 0;
}

// No angle has thousands, so either mark is a decimal one.
static bool read_decimal(const char *text, double *number) {
    Error unused;
    return text_to_number_marked(text, strchr(text, '.') ? '.' : ',', number, &unused);
}

// Degrees, then perhaps minutes and seconds. Only the last may have decimals.
static bool read_parts(const char *text, double *size_deg) {
    double part_deg = 1, before = 0;
    *size_deg = 0;
    for (int count = 0; *(text += strcspn(text, "0123456789.,")); count++) {
        char numeral[LONGEST_NUMERAL + 1] = "";
        size_t length = strspn(text, "0123456789.,");
        if (count == 3 || length > LONGEST_NUMERAL || before != (double)(long)before) return false;
        memcpy(numeral, text, length);
        if (!read_decimal(numeral, &before) || before >= (count ? 60.0001 : 1e6)) return false;
        *size_deg += before * part_deg;
        part_deg /= 60;
        text += length;
    }
    return part_deg < 1;
}

static size_t size_of_first(const char *text, const char *const *marks) {
    for (; *marks; marks++)
        if (strncmp(text, *marks, strlen(*marks)) == 0) return strlen(*marks);
    return 0;
}

// The sign of the one hemisphere among a cell's words, or 0. False if it has other words or marks.
static bool read_words(const char *text, const char *letters, int *sign) {
    static const char *const MARKS[] = {".",      ",",      ":",      "'",      "\"",     "\u00B0",
                                        "\u00BA", "\u2032", "\u2033", "\u2019", "\u201D", NULL};
    char plain[2 * LONGEST_NUMERAL + 1] = "";
    if (strlen(text) >= sizeof plain) return false;
    for (size_t length = 0; *text; length++) {
        size_t size =
            text_space_size(text) + size_of_first(text, MARKS) + (*text >= '0' && *text <= '9');
        if (!size && !isalpha((unsigned char)*text)) return false;
        plain[length] = (char)(size ? ' ' : *text);
        text += size ? size : 1;
    }
    Heading words = heading_of(plain);
    *sign = hemisphere_of(&words, letters);
    heading_take(&words, "deg degrees");
    return heading_is_empty(&words);
}

bool angle_read(const char *text, const char *letters, Angle *angle, Error *error) {
    double number = 0;
    if (read_decimal(text, &number)) {
        *angle = (Angle){number < 0 ? -number : number, number < 0 ? -1 : 1, false};
        return true;
    }
    size_t minus = size_of_first(text, (const char *const[]){"-", "\u2212", "\u2013", NULL});
    int hemisphere = 0;
    if (!read_words(text + minus + (*text == '+'), letters, &hemisphere) ||
        !read_parts(text, &angle->size_deg))
        return FAIL(error, ERROR_INPUT,
                    "\"%.60s\" is not a %s. Give decimal degrees, such as 45.5 or 45.5 %c.", text,
                    *letters == 'N' ? "latitude" : "longitude", *letters);
    angle->sign = minus || hemisphere < 0 ? -1 : 1;
    angle->has_letter = hemisphere != 0;
    return true;
}
