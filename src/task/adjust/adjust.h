// The method of adjustment: the subject sets a parameter while watching the scene.
#pragma once

#include "task/task.h"

extern const Task TASK_ADJUST;
