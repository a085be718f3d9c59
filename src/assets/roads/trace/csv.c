// A table of points, in metres or in degrees.
#include <string.h>

#include "assets/roads/trace/angle.h"
#include "assets/roads/trace/csv_headings.h"
#include "assets/roads/trace/csv_totals.h"
#include "assets/roads/trace/formats.h"
#include "assets/roads/trace/repair.h"

static const char NEEDS[] = "x_m and y_m, or lat and lon, and z_m for any heights";

typedef struct {
    int index, rival; // a second column with as good a heading, or TABLE_ABSENT
    HeadingMeaning meaning;
    int hemispheres; // the column that holds them, or TABLE_ABSENT
    bool has_letters;
} TraceColumn;

static bool is_angle(Coordinate coordinate) {
    return coordinate == COORDINATE_LONGITUDE || coordinate == COORDINATE_LATITUDE;
}

static const char *letters_of(const TraceColumn *column) {
    return column->meaning.coordinate == COORDINATE_LATITUDE ? "NS" : "EW";
}

// An unknown word beside a length may be its unit, so only an angle can do with a near match.
static int worth_of(HeadingMeaning meaning) {
    return meaning.match == MATCH_NEAR && !is_angle(meaning.coordinate) ? 0 : (int)meaning.match;
}

static int rate_header(const TableRows *row) {
    bool found[COORDINATE_COUNT] = {0}, is_sure[COORDINATE_COUNT] = {0};
    for (size_t i = 0; i < row->count; i++) {
        HeadingMeaning meaning = heading_meaning(table_rows_cell(row, i));
        found[meaning.coordinate] |= meaning.match != MATCH_NONE;
        is_sure[meaning.coordinate] |= meaning.match > MATCH_NEAR;
    }
    int best = 0;
    for (int first = COORDINATE_X; first <= COORDINATE_LONGITUDE; first += 2) {
        int rating = found[first] && found[first + 1] ? 1 + is_sure[first] + is_sure[first + 1] : 0;
        if (rating > best) best = rating;
    }
    return best;
}

// A column of hemispheres that is beside the angle needs no heading, but must not be a course.
static int find_hemispheres(const Table *table, const TraceColumn *column) {
    for (int other = 0; other < (int)table->width; other++) {
        Heading heading = heading_of(table->headings[other]);
        if (other != column->index + 1 && other != column->index - 1 &&
            !heading_has(&heading, "n s e w ns ew hem hemi hemisphere lat latitude lon long lng "
                                   "longitude"))
            continue;
        if (heading_has(&heading, "heading course bearing compass wind")) continue;
        size_t letters = 0, filled = 0;
        for (size_t row = 0; row < table->row_count; row++) {
            letters += angle_hemisphere(table_cell(table, row, other), letters_of(column)) != 0;
            filled += !table_cell_is_missing(table_cell(table, row, other));
        }
        bool is_named = heading_is(&heading, *letters_of(column) == 'N' ? "ns" : "ew");
        if (2 * letters > filled || (is_named && filled)) return other;
    }
    return TABLE_ABSENT;
}

static HeadingMeaning meaning_of(const Table *table, Arena *arena, size_t index) {
    return heading_meaning(
        arena_printf(arena, "%s %s", table->headings[index], table->units[index]));
}

static bool holds_digits(const Table *table, int column) {
    for (size_t row = 0; row < table->row_count; row++)
        if (strpbrk(table_cell(table, row, column), "0123456789")) return true;
    return false;
}

static void find_columns(Table *table, Arena *arena, TraceColumn columns[COORDINATE_COUNT]) {
    for (int i = 0; i < COORDINATE_COUNT; i++)
        columns[i] = (TraceColumn){TABLE_ABSENT, TABLE_ABSENT, .hemispheres = TABLE_ABSENT};
    for (size_t i = 0; i < table->width; i++) {
        HeadingMeaning meaning = meaning_of(table, arena, i);
        TraceColumn *column = &columns[meaning.coordinate];
        int worth = worth_of(meaning), best = worth_of(column->meaning);
        if (worth == 0 || worth < best || !holds_digits(table, (int)i)) continue;
        column->rival = worth == best ? (int)i : TABLE_ABSENT;
        if (worth == best) continue;
        column->index = (int)i;
        column->meaning = meaning;
    }
    for (int i = 0; i < COORDINATE_COUNT; i++) {
        if (columns[i].index == TABLE_ABSENT) continue;
        table_learn_decimal_mark(table, columns[i].index);
        if (is_angle((Coordinate)i)) columns[i].hemispheres = find_hemispheres(table, &columns[i]);
    }
}

static bool read_angle(const Table *table, size_t row, TraceColumn *column, double *angle_deg,
                       Error *error) {
    Angle angle;
    if (!angle_read(table_cell(table, row, column->index), letters_of(column), &angle, error)) {
        table_blame(table, row, column->index, error);
        return false;
    }
    int beside = angle_hemisphere(table_cell(table, row, column->hemispheres), letters_of(column));
    if (column->hemispheres != TABLE_ABSENT && !beside && angle.size_deg > 0) {
        error_format(error, ERROR_INPUT, "give the hemisphere here, as %c or %c.",
                     letters_of(column)[0], letters_of(column)[1]);
        table_blame(table, row, column->hemispheres, error);
        return false;
    }
    column->has_letters |= angle.has_letter || beside;
    // A minus and a W, in the cell or its heading, say the same thing twice.
    bool negative = angle.sign < 0 || beside < 0 ||
                    (column->meaning.is_negated && !angle.has_letter && !beside);
    double scale = column->meaning.scale > 0 ? column->meaning.scale : 1;
    *angle_deg = (negative ? -1 : 1) * angle.size_deg * scale;
    return true;
}

static bool read_length(const Table *table, size_t row, const TraceColumn *column, double *length_m,
                        Error *error) {
    const char *unit = "";
    if (!table_number(table, row, column->index, length_m, &unit, error)) return false;
    double scale = *unit ? length_unit_m(unit) : 0;
    if (isnan(scale)) {
        error_format(error, ERROR_INPUT, "\"%.40s\" is no unit of length. Use m, km or ft.", unit);
        table_blame(table, row, column->index, error);
        return false;
    }
    if (scale == 0) scale = column->meaning.scale;
    if (scale > 0) *length_m *= scale;
    return true;
}

// NMEA writes 45 degrees 30.5 minutes as 4530.5, and always gives the hemisphere.
static void convert_nmea_angles(Trace *trace) {
    bool too_large = false;
    for (size_t i = 0; i < trace->count; i++) {
        Vec3 at = trace->fixes[i].at;
        if (fmod(fabs(at.x), 100) >= 60 || fmod(fabs(at.y), 100) >= 60) return;
        if (i == trace->count / 2) too_large = fabs(at.y) > 90;
    }
    if (!too_large) return;
    for (size_t i = 0; i < trace->count; i++) {
        Vec3 *at = &trace->fixes[i].at;
        at->x = trunc(at->x / 100) + fmod(at->x, 100) / 60;
        at->y = trunc(at->y / 100) + fmod(at->y, 100) / 60;
    }
    buffer_add(trace->note, "Angles are read as degrees and minutes, as NMEA writes them. ");
}

static bool read_fix(const Table *table, size_t row, TraceColumn *pair, const TraceColumn *height,
                     Fix *fix, Error *error) {
    *fix = (Fix){.at.z = NAN, .line = table->lines[row]};
    double *places[] = {&fix->at.x, &fix->at.y};
    for (int i = 0; i < 2; i++) {
        bool read = is_angle(pair[i].meaning.coordinate)
                        ? read_angle(table, row, &pair[i], places[i], error)
                        : read_length(table, row, &pair[i], places[i], error);
        if (!read) return false;
    }
    return table_cell_is_missing(table_cell(table, row, height->index)) ||
           read_length(table, row, height, &fix->at.z, error);
}

static bool read_pair(Trace *trace, const Table *table, TraceColumn *pair,
                      const TraceColumn *height, Error *error) {
    for (int i = 0; i < 2; i++)
        if (pair[i].rival != TABLE_ABSENT)
            return FAIL_AT(error, table->path, table->header_line,
                           "\"%.40s\" and \"%.40s\" could be the same coordinate. Remove or rename "
                           "one.",
                           table->headings[pair[i].index], table->headings[pair[i].rival]);
    trace->in_degrees = is_angle(pair->meaning.coordinate);
    size_t end = table_rows_above_totals(table, trace->note), blank_rows = 0, first_blank = 0;
    for (size_t row = 0; row < end; row++) {
        Fix fix;
        if (!strpbrk(table_cell(table, row, pair[0].index), "0123456789") &&
            !strpbrk(table_cell(table, row, pair[1].index), "0123456789")) {
            if (!blank_rows++) first_blank = row;
            continue;
        }
        if (!read_fix(table, row, pair, height, &fix, error)) return false;
        trace_add(trace, fix);
    }
    if (blank_rows)
        buffer_printf(trace->note, "Rows without a position are left out: %zu, from line %d. ",
                      blank_rows, table->lines[first_blank]);
    trace_drop_unlabelled_total(trace);
    if (pair[0].has_letters && pair[1].has_letters) convert_nmea_angles(trace);
    return true;
}

// How far the points get from the first, which noise and rounding hardly change.
static double reach_m(const Trace *trace) {
    double farthest_m = 0;
    for (size_t i = 0; i < trace->count; i++)
        farthest_m = fmax(farthest_m, level_distance_m(trace->points[0], trace->points[i]));
    return farthest_m;
}

// Beside latitudes and longitudes, x and y may be the same degrees, feet, a map projection that
// stretches, or no place at all. They are used only if they are the same road in metres.
static bool degrees_are_better(const Trace *like, const Table *table, TraceColumn *columns) {
    const double AGREEMENT = 0.02; // UTM's scale is within 0.1%, and web maps' far off
    Buffer note = {0};
    Trace traces[2] = {*like, *like};
    bool read[2];
    for (size_t i = 0; i < 2; i++) {
        Error unused;
        traces[i].note = &note;
        read[i] = read_pair(&traces[i], table, &columns[2 * i],
                            &(TraceColumn){.index = TABLE_ABSENT}, &unused);
        if (read[i] && traces[i].in_degrees) trace_drop_empty_fixes(&traces[i]);
        read[i] = read[i] && trace_place(&traces[i], &unused) && reach_m(&traces[i]) > 0;
    }
    buffer_release(&note);
    if (!read[0] || !read[1]) return read[1];
    return fabs(reach_m(&traces[0]) - reach_m(&traces[1])) > 1 + AGREEMENT * reach_m(&traces[1]);
}

static void note_heights(const Trace *trace, const Table *table, const TraceColumn *height) {
    if (height->rival != TABLE_ABSENT)
        buffer_printf(trace->note, "Heights are from \"%.40s\", and not \"%.40s\". ",
                      table->headings[height->index], table->headings[height->rival]);
    for (size_t i = 0; height->index == TABLE_ABSENT && i < table->width; i++) {
        HeadingMeaning meaning = meaning_of(table, trace->arena, i);
        if (meaning.match != MATCH_NEAR || meaning.coordinate != COORDINATE_HEIGHT) continue;
        buffer_printf(trace->note,
                      "The heading \"%.40s%s%.20s\" is not understood: for heights, make it z_m or "
                      "z_ft. ",
                      table->headings[i], *table->units[i] ? " " : "", table->units[i]);
        return;
    }
}

bool trace_read_csv(Trace *trace, const SourceFile *file, Error *error) {
    const TableDef def = {rate_header, NEEDS, .may_give_units = true};
    Table table;
    if (!table_read(trace->arena, file, &def, &table, error)) return false;
    TraceColumn columns[COORDINATE_COUNT];
    find_columns(&table, trace->arena, columns);
    TraceColumn *metres = &columns[COORDINATE_X], *angles = &columns[COORDINATE_LONGITUDE];
    bool has_metres = metres[0].index != TABLE_ABSENT && metres[1].index != TABLE_ABSENT;
    bool has_angles = angles[0].index != TABLE_ABSENT && angles[1].index != TABLE_ABSENT;
    if (!has_metres && !has_angles) {
        table_refuse_headings(&table, NEEDS, error);
        return false;
    }
    bool in_degrees = has_angles && (!has_metres || degrees_are_better(trace, &table, columns));
    if (in_degrees && (has_metres || angles[0].meaning.match == MATCH_NEAR))
        buffer_printf(trace->note, "Places are from \"%.40s\" and \"%.40s\". ",
                      table.headings[angles[1].index], table.headings[angles[0].index]);
    note_heights(trace, &table, &columns[COORDINATE_HEIGHT]);
    return read_pair(trace, &table, in_degrees ? angles : metres, &columns[COORDINATE_HEIGHT],
                     error);
}
