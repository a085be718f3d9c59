// A table of points as the first edition read it, for the sessions that were stored with that:
// by exact headings and plain numbers, with every row taken for a point.
#include "assets/roads/trace/formats.h"
#include "base/heading.h"
#include "base/table.h"

static const char *const METRES[] = {"xm x easting eastingm eastm east",
                                     "ym y northing northingm northm north"};
static const char *const DEGREES[] = {"lon longitude lng long londeg longitudedeg",
                                      "lat latitude latdeg latitudedeg"};
static const char HEIGHTS[] = "zm z height heightm ele elevation elevationm altitude altitudem alt";

static bool is_named(const char *text, const char *names) {
    Heading heading = heading_of(text);
    return heading_is(&heading, names);
}

static int has_both(const TableRows *row, const char *const names[2]) {
    bool found[2] = {false, false};
    for (size_t i = 0; i < row->count; i++)
        for (int axis = 0; axis < 2; axis++)
            found[axis] |= is_named(table_rows_cell(row, i), names[axis]);
    return found[0] && found[1];
}

static int heads_metres(const TableRows *row) {
    return has_both(row, METRES);
}

static int heads_degrees(const TableRows *row) {
    return has_both(row, DEGREES);
}

// TABLE_ABSENT unless just one column has the name.
static int find_column(Table *table, const char *names) {
    int found = TABLE_ABSENT, count = 0;
    for (size_t i = 0; i < table->width; i++)
        if (is_named(table->headings[i], names) && !count++) found = (int)i;
    table_learn_decimal_mark(table, found);
    return count == 1 ? found : TABLE_ABSENT;
}

static bool read_as(Trace *trace, const SourceFile *file, bool in_degrees, Error *error) {
    const TableDef def = {in_degrees ? heads_degrees : heads_metres, "x_m and y_m, or lon and lat",
                          .may_give_units = true};
    const char *const *names = in_degrees ? DEGREES : METRES;
    Table table;
    if (!table_read(trace->arena, file, &def, &table, error)) return false;
    int x = find_column(&table, names[0]), y = find_column(&table, names[1]);
    int z = find_column(&table, HEIGHTS);
    if (x == TABLE_ABSENT || y == TABLE_ABSENT) {
        table_refuse_headings(&table, def.needs, error);
        return false;
    }
    trace->count = 0;
    trace->in_degrees = in_degrees;
    for (size_t row = 0; row < table.row_count; row++) {
        if (is_named(table_cell(&table, row, x), names[0])) continue; // the header again
        Fix fix = {.line = table.lines[row]};
        if (!table_number(&table, row, x, &fix.at.x, NULL, error) ||
            !table_number(&table, row, y, &fix.at.y, NULL, error) ||
            (*table_cell(&table, row, z) && !table_number(&table, row, z, &fix.at.z, NULL, error)))
            return false;
        trace_add(trace, fix);
    }
    return true;
}

bool trace_read_first_edition_csv(Trace *trace, const SourceFile *file, Error *error) {
    return read_as(trace, file, false, error) || read_as(trace, file, true, error);
}
