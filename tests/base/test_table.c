#include <stdio.h>

#include "base/buffer.h"
#include "base/heading.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/table.h"
#include "support/check.h"

static const char *const NAMES[] = {"x xm", "y ym", "z zm"};

static bool is_named(const char *text, const char *names) {
    Heading heading = heading_of(text);
    return heading_is(&heading, names);
}

static int rate_header(const TableRows *row) {
    int count = 0;
    for (size_t i = 0; i < row->count; i++) count += is_named(table_rows_cell(row, i), "x xm y ym");
    return count >= 2;
}

typedef struct {
    size_t row_count;
    const int *lines;
    double *columns[3]; // NULL for one that is absent
} Points;

static bool read_points(Arena *arena, const char *text, Points *points, Error *error) {
    const TableDef def = {rate_header, "x and y", .may_give_units = true};
    Table table;
    if (!table_read(arena, &(SourceFile){"a", "a.csv", text, strlen(text)}, &def, &table, error))
        return false;
    *points = (Points){table.row_count, table.lines, {0}};
    for (int i = 0; i < (int)table.width; i++)
        if (is_named(table.headings[i], "x xm y ym z zm")) table_learn_decimal_mark(&table, i);
    for (int i = 0; i < 3 * (int)table.width; i++) {
        if (!is_named(table.headings[i / 3], NAMES[i % 3])) continue;
        double *numbers = points->columns[i % 3] = ARENA_NEW(arena, double, table.row_count);
        for (size_t row = 0; row < table.row_count; row++)
            if (!table_number(&table, row, i / 3, &numbers[row], NULL, error)) return false;
    }
    if (!points->columns[0]) table_refuse_headings(&table, def.needs, error);
    return points->columns[0];
}

static void assert_refused(const char *text, const char *message) {
    Arena arena = {0};
    Points table;
    Error error = {0};
    if (read_points(&arena, text, &table, &error)) fail_msg("%.80s was accepted", text);
    assert_contains(error.message, message);
    arena_release(&arena);
}

TEST(every_way_of_saving_gives_the_same_numbers) {
    static const char *const SAVED[] = {
        "x_m,y_m,z_m\n1.5,-2,3\n1234,5.125,6\n",
        "\uFEFFx_m,y_m,z_m\r\n1.5,-2,3\r\n1234,5.125,6",
        "Survey, 2024;;\n;;\nX (m);Y (m);Z (m)\n1,5;−2;3\n;;\n1.234;5,125;6\n\n",
        "sep=;\nx;y;z;\n1,5;-2;3;\n1 234;5,125;6;\n",
        "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"3\"\n\"1234\",\"5,125\",\"6\"\n",
        "note,Z [m], Y , X\n\"a, \"\"b\"\"\nc\",3,-2,1.5\n,6,5.125,\"1,234\"\n",
        "x\ty\tz\n1.5\t-2\t3\nx\ty\tz\n1234\t5.125\t6\n",
        "X (m)  Y (m)  Z (m)\n  1.5   -2   3 \n 1234  5.125  6\n",
        "x|y|z\n1.5|-2|3\n# a comment, 1, 2\n1234|5.125|6\n",
        "# x_m,y_m,z_m\n1.5,-2,3\n# more\n1234,5.125,6\n",
        "x;y;z\n[m];m;(M)\n1.5;-2;3\n1234;5.125;6\n",
        "# x y z\n1.5e0 -2 3\n1.234e3 5.125 6\n",
        "# y,x\nx;y;z\n1.5;-2;3\n1234;5.125;6\n",
    };
    static const double EXPECTED[3][2] = {{1.5, 1234}, {-2, 5.125}, {3, 6}};
    for (size_t i = 0; i < COUNT_OF(SAVED); i++) {
        Arena arena = {0};
        Points table;
        Error error = {0};
        assert_ok(read_points(&arena, SAVED[i], &table, &error), &error);
        assert_int_equal(table.row_count, 2);
        for (int column = 0; column < 3; column++)
            assert_memory_equal(table.columns[column], EXPECTED[column], sizeof EXPECTED[0]);
        arena_release(&arena);
    }
}

TEST(rows_keep_their_lines) {
    Arena arena = {0};
    Points table;
    Error error = {0};
    assert_ok(read_points(&arena, "title\n\nx,y\n1.125,2\n\n3,4\n", &table, &error), &error);
    assert_null(table.columns[2]);
    assert_near(table.columns[0][0], 1.125, 0);
    assert_true(table.lines[0] == 4 && table.lines[1] == 6);
    arena_release(&arena);
}

TEST(what_could_be_misread_is_refused_with_its_line) {
    static const char *const CASES[][2] = {
        {"1,2,3\n", "a.csv:1: no header row names the columns"},
        {"Survey\na;b\n1,5;2\n", "a.csv:2: the headings that were found are \"a\", \"b\"."},
        {"Dear Ann,\nhere it is\n", "no table was found in it"},
        {"\nx,y\n", "a.csv:2: the table has no rows"},
        {"x,y\n1,2\n1,5,2,5\n", "a.csv:3: this row has 4 cells, but the header has 2"},
        {"x y z\n1 2 3\n1 3\n", "a.csv:3: this row has 2 cells"},
        {"x m y m\n1 2 3\n", "a.csv:2: this row has 3 cells"},
        {"x;y\n1.234;2\n", "a.csv:2: column \"x\": \"1.234\" is ambiguous"},
        {"x,y\n\"1,234\",2\n", "a.csv:2: column \"x\": \"1,234\" is ambiguous"},
        {"x;y\n1.5;2,5\n1,234;2\n", "a.csv:3: column \"x\": \"1,234\" is ambiguous"},
        {"x,y,z\n1,2,3\n1,2,\n", "a.csv:3: column \"z\": the cell is empty"},
        {"x,y\n1,2\n#N/A,2\n", "a.csv:3: column \"x\": \"#N/A\" is not a number"},
        {"x,y\n1,2\n3,\"4\n5,6\n", "a.csv:3: a quote on this line is never closed"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) assert_refused(CASES[i][0], CASES[i][1]);
}

TEST(too_many_rows_or_columns_are_refused) {
    Buffer text = {0};
    buffer_add(&text, "x,y");
    for (int i = 2; i <= LIMIT_TABLE_COLUMNS; i++) buffer_add(&text, ",a");
    assert_refused(text.bytes, "limit of 1000 columns");
    buffer_clear(&text);
    buffer_add(&text, "x,y\n");
    for (int i = 0; i <= LIMIT_TABLE_ROWS; i++) buffer_add(&text, "0\n");
    assert_refused(text.bytes, "a.csv:2000002: the table has more than the limit of 2000000 rows");
    buffer_release(&text);
}

enum { ROWS = 6 };

static void add_in_random_dialect(Buffer *text, double numbers[2][ROWS], Random *random) {
    char delimiter = ",;\t|"[random_below(random, 4)], mark = ".,"[random_below(random, 2)];
    const char *quote = delimiter == mark || random_below(random, 2) ? "\"" : "";
    const char *line_end = random_below(random, 2) ? "\r\n" : "\n";
    int decimals = (int)random_below(random, 5);
    buffer_printf(text, "%sX%cY%s", random_below(random, 2) ? "A title\n" : "", delimiter,
                  line_end);
    for (int i = 0; i < 2 * ROWS; i++) {
        char cell[40];
        snprintf(cell, sizeof cell, "%.*f", decimals, random_between(random, 1, 1050));
        numbers[i % 2][i / 2] = strtod(cell, NULL);
        if (decimals) *strchr(cell, '.') = mark;
        buffer_printf(text, "%s%s%s%s", random_below(random, 4) ? "" : " ", quote, cell, quote);
        if (i % 2 == 0) buffer_add_char(text, delimiter);
        for (size_t ends = i % 2 ? 1 + random_below(random, 2) : 0; ends > 0; ends--)
            buffer_add(text, line_end);
    }
}

TEST(a_table_is_read_exactly_or_called_ambiguous) {
    Random random = random_stream(3, "tables");
    int refusals = 0;
    for (int round = 0; round < 2000; round++) {
        Arena arena = {0};
        Buffer text = {0};
        double numbers[2][ROWS];
        add_in_random_dialect(&text, numbers, &random);
        Points table;
        Error error = {0};
        if (read_points(&arena, text.bytes, &table, &error)) {
            assert_int_equal(table.row_count, ROWS);
            assert_memory_equal(table.columns[0], numbers[0], sizeof numbers[0]);
            assert_memory_equal(table.columns[1], numbers[1], sizeof numbers[1]);
        } else {
            assert_contains(error.message, "ambiguous");
            refusals++;
        }
        buffer_release(&text);
        arena_release(&arena);
    }
    // Only three decimals can be ambiguous, and a fifth of the tables have them.
    assert_in_range(refusals, 1, 400);
}

TEST(a_heading_is_its_words_however_they_are_joined) {
    assert_string_equal(heading_of("GPSLatitude").words, "gps latitude ");
    assert_string_equal(heading_of(" lumRed_2 (cd/m\u00B2)").words, "lum red 2 cd m 2 ");
    Heading heading = heading_of("Alt (m)");
    assert_false(heading_has(&heading, "altitude al"));
    assert_true(heading_take(&heading, "ft m"));
    assert_true(heading_is(&heading, "z alt"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_gives_the_same_numbers),
        cmocka_unit_test(rows_keep_their_lines),
        cmocka_unit_test(what_could_be_misread_is_refused_with_its_line),
        cmocka_unit_test(a_heading_is_its_words_however_they_are_joined),
        cmocka_unit_test(too_many_rows_or_columns_are_refused),
        cmocka_unit_test(a_table_is_read_exactly_or_called_ambiguous),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
