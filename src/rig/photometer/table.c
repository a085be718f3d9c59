// The patches of a photometer's table: one for each cell of luminance.
#include "rig/photometer/cells.h"
#include "rig/photometer/sideways.h"

static bool refuse_cell(const Table *table, size_t row, int column, const char *wanted,
                        Error *error) {
    error_format(error, ERROR_INPUT, "give %s here.", wanted);
    table_blame(table, row, column, error);
    return false;
}

static bool read_three_codes(const Table *table, size_t row, const PhotometerColumns *columns,
                             double drive[3], Error *error) {
    if (columns->colour != TABLE_ABSENT)
        return colour_in_cell(table_cell(table, row, columns->colour), drive) ||
               refuse_cell(table, row, columns->colour, "three codes", error);
    for (int i = 0; i < PRIMARY_COUNT; i++)
        if (!table_number(table, row, columns->drives[i], &drive[i], NULL, error)) return false;
    return true;
}

static bool read_code(const Table *table, size_t row, const PhotometerColumns *columns,
                      double *code, Error *error) {
    if (columns->in_even_steps) *code = TOP_CODE * (double)row / (double)(table->row_count - 1);
    const char *unit = "";
    return columns->in_even_steps ||
           (table_number(table, row, columns->code, code, &unit, error) &&
            (!*unit || *unit == '%' ||
             refuse_cell(table, row, columns->code, "the code alone", error)));
}

static bool read_drive(const Table *table, size_t row, const PhotometerColumns *columns,
                       Shown shown, Patch *patch, Error *error) {
    double code = 0;
    if (columns->code == TABLE_ABSENT && !columns->in_even_steps) {
        if (!read_three_codes(table, row, columns, patch->drive, error)) return false;
        // Under "R, Lum R, G, Lum G", each primary was shown alone.
        if (shown < SHOWN_GREY) shown_drive(shown, patch->drive[shown], patch->drive);
        return true;
    }
    if (!read_code(table, row, columns, &code, error)) return false;
    if (shown == SHOWN_BY_ROW && columns->channel != TABLE_ABSENT) {
        shown = shown_in_channel(columns, table_cell(table, row, columns->channel));
        if (shown == SHOWN_BY_ROW)
            return refuse_cell(table, row, columns->channel, "red, green, blue or grey", error);
    }
    shown_drive(shown, code, patch->drive);
    return true;
}

// `factor` is for the unit that the cell, or else its column, gives.
static bool read_luminance(const Table *table, size_t row, int column, double *number,
                           double *factor, Error *error) {
    const char *unit = "";
    if (!table_number(table, row, column, number, &unit, error)) return false;
    if (*unit && !(luminance_unit_cd_m2(unit) > 0)) {
        error_format(error, ERROR_INPUT, "\"%.40s\" is no unit of luminance. Give cd/m2.", unit);
        table_blame(table, row, column, error);
        return false;
    }
    if (!*unit) unit = *table->units[column] ? table->units[column] : table->headings[column];
    *factor = luminance_unit_cd_m2(unit) > 0 ? luminance_unit_cd_m2(unit) : 1;
    return true;
}

// Meters give no colour for a patch that is too dark, and write anything in its place.
static double number_or_nan(const Table *table, size_t row, int column) {
    double number = NAN;
    Error unused;
    if (column != TABLE_ABSENT) table_number(table, row, column, &number, NULL, &unused);
    return number;
}

static Vec3 light_of(const Table *table, size_t row, const LightColumns *lights, double big_y) {
    double x = number_or_nan(table, row, lights->x), y = number_or_nan(table, row, lights->y);
    if (x > 0 && y > 0) return (Vec3){big_y * x / y, big_y, big_y * (1 - x - y) / y};
    return (Vec3){number_or_nan(table, row, lights->big_x), big_y,
                  number_or_nan(table, row, lights->big_z)};
}

static bool add_row(Patches *patches, const Table *table, size_t row,
                    const PhotometerColumns *columns, Error *error) {
    for (Shown shown = SHOWN_RED; shown < SHOWN_COUNT; shown++) {
        const LightColumns *lights = &columns->lights[shown];
        for (size_t i = 0; i < lights->luminance_count; i++) {
            if (table_cell_is_missing(table_cell(table, row, lights->luminances[i]))) continue;
            Patch patch = {.line = table->lines[row]};
            double number = 0, factor = 1;
            if (!read_drive(table, row, columns, shown, &patch, error) ||
                !read_luminance(table, row, lights->luminances[i], &number, &factor, error))
                return false;
            patch.light = vec3_scale(light_of(table, row, lights, number), factor);
            patches_add(patches, patch);
        }
    }
    return true;
}

bool patches_read_table(Patches *patches, Arena *arena, const SourceFile *file, Error *error) {
    Table table;
    PhotometerColumns columns;
    if (!table_read(arena, file, &PHOTOMETER_TABLE, &table, error)) return false;
    if (table_runs_sideways(&table)) return patches_read_sideways(patches, &table, error);
    if (!photometer_find_columns(&columns, arena, &table, patches->findings, error)) return false;
    if (columns.in_even_steps) patches_assume_even_steps(patches, table.row_count);
    patches->in_percent = columns.in_percent;
    table_learn_decimal_mark(&table, columns.code);
    for (int i = 0; i < PRIMARY_COUNT; i++) table_learn_decimal_mark(&table, columns.drives[i]);
    for (const LightColumns *lights = columns.lights; lights < columns.lights + SHOWN_COUNT;
         lights++)
        for (size_t i = 0; i < lights->luminance_count; i++)
            table_learn_decimal_mark(&table, lights->luminances[i]);
    for (size_t row = 0; row < table.row_count; row++)
        if (!add_row(patches, &table, row, &columns, error)) return false;
    return true;
}
