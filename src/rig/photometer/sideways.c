#include "rig/photometer/sideways.h"

#include "base/text.h"
#include "rig/photometer/cells.h"

// Of the numbers: a row may begin with its name.
static int first_column(const Table *table) {
    return !text_starts_as_number(table_cell(table, 0, 0));
}

// More columns than a row for each patch has, and no more rows than codes and four colours.
bool table_runs_sideways(const Table *table) {
    return !table->header_line && table->width >= 8 && table->row_count <= 5;
}

static bool begins_with_codes(const Table *table) {
    double low = 0, high = 0;
    Error unused;
    return table->row_count > 1 &&
           table_number(table, 0, first_column(table), &low, NULL, &unused) &&
           table_number(table, 0, (int)table->width - 1, &high, NULL, &unused) &&
           (first_column(table) || low == floor(low)) && spans_code_scale(low, high) &&
           shown_named(table_cell(table, 0, 0)) >= SHOWN_GREY;
}

// Without names, three rows are the primaries, and four have grey before them, as in PsychoPy.
static Shown shown_in_row(const Table *table, size_t row, size_t first_row) {
    size_t count = table->row_count - first_row, place = row - first_row;
    if (first_column(table)) {
        Shown named = shown_named(table_cell(table, row, 0));
        return named == SHOWN_BY_ROW ? SHOWN_GREY : named;
    }
    if (count == 3) return (Shown)place;
    return count == 4 && place > 0 ? (Shown)(place - 1) : SHOWN_GREY;
}

bool patches_read_sideways(Patches *patches, Table *table, Error *error) {
    int first = first_column(table), width = (int)table->width;
    for (int column = first; column < width; column++) table_learn_decimal_mark(table, column);
    size_t first_row = begins_with_codes(table);
    findings_message(patches->findings, "The readings are taken to run along the rows.");
    if (!first_row) patches_assume_even_steps(patches, (size_t)(width - first));
    for (size_t row = first_row; row < table->row_count; row++) {
        double unit_cd_m2 = luminance_unit_cd_m2(table_cell(table, row, 0));
        if (isnan(unit_cd_m2))
            return FAIL_AT(error, table->path, table->lines[row],
                           "\"%.40s\" is no luminance. Give the readings in cd/m2.",
                           table_cell(table, row, 0));
        for (int column = first; column < width; column++) {
            double code = (double)TOP_CODE * (column - first) / (width - first - 1), light = 0;
            if ((first_row && !table_number(table, 0, column, &code, NULL, error)) ||
                !table_number(table, row, column, &light, NULL, error))
                return false;
            Patch patch = {.light = {NAN, unit_cd_m2 > 0 ? light * unit_cd_m2 : light, NAN},
                           .line = table->lines[row]};
            shown_drive(shown_in_row(table, row, first_row), code, patch.drive);
            patches_add(patches, patch);
        }
    }
    return true;
}
