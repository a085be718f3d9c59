#include "base/memory.h"
#include "report/data/shown.h"
#include "report/prose/wording.h"
#include "support/check.h"

TEST(numbers_keep_their_figures_and_zero_has_no_sign) {
    Arena arena = {0};
    assert_string_equal(wording_signed(&arena, -0.004, 2), "0.00");
    assert_string_equal(wording_signed(&arena, -0.006, 2), "−0.01");
    assert_string_equal(wording_signed(&arena, 0.006, 2), "+0.01");
    assert_string_equal(wording_rounded(&arena, 2.5), "2.50");
    assert_string_equal(wording_rounded(&arena, 0.04766), "0.0477");
    assert_string_equal(wording_brief(&arena, 2.5, 3), "2.5");
    assert_string_equal(wording_brief(&arena, 100, 4), "100");
    assert_string_equal(wording_brief(&arena, 10000, 3), "10,000");
    assert_string_equal(wording_p(&arena, 0.00099), "< 0.001");
    assert_string_equal(wording_p(&arena, NAN), WORDING_MISSING);
    arena_release(&arena);
}

TEST(a_share_never_rounds_to_none_or_all) {
    Arena arena = {0};
    assert_string_equal(wording_share(&arena, 1, 10000), "< 0.1%");
    assert_string_equal(wording_share(&arena, 9999, 10000), "> 99.9%");
    assert_string_equal(wording_share(&arena, 0, 0), WORDING_MISSING);
    arena_release(&arena);
}

TEST(a_long_name_loses_whole_characters_from_its_middle) {
    Arena arena = {0};
    assert_string_equal(wording_shortened(&arena, "ééé雪雪雪ñññ", 5), "éé…ññ");
    assert_string_equal(wording_shortened(&arena, "ééé", 3), "ééé");
    arena_release(&arena);
}

TEST(a_few_values_are_listed_in_order_and_many_make_a_range) {
    Arena arena = {0};
    Shown shown = {0};
    const double numbers[] = {10, -2.5, NAN, 10, 5};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) shown_note_number(&shown, numbers[i]);
    assert_string_equal(shown_numbers_text(&arena, &shown, "m"), "−2.5, 5 or 10 m");
    for (int i = 20; i < 23; i++) shown_note_number(&shown, i);
    shown_note_number(&shown, 5);
    assert_string_equal(shown_numbers_text(&arena, &shown, "m"), "−2.5 to 22 m");
    arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_keep_their_figures_and_zero_has_no_sign),
        cmocka_unit_test(a_share_never_rounds_to_none_or_all),
        cmocka_unit_test(a_long_name_loses_whole_characters_from_its_middle),
        cmocka_unit_test(a_few_values_are_listed_in_order_and_many_make_a_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
