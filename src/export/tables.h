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
} Job;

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
// `names` are the files of the trials, the sessions and the sittings.
bool table_write_codebook(Job *job, const char *const names[3], Error *error);
// Writes a finished sheet as a file, and releases it.
bool table_write_sheet(Job *job, const char *name, Sheet *sheet, Error *error);
