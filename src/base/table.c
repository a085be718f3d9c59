#include "base/table.h"

#include <ctype.h>
#include <string.h>

#include "base/table_rows.h"
#include "base/text.h"

enum { MOST_ROWS_ABOVE_HEADER = 100, LONGEST_HEADING = 64, ABSENT = -1 };

typedef struct {
    const char *path;
    const TableColumn *columns;
    size_t column_count;
    TableRows rows;
    int *places;    // of each column among a row's cells
    size_t *filled; // how many cells of each column are not blank
    size_t width;   // of the header
    char decimal_mark;
    bool points_assumed; // commas between cells make "1.234" a decimal, but leave "1,234" open
    Error *error;
} Reader;

#define ROW_FAIL(reader, ...)                                                                      \
    FAIL_AT((reader)->error, (reader)->path, (reader)->rows.line, __VA_ARGS__)

// A heading's letters and digits, so that "Luminance (cd/m²)" is "luminance_cd_m2". Returns the
// length of its first word.
static size_t simplify(const char *heading, char simple[LONGEST_HEADING + 1]) {
    size_t length = 0, first_word = 0;
    for (const char *at = heading; *at && length < LONGEST_HEADING; at++) {
        unsigned char c = strncmp(at, "\u00B2", 2) == 0 ? '2' : (unsigned char)*at;
        if (c < 0x80 && isalnum(c))
            simple[length++] = (char)tolower(c);
        else if (!first_word)
            first_word = length;
    }
    simple[length] = 0;
    return first_word ? first_word : length;
}

static bool heads(const char *heading, const TableColumn *column, bool by_first_word) {
    char simple[LONGEST_HEADING + 1], wanted[LONGEST_HEADING + 1];
    size_t first_word = simplify(heading, simple);
    for (const char *const *name = column->names; *name; name++) {
        size_t first_wanted = simplify(*name, wanted);
        if (by_first_word ? first_word == first_wanted && !strncmp(simple, wanted, first_word)
                          : !strcmp(simple, wanted))
            return true;
    }
    return false;
}

static int find_heading(const TableRows *rows, const TableColumn *column, int from, bool loosely) {
    for (size_t i = (size_t)from; i < rows->count; i++)
        if (heads(table_rows_cell(rows, i), column, loosely)) return (int)i;
    return ABSENT;
}

static bool row_is_header(const Reader *reader, bool loosely) {
    bool any = false;
    for (size_t c = 0; c < reader->column_count; c++) {
        bool found = find_heading(&reader->rows, &reader->columns[c], 0, loosely) != ABSENT;
        if (!found && !reader->columns[c].optional) return false;
        any |= found;
    }
    return any;
}

static void rewind_rows(TableRows *rows, const char *at, int lines_passed) {
    rows->at = at;
    rows->lines_passed = lines_passed;
    rows->quote_is_open = false;
}

// The delimiter is the one that makes a header of one of the first rows.
static bool try_delimiters(Reader *reader, const char *text, bool loosely) {
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        reader->rows.delimiter = *delimiter;
        rewind_rows(&reader->rows, text, 0);
        for (int i = 0; i < MOST_ROWS_ABOVE_HEADER && table_rows_next(&reader->rows); i++)
            if (row_is_header(reader, loosely)) return true;
    }
    return false;
}

static bool seek_header(Reader *reader, const char *text, bool loosely) {
    if (try_delimiters(reader, text, loosely)) return true;
    reader->rows.reads_comments = true; // NumPy writes its header as a comment
    bool found = try_delimiters(reader, text, loosely);
    reader->rows.reads_comments = false;
    return found;
}

static bool heads_any_column(const Reader *reader, const char *heading) {
    for (size_t c = 0; c < reader->column_count; c++)
        if (heads(heading, &reader->columns[c], false)) return true;
    return false;
}

// Heights in feet, for one, must not pass for a table without heights.
static bool check_units(const Reader *reader) {
    const TableRows *rows = &reader->rows;
    for (size_t c = 0; c < reader->column_count; c++) {
        const TableColumn *column = &reader->columns[c];
        int similar = find_heading(rows, column, 0, true);
        if (similar == ABSENT || find_heading(rows, column, 0, false) != ABSENT) continue;
        const char *heading = table_rows_cell(rows, (size_t)similar);
        if (!heads_any_column(reader, heading))
            return ROW_FAIL(
                reader,
                "\"%s\" looks like %s, perhaps in another unit. Convert it and head it %s%s.",
                heading, column->names[0], column->names[0],
                column->optional ? ", or give it an unrelated name" : "");
    }
    return true;
}

static bool find_header(Reader *reader, const char *text) {
    if (seek_header(reader, text, false)) return check_units(reader);
    if (seek_header(reader, text, true) && !check_units(reader)) return false;
    Buffer names = {0};
    for (size_t c = 0; c < reader->column_count; c++)
        buffer_printf(&names, "%s%s%s", c ? ", " : "", reader->columns[c].names[0],
                      reader->columns[c].optional ? " (optional)" : "");
    error_format_at(reader->error, reader->path, 1,
                    "no header row names the columns. Put one above the numbers, with: %s.",
                    buffer_text(&names));
    buffer_release(&names);
    return false;
}

static bool place_columns(Reader *reader) {
    const TableRows *rows = &reader->rows;
    reader->width = rows->count;
    if (rows->count > LIMIT_TABLE_COLUMNS)
        return ROW_FAIL(
            reader,
            "the table has more than the limit of %d columns. Remove those that are not needed.",
            LIMIT_TABLE_COLUMNS);
    for (size_t c = 0; c < reader->column_count; c++) {
        const TableColumn *column = &reader->columns[c];
        int place = reader->places[c] = find_heading(rows, column, 0, false);
        if (place != ABSENT && find_heading(rows, column, place + 1, false) != ABSENT)
            return ROW_FAIL(reader, "two columns could be %s. Remove or rename one.",
                            column->names[0]);
    }
    return true;
}

static const char *cell_of(const Reader *reader, size_t column) {
    int place = reader->places[column];
    return place == ABSENT ? "" : table_rows_cell(&reader->rows, (size_t)place);
}

// Files that were joined, or printed in pages, repeat their header.
static bool next_data_row(Reader *reader) {
    while (table_rows_next(&reader->rows)) {
        size_t c = 0;
        while (c < reader->column_count && (reader->places[c] == ABSENT ||
                                            heads(cell_of(reader, c), &reader->columns[c], false)))
            c++;
        if (c < reader->column_count) return true;
    }
    return false;
}

// Counts the rows, and learns the decimal mark from the numbers that can be read only one way.
static bool survey_rows(Reader *reader, size_t *row_count) {
    bool points = false, commas = false;
    int header_line = reader->rows.line;
    for (*row_count = 0; next_data_row(reader);) {
        if (++*row_count > LIMIT_TABLE_ROWS)
            return ROW_FAIL(reader, "the table has more than the limit of %d rows. Thin it out.",
                            LIMIT_TABLE_ROWS);
        if (reader->rows.quote_is_open)
            return ROW_FAIL(reader, "a quote on this line is never closed. Remove or close it.");
        if (reader->rows.count > reader->width)
            return ROW_FAIL(reader,
                            "this row has %zu cells, but the header has %zu. With decimal commas, "
                            "put semicolons between the cells.",
                            reader->rows.count, reader->width);
        // Blanks cannot mark an empty cell, so the cells of a short row may belong to any column.
        if (reader->rows.delimiter == ' ' && reader->rows.count < reader->width)
            return ROW_FAIL(reader,
                            "this row has %zu cells, but the header has %zu words. Put commas "
                            "between the cells.",
                            reader->rows.count, reader->width);
        for (size_t c = 0; c < reader->column_count; c++) {
            char mark = text_decimal_mark(cell_of(reader, c));
            points |= mark == '.';
            commas |= mark == ',';
            reader->filled[c] += *cell_of(reader, c) != 0;
        }
    }
    if (points != commas) reader->decimal_mark = points ? '.' : ',';
    reader->points_assumed = !points && !commas && reader->rows.delimiter == ',';
    return *row_count > 0 || FAIL_AT(reader->error, reader->path, header_line,
                                     "the table has no rows under its header. Add the numbers.");
}

static bool read_cell(const Reader *reader, size_t column, double *number) {
    const char *name = reader->columns[column].names[0], *cell = cell_of(reader, column);
    Error cause;
    if (!*cell) return ROW_FAIL(reader, "%s is empty. Fill it in, or remove the row.", name);
    bool read = reader->points_assumed
                    ? text_to_number(cell, number, &cause)
                    : text_to_number_marked(cell, reader->decimal_mark, number, &cause);
    return read || ROW_FAIL(reader, "%s: %s", name, cause.message);
}

// Instruments put the units in a row of their own. Only the expected ones pass.
static void skip_row_of_units(Reader *reader) {
    TableRows *rows = &reader->rows;
    const char *start = rows->at;
    int header_line = rows->line, lines_passed = rows->lines_passed;
    bool all_units = table_rows_next(rows);
    for (size_t c = 0; all_units && c < reader->column_count; c++) {
        char name[LONGEST_HEADING + 1], cell[LONGEST_HEADING + 1];
        const char *unit = name + simplify(reader->columns[c].names[0], name);
        simplify(cell_of(reader, c), cell);
        all_units = reader->places[c] == ABSENT || !strcmp(cell, unit);
    }
    rows->line = header_line;
    if (!all_units) rewind_rows(rows, start, lines_passed);
}

static bool read_rows(Reader *reader, Arena *arena, Table *table) {
    skip_row_of_units(reader);
    const char *first_row = reader->rows.at;
    int lines_above = reader->rows.lines_passed;
    if (!survey_rows(reader, &table->row_count)) return false;
    int *lines = ARENA_NEW(arena, int, table->row_count);
    double **numbers = ARENA_NEW(arena, double *, reader->column_count);
    for (size_t c = 0; c < reader->column_count; c++)
        if (reader->filled[c] || !reader->columns[c].optional)
            numbers[c] = ARENA_NEW(arena, double, table->row_count);
    table->lines = lines;
    table->columns = (const double *const *)numbers;
    rewind_rows(&reader->rows, first_row, lines_above);
    for (size_t row = 0; next_data_row(reader); row++) {
        lines[row] = reader->rows.line;
        for (size_t c = 0; c < reader->column_count; c++)
            if (numbers[c] && !read_cell(reader, c, &numbers[c][row])) return false;
    }
    return true;
}

bool table_read(Arena *arena, const SourceFile *file, const TableColumn *columns,
                size_t column_count, Table *table, Error *error) {
    Reader reader = {file->path, columns, column_count, .error = error};
    reader.places = ARENA_NEW(arena, int, column_count);
    reader.filled = ARENA_NEW(arena, size_t, column_count);
    const char *text = text_decode(arena, file, error);
    bool ok = text && find_header(&reader, text) && place_columns(&reader) &&
              read_rows(&reader, arena, table);
    buffer_release(&reader.rows.cells);
    return ok;
}
