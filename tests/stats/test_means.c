// Expected values are from SciPy 1.10 and NumPy, by the call named beside each.
#include "base/memory.h"
#include "stats/means.h"
#include "stats/psychometric.h"
#include "stats/survival.h"
#include "support/check.h"

enum { SUBJECTS = 6 };
static const double TIMES[3][SUBJECTS] = {{2.07, 1.95, 2.31, 1.72, 2.2, 1.88},
                                          {2.44, 2.66, 2.58, 2.05, 2.91, 2.1},
                                          {2.2, 2.1, 2.5, 1.7, 2.6, 2.0}};
static const double CLOSE = 1e-8;

TEST(a_mean_has_students_interval) { // t.interval
    Estimate estimate = stats_mean(TIMES[0], SUBJECTS);
    assert_near(estimate.sd, 0.2160941153, CLOSE);
    assert_near(estimate.low, 1.7948898004, CLOSE);
    assert_near(estimate.high, 2.2484435329, CLOSE);
}

TEST(one_value_has_no_interval_and_none_has_no_mean) {
    Estimate one = stats_mean((double[]){NAN, 3}, 2);
    assert_near(one.mean, 3, 0);
    assert_true(isnan(one.low));
    assert_true(isnan(stats_mean((double[]){NAN}, 1).mean));
}

TEST(a_proportion_has_wilsons_interval) { // binomtest().proportion_ci(method="wilson")
    assert_near(stats_proportion(7, 9).low, 0.4525889691, CLOSE);
    assert_near(stats_proportion(7, 9).high, 0.9367748929, CLOSE);
    assert_near(stats_proportion(4, 4).low, 0.5101091635, CLOSE);
}

TEST(a_paired_difference_matches_scipy) { // ttest_rel
    Difference d = stats_paired(TIMES[1], TIMES[0], SUBJECTS);
    assert_near(d.t, 4.8639545394, CLOSE);
    assert_near(d.p, 0.0046171721, CLOSE);
    assert_near(d.low, 0.2051041221, CLOSE);
    assert_near(d.high, 0.6648958779, CLOSE);
    assert_near(d.effect, 1.9857011256, CLOSE);
}

TEST(a_difference_of_groups_matches_scipy) { // ttest_ind(equal_var=False)
    Difference d = stats_welch(TIMES[1], 4, TIMES[0], SUBJECTS);
    assert_near(d.t, 2.5427171250, CLOSE);
    assert_near(d.df, 5.4949591915, CLOSE);
    assert_near(d.p, 0.0474755916, CLOSE);
    assert_near(d.low, 0.0065020166, CLOSE);
    assert_near(d.effect, 1.5587849452, CLOSE);
}

TEST(a_difference_with_no_spread_is_not_tested) {
    Difference d = stats_paired((double[]){0.3, 0.4, 0.5}, (double[]){0.2, 0.3, 0.4}, 3);
    assert_near(d.mean, 0.1, CLOSE);
    assert_true(isnan(d.p) && isnan(d.effect) && isnan(d.low));
}

TEST(holm_steps_down_and_passes_over_what_was_not_tested) {
    Difference d[] = {{.p = 0.04}, {.p = NAN, .p_holm = NAN}, {.p = 0.01}, {.p = 0.03}, {.p = 0.6}};
    stats_holm((Difference *[]){d, d + 1, d + 2, d + 3, d + 4}, COUNT_OF(d));
    assert_near(d[2].p_holm, 4 * 0.01, CLOSE);
    assert_near(d[3].p_holm, 3 * 0.03, CLOSE);
    assert_near(d[0].p_holm, 3 * 0.03, CLOSE); // never below that of a smaller p
    assert_near(d[4].p_holm, 0.6, CLOSE);
    assert_true(isnan(d[1].p_holm));
}

static void check_within(bool with_gaps, const double *expected) {
    double values[3 * SUBJECTS], half_widths[3];
    memcpy(values, TIMES, sizeof values);
    if (with_gaps) values[SUBJECTS + 4] = values[2 * SUBJECTS] = NAN;
    stats_within_subjects(values, 3, SUBJECTS, half_widths);
    for (size_t i = 0; i < 3; i++) assert_near(half_widths[i], expected[i], CLOSE);
}

TEST(within_subject_intervals_are_cousineau_moreys) { // t.ppf * sem(centred) * sqrt(3 / 2)
    check_within(false, (double[]){0.1366865023, 0.1605651772, 0.0982373658});
}

TEST(missing_cells_are_centred_by_least_squares) { // linalg.lstsq on condition and subject columns
    check_within(true, (double[]){0.1167516163, 0.2021602838, 0.1599574532});
}

TEST(a_single_condition_has_no_within_subject_interval) {
    double half_width = 0;
    stats_within_subjects(TIMES[0], 1, SUBJECTS, &half_width);
    assert_true(isnan(half_width));
}

TEST(noncentral_intervals_hold_from_two_subjects_to_a_thousand) { // brentq of nct.cdf and ncf.cdf
    assert_near(noncentral_t_interval(3, 1).low, -0.92480, 1e-4);
    assert_near(noncentral_t_interval(3, 1).high, 7.08794, 1e-4);
    assert_near(noncentral_t_interval(-2, 5).low, -4.23245, 1e-4);
    assert_near(noncentral_t_interval(-2, 5).high, 0.36922, 1e-4);
    assert_near(noncentral_t_interval(60, 999).low, 56.71373, 1e-4);
    assert_near(noncentral_t_interval(60, 999).high, 63.27454, 1e-4);
    assert_near(noncentral_f_interval(9, 2, 10).low, 1.5188, 0.001);
    assert_near(noncentral_f_interval(9, 2, 10).high, 46.0876, 0.001);
    assert_near(noncentral_f_interval(5000, 1, 999).low, 4493.9965, 0.01);
    assert_near(noncentral_f_interval(5000, 1, 999).high, 5531.2919, 0.01);
}

static double restricted_mean_s(Latency *latencies, size_t count, double limit_s) {
    for (size_t i = 0; i < count; i++)
        latencies[i].value = latencies[i].censored ? limit_s : fmin(latencies[i].time_s, limit_s);
    survival_complete(latencies, count);
    double sum_s = 0;
    for (size_t i = 0; i < count; i++) sum_s += latencies[i].value;
    return sum_s / (double)count;
}

TEST(completed_times_give_the_area_under_the_kaplan_meier_curve) { // the product-limit formula
    const double times_s[] = {1.2, 0.9, 2.5, 6, 1.7, 1.7, 3.1, 6, 2.0, 4.4};
    Latency latencies[COUNT_OF(times_s)];
    for (size_t i = 0; i < COUNT_OF(times_s); i++)
        latencies[i] = (Latency){.time_s = times_s[i], .censored = i % 2 == 1 && i < 8};
    assert_near(restricted_mean_s(latencies, COUNT_OF(latencies), 6), 3.4333333333, CLOSE);
    assert_near(restricted_mean_s(latencies, COUNT_OF(latencies), 4), 2.8629629630, CLOSE);
    double quartiles_s[3];
    survival_quartiles_s(latencies, COUNT_OF(latencies), quartiles_s);
    assert_near(quartiles_s[0], 2.0, 0);
    assert_near(quartiles_s[1], 3.1, 0);
    assert_true(isnan(quartiles_s[2])); // the curve ends at 0.259
}

TEST(without_censoring_the_median_is_the_usual_one) {
    Latency latencies[] = {{.time_s = 4}, {.time_s = 1}, {.time_s = 3}, {.time_s = 2}};
    double quartiles_s[3];
    survival_quartiles_s(latencies, 4, quartiles_s);
    assert_near(quartiles_s[1], 2.5, 0);
}

static Psychometric fit_of(const double right[6], double sign) {
    const double levels[] = {1, 2, 3, 5, 8, 12};
    PsychometricPoint points[6];
    for (size_t i = 0; i < 6; i++)
        points[sign > 0 ? i : 5 - i] = (PsychometricPoint){sign * log(levels[i]), right[i], 40};
    return psychometric_fit(points, 6, (PsychometricModel){SHAPE_GUMBEL, 0.5, 0.8});
}

TEST(a_weibull_fit_matches_scipy_rising_or_falling) { // minimize of binom.logpmf, weibull_min.cdf
    for (int sign = -1; sign <= 1; sign += 2) {
        Psychometric fit = fit_of((double[]){21, 24, 27, 35, 38, 40}, sign);
        assert_true(fit.found);
        assert_near(sign * fit.slope, 1.90205531, 1e-4);
        assert_near(exp(sign * fit.threshold), 4.24285466, 1e-4);
    }
}

TEST(flat_data_give_no_curve_and_a_threshold_is_never_extrapolated) {
    assert_false(fit_of((double[]){39, 38, 40, 39, 39, 39}, 1).found);
    assert_false(fit_of((double[]){0, 0, 0, 0, 0, 0}, 1).found);
    Psychometric beyond = fit_of((double[]){34, 37, 39, 40, 40, 40}, 1);
    assert_true(beyond.found && !beyond.is_inside);
}

TEST(the_floor_falls_from_a_half_as_subjects_wait_rather_than_guess) {
    assert_near(psychometric_floor(100, 10, 0), 0.5, 0);
    // Of 40 unseen trials, 20 timed out and 20 were guessed, 10 of them rightly. 2 more were
    // lapses.
    assert_near(psychometric_floor(100, 10 + 2, 20), 0.25, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mean_has_students_interval),
        cmocka_unit_test(one_value_has_no_interval_and_none_has_no_mean),
        cmocka_unit_test(a_proportion_has_wilsons_interval),
        cmocka_unit_test(a_paired_difference_matches_scipy),
        cmocka_unit_test(a_difference_of_groups_matches_scipy),
        cmocka_unit_test(a_difference_with_no_spread_is_not_tested),
        cmocka_unit_test(holm_steps_down_and_passes_over_what_was_not_tested),
        cmocka_unit_test(within_subject_intervals_are_cousineau_moreys),
        cmocka_unit_test(missing_cells_are_centred_by_least_squares),
        cmocka_unit_test(a_single_condition_has_no_within_subject_interval),
        cmocka_unit_test(noncentral_intervals_hold_from_two_subjects_to_a_thousand),
        cmocka_unit_test(completed_times_give_the_area_under_the_kaplan_meier_curve),
        cmocka_unit_test(without_censoring_the_median_is_the_usual_one),
        cmocka_unit_test(a_weibull_fit_matches_scipy_rising_or_falling),
        cmocka_unit_test(flat_data_give_no_curve_and_a_threshold_is_never_extrapolated),
        cmocka_unit_test(the_floor_falls_from_a_half_as_subjects_wait_rather_than_guess),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
