// The tables that have many rows for each driven trial: telemetry and probes.
#pragma once

#include "export/tables.h"

// Does nothing when nobody drove.
bool series_write_table(Job *job, SeriesKind kind, const char *name, Error *error);
bool series_write_tables(Job *job, const char *const names[TABLE_TOTAL], Error *error); // both
// The telemetry of one attempt as BIDS wants a continuous recording: compressed, and without the
// headings and the columns that say whose it is.
bool series_write_recording(Job *job, SeriesRows rows, const char *name, Error *error);
