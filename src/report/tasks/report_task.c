#include "report/tasks/report_task.h"

#include <assert.h>
#include <string.h>

#include "protocol/task_form.h"

static const ReportTask *const TASKS[] = {
    &REPORT_JUDGE,    &REPORT_DETECT, &REPORT_CONTACT, &REPORT_COMPARE,
    &REPORT_ESTIMATE, &REPORT_ADJUST, &REPORT_DRIVE,   NULL};

const ReportTask *report_task_of(const Protocol *protocol) {
    size_t i = 0;
    while (TASKS[i] && strcmp(TASKS[i]->name, protocol->task.form->name) != 0) i++;
    assert(TASKS[i]);
    return TASKS[i];
}
