#include "protocol/conditions/conditions.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "protocol/conditions/table.h"
#include "protocol/sections.h"

static const size_t NO_GROUP = SIZE_MAX;

typedef struct {
    Protocol *protocol;
    Arena *arena;
    ConditionTable table;
    Crossing crossing;
    size_t *groups;     // of each column
    bool *names_factor; // of each column
} Builder;

static Json *new_node(Arena *arena, JsonType type, const Json *place, const char *key) {
    Json *node = ARENA_NEW(arena, Json, 1);
    *node = (Json){type, .file = place->file, .line = place->line, .key = key};
    return node;
}

static void append(Json *list, Json *item) {
    const Json **end = &list->first;
    while (*end) end = &((Json *)*end)->next;
    *end = item;
    item->parent = list;
    list->count++;
}

static void append_cell(Arena *arena, Json *list, const Json *cell) {
    if (!cell) return;
    Json *copy = ARENA_NEW(arena, Json, 1);
    *copy = *cell;
    append(list, copy);
}

// Where "blocked", "between" or "reference" names the column, or NULL.
static const Json *ordering_of(const Protocol *protocol, const ConditionColumn *column) {
    static const char *const KEYS[] = {"blocked", "between"};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        const Json *value = json_member(protocol->source, KEYS[i]);
        if (value && value->text && text_same_word(value->text, column->name)) return value;
        for (const Json *item = value ? value->first : NULL; item; item = item->next)
            if (item->text && text_same_word(item->text, column->name)) return item;
    }
    return json_member(json_member(protocol->source, "reference"), column->name);
}

// Labels stay out if they can, since one that names every row would tie all the columns together.
static bool cross_columns(Builder *builder, bool with_labels) {
    const ConditionTable *table = &builder->table;
    Partition *varied = ARENA_NEW(builder->arena, Partition, table->column_count);
    size_t count = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        const ConditionColumn *column = &table->columns[i];
        bool counts = column->is_parameter || with_labels || ordering_of(builder->protocol, column);
        builder->groups[i] = counts && column->values.kind_count > 1 ? count : NO_GROUP;
        if (builder->groups[i] != NO_GROUP) varied[count++] = column->values;
    }
    if (count == 0) return table->row_count == 1;
    if (partition_of_all(builder->arena, varied, count).kind_count < table->row_count) return false;
    builder->crossing = crossing_find(builder->arena, varied, count);
    for (size_t i = 0; i < table->column_count; i++)
        if (builder->groups[i] != NO_GROUP)
            builder->groups[i] = builder->crossing.group_of_column[builder->groups[i]];
    return true;
}

// A row that is there twice is shown twice as often. Then every row is a level of one factor.
static void group_columns(Builder *builder) {
    if (cross_columns(builder, false) || cross_columns(builder, true)) return;
    size_t count = builder->table.row_count, *rows = ARENA_NEW(builder->arena, size_t, count);
    for (size_t row = 0; row < count; row++) rows[row] = row;
    builder->crossing = (Crossing){1, .levels = ARENA_NEW(builder->arena, Partition, 1)};
    *builder->crossing.levels = (Partition){count, count, rows};
    for (size_t i = 0; i < builder->table.column_count; i++)
        if (builder->groups[i] != NO_GROUP) builder->groups[i] = 0;
}

static bool sets(const Builder *builder, size_t column, size_t group) {
    return builder->groups[column] == group && builder->table.columns[column].is_parameter;
}

// A label can name the levels that it tells apart, and so can a parameter that is set alone.
static bool can_name(const Builder *builder, size_t index, size_t group) {
    const ConditionColumn *column = &builder->table.columns[index];
    if (!partitions_match(column->values, builder->crossing.levels[group])) return false;
    for (size_t row = 0; row < builder->table.row_count; row++)
        if (column->is_parameter ? !column->cells[row] : !*column->texts[row]) return false;
    for (size_t i = 0; column->is_parameter && i < builder->table.column_count; i++)
        if (i != index && sets(builder, i, group)) return false;
    return true;
}

// The one that the protocol speaks of, else a label, else the parameter. NULL for none.
static const ConditionColumn *choose_name(Builder *builder, size_t group) {
    const ConditionColumn *columns = builder->table.columns, *best = NULL;
    for (size_t i = 0, best_rating = 0; i < builder->table.column_count; i++) {
        size_t rating = ordering_of(builder->protocol, &columns[i]) ? 3
                        : columns[i].is_parameter                   ? 1
                                                                    : 2;
        if (rating <= best_rating || !can_name(builder, i, group)) continue;
        best = &columns[i];
        best_rating = rating;
    }
    if (best) builder->names_factor[best - columns] = true;
    return best;
}

static bool is_taken(const Builder *builder, const Json *factors, const char *name) {
    for (size_t i = 0; i < builder->table.column_count; i++)
        if (text_same_word(builder->table.columns[i].name, name)) return true;
    return json_member(factors, name) ||
           json_member(json_member(builder->protocol->source, "factors"), name);
}

static const char *made_up_name(const Builder *builder, const Json *factors) {
    const char *name = "condition";
    for (int n = 2; is_taken(builder, factors, name); n++)
        name = arena_printf(builder->arena, "condition_%d", n);
    return name;
}

// What the row sets, if that is short, new and holds no path. Else the level's number.
static const char *made_up_label(const Builder *builder, const Json *factor, size_t group,
                                 size_t row) {
    const char *label = "";
    for (size_t i = 0; i < builder->table.column_count; i++)
        if (sets(builder, i, group))
            label =
                arena_printf(builder->arena, "%s%s%s %s", label, *label ? ", " : "",
                             builder->table.columns[i].name, builder->table.columns[i].texts[row]);
    bool serves = !strpbrk(label, "/\\{") && !json_member(factor, label) &&
                  factor_check_name(&(Json){.file = "", .key = label}, "level", &(Error){0});
    return serves ? label : arena_printf(builder->arena, "condition %zu", factor->count + 1);
}

static void add_factor(Builder *builder, Json *factors, size_t group) {
    Arena *arena = builder->arena;
    const ConditionTable *table = &builder->table;
    const ConditionColumn *named = choose_name(builder, group);
    Json *factor = new_node(arena, named && named->is_parameter ? JSON_ARRAY : JSON_OBJECT,
                            named ? named->heading : factors,
                            named ? named->name : made_up_name(builder, factors));
    append(factors, factor);
    for (size_t row = 0; row < table->row_count; row++) {
        if (builder->crossing.levels[group].kinds[row] != factor->count) continue;
        if (factor->type == JSON_ARRAY) {
            append_cell(arena, factor, named->cells[row]);
            continue;
        }
        Json *level =
            new_node(arena, JSON_OBJECT, factor,
                     named ? named->texts[row] : made_up_label(builder, factor, group, row));
        for (size_t i = 0; i < table->column_count; i++)
            if (sets(builder, i, group)) append_cell(arena, level, table->columns[i].cells[row]);
        append(factor, level);
    }
}

static bool check_ordering(const Builder *builder, Error *error) {
    for (size_t i = 0; i < builder->table.column_count; i++) {
        const ConditionColumn *column = &builder->table.columns[i];
        const Json *place = ordering_of(builder->protocol, column);
        if (place && !builder->names_factor[i])
            return JSON_FAIL(error, place,
                             "the column %s of the table of conditions is not a factor. It must "
                             "vary, and each of its values must come once with every combination "
                             "of the other columns. Where several change together, name a column "
                             "of labels for them.",
                             column->name);
    }
    return true;
}

// The table's factors come first among the protocol's.
static RowLabel label_of(const Builder *builder, const ConditionColumn *column) {
    const Crossing *crossing = &builder->crossing;
    size_t count = builder->table.row_count;
    const char **texts = ARENA_NEW(builder->arena, const char *, count);
    RowLabel label = {column->name, count, .texts = texts};
    for (size_t i = 0, step = 1; i < crossing->count; step *= crossing->levels[i++].kind_count)
        label.steps[i] = step;
    for (size_t row = 0; row < count; row++) {
        size_t place = 0;
        for (size_t i = 0; i < crossing->count; i++)
            place += label.steps[i] * crossing->levels[i].kinds[row];
        texts[place] = column->texts[row];
    }
    return label;
}

static const char *plain_text(Arena *arena, const ConditionTable *table) {
    Buffer text = {0};
    for (const ConditionColumn *column = table->columns;
         column < table->columns + table->column_count; column++) {
        buffer_add_json_text(&text, column->name);
        for (size_t row = 0; row < table->row_count; row++)
            buffer_add_json_text(&text, column->texts[row]);
        buffer_add_char(&text, '\n');
    }
    const char *kept = arena_text(arena, buffer_text(&text));
    buffer_release(&text);
    return kept;
}

static bool build(Builder *builder, Conditions *conditions, const Json *place, Error *error) {
    Protocol *protocol = builder->protocol;
    const ConditionTable *table = &builder->table;
    builder->groups = ARENA_NEW(builder->arena, size_t, table->column_count);
    builder->names_factor = ARENA_NEW(builder->arena, bool, table->column_count);
    group_columns(builder);
    Json *factors = new_node(builder->arena, JSON_OBJECT, place, place->key);
    Json *constants = new_node(builder->arena, JSON_OBJECT, place, place->key);
    for (size_t i = 0; i < builder->crossing.count; i++) add_factor(builder, factors, i);
    for (size_t i = 0; i < table->column_count; i++) {
        const ConditionColumn *column = &table->columns[i];
        if (sets(builder, i, NO_GROUP)) append_cell(builder->arena, constants, column->cells[0]);
        if (!column->is_parameter && !builder->names_factor[i])
            protocol->row_labels[protocol->row_label_count++] = label_of(builder, column);
        if (!column->is_parameter &&
            json_member(json_member(protocol->source, "factors"), column->name))
            return JSON_FAIL(error, column->heading,
                             "the protocol has a factor of this name. Rename one of the two.");
    }
    protocol->conditions_text = plain_text(builder->arena, table);
    conditions->factors = factors;
    return check_ordering(builder, error) &&
           settings_read(&conditions->constants, builder->arena, constants, error);
}

bool conditions_read(Conditions *conditions, Protocol *protocol, FileSet *files, Error *error) {
    *conditions = (Conditions){0};
    const Json *value = json_member(protocol->source, "conditions");
    if (!value) return true;
    const char *name = "";
    if (value->type != JSON_TEXT)
        return JSON_FAIL(error, value,
                         "conditions names a table, such as \"conditions.csv\". To list them "
                         "here, make them the named levels of a factor.");
    if (!json_label(&protocol->arena, value, &name, error)) return false;
    const SourceFile *file = file_set_open(files, FILE_CONDITIONS, name, error);
    if (!file) {
        error_prefix(error, "%s:%d: ", value->file, value->line);
        return false;
    }
    char *forward = arena_text(&protocol->arena, name);
    for (char *slash = forward; (slash = strchr(slash, '\\'));) *slash = '/';
    char *folder = path_folder(forward);
    Builder builder = {protocol, .arena = &protocol->arena};
    bool ok = condition_table_read(&builder.table, builder.arena, file, folder, error) &&
              build(&builder, conditions, value, error);
    free(folder);
    return ok;
}

void conditions_explain_as_protocol(const SourceFile *file, Error *error) {
    Arena arena = {0};
    ConditionTable table;
    if (path_has_extension(file->path, ".csv") || path_has_extension(file->path, ".tsv") ||
        condition_table_read(&table, &arena, file, ".", &(Error){0}))
        error_format_at(error, file->path, 0,
                        "this is a table, and a protocol is JSON. For a table of conditions, write "
                        "a protocol beside it: {\"plowlab\": 1, \"conditions\": \"%s\"}.",
                        path_file_name(file->path));
    arena_release(&arena);
}
