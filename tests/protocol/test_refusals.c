// Each mistake in a protocol, and the message that it earns.
#include "base/memory.h"
#include "support/check.h"
#include "support/study_text.h"

typedef const char *const Case[2];

// Each case is put on the file's third line.
static void assert_refused(const char *members, const char *message) {
    Buffer text = {0};
    buffer_printf(&text, "\n\n%s", members);
    StudyText study = study_text_try(text.bytes);
    if (study.protocol) fail_msg("%.200s was accepted", members);
    assert_contains(study.error.message, "study.json:3: ");
    assert_contains(study.error.message, message);
    assert_int_equal(study.error.kind, ERROR_INPUT);
    study_text_close(&study);
    buffer_release(&text);
}

#define ASSERT_ALL_REFUSED(before, cases, after)                                                   \
    assert_all_refused(before, cases, COUNT_OF(cases), after)

static void assert_all_refused(const char *before, const Case *cases, size_t count,
                               const char *after) {
    Arena arena = {0};
    for (size_t i = 0; i < count; i++)
        assert_refused(arena_printf(&arena, "%s%s%s", before, cases[i][0], after), cases[i][1]);
    arena_release(&arena);
}

TEST(mistakes_at_the_top_level) {
    static Case CASES[] = {
        {"'plowlab': 2", "Use a newer plowlab"},
        {"'repetition': 2", "Did you mean \"repetitions\"?"},
        {"'remarks': 2", "`plowlab schema --format markdown` lists them"},
        {"'_comment': 'x'", "start the line with //"},
        {"'gap_m': 50", "Move it into \"trial\""},
        {"'trial': {'blocks': 2}", "Move it out of \"trial\""},
        {"'trial': [1]", "must be an object of parameters"},
        {"'repetitions': 0", "repetitions is at least 1, not 0"},
        {"'repetitions': 2.5", "a whole number"},
        {"'repetitions': 1e12", "at most 100000"},
        {"'flakes': '100.000'", "ambiguous"},
        {"'name': ''", "needs a \"name\""},
        {"'practice_accuracy': 0.8", "needs practice trials"},
        {"'practice': 4, 'practice_accuracy': 80", "80% is 0.8"},
        {"'keys': {'approach': 'W'}", "both \"w\""},
        {"'keys': {'approach': 'space'}", "needs another key"},
        {"'keys': {'approach': 'lefft'}", "Did you mean \"left\"?"},
        {"'keys': {'approach': {'button': 1, 'axis': 1}}", "is a key, {\"button\": 0} or"},
        {"'instructions': 'Press {aproach}'", "Did you mean \"approach\"?"},
        {"'phrases': {'thanks': '{done}'}", "not a placeholder of this phrase"},
        {"'instructions': 'a', 'phrases': {'instructions': 'b'}", "given twice"},
        {"'counterbalance_keys': true, 'instructions': 'Press A'", "must name them as {approach}"},
    };
    ASSERT_ALL_REFUSED("", CASES, "");
}

TEST(mistakes_in_parameters) {
    static Case CASES[] = {
        {"'visiblity_m': 1", "Did you mean \"visibility_m\"?"},
        {"'contrast': 50", "contrast is at most 1. It is a share, so 50% is 0.5"},
        {"'contrast': -0.1", "contrast is at least 0"},
        {"'visibility_fraction': 1.5", "visibility_fraction is at most 1"},
        {"'plow_speed_mph': 40, 'plow_speed_kmh': 60", "plow_speed_mph is given twice"},
        {"'gap_m': '50 m'", "without a unit"},
        {"'gap_m': null", "gap_m must be a number"},
        {"'gap_m': [40, 50]", "Levels go under \"factors\""},
        {"'gap_m': {'uniform': [55, 45]}", "Swap them: [45, 55]"},
        {"'gap_m': {'uniform': [1, 45]}", "gap_m is at least 5"},
        {"'gap_m': {'uniform': [45,5, 55,5]}", "decimal points and not commas"},
        {"'gap_m': {'normal': [50, 5]}", "Use uniform or exponential"},
        {"'gap_m': {}", "needs one of uniform and exponential"},
        {"'foreperiod_s': {'exponential': [2, 1, 8]}", "[low, mean, high]"},
        {"'polarity': 'black'", "Use darker or lighter"},
        {"'lights': [{}]", "or {\"lamps\": [...]}"},
        {"'bloom': 'maybe'", "true or false"},
        {"'paint': '#f80'", "#rrggbb"},
        {"'time_of_day': '17:30'", "17:30 is 17.5"},
        {"'time_of_day': 25", "at most 24"},
        {"'road': 'roads\\new.csv'", "write / between folders"},
        {"'road': ' '", "needs a bundled name"},
    };
    ASSERT_ALL_REFUSED("'trial': {", CASES, "}");
}

TEST(mistakes_in_factors_and_their_order) {
    static Case CASES[] = {
        {"'gap_m': []}", "needs levels"},
        {"'gap_m': 50}", "A single value goes under \"trial\""},
        {"'gap_m': [50, '50,0']}", "has the level 50 twice"},
        {"'speed_delta_mph': [-7,5, 7,5]}", "decimal comma"},
        {"'gap_m': {'near': {'gap_m': 40}}}", "its levels are a list"},
        {"'weather': ['clear', 'fog']}", "A factor of your own names each level"},
        {"'weather': {'fog': 120}}", "fog must be an object of parameters"},
        {"'weather': {'': {}}}", "the name of a level"},
        {"'RT_ms': {'a': {}}}", "the export already has a column"},
        {"'gap_m': [40], 'a': {'b': {'gap_m': 50}}}", "the factors gap_m and a both set gap_m"},
        {"'gap_m': [40, 50]}, 'blocked': ['gap']", "Did you mean \"gap_m\"?"},
        {"'gap_m': [40, 50]}, 'blocked': 'gap_m', 'between': 'gap_m'", "named twice"},
        {"'gap_m': [40, 50]}, 'blocked': 'gap_m', 'blocks': 3", "a multiple of 2, such as 4"},
        {"'gap_m': [40, 50]}, 'reference': {'gap_m': 45}", "Use 40 or 50"},
    };
    ASSERT_ALL_REFUSED("'factors': {", CASES, "");
}

TEST(mistakes_in_lamps) {
    static Case CASES[] = {
        {"'colour': 'red'", "Did you mean \"color\"?"},
        {"'color': '#000000'", "cannot be black"},
        {"'size_m': [20, 20]", "size_m is at most 10"},
        {"'when': 'brake'", "Use always or braking"},
        {"'flash': {'duty': 0.5}", "needs hz or pattern_ms"},
        {"'flash': {'hz': 1, 'duty': 50}", "50% is 0.5"},
        {"'flash': {'hz': 1, 'pattern_ms': [50, 50]}", "hz cannot go with pattern_ms"},
        {"'flash': {'pattern_ms': [50, 50, 50]}", "pairs of times"},
        {"'flash': {'pattern_ms': [0.05, 0.95]}", "times are milliseconds"},
        {"'flash': {'hz': 1, 'shape': 'sine', 'duty': 0.2}", "no meaning for a sine flash"},
        {"'rotate_hz': 1, 'flash': {'hz': 1}", "cannot go with a beacon"},
        {"'aim_up_deg': 5", "no meaning for a point source"},
        {"'phase': 0.5", "belongs inside flash"},
    };
    ASSERT_ALL_REFUSED("'trial': {'lights': {'lamps': [{'at': [0, 1], 'candela': 1, ", CASES,
                       "}]}}");
    assert_refused("'trial': {'lights': {'lamps': [{'at': [0, 1]}]}}", "\"candela\" is missing");
}

TEST(mistakes_in_adaptive_tracks) {
    static Case CASES[] = {
        {"'paint', 'range': [1, 2]}", "paint cannot be adapted"},
        {"'contrast'}", "\"range\" is missing"},
        {"'contrast', 'range': [1, 0.1]}", "low under high"},
        {"'contrast', 'range': [0, 1], 'scale': 'log'}", "a range above 0"},
        {"'contrast', 'range': [0.1, 0.5], 'start': 0.6}", "start is at most 0.5"},
        {"'contrast', 'range': [0.1, 1], 'down': 2}", "down is only for \"method\": \"staircase\""},
        {"'contrast', 'range': [0.1, 1], 'slopes': [1,5, 2,5]}", "decimal comma"},
        {"'contrast', 'range': [0.1, 1]}, 'repetitions': 2", "Remove repetitions"},
        {"'contrast', 'range': [0.1, 1]}, 'trial': {'contrast': 1}",
         "the adaptive tracks set contrast"},
        {"'speed_delta_mph', 'range': [-10, -1]}", "both must be above 0"},
    };
    ASSERT_ALL_REFUSED("'adaptive': {'parameter': ", CASES, "");
}

TEST(mistakes_in_ethics) {
    static Case CASES[] = {
        {"'consent_text': 'a'", "go together"},
        {"'questions': [{'id': 'a', 'text': 'b'}]", "Free text could identify a subject"},
        {"'questions': [{'id': 'a b', 'text': 'b', 'range': [1, 2]}]", "a-z, 0-9 and _"},
        {"'questions': [{'id': 'a', 'text': 'b', 'range': [2, 1]}]", "low under high"},
        {"'questions': [{'id': 'a', 'text': 'b', 'choices': ['y', 'Y']}]", "must differ"},
        {"'questions': [{'id': 'a', 'text': 'b', 'range': [1, 2]}, {'id': 'A', 'text': 'b', "
         "'range': [1, 2]}]",
         "two questions have the id"},
    };
    ASSERT_ALL_REFUSED("'ethics': {", CASES, "}");
}

static void assert_list_refused(const char *before, const char *item, int count, const char *after,
                                const char *message) {
    Buffer text = {0};
    buffer_add(&text, before);
    for (int i = 0; i < count; i++) buffer_add(&text, item);
    buffer_add(&text, after);
    assert_refused(text.bytes, message);
    buffer_release(&text);
}

static void assert_factors_refused(int factors, int levels, const char *message) {
    Buffer text = {0};
    buffer_add(&text, "'factors': {");
    for (int factor = 0; factor < factors; factor++) {
        buffer_printf(&text, "'f%d': {", factor);
        for (int level = 0; level < levels; level++) buffer_printf(&text, "'%d': {},", level);
        buffer_add(&text, "},");
    }
    buffer_add(&text, "}");
    assert_refused(text.bytes, message);
    buffer_release(&text);
}

TEST(what_is_past_a_limit_is_refused) {
    assert_factors_refused(10, 10, "10000000000 conditions, past the limit of 100000 trials");
    assert_factors_refused(16, 16, "18446744073709551616 conditions"); // 0 in 64 bits
    assert_factors_refused(LIMIT_FACTORS + 1, 1, "past the limit of 16");
    assert_list_refused("'factors': {'gap_m': [", "50,", LIMIT_LEVELS + 1, "]}",
                        "limit of 1000 levels");
    assert_list_refused("'trial': {'lights': {'lamps': [", "{},", LIMIT_LAMPS + 1, "]}}",
                        "65 lamps are past the limit of 64");
    assert_list_refused("'title': [", "0,", LIMIT_PROTOCOL_VALUES, "]", "limit of 200000 values");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_at_the_top_level),
        cmocka_unit_test(mistakes_in_parameters),
        cmocka_unit_test(mistakes_in_factors_and_their_order),
        cmocka_unit_test(mistakes_in_lamps),
        cmocka_unit_test(mistakes_in_adaptive_tracks),
        cmocka_unit_test(mistakes_in_ethics),
        cmocka_unit_test(what_is_past_a_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
