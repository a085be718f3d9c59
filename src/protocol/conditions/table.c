#include "protocol/conditions/table.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "protocol/conditions/headings.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

typedef struct {
    Arena *arena;
    Table table;
    const char *folder;
    Error *error;
} Reader;

// Its row and column stand for a file's name, so that every later message gives both.
static Json *place_at(const Reader *reader, int line, int column, const char *key) {
    Json *place = ARENA_NEW(reader->arena, Json, 1);
    *place = (Json){JSON_TEXT, .file = table_place(reader->arena, &reader->table, line, column),
                    .key = key};
    return place;
}

static bool takes_numbers(const Setting *setting) {
    return setting->info->type == PARAM_NUMBER || setting->info->type == PARAM_HOUR;
}

static bool is_unit_of(const char *unit, const Setting *setting) {
    return text_same_word(unit, setting->alias ? setting->alias->unit : setting->info->unit) ||
           (strrchr(setting->source->key, '_') &&
            text_same_word(unit, strrchr(setting->source->key, '_') + 1));
}

static bool read_number(const Reader *reader, size_t row, int column, const Setting *setting,
                        Json *cell) {
    const char *unit = "";
    if (!table_number(&reader->table, row, column, &cell->number, &unit, reader->error))
        return false;
    cell->type = JSON_NUMBER;
    cell->text = NULL;
    return !*unit || is_unit_of(unit, setting) ||
           JSON_FAIL(reader->error, cell,
                     "\"%.40s\" is not in the unit of %s. Convert it, and give the number alone.",
                     table_cell(&reader->table, row, column), cell->key);
}

// A draw or a light configuration, written as in a protocol.
static bool read_json(const Reader *reader, Json *cell) {
    const Json *value = json_parse_in_place(reader->arena, cell->file, cell->text, reader->error);
    if (!value) return false;
    const char *key = cell->key;
    *cell = *value;
    cell->key = key;
    for (const Json *item = cell->first; item; item = item->next) ((Json *)item)->parent = cell;
    return true;
}

static void find_file(const Reader *reader, Json *cell) {
    if (strcmp(reader->folder, ".") == 0 || !strpbrk(cell->text, "./\\")) return;
    char *path = path_join(reader->folder, cell->text);
    cell->text = arena_text(reader->arena, path);
    free(path);
}

static const char *spelling_of(Arena *arena, const Setting *setting, const char *written) {
    if (setting->source->first) return written;
    Buffer text = {0};
    Params params = {0};
    setting_apply(setting, &params);
    if (setting->source->type == JSON_NUMBER)
        buffer_add_number(&text, setting->source->number);
    else
        param_add_text(&text, &params, setting->info);
    const char *spelling = arena_text(arena, text.length ? buffer_text(&text) : "auto");
    buffer_release(&text);
    return spelling;
}

static bool read_value(const Reader *reader, size_t row, int index, ConditionColumn *column) {
    Json *cell = place_at(reader, reader->table.lines[row], index, column->name);
    const char *text = text_trimmed(reader->arena, table_cell(&reader->table, row, index));
    cell->text = text;
    column->texts[row] = "default";
    if (text_same_word(text, "default")) return true;
    // A merged cell is saved as one value and blanks, so a blank cannot stand for the default.
    if (!*text)
        return JSON_FAIL(reader->error, cell,
                         "the cell is empty. Fill it in, or write \"default\" for the value under "
                         "\"trial\" or else the usual one.");
    Setting setting;
    setting_named(&setting, column->name);
    setting.source = cell;
    if (*text == '{' || *text == '[') {
        if (!read_json(reader, cell)) return false;
    } else if (takes_numbers(&setting) && text_starts_as_number(text) && !strchr(text, ':')) {
        if (!read_number(reader, row, index, &setting, cell)) return false;
    } else if (setting.info->type == PARAM_FILE || setting.info->type == PARAM_LIGHTS) {
        find_file(reader, cell);
    }
    if (!setting_read(&setting, reader->arena, cell, reader->error)) return false;
    column->cells[row] = cell;
    column->texts[row] = spelling_of(reader->arena, &setting, text);
    return true;
}

static bool read_label(const Reader *reader, size_t row, int index, ConditionColumn *column) {
    const char *text = text_trimmed(reader->arena, table_cell(&reader->table, row, index));
    column->texts[row] = text;
    if (row > 1 && row + 1 == reader->table.row_count && index == 0 &&
        text_find_word(text, (const char *[]){"total", "totals", "sum", "mean", "average", NULL}) >=
            0)
        return JSON_FAIL(
            reader->error, place_at(reader, reader->table.lines[row], index, text),
            "this looks like a row of totals. Remove it, or move it up if it is a condition.");
    return !*text || factor_check_name(place_at(reader, reader->table.lines[row], index, text),
                                       "row", reader->error);
}

// "Fog" and "fog" are one label, under its first spelling.
static void unify_spellings(Arena *arena, const char **texts, size_t count) {
    const char **plain = ARENA_NEW(arena, const char *, count);
    for (size_t row = 0; row < count; row++) {
        plain[row] = text_lower_case(arena, texts[row]);
        size_t first = 0;
        while (strcmp(plain[first], plain[row]) != 0) first++;
        texts[row] = texts[first];
    }
}

static bool read_column(const Reader *reader, int index, ConditionColumn *column) {
    size_t count = reader->table.row_count;
    column->cells = ARENA_NEW(reader->arena, const Json *, count);
    column->texts = ARENA_NEW(reader->arena, const char *, count);
    for (size_t row = 0; row < count; row++)
        if (!(column->is_parameter ? read_value : read_label)(reader, row, index, column))
            return false;
    if (!column->is_parameter) unify_spellings(reader->arena, column->texts, count);
    column->values = partition_of_texts(reader->arena, column->texts, count);
    return true;
}

static bool mean_the_same(const ConditionColumn *a, const ConditionColumn *b) {
    Setting first, second;
    if (setting_named(&first, a->name) && setting_named(&second, b->name))
        return first.info == second.info;
    return text_same_word(a->name, b->name);
}

// `places` becomes each column's place in the file.
static bool read_headings(Reader *reader, ConditionTable *conditions, int *places) {
    size_t label_count = 0;
    for (int i = 0; i < (int)reader->table.width; i++) {
        ConditionHeading heading;
        if (!condition_heading_read(&heading, reader->arena, &reader->table, i, reader->error))
            return false;
        if (heading.kind == HOLDS_NOTES) continue;
        places[conditions->column_count] = i;
        ConditionColumn *column = &conditions->columns[conditions->column_count++];
        *column = (ConditionColumn){
            heading.name, heading.kind == HOLDS_PARAMETER,
            .heading = place_at(reader, reader->table.header_line, i, heading.name)};
        if (!factor_check_name(column->heading, "column", reader->error)) return false;
        for (const ConditionColumn *other = conditions->columns; other < column; other++)
            if (mean_the_same(other, column))
                return JSON_FAIL(reader->error, column->heading,
                                 "column %d gives %s already. Remove one of the two.",
                                 places[other - conditions->columns] + 1, other->name);
        Setting setting;
        if (setting_named(&setting, heading.name) && takes_numbers(&setting))
            table_learn_decimal_mark(&reader->table, i);
        if (!column->is_parameter && ++label_count > LIMIT_ROW_LABELS)
            return JSON_FAIL(reader->error, column->heading,
                             "the table has more than the limit of %d columns of labels. Remove "
                             "some.",
                             LIMIT_ROW_LABELS);
    }
    if (label_count < conditions->column_count) return true;
    table_refuse_headings(&reader->table, CONDITIONS_TABLE.needs, reader->error);
    return false;
}

bool condition_table_read(ConditionTable *conditions, Arena *arena, const SourceFile *file,
                          const char *folder, Error *error) {
    Reader reader = {arena, .folder = folder, .error = error};
    const Table *table = &reader.table;
    if (!table_read(arena, file, &CONDITIONS_TABLE, &reader.table, error)) return false;
    if (table->row_count > LIMIT_LEVELS)
        return FAIL_AT(error, table->path, table->lines[LIMIT_LEVELS],
                       "the table has more than the limit of %d conditions. Move what is fully "
                       "crossed into \"factors\".",
                       LIMIT_LEVELS);
    *conditions = (ConditionTable){table->row_count,
                                   .columns = ARENA_NEW(arena, ConditionColumn, table->width)};
    int *places = ARENA_NEW(arena, int, table->width);
    if (!read_headings(&reader, conditions, places)) return false;
    for (size_t i = 0; i < conditions->column_count; i++)
        if (!read_column(&reader, places[i], &conditions->columns[i])) return false;
    return true;
}
