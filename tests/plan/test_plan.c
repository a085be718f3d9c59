// Properties of plans, over many seeded designs.
#include "base/maths.h"
#include "base/memory.h"
#include "plan/order.h"
#include "support/check.h"
#include "support/study_text.h"

enum { MOST_CELLS = 40, MOST_BLOCKS = 12 };

typedef struct {
    StudyText study;
    Design *design;
} Fixture;

static Fixture fixture_open(const char *members) {
    Fixture it = {.study = study_text_read(members)};
    it.design = design_create(it.study.protocol, it.study.assets, &it.study.error);
    assert_ok(it.design, &it.study.error);
    return it;
}

static void fixture_close(Fixture *it) {
    design_destroy(it->design);
    study_text_close(&it->study);
}

static Plan *plan_for(const Design *design, uint32_t seed, int subject) {
    Error error = {0};
    Plan *plan = plan_create(design, seed, subject, &error);
    assert_ok(plan, &error);
    return plan;
}

static size_t cell_of(const Protocol *protocol, const Trial *trial) {
    size_t cell = 0;
    for (size_t i = 0; i < protocol->factor_count; i++)
        cell = cell * protocol->factors[i].level_count + trial->levels[i];
    return cell;
}

static void add_random_design(Buffer *text, Random *random) {
    static const char *const CHANGES[] = {"-5, 5", "-5, 0, 5", "-9, -5, 5", "-9, -5, 5, 9"};
    int weathers = 1 + (int)random_below(random, 3), blocked = (int)random_below(random, 2);
    buffer_printf(text,
                  "'trial': {'start_m': 0}, 'factors': {'speed_delta_mph': [%s], 'plume': [0, "
                  "0.5], 'snow_mm_h': [%.*s]},",
                  CHANGES[random_below(random, COUNT_OF(CHANGES))], 2 * weathers, "1,2,3,");
    buffer_printf(
        text, "'repetitions': %zu, 'blocks': %zu, 'practice': %zu,", 1 + random_below(random, 7),
        (1 + random_below(random, 4)) * (size_t)(blocked ? weathers : 1), random_below(random, 9));
    if (blocked) buffer_add(text, "'blocked': 'snow_mm_h',");
    if (random_below(random, 2)) buffer_add(text, "'between': 'plume',");
    if (random_below(random, 2))
        buffer_printf(text, "'max_same_answer': %zu", 1 + random_below(random, 3));
}

// Among the blocks that may hold it, a cell's counts differ by one at most.
static void assert_evenly_spread(const Plan *plan) {
    const Protocol *protocol = plan->protocol;
    int counts[MOST_CELLS][MOST_BLOCKS] = {0}, sizes[MOST_BLOCKS] = {0}, seen = 0;
    for (size_t i = plan->practice_count; i < plan->count; i++) {
        counts[cell_of(protocol, &plan->trials[i])][plan->trials[i].block - 1]++;
        sizes[plan->trials[i].block - 1]++;
    }
    int kinds =
        protocol->factors[2].order == FACTOR_BLOCKED ? (int)protocol->factors[2].level_count : 1;
    int open_blocks = protocol->blocks / kinds, fewest = protocol->repetitions / open_blocks;
    for (size_t cell = 0; cell < protocol_cell_count(protocol); cell++) {
        int total = 0, holding = 0;
        for (int block = 0; block < protocol->blocks; block++) {
            total += counts[cell][block];
            holding += counts[cell][block] > 0;
            if (counts[cell][block]) assert_in_range(counts[cell][block], fewest, fewest + 1);
            assert_true(abs(sizes[block] - sizes[0]) <= 1);
        }
        if (!total) continue;
        seen++;
        assert_int_equal(total, protocol->repetitions);
        assert_int_equal(holding, fewest ? open_blocks : protocol->repetitions);
    }
    assert_int_equal(seen, protocol_cell_count(protocol) /
                               (protocol->factors[1].order == FACTOR_BETWEEN ? 2 : 1));
}

static void assert_well_ordered(const Plan *plan, int subject) {
    const Protocol *protocol = plan->protocol;
    int streak = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const Trial *trial = &plan->trials[i];
        assert_int_equal(trial->number, i + 1);
        assert_int_equal(trial->phase, (int)i < protocol->practice ? PHASE_PRACTICE : PHASE_MAIN);
        assert_near(trial->params.snow_mm_h, trial->levels[2] + 1, 0);
        if (protocol->factors[1].order == FACTOR_BETWEEN)
            assert_int_equal(trial->levels[1], subject % 2);
        if (trial->phase == PHASE_PRACTICE) continue;
        bool goes_on = i > 0 && trial[-1].block == trial->block;
        if (i > 0 && !goes_on) assert_int_equal(trial->block, trial[-1].block + 1);
        if (goes_on && protocol->factors[2].order == FACTOR_BLOCKED)
            assert_int_equal(trial->levels[2], trial[-1].levels[2]);
        bool repeats =
            goes_on && trial[-1].params.speed_delta_mph * trial->params.speed_delta_mph > 0;
        streak = repeats ? streak + 1 : 1;
        if (protocol->max_same_answer) assert_true(streak <= protocol->max_same_answer);
    }
}

TEST(any_design_is_balanced_and_keeps_its_rules_or_is_refused) {
    Random random = random_stream(1, "designs");
    StudyText shared = study_text_read("");
    int planned = 0;
    for (int round = 0; round < 400; round++) {
        Buffer text = {0};
        add_random_design(&text, &random);
        StudyText study = study_text_read(text.bytes);
        Design *design = design_create(study.protocol, shared.assets, &study.error);
        if (!design && !strstr(study.error.message, "cannot be ordered"))
            assert_contains(study.error.message, "would leave some of them empty");
        for (int subject = 0; design && subject < 3; subject++) {
            Plan *plan = plan_for(design, (uint32_t)random_bits(&random), subject);
            assert_evenly_spread(plan);
            assert_well_ordered(plan, subject);
            plan_destroy(plan);
        }
        planned += design != NULL;
        design_destroy(design);
        study_text_close(&study);
        buffer_release(&text);
    }
    assert_true(planned > 300);
    study_text_close(&shared);
}

TEST(a_streak_is_kept_in_check_across_a_break) {
    Fixture it = fixture_open("'factors': {'speed_delta_mph': [-5, 5]}, 'repetitions': 20, "
                              "'blocks': 5, 'max_same_answer': 2");
    for (uint32_t seed = 0; seed < 50; seed++) {
        Plan *plan = plan_for(it.design, seed, 0);
        for (const Trial *trial = plan->trials + 2; trial < plan->trials + plan->count; trial++)
            assert_false(trial->levels[0] == trial[-1].levels[0] &&
                         trial->levels[0] == trial[-2].levels[0]);
        plan_destroy(plan);
    }
    fixture_close(&it);
}

TEST(every_cell_is_equally_likely_in_every_place) {
    enum { PLANS = 3000, CELLS = 4 };
    Fixture it = fixture_open("'factors': {'speed_delta_mph': [-9, -5, 5, 9]}");
    int counts[CELLS][CELLS] = {0};
    for (uint32_t seed = 0; seed < PLANS; seed++) {
        Plan *plan = plan_for(it.design, seed, 0);
        for (int place = 0; place < CELLS; place++) counts[place][plan->trials[place].levels[0]]++;
        plan_destroy(plan);
    }
    for (int i = 0; i < CELLS * CELLS; i++) // four standard deviations
        assert_in_range(counts[i / CELLS][i % CELLS], 750 - 95, 750 + 95);
    fixture_close(&it);
}

TEST(latin_squares_balance_places_and_neighbours) {
    for (int size = 2; size <= 9; size++) {
        int rows = latin_square_rows(size), places[9][9] = {0}, follows[9][9] = {0};
        assert_int_equal(rows, size % 2 ? 2 * size : size);
        for (int i = 0; i < rows * size; i++) {
            int row = i / size, column = i % size, item = latin_square_at(size, row, column);
            places[item][column]++;
            if (column) follows[latin_square_at(size, row, column - 1)][item]++;
        }
        for (int i = 0; i < size * size; i++) {
            assert_int_equal(places[i / size][i % size], rows / size);
            assert_int_equal(follows[i / size][i % size], i / size == i % size ? 0 : rows / size);
        }
    }
}

TEST(one_rotation_crosses_groups_block_orders_and_keys) {
    Fixture it = fixture_open(
        "'factors': {'plume': [0, 0.2], 'snow_mm_h': [1, 2, 3]}, 'between': 'plume',"
        "'blocked': 'snow_mm_h', 'blocks': 6, 'repetitions': 2, 'counterbalance_keys': true");
    assert_int_equal(design_rotation(it.design).subjects, 2 * 6 * 2);
    int seen[2][3][3][2] = {0}, swaps = 0;
    for (int subject = 0; subject < 24; subject++) {
        Plan *plan = plan_for(it.design, 7, subject);
        const Trial *trials = plan->trials;
        bool swapped = !strcmp(plan->controls[0].name, "w");
        assert_string_equal(plan->controls[1].name, swapped ? "a" : "w");
        assert_int_equal(
            seen[trials->levels[0]][trials[0].levels[1]][trials[1].levels[1]][swapped]++, 0);
        for (int i = 0; i < 3; i++) assert_int_equal(trials[i].levels[1], trials[5 - i].levels[1]);
        swaps += swapped;
        if (subject % 2) assert_int_equal(swaps, (subject + 1) / 2);
        plan_destroy(plan);
    }
    fixture_close(&it);
}

TEST(practice_has_both_answers_and_changes_no_main_trial) {
#define STUDY "'factors': {'speed_delta_mph': [-9, -5, 5, 9], 'plume': [0, 0.2]}, 'repetitions': 3"
    Fixture bare = fixture_open(STUDY),
            more =
                fixture_open(STUDY ", 'practice': 6, 'trial': {'wind_mps': {'uniform': [1, 9]}}");
    for (uint32_t seed = 0; seed < 20; seed++) {
        Plan *a = plan_for(bare.design, seed, 0), *b = plan_for(more.design, seed, 0);
        int approaches = 0;
        for (int i = 0; i < 6; i++) approaches += b->trials[i].params.speed_delta_mph < 0;
        assert_int_equal(approaches, 3);
        for (size_t i = 0; i < a->count; i++) {
            const Params *one = &a->trials[i].params, *other = &b->trials[i + 6].params;
            assert_true(one->speed_delta_mph == other->speed_delta_mph &&
                        one->gap_m == other->gap_m && one->start_m == other->start_m);
        }
        plan_destroy(a);
        plan_destroy(b);
    }
    fixture_close(&bare);
    fixture_close(&more);
}

TEST(every_start_would_suit_the_longest_trial_of_any_condition) {
    Fixture it = fixture_open("'factors': {'drive': {'short': {'plow_speed_mph': 10, 'gap_m': 30},"
                              "'long': {'plow_speed_mph': 55, 'gap_m': 90, "
                              "'curvature_limit_per_m': 0.001}}}, 'repetitions': 100");
    Plan *plan = plan_for(it.design, 1, 0);
    Condition longest = design_condition(it.design, 1);
    double first_m = INFINITY, last_m = 0;
    for (size_t i = 0; i < plan->count; i++) {
        Stage stage = design_stage(it.design, &longest.farthest);
        double start_m = plan->trials[i].params.start_m, end_m = start_m + 55 * MPS_PER_MPH * 9.5;
        assert_true(end_m + 60 < road_length_m(stage.road));
        for (int step = 0; step <= 20; step++)
            assert_true(fabs(road_point_at(stage.road, lerp(start_m, end_m + 60, step / 20.0))
                                 .curvature_per_m) < 0.00101);
        first_m = fmin(first_m, start_m);
        last_m = fmax(last_m, start_m);
    }
    assert_true(last_m - first_m > 5000);
    plan_destroy(plan);
    fixture_close(&it);
}

static void assert_tracks(const char *options, int tracks, size_t trials) {
    Buffer text = {0};
    buffer_printf(&text,
                  "'factors': {'speed_delta_mph': [-1, 0, 1], 'plume': [0, 0.2]},"
                  "'adaptive': {'parameter': 'speed_delta_mph', 'range': [1, 9], 'trials': 7, %s}",
                  options);
    Fixture it = fixture_open(text.bytes);
    Plan *plan = plan_for(it.design, 1, 0);
    assert_int_equal(plan->track_count, tracks);
    assert_int_equal(plan->count, trials);
    int counts[5] = {0};
    for (size_t i = 0; i < plan->count; i++) {
        counts[plan->trials[i].track]++;
        assert_near(fabs(plan->trials[i].params.speed_delta_mph), plan->trials[i].track ? 9 : 0, 0);
    }
    for (int track = 1; track <= tracks; track++) assert_int_equal(counts[track], 7);
    plan_destroy(plan);
    fixture_close(&it);
    buffer_release(&text);
}

TEST(directions_share_a_track_unless_asked_and_catch_trials_have_none) {
    assert_tracks("", 2, 2 * (7 + 4));
    assert_tracks("'by_direction': true", 4, 6 * 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_design_is_balanced_and_keeps_its_rules_or_is_refused),
        cmocka_unit_test(a_streak_is_kept_in_check_across_a_break),
        cmocka_unit_test(every_cell_is_equally_likely_in_every_place),
        cmocka_unit_test(latin_squares_balance_places_and_neighbours),
        cmocka_unit_test(one_rotation_crosses_groups_block_orders_and_keys),
        cmocka_unit_test(practice_has_both_answers_and_changes_no_main_trial),
        cmocka_unit_test(every_start_would_suit_the_longest_trial_of_any_condition),
        cmocka_unit_test(directions_share_a_track_unless_asked_and_catch_trials_have_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
