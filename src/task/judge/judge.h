// The subject says whether the vehicle ahead approaches or withdraws.
#pragma once

#include "task/task.h"

extern const Task TASK_JUDGE;
