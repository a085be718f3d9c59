// The lists that grow through a trial, and their rows in the database. The fields are in
// series.def.
#pragma once

#include "store/store.h"

// Frame times are a series only until their trial is over, and then move into its own row.
typedef enum { SERIES_TELEMETRY, SERIES_PROBES, SERIES_FRAMES, SERIES_TOTAL } SeriesKind;

typedef struct {
    const char *name;
    enum { SERIES_FLOAT, SERIES_DOUBLE, SERIES_BOOL } type;
    size_t offset;
    const char *unit;
    int decimals;
    const char *sentence; // NULL for what only a replay needs
} SeriesField;

typedef struct {
    const char *name;
    size_t row_size, field_count;
    const SeriesField *fields;
} SeriesInfo;

// Some or all of a series, as the structs that its fields lie in.
typedef struct {
    long first; // the first row's number, which for telemetry is its tick
    size_t count;
    const void *rows;
} SeriesRows;

const SeriesInfo *series_info(SeriesKind kind);
SeriesRows series_of_record(const TrialRecord *record, SeriesKind kind);
double series_number(const void *row, const SeriesField *field);

// The rest are for the store's own transactions. `trial` is a row of trials.

// Skips the rows that are there already.
void series_append(Store *store, int64_t trial, SeriesKind kind, SeriesRows rows);
void series_delete(Store *store, int64_t trial, SeriesKind kind);
SeriesRows series_read(Store *store, int64_t trial, SeriesKind kind, Arena *arena);
Telemetry series_read_telemetry(Store *store, int64_t trial, Arena *arena);
// Rows as they are stored: each field in turn, little-endian whatever the machine.
void series_encode(Buffer *out, SeriesKind kind, SeriesRows rows);
SeriesRows series_decode(const void *bytes, size_t size, SeriesKind kind, Arena *arena);
