// The columns of an export's tables. One description gives a column its heading, its cells and its
// entry in the codebook and in each standard's metadata.
#pragma once

#include "export/sheet.h"
#include "store/dataset/dataset.h"

// What one row of a table is made from. Each table fills in what its columns need.
typedef struct {
    const DatasetSession *session;
    const DatasetSitting *sitting;
    const DatasetRow *row;
} Line;

typedef enum { FROM_SESSION, FROM_STUDY, FROM_SITTING, FROM_ROW } ColumnOrigin;

typedef enum {
    // A field at `offset` in the origin:
    CELL_TEXT,
    CELL_NAME,     // a text of the user's
    CELL_IS_GIVEN, // whether a text is there
    CELL_INT,
    CELL_POSITIVE, // an int that is missing when 0
    CELL_SIZE,
    CELL_SEED,
    CELL_REAL,
    CELL_BOOL,
    CELL_SOURCE,
    CELL_PHASE,
    // Worked out:
    CELL_PARAM,
    CELL_RESULT,
    CELL_FACT,
    CELL_ALIAS, // a parameter in another unit
    CELL_FACTOR,
    CELL_ROW_LABEL,
    CELL_ANSWER,
    CELL_SAVED_RESULT,
    CELL_SAVED_USED,
    CELL_KEY, // what was pressed for a role
    CELL_SITTING,
    CELL_RT_S,
    CELL_BIDS_SESSION,
} CellKind;

typedef struct {
    const char *name;
    CellKind kind;
    ColumnOrigin origin;
    size_t offset;
    const char *unit; // "" or NULL for none
    int decimals;     // of a CELL_REAL
    const char *meaning;
    const char *choices;       // "a|b", for a column with fixed levels
    const char *const *levels; // ended by NULL; NULL where they are open
    const char *type;          // "text", "number", "integer" or "boolean"
    const ParamInfo *param;
    const ParamAlias *alias;
    const ResultInfo *result;
    const FactInfo *fact;
    const char *saved_name;
    const int *place_by_study; // of a factor, a question or a role: its index in each study, or -1
} Column;

typedef struct {
    const Column *columns;
    size_t count;
} Columns;

// They depend on the dataset's protocols, and not on how far any session got.
Columns columns_of_trials(Arena *arena, const Dataset *dataset, ExportFormat format);
Columns columns_of_sessions(Arena *arena, const Dataset *dataset, ExportFormat format);
Columns columns_of_sittings(Arena *arena);
// None when nobody drove. The first SERIES_KEY_COLUMNS name the attempt, and the last the source.
enum { SERIES_KEY_COLUMNS = 4 };
Columns columns_of_series(Arena *arena, const Dataset *dataset, SeriesKind kind);

void columns_write_header(Columns columns, Sheet *sheet);
void columns_write_line(Columns columns, const Line *line, Sheet *sheet);
