// A scene, and then a question that the subject answers with a number.
#pragma once

#include "task/task.h"

extern const Task TASK_ESTIMATE;
