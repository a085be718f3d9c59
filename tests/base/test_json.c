#include "base/buffer.h"
#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"

static const Json *parsed(Arena *arena, const char *text) {
    Error error = {0};
    const Json *root = json_parse(arena, "a.json", text, &error);
    assert_ok(root, &error);
    return root;
}

static void assert_refused(const char *text, const char *message) {
    Arena arena = {0};
    Error error = {0};
    if (json_parse(&arena, "a.json", text, &error)) fail_msg("%.80s was accepted", text);
    assert_contains(error.message, message);
    assert_int_equal(error.kind, ERROR_INPUT);
    arena_release(&arena);
}

TEST(comments_and_trailing_commas_are_passed_and_lines_kept) {
    Arena arena = {0};
    const Json *root =
        parsed(&arena, "// one\n{ /* two\nthree */ \" Url \": \"a//b/*c*/\", #four\n"
                       "\"list\": [1, TRUE, null,\n\"\\u00e9\\ud83d\\ude00\\n\",],\n}");
    assert_int_equal(root->line, 2);
    assert_int_equal(parsed(&arena, "```json\n[1]\n```\n")->count, 1);
    assert_string_equal(json_member(root, "url")->text, "a//b/*c*/");
    assert_int_equal(json_member(root, "url")->line, 3);
    const Json *list = json_member(root, "LIST"), *last = list->first->next->next->next;
    assert_int_equal(list->count, 4);
    assert_true(list->first->next->type == JSON_BOOL && list->first->next->number == 1);
    assert_string_equal(last->text, "é😀\n");
    assert_int_equal(last->line, 5);
    arena_release(&arena);
}

TEST(each_slip_is_named_with_its_line) {
    static const char *const CASES[][2] = {
        {"  \n", "a.json:2: this file is empty"},
        {"{\"a\": 1,\n\"A \": 2}", "a.json:2: \"A\" is given twice, here and on line 1"},
        {"{\"É\": 1, \"e\u0301\": 2}", "given twice"},
        {"{\n\"a\": -0,25}", "a.json:2: -0,25 looks like a decimal comma. Write -0.25"},
        {"[10,000]", "000 starts with a zero"},
        {"{}\n{}", "a.json:2: there is more text after the end on line 1"},
        {"{“a”: 1}", "curly"},
        {"{\"a\": \"b”,\n\"c\": 1}", "a.json:1: the quotes here are a word processor's curly"},
        {"{'a': 1}", "double quotes"},
        {"{a: 1}", "expected a key in quotes, but found a"},
        {"{\"a\" 1}", "expected a colon"},
        {"{\"a\": fog}", "Put text in quotes: \"fog\""},
        {"{\"a\": #ff8800}", "Put text in quotes: \"#ff8800\""},
        {"{\"a\": NaN}", "NaN is not a JSON value. Write a number"},
        {"{\"a\": 50%}", "0.5 for 50%"},
        {"[1.00000000000000000000000000000000000000001]", "too long for a number"},
        {"{\"a\": 1e999}", "too large"},
        {"{\"a\": 1\n\"b\": 2}", "a.json:1: a comma is missing"},
        {"[1,,2]", "expected a value"},
        {"[1}", "expected a comma or ]"},
        {"{\n\"a\": [1,\n2", "a.json:2: the [ on this line is never closed"},
        {"{\"a\":", "the text ends"},
        {"\n/* open", "a.json:2: this comment never ends"},
        {"[\"a\nb\"]", "no closing quote"},
        {"[\"C:\\data\"]", "a backslash"},
        {"[\"C:\\users\"]", "four hexadecimal digits"},
        {"[\"a\\u0000b\"]", "not 0000"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) assert_refused(CASES[i][0], CASES[i][1]);
}

static const char *nested(Buffer *text, int depth) {
    buffer_clear(text);
    for (int i = 0; i < 2 * depth; i++) buffer_add_char(text, i < depth ? '[' : ']');
    return text->bytes;
}

static const char *with_keys(Buffer *text, int count, int digits) {
    buffer_clear(text);
    for (int i = 0; i < count; i++) buffer_printf(text, "%c\"%0*d\":0", i ? ',' : '{', digits, i);
    buffer_add_char(text, '}');
    return text->bytes;
}

TEST(each_limit_is_allowed_and_one_more_is_refused) {
    Arena arena = {0};
    Buffer text = {0};
    parsed(&arena, nested(&text, LIMIT_JSON_DEPTH));
    assert_refused(nested(&text, LIMIT_JSON_DEPTH + 1), "deeper than the limit of 32");
    parsed(&arena, with_keys(&text, LIMIT_JSON_KEYS, 1));
    assert_refused(with_keys(&text, LIMIT_JSON_KEYS + 1, 1), "limit of 1000 keys");
    parsed(&arena, with_keys(&text, 1, LIMIT_JSON_KEY_BYTES));
    assert_refused(with_keys(&text, 1, LIMIT_JSON_KEY_BYTES + 1), "limit of 512 bytes");
    SourceFile file = {"a", "a.json", "[1, 2]", 6};
    Error error = {0};
    assert_non_null(json_read_at_most(&arena, &file, 3, &error));
    assert_null(json_read_at_most(&arena, &file, 2, &error));
    assert_contains(error.message, "limit of 2 values");
    buffer_release(&text);
    arena_release(&arena);
}

TEST(a_quoted_number_is_refused_only_when_the_range_allows_two_readings) {
    Arena arena = {0};
    const Json *value = parsed(&arena, "{\"far\": \"10.000\"}")->first;
    double number = 0;
    Error error = {0};
    assert_true(json_number(value, 0, 100, &number, &error) && number == 10);
    assert_false(json_number(value, 0, 100000, &number, &error));
    assert_contains(error.message, "a.json:1: far: \"10.000\" is ambiguous");
    assert_true(json_number(parsed(&arena, "10.000"), 0, 100000, &number, &error) && number == 10);
    assert_true(json_number(parsed(&arena, "\"1.125\""), 0, 1e5, &number, &error) &&
                number == 1.125);
    arena_release(&arena);
}

TEST(switches_take_the_usual_words_and_nothing_else) {
    Arena arena = {0};
    Error error = {0};
    const Json *words =
        parsed(&arena, "[true, false, \"Yes\", \"no\", \"ON\", \"off\", 1, 0, \"true\", \"0\"]");
    bool truth = false, expected = true;
    for (const Json *word = words->first; word; word = word->next, expected = !expected)
        assert_true(json_bool(word, &truth, &error) && truth == expected);
    for (const Json *word = parsed(&arena, "[2, \"maybe\", null, []]")->first; word;
         word = word->next)
        assert_false(json_bool(word, &truth, &error));
    arena_release(&arena);
}

static void add_blanks(Buffer *out, Random *noise) {
    static const char *const BLANKS[] = {"",       " ",         "\t",      "\n",
                                         "\u00A0", "/* \"] */", "// },\n", "# [\n"};
    if (noise) buffer_add(out, BLANKS[random_below(noise, COUNT_OF(BLANKS))]);
}

// `shape` alone decides the value. `noise`, if any, decides how it is typed.
static void add_random_value(Buffer *out, Random *shape, Random *noise, int depth) {
    static const char *const TEXTS[] = {"", "// no comment", "\"\\", "größte\n", ",]"};
    size_t kind = random_below(shape, depth < 4 ? 4 : 2), count = random_below(shape, 5);
    add_blanks(out, noise);
    if (kind == 0) buffer_add_number(out, 100 * random_normal(shape));
    if (kind == 1) buffer_add_json_text(out, TEXTS[count]);
    if (kind >= 2) {
        buffer_add_char(out, "[{"[kind - 2]);
        for (size_t i = 0; i < count; i++) {
            add_blanks(out, noise);
            if (kind == 3) buffer_printf(out, noise ? "\" KEY%zu\" :" : "\"key%zu\":", i);
            add_random_value(out, shape, noise, depth + 1);
            if (i + 1 < count || (noise && random_below(noise, 2))) buffer_add_char(out, ',');
        }
        buffer_add_char(out, "]}"[kind - 2]);
    }
    add_blanks(out, noise);
}

static void add_plain(Buffer *out, const Json *value) {
    if (value->key) buffer_printf(out, "\"%s\":", value->lower_case_key);
    if (value->type == JSON_NUMBER) buffer_add_number(out, value->number);
    if (value->type == JSON_TEXT) buffer_add_json_text(out, value->text);
    if (value->type != JSON_ARRAY && value->type != JSON_OBJECT) return;
    buffer_add_char(out, value->type == JSON_ARRAY ? '[' : '{');
    for (const Json *item = value->first; item; item = item->next) {
        add_plain(out, item);
        if (item->next) buffer_add_char(out, ',');
    }
    buffer_add_char(out, value->type == JSON_ARRAY ? ']' : '}');
}

TEST(untidy_typing_never_changes_a_value) {
    for (uint64_t seed = 0; seed < 1000; seed++) {
        Arena arena = {0};
        Buffer clean = {0}, untidy = {0}, read = {0};
        Random shape = random_stream(seed, "shape"), same = shape,
               noise = random_stream(seed, "noise");
        add_random_value(&clean, &shape, NULL, 0);
        add_random_value(&untidy, &same, &noise, 0);
        add_plain(&read, parsed(&arena, untidy.bytes));
        assert_string_equal(read.bytes, clean.bytes);
        buffer_release(&clean);
        buffer_release(&untidy);
        buffer_release(&read);
        arena_release(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comments_and_trailing_commas_are_passed_and_lines_kept),
        cmocka_unit_test(each_slip_is_named_with_its_line),
        cmocka_unit_test(each_limit_is_allowed_and_one_more_is_refused),
        cmocka_unit_test(a_quoted_number_is_refused_only_when_the_range_allows_two_readings),
        cmocka_unit_test(switches_take_the_usual_words_and_nothing_else),
        cmocka_unit_test(untidy_typing_never_changes_a_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
