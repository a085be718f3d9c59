// Cells of a photometer's table that say what was shown, other than as a plain number.
#pragma once

#include "rig/photometer/columns.h"

// "#808080", "(128, 128, 128)", "[1 0 0]" and the like.
bool colour_in_cell(const char *cell, double drive[3]);
int find_colour_column(const Table *table); // or TABLE_ABSENT

// Sets `channel` to a column that names a colour in most rows, or that numbers the guns.
void find_channel_column(PhotometerColumns *columns, const Table *table);
// SHOWN_BY_ROW for a cell that names none.
Shown shown_in_channel(const PhotometerColumns *columns, const char *cell);
