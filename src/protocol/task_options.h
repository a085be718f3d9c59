// The options of every task, described once for the reader, the JSON Schema and the reference.
#pragma once

#include "protocol/task_form.h"

typedef enum {
    OPTION_NUMBER,
    OPTION_SWITCH,
    OPTION_TEXT,
    OPTION_PARAMETER, // the name of one that holds a number
    OPTION_RANGE,     // into two doubles
    OPTION_SETTINGS,
    OPTION_REPEAT, // {"every_s": a number or a draw}
} TaskOptionType;

typedef struct {
    const char *name;
    TaskOptionType type;
    size_t offset; // in TaskOptions
    double low, high;
    const char *sentence;
} TaskOption;

const TaskOption *task_options(void); // ended by {0}
bool task_form_takes(const TaskForm *form, const char *option);
