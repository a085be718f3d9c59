// A number in the task's range, which the subject moves by pressing or holding two controls.
#pragma once

#include "task/showing.h"

enum { DIAL_LESS, DIAL_MORE, DIAL_ACCEPT }; // a task with a dial has these roles

typedef struct {
    double value;
    int held;        // -1 or 1 while a control is down, else 0
    double repeat_s; // when holding it moves the value next
} Dial;

// Checks the option "step", or fills it in.
bool dial_settle_step(TaskOptions *task, Error *error);
// The nearest value that steps can reach.
double dial_snap(const TaskOptions *task, double value);
void dial_step(Dial *dial, const TaskOptions *task, int steps);

// Each returns whether it has stepped.
bool dial_act(Dial *dial, const TaskOptions *task, const Action *action);
bool dial_advance(Dial *dial, const TaskOptions *task, double time_s);
