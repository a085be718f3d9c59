// The results as one web page.
#pragma once

#include "base/findings.h"
#include "report/report.h"

typedef struct {
    DatasetDef databases;
    const char *path;
    ReferenceRequests references;
} ReportDef;

// Writes the page and logs it.
bool report_results(const ReportDef *def, Findings *findings, Error *error);
