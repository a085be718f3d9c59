// The subject follows the plow with pedals, and perhaps a wheel.
#pragma once

#include "task/task.h"

extern const Task TASK_DRIVE;
