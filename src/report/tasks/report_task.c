#include "report/tasks/report_task.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "protocol/task_form.h"

static const ReportTask *const TASKS[] = {&REPORT_JUDGE};

const ReportTask *report_task_of(const Protocol *protocol) {
    size_t i = 0;
    while (i < COUNT_OF(TASKS) && strcmp(TASKS[i]->name, protocol->task.form->name) != 0) i++;
    assert(i < COUNT_OF(TASKS));
    return TASKS[i];
}
