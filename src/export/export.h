// A dataset as a folder of files for other programs.
#pragma once

#include "base/findings.h"
#include "store/dataset/dataset.h"

typedef enum { FORMAT_CSV, FORMAT_PSYCH_DS, FORMAT_BIDS } ExportFormat;

typedef enum {
    DIALECT_CSV,
    DIALECT_EXCEL,           // with a byte-order mark, and text guarded from being read as numbers
    DIALECT_EXCEL_SEMICOLON, // and with semicolons and decimal commas
    DIALECT_TSV,             // as BIDS defines it
} Dialect;

typedef struct {
    const char *folder;
    ExportFormat format;
    Dialect dialect;    // of FORMAT_CSV
    bool replace;       // an earlier export in the folder
    Findings *findings; // hears of the progress, and may abandon the export
} ExportDef;

const char *export_format_name(ExportFormat format);
// Writes the whole export, or leaves the folder as it was.
bool export_write(Dataset *dataset, const ExportDef *def, Error *error);
// Whether the file would lie inside an export.
bool export_contains(const char *path);
// The name of something in an export's folder that is no part of it, or NULL.
const char *export_find_stranger(Arena *arena, const char *folder);
// The table that links IDs to codes, from a dataset that keeps its IDs, in a new and private file.
bool export_write_key(const Dataset *dataset, const char *path, Error *error);
