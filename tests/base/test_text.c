#include <iconv.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "support/check.h"

#define BYTES(literal)                                                                             \
    &(SourceFile) {                                                                                \
        "a", "a.txt", literal, sizeof(literal) - 1                                                 \
    }

static void assert_decodes(const SourceFile *file, const char *expected) {
    Arena arena = {0};
    Error error = {0};
    const char *text = text_decode(&arena, file, &error);
    assert_ok(text, &error);
    assert_string_equal(text, expected);
    arena_release(&arena);
}

static void assert_undecodable(const SourceFile *file, const char *message) {
    Arena arena = {0};
    Error error = {0};
    assert_null(text_decode(&arena, file, &error));
    assert_contains(error.message, message);
    arena_release(&arena);
}

// The C library's converter is the reference.
static void assert_survives(const char *encoding, const char *saved, const char *expected) {
    char bytes[2048], *in = (char *)saved, *out = bytes;
    size_t in_left = strlen(saved), out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    assert_decodes(&(SourceFile){"a", "a.txt", bytes, (size_t)(out - bytes)}, expected);
}

TEST(any_text_survives_every_unicode_encoding_and_line_end) {
    static const char *const ENCODINGS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char *const PIECES[] = {"a", " ", "7", "ß", "Ж", "€", "雪", "😀"};
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};
    Random random = random_stream(1, "encodings");
    for (int round = 0; round < 300; round++) {
        Buffer saved = {0}, clean = {0};
        const char *line_end = LINE_ENDS[round % 3];
        buffer_add(&saved, "\uFEFF");
        for (int i = 0; i < 60; i++) {
            size_t piece = random_below(&random, COUNT_OF(PIECES) + 1);
            buffer_add(&saved, piece < COUNT_OF(PIECES) ? PIECES[piece] : line_end);
            buffer_add(&clean, piece < COUNT_OF(PIECES) ? PIECES[piece] : "\n");
        }
        assert_survives(ENCODINGS[round % 5], saved.bytes, clean.bytes);
        buffer_release(&saved);
        buffer_release(&clean);
    }
}

TEST(utf_16_is_known_without_its_mark) {
    assert_survives("UTF-16LE", "{\"title\": \"größte\"}", "{\"title\": \"größte\"}");
    assert_survives("UTF-16BE", "{\"title\": \"größte\"}", "{\"title\": \"größte\"}");
}

TEST(windows_1252_gives_each_of_its_own_characters) {
    const char *text = "größte € ‚ ƒ „ … † ‡ ˆ ‰ Š ‹ Œ Ž ‘ ’ “ ” • – — ˜ ™ š › œ ž Ÿ ²";
    assert_survives("WINDOWS-1252", text, text);
}

TEST(padding_after_the_end_is_dropped) {
    assert_decodes(BYTES("one line\r\n\x1A"), "one line\n");
    assert_decodes(BYTES("one line of text\0\0"), "one line of text");
}

TEST(what_cannot_be_decoded_is_refused_with_its_line) {
    assert_undecodable(BYTES("gr\xC3\xB6sste\nStra\xDF"
                             "e"),
                       "a.txt:2: this text is not UTF-8");
    assert_undecodable(BYTES("a\n\n\xD2\xF3\xEC\xE0\xED"),
                       "a.txt:3: this text is not UTF-8"); // Cyrillic
    assert_undecodable(BYTES("\xFF\xFE"
                             "a\0\x3D\xD8"
                             "b\0"),
                       "a.txt:1: this text is not");
    assert_undecodable(BYTES("some text\n\0and more"), "a.txt:2: this is binary data");
    assert_undecodable(BYTES("PK\3\4rest"), "a workbook");
    assert_undecodable(BYTES("{\\rtf1\\ansi"), "rich text");
    assert_undecodable(BYTES("%PDF-1.4"), "a PDF");
    assert_undecodable(BYTES("\x1F\x8B\x08"), "compressed");
}

TEST(numbers_are_read_as_people_type_them) {
    static const struct {
        const char *text;
        double number;
    } CASES[] = {{"0,5", 0.5},
                 {" +5 ", 5},
                 {"−5", -5},
                 {"–7,5", -7.5},
                 {".5", 0.5},
                 {"5.", 5},
                 {"1,5E-3", 0.0015},
                 {"1e3", 1000},
                 {"0,125", 0.125},
                 {"1.125", 1.125},
                 {"1234,567", 1234.567},
                 {"1,234.5", 1234.5},
                 {"1.234,5", 1234.5},
                 {"1 234,5", 1234.5},
                 {"1\u202F234", 1234},
                 {"10'000", 10000},
                 {"1,234,567", 1234567},
                 {"1.234.567", 1234567}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        double number = NAN;
        Error error = {0};
        assert_ok(text_to_number(CASES[i].text, &number, &error), &error);
        assert_near(number, CASES[i].number, 0);
    }
}

TEST(what_is_no_plain_number_is_refused) {
    static const char *const CASES[][2] = {
        {"1,234", "ambiguous"},      {"50%", "0.5 for 50%"},   {"120 m", "without a unit"},
        {"1e999", "too large"},      {"", "not a number"},     {"nan", "not a number"},
        {"inf", "not a number"},     {"0x10", "not a number"}, {"1,2,3", "not a number"},
        {"1 5", "not a number"},     {"--5", "not a number"},  {"1e", "not a number"},
        {"1.5,2.5", "not a number"}, {"4-5", "not a number"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        double number = 7;
        Error error = {0};
        assert_false(text_to_number(CASES[i][0], &number, &error));
        assert_contains(error.message, CASES[i][1]);
        assert_near(number, 7, 0);
    }
}

TEST(a_known_decimal_mark_settles_three_digits) {
    double number = 0;
    Error error = {0};
    assert_true(text_to_number_marked("1,234", ',', &number, &error) && number == 1.234);
    assert_true(text_to_number_marked("1,234", '.', &number, &error) && number == 1234);
    assert_true(text_to_number_marked("1.234", ',', &number, &error) && number == 1234);
    assert_false(text_to_number_marked("1.234", 0, &number, &error));
}

TEST(every_double_reads_back_exactly_with_either_mark) {
    Random random = random_stream(2, "numbers");
    for (int round = 0; round < 5000; round++) {
        double number = random_normal(&random) * pow(10, random_between(&random, -12, 12)),
               read = 0;
        char text[40], mark = round % 2 ? ',' : '.';
        snprintf(text, sizeof text, "%.17g", number);
        if (strchr(text, '.')) *strchr(text, '.') = mark;
        Error error = {0};
        assert_ok(text_to_number_marked(text, mark, &read, &error), &error);
        assert_near(read, number, 0);
    }
}

TEST(words_match_whatever_their_case_spaces_and_composition) {
    assert_true(text_same_word(" Standard\t", "standard"));
    assert_true(text_same_word("\u00A0ÉTÉ\u200B", "e\u0301te\u0301"));
    assert_false(text_same_word("été", "ete"));
    assert_false(text_same_word("standard", "standards"));
    assert_int_equal(text_find_word("HIGH", (const char *const[]){"low", "high", NULL}), 1);
    assert_int_equal(text_character_count("aß雪"), 3);
}

TEST(slips_find_their_word_and_strangers_none) {
    static const char *const WORDS[] = {"gap_m", "visibility_m", "plow_speed_mph", "plume", NULL};
    assert_string_equal(text_nearest_word("visiblity_m", WORDS), "visibility_m");
    assert_string_equal(text_nearest_word("Gap", WORDS), "gap_m");
    assert_string_equal(text_nearest_word("gap_feet", WORDS), "gap_m");
    assert_string_equal(text_nearest_word("speed_mph", WORDS), "plow_speed_mph");
    assert_string_equal(text_nearest_word("pulme", WORDS), "plume");
    assert_null(text_nearest_word("banana", WORDS));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_text_survives_every_unicode_encoding_and_line_end),
        cmocka_unit_test(utf_16_is_known_without_its_mark),
        cmocka_unit_test(windows_1252_gives_each_of_its_own_characters),
        cmocka_unit_test(padding_after_the_end_is_dropped),
        cmocka_unit_test(what_cannot_be_decoded_is_refused_with_its_line),
        cmocka_unit_test(numbers_are_read_as_people_type_them),
        cmocka_unit_test(what_is_no_plain_number_is_refused),
        cmocka_unit_test(a_known_decimal_mark_settles_three_digits),
        cmocka_unit_test(every_double_reads_back_exactly_with_either_mark),
        cmocka_unit_test(words_match_whatever_their_case_spaces_and_composition),
        cmocka_unit_test(slips_find_their_word_and_strangers_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
