// A chapter's numbers as CSV, to their last digit.
#pragma once

#include "base/buffer.h"

enum { TABLE_CELLS, TABLE_DIFFERENCES, TABLE_ANOVA, TABLE_FITS, TABLE_ABOUT, TABLE_FILE_COUNT };

extern const char *const TABLE_FILE_NAMES[TABLE_FILE_COUNT];

typedef struct {
    Buffer files[TABLE_FILE_COUNT];
} ChapterTables;

struct Chapter;

// `banner` says that the data are not subjects'; else NULL.
void tables_write(const struct Chapter *chapter, const char *banner, ChapterTables *tables);
