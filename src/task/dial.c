#include "task/dial.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/maths.h"

// As a keyboard repeats, so that holding crosses a hundred steps in about five seconds.
static const double HOLD_DELAY_S = 0.35, REPEAT_S = 0.05;
static const double LET_GO_LEVEL = 0.2; // a pedal need not come quite back to rest

bool dial_settle_step(TaskOptions *task, Error *error) {
    double range = task->high - task->low;
    if (task->step > range)
        return JSON_FAIL(error, task_option_place(task, "step"),
                         "a step of %g is more than the whole range. Use %g or less.", task->step,
                         range / 10);
    if (task->step > 0) return true;
    double most = range / 100 * (1 + 1e-9), decade = pow(10, floor(log10(most)));
    task->step = most >= 5 * decade ? 5 * decade : decade;
    return true;
}

double dial_snap(const TaskOptions *task, double value) {
    // Twelve digits drop the error of multiplying, so that three steps of 0.1 are 0.3.
    char digits[32];
    snprintf(digits, sizeof digits, "%.12g", round(value / task->step) * task->step);
    return clamp(strtod(digits, NULL) + 0.0, task->low, task->high);
}

void dial_step(Dial *dial, const TaskOptions *task, int steps) {
    dial->value = dial_snap(task, dial->value + steps * task->step);
}

bool dial_act(Dial *dial, const TaskOptions *task, const Action *action) {
    if (action->kind == ACTION_KEY || action->role > DIAL_MORE) return false;
    int way = action->role == DIAL_LESS ? -1 : 1;
    if (action->kind == ACTION_LEVEL && action->level < LET_GO_LEVEL && dial->held == way)
        dial->held = 0;
    if (action->kind != ACTION_PRESS) return false;
    dial->held = way;
    dial->repeat_s = action->time_s + HOLD_DELAY_S;
    dial_step(dial, task, way);
    return true;
}

bool dial_advance(Dial *dial, const TaskOptions *task, double time_s) {
    if (!dial->held || time_s < dial->repeat_s) return false;
    int steps = 1 + (int)((time_s - dial->repeat_s) / REPEAT_S);
    dial->repeat_s += steps * REPEAT_S;
    dial_step(dial, task, dial->held * steps);
    return true;
}
