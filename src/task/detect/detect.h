// The subject presses once on seeing any change in the vehicle's speed.
#pragma once

#include "task/task.h"

extern const Task TASK_DETECT;
