// What each column of a photometer's table holds, from its heading and its numbers.
#pragma once

#include "base/findings.h"
#include "base/table.h"

// The first three are the primaries. A column of SHOWN_BY_ROW leaves the colour to its row.
typedef enum { SHOWN_RED, SHOWN_GREEN, SHOWN_BLUE, SHOWN_GREY, SHOWN_BY_ROW, SHOWN_COUNT } Shown;

typedef struct {
    int *luminances; // each a repeat of the measurement
    size_t luminance_count;
    int x, y, big_x, big_z; // chromaticity, or tristimulus values
} LightColumns;

// Any column may be TABLE_ABSENT.
typedef struct {
    int drives[3];     // a code for each primary
    int colour;        // or those three in one cell
    int code, channel; // or one code, and the name of what it drives
    bool numbers_guns; // in place of names
    int red_gun;
    bool in_even_steps; // with no codes at all
    LightColumns lights[SHOWN_COUNT];
    bool in_percent;
} PhotometerColumns;

extern const TableDef PHOTOMETER_TABLE;

bool photometer_find_columns(PhotometerColumns *columns, Arena *arena, const Table *table,
                             Findings *findings, Error *error);
// What a heading or a cell such as "Red" or "W" names.
Shown shown_named(const char *text);
void shown_drive(Shown shown, double code, double drive[3]); // NAN for a primary that is off
// cd/m2 in the unit that the text names; 0 if it names none, and NAN for one of another quantity.
double luminance_unit_cd_m2(const char *text);
