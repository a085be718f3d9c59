// The report: one self-contained HTML page, with a chapter for each protocol and source.
#pragma once

#include "report/chapter.h"
#include "report/tables.h"

typedef struct {
    ReferenceRequests references;
    bool with_tables;
    Findings *findings; // hears of the progress
} ReportOptions;

typedef struct {
    Buffer page;
    size_t chapter_count;
    ChapterTables *tables; // for each chapter; empty unless they were asked for
} Report;

// Works one chapter out, and writes nothing. Release it even when this fails.
bool report_analyse(Chapter *chapter, Dataset *dataset, ChapterKey key, ReferenceRequests requests,
                    Findings *findings, Error *error);
// Fails when the dataset holds no trials. Release the report either way.
bool report_write(Report *report, Dataset *dataset, const ReportOptions *options, Error *error);
void report_release(Report *report);
