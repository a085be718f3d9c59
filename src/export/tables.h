// The tables that the formats are made of.
#pragma once

#include "export/columns.h"
#include "export/output.h"

typedef struct {
    Dataset *dataset;
    const ExportDef *def;
    Arena arena;
    Output output;
    Columns trials, sessions, sittings;
    Columns series[SERIES_PROBES + 1];
} Job;

enum { TABLE_TRIALS, TABLE_SESSIONS, TABLE_SITTINGS, TABLE_TELEMETRY, TABLE_PROBES, TABLE_TOTAL };

Columns table_columns(const Job *job, size_t table); // none for one that is not written

// A file with the rows of some of the dataset's sessions.
typedef struct {
    const char *name;
    Dialect dialect;
    size_t first, count;
} TableFile;

TableFile table_of_all(const Job *job, const char *name);
bool table_write_trials(Job *job, TableFile file, Error *error);
bool table_write_sessions(Job *job, TableFile file, Error *error);
bool table_write_sittings(Job *job, TableFile file, Error *error);
// `names` are the tables' files.
bool table_write_codebook(Job *job, const char *const names[TABLE_TOTAL], Error *error);
// Writes a finished sheet as a file, and releases it.
bool table_write_sheet(Job *job, const char *name, Sheet *sheet, Error *error);
// Ends the open file with what is left of the sheet if `ok`, and releases the sheet.
bool table_close(Job *job, Sheet *sheet, bool ok, Error *error);
// Fails if the user has asked to stop.
bool table_report_progress(Job *job, const char *activity, const DatasetSession *done,
                           Error *error);
