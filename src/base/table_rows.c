#include "base/table_rows.h"

#include <string.h>

#include "base/text.h"

// Between blanks, a unit in brackets stays with its heading: "X (m) Y (m)" is two cells.
static bool ends_cell(const TableRows *rows, const char *at) {
    if (!*at || *at == '\n') return true;
    if (rows->delimiter != ' ') return *at == rows->delimiter;
    return *at == '\t' || (*at == ' ' && at[1] != '(' && at[1] != '[');
}

static void skip_padding(TableRows *rows) {
    while (*rows->at != '\n' && text_space_size(rows->at) &&
           (rows->delimiter == ' ' || *rows->at != rows->delimiter))
        rows->at += text_space_size(rows->at);
}

static void read_quoted(TableRows *rows) {
    for (rows->at++; *rows->at; rows->at++) {
        if (*rows->at == '"' && *++rows->at != '"') return;
        rows->lines_passed += *rows->at == '\n';
        buffer_add_char(&rows->cells, *rows->at);
    }
    rows->quote_is_open = true;
}

static void read_cell(TableRows *rows, size_t index) {
    size_t start = rows->cells.length, length = 0;
    skip_padding(rows);
    if (*rows->at == '"') read_quoted(rows);
    while (!ends_cell(rows, rows->at + length)) length++;
    buffer_add_bytes(&rows->cells, rows->at, length);
    buffer_add_bytes(&rows->cells, "", 1);
    rows->at += length;
    while (text_space_size(rows->cells.bytes + start))
        start += text_space_size(rows->cells.bytes + start);
    if (index > LIMIT_TABLE_COLUMNS) index = LIMIT_TABLE_COLUMNS;
    rows->offsets[index] = start;
    if (rows->cells.bytes[start]) rows->count = index + 1;
}

bool table_rows_next(TableRows *rows) {
    for (rows->count = 0; *rows->at && !rows->count;) {
        rows->line = rows->lines_passed + 1;
        buffer_clear(&rows->cells);
        // A comment is "#" and a space, since "#" alone can head a column and "#N/A" is a cell.
        if (strncmp(rows->at, "# ", 2) == 0)
            rows->at += rows->reads_comments ? 2 : strcspn(rows->at, "\n");
        if (strncmp(rows->at, "```", 3) == 0)
            rows->at += strcspn(rows->at, "\n"); // a Markdown fence
        for (size_t index = 0; *rows->at && *rows->at != '\n'; index++) {
            if (index > 0) rows->at++;
            read_cell(rows, index);
        }
        if (*rows->at) rows->at++;
        rows->lines_passed++;
    }
    return rows->count > 0;
}

const char *table_rows_cell(const TableRows *rows, size_t index) {
    return index < rows->count ? rows->cells.bytes + rows->offsets[index] : "";
}

size_t table_rows_count_numerals(const TableRows *rows) {
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++)
        count += text_starts_as_number(table_rows_cell(rows, i));
    return count;
}
