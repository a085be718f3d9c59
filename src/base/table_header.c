#include "base/table_header.h"

#include "base/text.h"

enum { MOST_ROWS_ABOVE_HEADER = 100 };

typedef struct {
    const char *at;
    int lines_passed, rating;
    char delimiter;
    bool reads_comments;
} Place;

static Place place_of(const TableRows *rows) {
    return (Place){rows->at, rows->lines_passed, 0, rows->delimiter, rows->reads_comments};
}

static void go_to(TableRows *rows, Place place) {
    rows->at = place.at;
    rows->lines_passed = place.lines_passed;
    rows->delimiter = place.delimiter;
    rows->reads_comments = place.reads_comments;
    rows->quote_is_open = false;
}

// The best header above the numbers. Of two equal neighbours the first is a title. One that does
// have numbers under it gains a little, which shows the right delimiter.
static Place best_header(TableRows *rows, const TableDef *def) {
    Place best = {0};
    for (int i = 0, best_row = 0; i < MOST_ROWS_ABOVE_HEADER; i++) {
        Place place = place_of(rows);
        if (!table_rows_next(rows)) break;
        if (best.rating && table_rows_count_numerals(rows) >= 2) {
            best.rating++;
            break;
        }
        place.rating = 2 * def->rate_header(rows);
        if (place.rating > best.rating || (place.rating == best.rating && i == best_row + 1)) {
            best = place;
            best_row = i;
        }
    }
    return best;
}

static bool is_row_of_numbers(const TableRows *row, size_t least) {
    size_t count = 0;
    Error unused;
    for (size_t i = 0; i < row->count; i++)
        count += text_to_number_marked(table_rows_cell(row, i), '.', &(double){0}, &unused);
    return count >= least;
}

static TableStart find_numbers(TableRows *rows, size_t least) {
    Place above = {0};
    size_t above_count = 0;
    for (int i = 0; i < MOST_ROWS_ABOVE_HEADER; i++) {
        Place place = place_of(rows);
        if (!table_rows_next(rows)) break;
        if (is_row_of_numbers(rows, least)) {
            bool headed = above_count == rows->count;
            go_to(rows, headed ? above : place);
            return headed ? TABLE_WITH_HEADER : TABLE_WITHOUT_HEADER;
        }
        above = place;
        above_count = rows->count;
    }
    return TABLE_NOT_FOUND;
}

TableStart table_find_start(TableRows *rows, const char *text, const TableDef *def) {
    Place best = {0};
    for (int comments = 0; comments < 2; comments++) { // NumPy writes its header as a comment
        for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
            go_to(rows, (Place){text, .delimiter = *delimiter, .reads_comments = comments});
            Place place = best_header(rows, def);
            if (place.rating > best.rating) best = place;
        }
    }
    if (best.rating) {
        go_to(rows, best);
        return TABLE_WITH_HEADER;
    }
    // Commas come late, since they may be decimal ones.
    for (const char *delimiter = ";\t|, "; *delimiter; delimiter++) {
        go_to(rows, (Place){text, .delimiter = *delimiter});
        TableStart start = find_numbers(rows, 2);
        if (start != TABLE_NOT_FOUND) return start;
    }
    go_to(rows, (Place){text, .delimiter = ';'});
    return find_numbers(rows, 1); // in a single column
}
