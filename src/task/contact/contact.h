// Prediction motion: the vehicle vanishes, and the subject presses when it would have arrived.
#pragma once

#include "task/task.h"

extern const Task TASK_CONTACT;
