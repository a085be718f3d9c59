// Two scenes in turn, of which the subject picks the one with more of something.
#pragma once

#include "task/task.h"

extern const Task TASK_COMPARE;
