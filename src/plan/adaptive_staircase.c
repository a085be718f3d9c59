#include "plan/adaptive_staircase.h"

#include "base/maths.h"

static void note_reversal(Staircase *staircase) {
    if (++staircase->reversal_count < staircase->rule->step_count) return;
    if (++staircase->counted % 2 == 0)
        staircase->paired_sum += staircase->unpaired + staircase->ease;
    staircase->unpaired = staircase->ease;
}

static void take_step(Staircase *staircase, int heading) {
    if (staircase->heading == -heading) note_reversal(staircase);
    size_t last = staircase->rule->step_count - 1;
    size_t index = staircase->reversal_count < last ? staircase->reversal_count : last;
    staircase->ease =
        clamp(staircase->ease + heading * staircase->rule->steps[index], 0, staircase->easiest);
    staircase->heading = heading;
    staircase->right_in_a_row = staircase->wrong_in_a_row = 0;
}

void staircase_learn(Staircase *staircase, bool right) {
    staircase->right_in_a_row = right ? staircase->right_in_a_row + 1 : 0;
    staircase->wrong_in_a_row = right ? 0 : staircase->wrong_in_a_row + 1;
    if (staircase->right_in_a_row == staircase->rule->down) take_step(staircase, -1);
    if (staircase->wrong_in_a_row == staircase->rule->up) take_step(staircase, 1);
}

double staircase_threshold(const Staircase *staircase) {
    size_t paired = staircase->counted - staircase->counted % 2;
    return paired ? staircase->paired_sum / (double)paired : NAN;
}

// The chance that a run of `down` right answers comes before a run of `up` wrong ones.
static double chance_of_step_down(const Adaptive *rule, double right) {
    double finishes_down = pow(right, rule->down - 1), finishes_up = pow(1 - right, rule->up - 1);
    return finishes_down * (1 - finishes_up * (1 - right)) /
           (finishes_down + finishes_up - finishes_down * finishes_up);
}

double staircase_target(const Adaptive *rule) {
    double low = 0, high = 1;
    while (high - low > 1e-9)
        *(chance_of_step_down(rule, (low + high) / 2) < 0.5 ? &low : &high) = (low + high) / 2;
    return low;
}
