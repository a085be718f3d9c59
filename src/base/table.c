#include "base/table.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "base/table_header.h"
#include "base/text.h"

enum { HEADINGS_LISTED = 20, LONGEST_NUMERAL = 100 };

typedef struct {
    Table *table;
    TableRows rows;
    Buffer cells, cell_starts, row_starts, lines; // the last three hold arrays
    Error *error;
} Reader;

#define ROW_FAIL(reader, ...)                                                                      \
    FAIL_AT((reader)->error, (reader)->table->path, (reader)->rows.line, __VA_ARGS__)

static const char **copy_row(Arena *arena, const TableRows *row, size_t width) {
    const char **texts = ARENA_NEW(arena, const char *, width);
    for (size_t i = 0; i < width; i++)
        texts[i] = row ? text_trimmed(arena, table_rows_cell(row, i)) : "";
    return texts;
}

// Files that were joined, or printed in pages, repeat their header.
static bool repeats(const TableRows *row, const char *const *texts, size_t width) {
    for (size_t i = 0; i < width; i++)
        if (!text_same_word(table_rows_cell(row, i), texts[i])) return false;
    return true;
}

static bool check_row(const Reader *reader) {
    const TableRows *rows = &reader->rows;
    size_t width = reader->table->width;
    const char *first = reader->table->header_line ? "header" : "first row";
    if (reader->table->row_count == LIMIT_TABLE_ROWS)
        return ROW_FAIL(reader, "the table has more than the limit of %d rows. Thin it out.",
                        LIMIT_TABLE_ROWS);
    if (rows->quote_is_open)
        return ROW_FAIL(reader, "a quote on this line is never closed. Remove or close it.");
    if (rows->count > width)
        return ROW_FAIL(reader,
                        "this row has %zu cells, but the %s has %zu. With decimal commas, put "
                        "semicolons between the cells.",
                        rows->count, first, width);
    // Blanks cannot mark an empty cell, so the cells of a short row may belong to any column.
    if (rows->delimiter == ' ' && rows->count < width)
        return ROW_FAIL(reader,
                        "this row has %zu cells, but the %s has %zu words. Put commas between the "
                        "cells.",
                        rows->count, first, width);
    return true;
}

static void add_offset(Buffer *array, size_t offset) {
    assert(offset <= UINT32_MAX); // by the limit on a file's size
    buffer_add_bytes(array, &(uint32_t){(uint32_t)offset}, sizeof(uint32_t));
}

static void keep_row(Reader *reader) {
    for (size_t i = 0; i < reader->rows.count; i++) {
        const char *cell = table_rows_cell(&reader->rows, i);
        add_offset(&reader->cell_starts, reader->cells.length);
        buffer_add_bytes(&reader->cells, cell, strlen(cell) + 1);
    }
    add_offset(&reader->row_starts, reader->cell_starts.length / sizeof(uint32_t));
    buffer_add_bytes(&reader->lines, &reader->rows.line, sizeof(int));
    reader->table->row_count++;
}

// "N45.5" and "W93°" do not begin as numbers do, and are no units either.
static bool could_be_units(const TableRows *row) {
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = table_rows_cell(row, i);
        if (*cell && strchr("NSEW", *cell) && text_starts_as_number(cell + 1 + (cell[1] == ' ')) &&
            cell[2])
            return false;
    }
    return table_rows_count_numerals(row) == 0;
}

static bool read_rows(Reader *reader, Arena *arena, const TableDef *def, bool has_header) {
    Table *table = reader->table;
    TableRows *rows = &reader->rows;
    table_rows_next(rows);
    rows->reads_comments = false;
    if (rows->count > LIMIT_TABLE_COLUMNS)
        return ROW_FAIL(
            reader,
            "the table has more than the limit of %d columns. Remove those that are not needed.",
            LIMIT_TABLE_COLUMNS);
    if (!has_header && !def->may_lack_header)
        return ROW_FAIL(reader,
                        "no header row names the columns. Put one above the numbers, with %s.",
                        def->needs);
    table->delimiter = rows->delimiter;
    table->width = rows->count;
    table->header_line = has_header ? rows->line : 0;
    table->headings = copy_row(arena, has_header ? rows : NULL, table->width);
    table->units = copy_row(arena, NULL, table->width);
    add_offset(&reader->row_starts, 0);
    if (!has_header) keep_row(reader);
    for (bool first = has_header; table_rows_next(rows); first = false) {
        if (repeats(rows, table->headings, table->width) ||
            repeats(rows, table->units, table->width))
            continue;
        if (!check_row(reader)) return false;
        if (!first || !def->may_give_units || !could_be_units(rows)) {
            keep_row(reader);
            continue;
        }
        table->units = copy_row(arena, rows, table->width);
        for (size_t i = 0; i < table->width; i++)
            if (table_cell_is_missing(table->units[i])) table->units[i] = "";
    }
    return table->row_count > 0 || FAIL_AT(reader->error, table->path, table->header_line,
                                           "the table has no rows under its header. Add them.");
}

static const void *move_to_arena(Arena *arena, Buffer *buffer) {
    void *copy = arena_zeroed(arena, buffer->length + 1, 1);
    memcpy(copy, buffer_text(buffer), buffer->length);
    buffer_release(buffer);
    return copy;
}

bool table_read(Arena *arena, const SourceFile *file, const TableDef *def, Table *table,
                Error *error) {
    *table = (Table){.path = file->path};
    const char *text = text_decode(arena, file, error);
    if (!text) return false;
    Reader reader = {.table = table, .error = error};
    TableStart start = table_find_start(&reader.rows, text, def);
    bool ok =
        start != TABLE_NOT_FOUND && read_rows(&reader, arena, def, start == TABLE_WITH_HEADER);
    if (start == TABLE_NOT_FOUND) {
        const char *line = text + strspn(text, " \t\n");
        error_format_at(error, file->path, 0,
                        "no table was found in it. It needs a header row with %s, and it begins "
                        "\"%.80s\".",
                        def->needs, arena_text_part(arena, line, strcspn(line, "\n")));
    }
    table->cells = move_to_arena(arena, &reader.cells);
    table->cell_starts = move_to_arena(arena, &reader.cell_starts);
    table->row_starts = move_to_arena(arena, &reader.row_starts);
    table->lines = move_to_arena(arena, &reader.lines);
    buffer_release(&reader.rows.cells);
    return ok;
}

const char *table_cell(const Table *table, size_t row, int column) {
    assert(row < table->row_count);
    if (column == TABLE_ABSENT) return "";
    size_t index = table->row_starts[row] + (size_t)column;
    return index < table->row_starts[row + 1] ? table->cells + table->cell_starts[index] : "";
}

bool table_cell_is_missing(const char *cell) {
    static const char *const WORDS[] = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", NULL};
    return !strpbrk(cell, "0123456789") && text_find_word(cell, WORDS) >= 0;
}

// Copies the number at the start of a cell, and returns what follows it.
static const char *split_unit(const char *cell, char numeral[LONGEST_NUMERAL + 1]) {
    size_t length = 0;
    for (; cell[length] && length < LONGEST_NUMERAL; length++) {
        char c = (char)(cell[length] | ('a' - 'A'));
        bool is_exponent = c == 'e' && cell[length + 1] && strchr("+-0123456789", cell[length + 1]);
        if ((c >= 'a' && c <= 'z' && !is_exponent) || cell[length] == '%') break;
    }
    memcpy(numeral, cell, length);
    numeral[length] = 0;
    return cell + length;
}

void table_learn_decimal_mark(Table *table, int column) {
    for (size_t row = 0; row < table->row_count; row++) {
        char numeral[LONGEST_NUMERAL + 1];
        split_unit(table_cell(table, row, column), numeral);
        char mark = text_decimal_mark(numeral);
        table->shows_points |= mark == '.';
        table->shows_commas |= mark == ',';
    }
}

const char *table_place(Arena *arena, const Table *table, int line, int column) {
    if (!*table->headings[column])
        return arena_printf(arena, "%s:%d: column %d", table->path, line, column + 1);
    return arena_printf(arena, "%s:%d: column \"%.60s\"", table->path, line,
                        table->headings[column]);
}

void table_blame(const Table *table, size_t row, int column, Error *error) {
    Arena arena = {0};
    error_prefix(error, "%s: ", table_place(&arena, table, table->lines[row], column));
    arena_release(&arena);
}

static bool read_numeral(const Table *table, const char *text, double *number, Error *error) {
    if (!*text)
        return FAIL(error, ERROR_INPUT, "the cell is empty. Fill it in, or remove the row.");
    // Commas between cells make "1.234" a decimal, but leave "1,234" open.
    if (!table->shows_points && !table->shows_commas && table->delimiter == ',')
        return text_to_number(text, number, error);
    char mark = table->shows_points ? '.' : ',';
    if (table->shows_points == table->shows_commas) mark = 0;
    return text_to_number_marked(text, mark, number, error);
}

bool table_number(const Table *table, size_t row, int column, double *number, const char **unit,
                  Error *error) {
    const char *cell = table_cell(table, row, column);
    char numeral[LONGEST_NUMERAL + 1] = "";
    if (unit) *unit = split_unit(cell, numeral);
    if (read_numeral(table, *numeral ? numeral : cell, number, error)) return true;
    table_blame(table, row, column, error);
    return false;
}

void table_refuse_headings(const Table *table, const char *needs, Error *error) {
    Buffer found = {0};
    for (size_t i = 0; i < table->width && i < HEADINGS_LISTED; i++)
        buffer_printf(&found, "%s\"%.40s\"", i ? ", " : "", table->headings[i]);
    error_format_at(error, table->path, table->header_line,
                    "the headings that were found are %s%s. Head the columns with %s.",
                    buffer_text(&found), table->width > HEADINGS_LISTED ? " and more" : "", needs);
    buffer_release(&found);
}
