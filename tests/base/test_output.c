#include "base/csv.h"
#include "base/random.h"
#include "support/check.h"

#include <stdlib.h>

static void assert_number_is_written(double number, const char *expected) {
    Buffer out = {0};
    buffer_add_number(&out, number);
    assert_string_equal(buffer_text(&out), expected);
    buffer_release(&out);
}

TEST(numbers_are_written_with_the_fewest_digits) {
    assert_number_is_written(0, "0");
    assert_number_is_written(-0.0, "0");
    assert_number_is_written(120, "120");
    assert_number_is_written(-7.5, "-7.5");
    assert_number_is_written(0.000001, "0.000001");
    assert_number_is_written(10.05, "10.05");
    assert_number_is_written(4294967295, "4294967295");
    assert_number_is_written(0.1 + 0.2, "0.30000000000000004");
    assert_number_is_written(NAN, "");
}

TEST(any_number_reads_back_exactly) {
    Random random = random_stream(1, "numbers");
    Buffer out = {0};
    for (int i = 0; i < 20000; i++) {
        double number = random_normal(&random) * pow(10, random_between(&random, -9, 12));
        if (i % 2) number = round(number * 1000) / 1000;
        buffer_clear(&out);
        buffer_add_number(&out, number);
        assert_true(strtod(out.bytes, NULL) == number);
    }
    buffer_release(&out);
}

TEST(csv_keeps_text_as_text_and_numbers_as_numbers) {
    Buffer out = {0};
    Csv csv = {.out = &out};
    csv_text(&csv, "=1+1");
    csv_text(&csv, "-5");
    csv_number(&csv, -5);
    csv_text(&csv, "@say \"hi\",\nplease");
    csv_number(&csv, NAN);
    csv_fixed(&csv, -0.0001, 3);
    csv_end_row(&csv);
    assert_string_equal(out.bytes, "'=1+1,'-5,-5,\"'@say \"\"hi\"\",\nplease\",,0.000\r\n");
    buffer_release(&out);
}

TEST(semicolons_bring_decimal_commas_to_numbers_only) {
    Buffer out = {0};
    Csv csv = {.out = &out, .semicolons = true};
    csv_text(&csv, "1.0.0");
    csv_number(&csv, 2.5);
    csv_fixed(&csv, 1.0 / 3, 2);
    assert_string_equal(out.bytes, "1.0.0;2,5;0,33");
    buffer_release(&out);
}

TEST(markup_and_json_escape_what_would_end_the_text) {
    Buffer out = {0};
    buffer_add_markup(&out, "<a b='\"'>&\x01");
    buffer_add_json_text(&out, "\"\\\n\x01");
    assert_string_equal(out.bytes, "&lt;a b=&#39;&quot;&#39;&gt;&amp;\uFFFD\"\\\"\\\\\\n\\u0001\"");
    buffer_release(&out);
}

TEST(a_long_message_is_cut_between_characters) {
    Buffer name = {0};
    for (int i = 0; i < 3000; i++) buffer_add(&name, "\u00F6");
    Error error = {0};
    error_format(&error, ERROR_INPUT, "%s", name.bytes);
    assert_int_equal(strlen(error.message), sizeof error.message - 2);
    buffer_release(&name);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_with_the_fewest_digits),
        cmocka_unit_test(any_number_reads_back_exactly),
        cmocka_unit_test(csv_keeps_text_as_text_and_numbers_as_numbers),
        cmocka_unit_test(semicolons_bring_decimal_commas_to_numbers_only),
        cmocka_unit_test(markup_and_json_escape_what_would_end_the_text),
        cmocka_unit_test(a_long_message_is_cut_between_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
