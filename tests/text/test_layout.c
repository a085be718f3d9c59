// Expected orders and shapes come from the scripts' own rules, as the Unicode standard gives them.
#include "base/key_marks.h"
#include "support/check.h"
#include "text/layout.h"

static Fonts *fonts;

static TextLayout lay(const char *text, float wrap_px) {
    return text_layout_create(fonts, (LayoutDef){.size_px = 20, .wrap_px = wrap_px}, text);
}

static PlacedGlyph glyph_of(const char *character) {
    TextLayout layout = lay(character, 0);
    assert_int_equal(layout.glyph_count, 1);
    PlacedGlyph glyph = layout.glyphs[0];
    text_layout_release(&layout);
    return glyph;
}

static float width_of(const char *text) {
    TextLayout layout = lay(text, 0);
    float width_px = layout.width_px;
    text_layout_release(&layout);
    return width_px;
}

// `seen` is the characters from the left, line after line, and ends with NULL.
static void expect(const char *text, float wrap_px, size_t lines, const char *const *seen) {
    TextLayout layout = lay(text, wrap_px);
    size_t count = 0;
    for (; seen[count]; count++) {
        assert_true(count < layout.glyph_count);
        assert_int_equal(layout.glyphs[count].glyph, glyph_of(seen[count]).glyph);
    }
    assert_int_equal(layout.glyph_count, count);
    assert_int_equal(layout.line_count, lines);
    assert_int_equal(layout.missing, 0);
    text_layout_release(&layout);
}
#define SEEN(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(hebrew_runs_from_the_right_with_its_numbers_from_the_left_and_its_brackets_mirrored) {
    expect("אב (12).", 0, 1, SEEN(".", "(", "1", "2", ")", " ", "ב", "א"));
}

TEST(a_hebrew_sentence_may_start_with_a_latin_letter) {
    expect("A אב.", 0, 1, SEEN(".", "ב", "א", " ", "A"));
}

TEST(the_first_words_of_wrapped_hebrew_are_on_the_first_line) {
    expect("אב גד הו", width_of("אב גד") + 1, 2, SEEN("ד", "ג", " ", "ב", "א", "ו", "ה"));
}

TEST(arabic_letters_take_their_joined_forms) {
    // Beh's final, medial and initial presentation forms.
    expect("ببب", 0, 1, SEEN("\uFE90", "\uFE92", "\uFE91"));
}

TEST(the_hindi_short_i_is_drawn_before_its_consonant) {
    TextLayout layout = lay("कि", 0);
    assert_int_equal(layout.missing, 0);
    assert_int_equal(layout.glyph_count, 2);
    assert_int_equal(layout.glyphs[1].glyph, glyph_of("क").glyph);
    text_layout_release(&layout);
}

TEST(japanese_wraps_without_spaces_but_no_line_starts_with_a_full_stop) {
    TextLayout layout = lay("除雪車。前", width_of("除雪車") + 1);
    assert_int_equal(layout.missing, 0);
    const size_t lines[] = {0, 0, 1, 1, 1};
    assert_int_equal(layout.glyph_count, 5);
    for (size_t i = 0; i < 5; i++) assert_int_equal(layout.glyphs[i].line, lines[i]);
    text_layout_release(&layout);
}

TEST(a_word_wider_than_the_line_is_cut_and_loses_nothing) {
    expect("mmmmm", width_of("mm") + 1, 3, SEEN("m", "m", "m", "m", "m"));
    expect("mm", 1, 2, SEEN("m", "m"));
    expect("a\n\nb\n", 100, 4, SEEN("a", "b"));
}

TEST(a_key_encloses_its_name_and_stays_on_one_line_in_either_direction) {
    const char *const texts[] = {"ab " KEY_CAP("x y") ".", "אב " KEY_CAP("x y") "."};
    for (size_t i = 0; i < 2; i++) {
        TextLayout layout = lay(texts[i], width_of(texts[i]) - 15);
        assert_int_equal(layout.missing, 0);
        assert_int_equal(layout.key_count, 1);
        size_t inside = 0;
        for (const PlacedGlyph *g = layout.glyphs; g < layout.glyphs + layout.glyph_count; g++)
            inside += g->line == 1 && g->x_px > layout.keys[0].left_px &&
                      g->x_px < layout.keys[0].right_px;
        assert_int_equal(inside, 3);
        text_layout_release(&layout);
    }
}

TEST(a_character_that_no_font_has_is_named_but_a_joiner_needs_none) {
    TextLayout layout = lay("a\u200D\u2066\U000E0100 \U0010FF00", 0);
    assert_int_equal(layout.missing, 0x10FF00);
    text_layout_release(&layout);
}

TEST(a_chosen_family_is_used_and_an_absent_one_or_a_false_file_is_refused) {
    Error error = {0};
    Fonts *mono = fonts_create((FontChoice){.family = "dejavu sans mono"}, &error);
    assert_ok(mono, &error);
    TextLayout layout = text_layout_create(mono, (LayoutDef){.size_px = 20}, "iii\nWWW");
    assert_near(layout.lines[0].width_px, layout.lines[1].width_px, 1e-3);
    text_layout_release(&layout);
    fonts_destroy(mono);

    assert_null(fonts_create((FontChoice){.family = "No Such Face"}, &error));
    assert_contains(error.message, "\"No Such Face\" is not installed");
    SourceFile file = {"font", "a.ttf", "not a font", 10};
    assert_null(fonts_create((FontChoice){.file = &file}, &error));
    assert_contains(error.message, "a.ttf: this is not a font");
}

int main(void) {
    Error error;
    fonts = fonts_create((FontChoice){0}, &error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            hebrew_runs_from_the_right_with_its_numbers_from_the_left_and_its_brackets_mirrored),
        cmocka_unit_test(a_hebrew_sentence_may_start_with_a_latin_letter),
        cmocka_unit_test(the_first_words_of_wrapped_hebrew_are_on_the_first_line),
        cmocka_unit_test(arabic_letters_take_their_joined_forms),
        cmocka_unit_test(the_hindi_short_i_is_drawn_before_its_consonant),
        cmocka_unit_test(japanese_wraps_without_spaces_but_no_line_starts_with_a_full_stop),
        cmocka_unit_test(a_word_wider_than_the_line_is_cut_and_loses_nothing),
        cmocka_unit_test(a_key_encloses_its_name_and_stays_on_one_line_in_either_direction),
        cmocka_unit_test(a_character_that_no_font_has_is_named_but_a_joiner_needs_none),
        cmocka_unit_test(a_chosen_family_is_used_and_an_absent_one_or_a_false_file_is_refused),
    };
    int failed = fonts ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    fonts_destroy(fonts);
    return failed;
}
