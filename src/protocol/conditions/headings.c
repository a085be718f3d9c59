#include "protocol/conditions/headings.h"

#include <string.h>

#include "base/heading.h"
#include "base/text.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

// As "visibilitym", for visibility_m and "Visibility (m)" alike.
static const char *run_together(Arena *arena, const char *text) {
    char *joined = arena_text(arena, heading_of(text).words), *end = joined;
    for (const char *at = joined; *at; at++)
        if (*at != ' ') *end++ = *at;
    *end = '\0';
    return joined;
}

static const char *parameter_headed(Arena *arena, const char *text) {
    Heading heading = heading_of(text);
    if (heading_is_empty(&heading) || strchr(text, '%')) return NULL;
    for (const char *const *name = settings_names(arena); *name; name++)
        if (heading_is(&heading, run_together(arena, *name))) return *name;
    return NULL;
}

static int rate_header(const TableRows *row) {
    if (table_rows_count_numerals(row) > 0) return 0;
    Arena arena = {0};
    int known = 0;
    for (size_t i = 0; i < row->count && i < PARAM_COUNT; i++)
        known += parameter_headed(&arena, table_rows_cell(row, i)) != NULL;
    arena_release(&arena);
    // A title can hold such words too, and blanks would make each a cell.
    return known == 0 ? 0 : row->delimiter == ' ' ? 1 : 1 + known;
}

const TableDef CONDITIONS_TABLE = {
    rate_header, .needs = "the names of parameters, such as speed_delta_mph and visibility_m"};

static bool holds_numbers(const Table *table, int column) {
    for (size_t row = 0; row < table->row_count; row++)
        if (text_starts_as_number(table_cell(table, row, column))) return true;
    return false;
}

// R and pandas write such a column first, without a heading.
static bool counts_the_rows(const Table *table, int column) {
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        if (column == 0 ? cell[strspn(cell, "0123456789")] : *cell) return false;
    }
    return true;
}

static const char *parameter_with_a_word_of(Arena *arena, const Heading *heading) {
    for (const char *const *name = settings_names(arena); *name; name++)
        if (heading_has(heading, heading_of(*name).words)) return *name;
    return NULL;
}

// "visibility" may well head the words fog and clear, but over numbers it lacks its unit.
static const char *parameter_meant(Arena *arena, const Table *table, int column) {
    Heading heading = heading_of(table->headings[column]);
    if (heading_has(&heading, "id label name code number no nr index")) return NULL;
    char *name = text_trimmed(arena, heading.words);
    for (char *space = name; (space = strchr(space, ' '));) *space = '_';
    const char *nearest = text_nearest_word(name, settings_names(arena));
    if (holds_numbers(table, column))
        return nearest ? nearest : parameter_with_a_word_of(arena, &heading);
    Setting setting;
    return nearest && setting_named(&setting, nearest) && setting.info->type != PARAM_NUMBER
               ? nearest
               : NULL;
}

static bool check_label(Arena *arena, const Table *table, int column, Error *error) {
    const char *text = table->headings[column], *meant = parameter_meant(arena, table, column);
    Heading heading = heading_of(text);
    if (!*text)
        return FAIL(error, ERROR_INPUT, "it has no heading. Give it one, or remove the column.");
    if (heading_is(&heading, "weight reps nreps repeats repetitions"))
        return FAIL(error, ERROR_INPUT,
                    "a table cannot set how often a row is shown. Set \"repetitions\" in the "
                    "protocol, and write a row twice to show it twice as often.");
    if (heading_is(&heading, "block blocks"))
        return FAIL(error, ERROR_INPUT,
                    "a table cannot place a row in a block. Head the column otherwise, and list "
                    "it under \"blocked\" in the protocol.");
    return !meant || FAIL(error, ERROR_INPUT,
                          "this is not a parameter. Did you mean \"%s\"? If the column only "
                          "labels the rows, head it \"%.60s label\".",
                          meant, text);
}

bool condition_heading_read(ConditionHeading *heading, Arena *arena, const Table *table, int column,
                            Error *error) {
    const char *text = table->headings[column];
    Heading words = heading_of(text);
    *heading = (ConditionHeading){HOLDS_PARAMETER, parameter_headed(arena, text)};
    if (heading->name) return true;
    *heading = (ConditionHeading){HOLDS_NOTES, text};
    if (*text ? heading_is(&words, "note notes comment comments remark remarks description")
              : counts_the_rows(table, column))
        return true;
    heading->kind = HOLDS_LABELS;
    if (factor_name_is_taken(text)) heading->name = arena_printf(arena, "condition_%s", text);
    if (check_label(arena, table, column, error)) return true;
    error_prefix(error, "%s: ", table_place(arena, table, table->header_line, column));
    return false;
}
