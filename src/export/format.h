// What an export is asked to be.
#pragma once

#include "base/findings.h"

typedef enum { FORMAT_CSV, FORMAT_PSYCH_DS, FORMAT_BIDS } ExportFormat;

typedef enum {
    DIALECT_CSV,
    DIALECT_EXCEL,           // with a byte-order mark, and text guarded from being read as numbers
    DIALECT_EXCEL_SEMICOLON, // and with semicolons and decimal commas
    DIALECT_TSV,             // as BIDS defines it
} Dialect;

// A file that goes out beside the tables.
typedef struct {
    const char *name, *text;
} ExportExtra;

typedef struct {
    const char *folder;
    ExportFormat format;
    Dialect dialect;    // of FORMAT_CSV
    bool replace;       // an earlier export in the folder
    Findings *findings; // hears of the progress, and may abandon the export
    bool with_analysis; // the caller makes the extras
    size_t extra_count;
    ExportExtra *extras;
} ExportDef;

const char *export_format_name(ExportFormat format);
