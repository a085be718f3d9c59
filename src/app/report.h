// The results as one web page.
#pragma once

#include "base/findings.h"
#include "report/report.h"

typedef struct {
    DatasetDef databases;
    const char *path;
    const char *tables_folder; // or NULL
    ReferenceRequests references;
} ReportDef;

// Writes the page and any tables, and logs that.
bool report_results(const ReportDef *def, Findings *findings, Error *error);
