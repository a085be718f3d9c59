#include "base/memory.h"
#include "base/random.h"
#include "plan/adaptive.h"
#include "protocol/adaptive.h"
#include "support/check.h"

static Adaptive watson(void) {
    return (Adaptive){.param = param_find("contrast"),
                      .method = ADAPTIVE_QUEST_PLUS,
                      .low = 0.01,
                      .high = 1,
                      .log_scale = true,
                      .levels = 41,
                      .slope_count = 1,
                      .slopes = {3.5},
                      .guess = 0.5,
                      .lapse = 0.02};
}

static Adaptive two_down_one_up(void) {
    return (Adaptive){.param = param_find("speed_delta_mph"),
                      .method = ADAPTIVE_STAIRCASE,
                      .low = 1,
                      .high = 12,
                      .start = 10,
                      .down = 2,
                      .up = 1,
                      .step_count = 2,
                      .steps = {4, 1}};
}

static Tracks *tracks_for(const Adaptive *rule) {
    return tracks_create(&(Protocol){.adaptive = rule});
}

static Trial next_trial(Tracks *tracks, int track) {
    Trial trial = {.track = track, .params = {.speed_delta_mph = -1, .gap_m = 50}};
    tracks_set_level(tracks, &trial);
    return trial;
}

// Gives each of "rwt" (right, wrong, timeout) in turn, and returns the trial that would follow.
static Trial answer(Tracks *tracks, int track, const char *answers) {
    for (; *answers; answers++) {
        Trial trial = next_trial(tracks, track);
        tracks_learn(tracks, &trial,
                     *answers == 'r'   ? ANSWER_RIGHT
                     : *answers == 'w' ? ANSWER_WRONG
                                       : ANSWER_NONE);
    }
    return next_trial(tracks, track);
}

TEST(quest_plus_reproduces_watsons_first_example) {
    const int levels_db[] = {-18, -22, -25, -28, -30, -22, -13, -15, -16, -18, -19,
                             -20, -21, -22, -23, -19, -20, -20, -18, -18, -19, -17,
                             -17, -18, -18, -18, -19, -19, -19, -19, -19, -19};
    Adaptive rule = watson();
    Tracks *tracks = tracks_for(&rule);
    for (size_t n = 1; n <= COUNT_OF(levels_db); n++) {
        assert_near(20 * log10(next_trial(tracks, 1).params.contrast), levels_db[n - 1], 1e-5);
        answer(tracks, 1, n == 5 || n == 6 || n == 15 || n == 18 || n == 21 ? "w" : "r");
    }
    assert_near(20 * log10(tracks_threshold(tracks, 1)), -20, 1e-5);
    tracks_destroy(tracks);
}

TEST(quest_plus_mirrors_when_lower_is_easier_on_a_linear_scale) {
    Adaptive rule = watson();
    rule.param = param_find("gap_m");
    rule.low = 20;
    rule.high = 100;
    rule.log_scale = false;
    rule.lower_is_easier = true;
    Tracks *tracks = tracks_for(&rule);
    // The range stands for 40 dB, so Watson's -18 and -22 dB are 2 m each from the easy end.
    assert_near(next_trial(tracks, 1).params.gap_m, 20 + 2 * 18, 1e-6);
    assert_near(answer(tracks, 1, "r").params.gap_m, 20 + 2 * 22, 1e-6);
    tracks_destroy(tracks);
}

TEST(a_staircase_follows_its_rule_and_keeps_the_direction) {
    Adaptive rule = two_down_one_up();
    Tracks *tracks = tracks_for(&rule);
    const char *answers[] = {"r", "r", "rr", "w", "rt", "rr", "w", "rr"};
    const double sizes[] = {10, 6, 2, 3, 4, 3, 4, 3};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        assert_near(answer(tracks, 1, answers[i]).params.speed_delta_mph, -sizes[i], 1e-9);
    // It turned at 2, 4, 3 and 4. The first came by a large step, and the last has no partner.
    assert_near(tracks_threshold(tracks, 1), 3.5, 1e-9);
    tracks_destroy(tracks);
}

TEST(a_staircase_stays_in_its_range_and_has_no_threshold_without_reversals) {
    Adaptive rule = two_down_one_up();
    Tracks *tracks = tracks_for(&rule);
    assert_near(answer(tracks, 1, "tttt").params.speed_delta_mph, -12, 0);
    assert_near(answer(tracks, 2, "rrrrrrrrrrrr").params.speed_delta_mph, -1, 0);
    assert_true(isnan(tracks_threshold(tracks, 1)));
    assert_true(isnan(tracks_threshold(tracks, 3)));
    tracks_destroy(tracks);
}

TEST(a_timeout_can_count_as_a_fair_coin_that_falls_by_the_trials_seed) {
    enum { TOSSES = 1000 };
    Adaptive rule = two_down_one_up();
    rule.down = 1;
    rule.timeout_is_guess = true;
    Tracks *tracks = tracks_for(&rule), *resumed = tracks_for(&rule);
    int right = 0;
    for (int track = 1; track <= TOSSES; track++) {
        Trial trial = next_trial(tracks, track);
        trial.seed = (uint32_t)track;
        tracks_learn(tracks, &trial, ANSWER_NONE);
        tracks_learn(resumed, &trial, ANSWER_NONE);
        double next_mph = next_trial(tracks, track).params.speed_delta_mph;
        assert_near(next_trial(resumed, track).params.speed_delta_mph, next_mph, 0);
        right += next_mph == -6;
    }
    assert_near(right, TOSSES / 2.0, 50); // three standard deviations
    tracks_destroy(tracks);
    tracks_destroy(resumed);
}

// A Weibull subject who never guesses: half of the unseen trials would have been right.
static void check_thresholds_with_timeouts(const Adaptive *rule, double share_right) {
    enum { RUNS = 60, TRIALS = 60 };
    Random random = random_stream(1, "subject");
    Tracks *tracks = tracks_for(rule), *other_coins = tracks_for(rule);
    double sum_db = 0;
    for (int track = 1; track <= RUNS; track++) {
        for (int i = 0; i < TRIALS; i++) {
            Trial trial = next_trial(tracks, track);
            bool seen = random_unit(&random) > exp(-pow(trial.params.contrast / 0.1, 3.5));
            trial.seed = (uint32_t)random_bits(&random);
            tracks_learn(tracks, &trial, seen ? ANSWER_RIGHT : ANSWER_NONE);
            trial.seed++;
            tracks_learn(other_coins, &trial, seen ? ANSWER_RIGHT : ANSWER_NONE);
        }
        assert_near(tracks_threshold(other_coins, track), tracks_threshold(tracks, track), 0);
        sum_db += 20 * log10(tracks_threshold(tracks, track));
    }
    assert_near(tracks_target(rule), share_right, 1e-3);
    assert_near(sum_db / RUNS, -20 + 20 * log10(-log(2 - 2 * share_right)) / 3.5, 0.6);
    tracks_destroy(tracks);
    tracks_destroy(other_coins);
}

TEST(a_threshold_takes_timeouts_as_halves_and_owes_nothing_to_the_coin) {
    Adaptive rule = watson();
    rule.timeout_is_guess = true;
    check_thresholds_with_timeouts(&rule, 0.803);
    rule.method = ADAPTIVE_STAIRCASE;
    rule.start = 0.2;
    rule.down = 2;
    rule.up = 1;
    rule.steps[rule.step_count++] = 2;
    check_thresholds_with_timeouts(&rule, sqrt(0.5));
}

TEST(a_trial_without_a_track_is_left_alone) {
    Adaptive rule = two_down_one_up();
    Tracks *tracks = tracks_for(&rule);
    assert_near(answer(tracks, 0, "rrrr").params.speed_delta_mph, -1, 0);
    assert_near(next_trial(tracks, 1).params.speed_delta_mph, -10, 0);
    tracks_destroy(tracks);
}

// A Weibull subject with a threshold of 0.1 and a slope of 3.5.
static double mean_threshold_db(const Adaptive *rule, int trials) {
    enum { RUNS = 100 };
    Random random = random_stream(1, "subject");
    Tracks *tracks = tracks_for(rule);
    double sum = 0;
    for (int track = 1; track <= RUNS; track++) {
        for (int i = 0; i < trials; i++) {
            double level = next_trial(tracks, track).params.contrast;
            double chance = 0.98 - 0.48 * exp(-pow(level / 0.1, 3.5));
            answer(tracks, track, random_unit(&random) < chance ? "r" : "w");
        }
        sum += 20 * log10(tracks_threshold(tracks, track));
    }
    tracks_destroy(tracks);
    return sum / RUNS;
}

TEST(three_down_one_up_settles_where_three_in_a_row_are_an_even_chance) {
    Adaptive rule = two_down_one_up();
    rule.param = param_find("contrast");
    rule.low = 0.01;
    rule.start = rule.high = 1;
    rule.log_scale = true;
    rule.down = 3;
    double level = 0.1 * pow(-log((0.98 - cbrt(0.5)) / 0.48), 1 / 3.5);
    assert_near(mean_threshold_db(&rule, 300), 20 * log10(level), 0.4);
}

TEST(quest_plus_finds_the_threshold_without_knowing_the_slope) {
    Adaptive rule = watson();
    rule.slope_count = 3;
    memcpy(rule.slopes, (double[]){2, 3.5, 5}, 3 * sizeof(double));
    assert_near(mean_threshold_db(&rule, 64), -20, 0.4);
}

// The subject takes the test for the greater when its logarithm, with normal noise, passes 70's.
static double mean_point_of_equality(const Adaptive *rule) {
    enum { SUBJECTS = 60, TRIALS = 40 };
    Random random = random_stream(1, "comparisons");
    double sum = 0;
    for (int subject = 0; subject < SUBJECTS; subject++) {
        Tracks *tracks = tracks_for(rule);
        for (int i = 0; i < TRIALS; i++) {
            Trial trial = next_trial(tracks, 1);
            bool more = log(trial.params.gap_m / 70) + 0.2 * random_normal(&random) > 0;
            tracks_learn(tracks, &trial, more ? ANSWER_RIGHT : ANSWER_WRONG);
        }
        sum += log(tracks_threshold(tracks, 1));
        tracks_destroy(tracks);
    }
    return exp(sum / SUBJECTS);
}

TEST(both_methods_find_a_point_of_equality_without_bias) {
    Adaptive rule = {.param = param_find("gap_m"),
                     .seeks_equality = true,
                     .timeout_is_guess = true,
                     .low = 20,
                     .high = 140,
                     .start = 140,
                     .log_scale = true,
                     .down = 1,
                     .up = 1,
                     .step_count = 3,
                     .steps = {4, 2, 1},
                     .levels = 41,
                     .slope_count = 3,
                     .slopes = {4, 8, 16},
                     .guess = 0.02,
                     .lapse = 0.02};
    for (int method = ADAPTIVE_STAIRCASE; method <= ADAPTIVE_QUEST_PLUS; method++) {
        rule.method = (AdaptiveMethod)method;
        assert_near(tracks_target(&rule), 0.5, 1e-9);
        assert_near(mean_point_of_equality(&rule), 70, 1.4); // three standard errors
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quest_plus_reproduces_watsons_first_example),
        cmocka_unit_test(quest_plus_mirrors_when_lower_is_easier_on_a_linear_scale),
        cmocka_unit_test(a_staircase_follows_its_rule_and_keeps_the_direction),
        cmocka_unit_test(a_staircase_stays_in_its_range_and_has_no_threshold_without_reversals),
        cmocka_unit_test(a_timeout_can_count_as_a_fair_coin_that_falls_by_the_trials_seed),
        cmocka_unit_test(a_threshold_takes_timeouts_as_halves_and_owes_nothing_to_the_coin),
        cmocka_unit_test(a_trial_without_a_track_is_left_alone),
        cmocka_unit_test(three_down_one_up_settles_where_three_in_a_row_are_an_even_chance),
        cmocka_unit_test(quest_plus_finds_the_threshold_without_knowing_the_slope),
        cmocka_unit_test(both_methods_find_a_point_of_equality_without_bias),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
