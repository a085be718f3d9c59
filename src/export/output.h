// An export's files. They are written in a hidden folder, and put in place once all are whole.
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "export/earlier.h"
#include "export/format.h"
#include "export/gzip.h"
#include "export/staging.h"
#include "store/database/digest.h"

enum { NOT_A_TABLE = -1 };

typedef struct {
    const char *name; // from the export's folder
    size_t size;
    long row_count; // below the header, or NOT_A_TABLE
    Digest digest;
} OutputFile;

typedef struct {
    Arena arena;
    const char *folder;
    Staging staging;
    bool replace, is_private;
    OutputFile *files;
    size_t file_count, file_capacity;
    FILE *stream; // of the last file, while it is open
    Digester *digester;
    Gzip *gzip; // NULL unless that file is compressed
} Output;

bool output_make_parent(const char *path, Error *error); // the folders that lead to it

bool output_begin(Output *output, const ExportDef *def, bool is_private, Error *error);
bool output_commit(Output *output, Error *error);
void output_release(Output *output); // whatever was not committed is removed

// One file at a time. One whose name ends with .gz is compressed.
bool output_open(Output *output, const char *name, Error *error);
bool output_drain(Output *output, Buffer *bytes, Error *error); // and clears them
bool output_close(Output *output, long row_count, Error *error);
// All three at once. It releases the text.
bool output_text(Output *output, const char *name, Buffer *text, Error *error);
