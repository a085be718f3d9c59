// Reads numbers in the notations of different countries, and refuses to guess between them.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { LONGEST_NUMBER = 100 };

static const char DIGITS[] = "0123456789";

// A number in ASCII, in its three parts. Spaces and apostrophes between digits have become "'".
typedef struct {
    bool negative;
    char digits[LONGEST_NUMBER + 1]; // with its marks
    char exponent[LONGEST_NUMBER + 1];
} Numeral;

static size_t minus_size(const char *text) {
    static const char *const SIGNS[] = {"-", "\u2212", "\u2013", "\u2010", "\u2011", "\uFF0D"};
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (strncmp(text, SIGNS[i], strlen(SIGNS[i])) == 0) return strlen(SIGNS[i]);
    return 0;
}

static const char *after_spaces(const char *text) {
    while (text_space_size(text)) text += text_space_size(text);
    return text;
}

static const char *after_sign(const char *text, bool *negative) {
    *negative = minus_size(text);
    return text + (*text == '+' ? 1 : minus_size(text));
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static size_t group_mark_size(const char *text) {
    size_t size = *text == '\'' ? 1 : strncmp(text, "\u2019", 3) == 0 ? 3 : text_space_size(text);
    return is_digit(text[size]) ? size : 0;
}

static bool split_numeral(const char *text, Numeral *numeral) {
    *numeral = (Numeral){0};
    if (strnlen(text, LONGEST_NUMBER) == LONGEST_NUMBER) return false;
    text = after_sign(after_spaces(text), &numeral->negative);
    size_t length = 0;
    while (is_digit(*text) || *text == '.' || *text == ',' || group_mark_size(text)) {
        size_t mark_size = group_mark_size(text);
        numeral->digits[length++] = (char)(mark_size ? '\'' : *text);
        text += mark_size ? mark_size : 1;
    }
    if (*text == 'e' || *text == 'E') {
        bool negative;
        text = after_sign(text + 1, &negative);
        length = strspn(text, DIGITS);
        if (!length) return false;
        memcpy(numeral->exponent, negative ? "e-" : "e+", 2);
        memcpy(numeral->exponent + 2, text, length);
        text += length;
    }
    return strpbrk(numeral->digits, DIGITS) && !*after_spaces(text);
}

// Whether the first `length` characters are thousands, as in 12,345,678 with any one mark.
static bool is_grouped(const char *digits, size_t length) {
    size_t first = strspn(digits, DIGITS);
    if (first < 1 || first > 3 || digits[0] == '0' || length <= first) return false;
    for (size_t at = first; at < length; at += 4)
        if (digits[at] != digits[first] || strspn(digits + at + 1, DIGITS) != 3) return false;
    return true;
}

static bool is_ambiguous(const Numeral *numeral) {
    const char *mark = strpbrk(numeral->digits, ".,");
    return mark && !*numeral->exponent && strlen(mark) == 4 &&
           mark == numeral->digits + strspn(numeral->digits, DIGITS) &&
           is_grouped(numeral->digits, strlen(numeral->digits));
}

static char proven_mark(const Numeral *numeral) {
    const char *point = strrchr(numeral->digits, '.'), *comma = strrchr(numeral->digits, ',');
    if ((!point && !comma) || is_ambiguous(numeral)) return 0;
    if (point && comma) return point > comma ? '.' : ',';
    bool repeated = strpbrk(numeral->digits, ".,") != (point ? point : comma);
    return (point != NULL) != repeated ? '.' : ',';
}

static bool evaluate(const Numeral *numeral, char mark, double *number) {
    const char *digits = numeral->digits, *fraction = mark ? strchr(digits, mark) : NULL;
    size_t whole = fraction ? (size_t)(fraction - digits) : strlen(digits);
    if (strspn(digits, DIGITS) != whole && !is_grouped(digits, whole)) return false;
    if (fraction && fraction[1 + strspn(fraction + 1, DIGITS)]) return false;
    char plain[2 * LONGEST_NUMBER + 2];
    size_t length = 0;
    for (const char *at = digits; *at; at++)
        if (is_digit(*at) || at == fraction) plain[length++] = (char)(at == fraction ? '.' : *at);
    memcpy(plain + length, numeral->exponent, strlen(numeral->exponent) + 1);
    double size = strtod(plain, NULL);
    *number = numeral->negative && size != 0 ? -size : size;
    return true;
}

char text_decimal_mark(const char *text) {
    Numeral numeral;
    if (!split_numeral(text, &numeral)) return 0;
    return proven_mark(&numeral);
}

static bool fail_as_ambiguous(const Numeral *numeral, Error *error) {
    int whole = (int)strspn(numeral->digits, DIGITS);
    const char *digits = numeral->digits, *rest = digits + whole + 1;
    return FAIL(error, ERROR_INPUT,
                "\"%s\" is ambiguous: its mark may be a decimal one or group thousands. Write "
                "%.*s%s or %.*s.%s0.",
                digits, whole, digits, rest, whole, digits, rest);
}

bool text_to_number_marked(const char *text, char mark, double *number, Error *error) {
    Numeral numeral;
    double value = 0;
    bool readable = split_numeral(text, &numeral);
    if (readable && is_ambiguous(&numeral) && !mark) return fail_as_ambiguous(&numeral, error);
    if (readable && !is_ambiguous(&numeral)) mark = proven_mark(&numeral);
    if (!readable || !evaluate(&numeral, mark, &value))
        return FAIL(error, ERROR_INPUT, "\"%.60s\" is not a number.%s", text,
                    strchr(text, '%')       ? " Write a share, such as 0.5 for 50%."
                    : strpbrk(text, DIGITS) ? " Write the digits alone, without a unit."
                                            : " Write one in digits, such as 0.5.");
    if (!isfinite(value))
        return FAIL(error, ERROR_INPUT, "%.60s is too large a number. Check its exponent.", text);
    *number = value;
    return true;
}

bool text_to_number(const char *text, double *number, Error *error) {
    return text_to_number_marked(text, strchr(text, '.') ? '.' : 0, number, error);
}

bool text_starts_as_number(const char *text) {
    if (strncmp(text, "\u2212", 3) == 0 || strncmp(text, "\u2013", 3) == 0) text += 3;
    text += strspn(text, "+-.");
    return *text >= '0' && *text <= '9';
}
