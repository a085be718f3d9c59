// What the report needs to know of one kind of task. Each has a folder here.
#pragma once

#include "report/chapter.h"

typedef struct ReportTask {
    const char *name; // as a protocol's "task"
    DetailReader details;
    LayoutRule layout;
    const char *right_answers; // what its right answers are called; NULL if it has none

    // Adds the chapter's results, curves, headlines, overview and its own cautions.
    void (*analyse)(Chapter *chapter);
    // The sections before those that every task has.
    void (*write_sections)(const Chapter *chapter);
    // Sentences of the draft methods.
    void (*describe_trial)(const Chapter *chapter, Buffer *text);
    void (*describe_measures)(const Chapter *chapter, Buffer *text);
} ReportTask;

const ReportTask *report_task_of(const Protocol *protocol);

extern const ReportTask REPORT_JUDGE, REPORT_DETECT, REPORT_CONTACT, REPORT_COMPARE,
    REPORT_ESTIMATE, REPORT_ADJUST, REPORT_DRIVE;
