#include "rig/photometer/cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/heading.h"

bool colour_in_cell(const char *cell, double drive[3]) {
    if (*cell == '#' && strspn(cell + 1, "0123456789abcdefABCDEF") == 6) {
        unsigned long bits = strtoul(cell + 1, NULL, 16);
        for (int i = 0; i < 3; i++) drive[i] = (double)(bits >> (16 - 8 * i) & 0xFF);
        return true;
    }
    cell += strspn(cell, "rgbRGB([");
    for (int i = 0; i < 3; i++) {
        char *end = NULL;
        drive[i] = strtod(cell, &end);
        size_t gap = strspn(end, " ,;/)]");
        if (end == cell || !isfinite(drive[i]) || (i < 2 && gap == 0)) return false;
        cell = end + gap;
    }
    return !*cell;
}

int find_colour_column(const Table *table) {
    for (int column = 0; column < (int)table->width; column++) {
        Heading heading = heading_of(table->headings[column]);
        size_t colours = 0;
        for (size_t row = 0; row < table->row_count; row++)
            colours += colour_in_cell(table_cell(table, row, column), (double[3]){0});
        if (2 * colours > table->row_count && !heading_has(&heading, "date day datum xyz xy"))
            return column;
    }
    return TABLE_ABSENT;
}

Shown shown_in_channel(const PhotometerColumns *columns, const char *cell) {
    Heading words = heading_of(cell);
    if (heading_is(&words, "lum luminance rgb")) return SHOWN_GREY;
    if (!columns->numbers_guns) return shown_named(cell);
    if (!heading_is(&words, "0 1 2 3")) return SHOWN_BY_ROW;
    int primary = *words.words - '0' - columns->red_gun;
    return primary < 0 ? SHOWN_GREY : (Shown)primary;
}

// They count from 0, or from 1 with any 0 for all three together, as in PsychoPy.
static bool numbers_guns(PhotometerColumns *columns, const Table *table, int column) {
    Heading heading = heading_of(table->headings[column]);
    if (!heading_has(&heading, "gun guns channel primary phosphor")) return false;
    unsigned seen = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        Heading cell = heading_of(table_cell(table, row, column));
        if (!heading_is(&cell, "0 1 2 3")) return false;
        seen |= 1U << (*cell.words - '0');
    }
    columns->red_gun = (int)(seen >> 3);
    return (seen >> columns->red_gun) == 7;
}

void find_channel_column(PhotometerColumns *columns, const Table *table) {
    for (columns->channel = 0; columns->channel < (int)table->width; columns->channel++) {
        columns->numbers_guns = numbers_guns(columns, table, columns->channel);
        size_t named = 0;
        for (size_t row = 0; row < table->row_count; row++)
            named +=
                shown_in_channel(columns, table_cell(table, row, columns->channel)) != SHOWN_BY_ROW;
        if (2 * named > table->row_count) return;
    }
    columns->channel = TABLE_ABSENT;
}
