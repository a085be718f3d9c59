// Which columns each table has.
#include "export/columns.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "protocol/settings.h"
#include "store/database/text_list.h"
#include "task/task.h"

#define FIELD(from, at, heading, cell, in_unit, places, options, sentence)                         \
    {                                                                                              \
        .name = (heading), .kind = (cell), .origin = (from), .offset = (at), .unit = (in_unit),    \
        .decimals = (places), .choices = (options), .meaning = (sentence)                          \
    }
#define SESSION(name, kind, field, ...)                                                            \
    FIELD(FROM_SESSION, offsetof(DatasetSession, field), name, kind, __VA_ARGS__)
#define STUDY(name, kind, field, ...)                                                              \
    FIELD(FROM_STUDY, offsetof(DatasetStudy, field), name, kind, __VA_ARGS__)
#define SITTING(name, kind, field, ...)                                                            \
    FIELD(FROM_SITTING, offsetof(DatasetSitting, field), name, kind, __VA_ARGS__)
#define RECORD(name, kind, field, ...)                                                             \
    FIELD(FROM_ROW, offsetof(DatasetRow, record.field), name, kind, __VA_ARGS__)

#include "export/columns.def"

typedef struct {
    Arena *arena;
    Column *columns;
    size_t count, capacity;
} Builder;

static const char *const *keep_list(Arena *arena, TextList *list) {
    const char **kept = list->count ? ARENA_NEW(arena, const char *, list->count + 1) : NULL;
    for (size_t i = 0; i < list->count; i++) kept[i] = list->texts[i];
    text_list_release(list);
    return kept;
}

static const char *const *split_choices(Arena *arena, const char *choices) {
    TextList list = {0};
    do {
        size_t length = strcspn(choices, "|");
        text_list_add(&list, arena_text_part(arena, choices, length));
        choices += length;
    } while (*choices++);
    return keep_list(arena, &list);
}

static const char *type_of_kind(const Column *column) {
    switch (column->kind) {
    case CELL_INT:
    case CELL_SIZE:
    case CELL_SEED:
    case CELL_POSITIVE:
    case CELL_SITTING: return "integer";
    case CELL_REAL: return column->decimals ? "number" : "integer";
    case CELL_RT_S: return "number";
    case CELL_IS_GIVEN:
    case CELL_BOOL: return "boolean";
    default: return "text";
    }
}

static void add(Builder *builder, Column column) {
    if (!column.type) column.type = type_of_kind(&column);
    if (strcmp(column.type, "boolean") == 0) column.choices = "true|false";
    if (column.choices && !column.levels)
        column.levels = split_choices(builder->arena, column.choices);
    RESERVE(builder->columns, builder->capacity, builder->count + 1);
    builder->columns[builder->count++] = column;
}

#define ADD_GROUP(builder, group) add_all(builder, (Columns){group, COUNT_OF(group)})

static void add_all(Builder *builder, Columns group) {
    for (size_t i = 0; i < group.count; i++) add(builder, group.columns[i]);
}

static Columns finish(Builder *builder) {
    Column *kept = ARENA_NEW(builder->arena, Column, builder->count);
    for (size_t i = 0; i < builder->count; i++) kept[i] = builder->columns[i];
    free(builder->columns);
    return (Columns){kept, builder->count};
}

static void add_new_texts(TextList *list, const char *const *texts, size_t count) {
    size_t earlier = list->count; // one protocol's are all different
    for (size_t i = 0; i < count; i++) {
        bool known = false;
        for (size_t j = 0; j < earlier && !known; j++)
            known = strcmp(list->texts[j], texts[i]) == 0;
        if (!known) text_list_add(list, texts[i]);
    }
}

// A level that is drawn, automatic or an object has a label, but its cells hold the value used.
static bool labels_are_values(Arena *arena, const DatasetFactor *factor, const ParamInfo *param) {
    if (factor->numeric || param->type == PARAM_NUMBER) return factor->numeric;
    const char *const *known = param->type == PARAM_LIGHTS ? param_bundled_names(arena, param)
                               : param->choices            ? param_choices(arena, param)
                                                           : NULL;
    for (size_t i = 0; known && i < factor->level_count; i++) {
        if (text_find_word(factor->labels[i], known) < 0) return false;
    }
    return true;
}

static const DatasetFactor *factor_that_fixes(Arena *arena, const DatasetStudy *study,
                                              const char *name, const ParamInfo *param) {
    for (size_t i = 0; i < study->factor_count && study->adapted != param; i++) {
        const DatasetFactor *factor = &study->factors[i];
        if (strcmp(factor->name, name) == 0 && labels_are_values(arena, factor, param))
            return factor;
    }
    return NULL;
}

// NULL unless every protocol lists the parameter's values, under this name.
static const char *const *levels_of_param(Arena *arena, const Dataset *dataset, const char *name,
                                          const ParamInfo *param) {
    TextList levels = {0};
    for (size_t i = 0; i < dataset->study_count; i++) {
        const DatasetFactor *factor = factor_that_fixes(arena, &dataset->studies[i], name, param);
        if (!factor) {
            text_list_release(&levels);
            return NULL;
        }
        add_new_texts(&levels, factor->labels, factor->level_count);
    }
    return keep_list(arena, &levels);
}

static void add_params(Builder *builder, const Dataset *dataset) {
    for (size_t i = 0; i < param_count(); i++) {
        const ParamInfo *param = param_at(i);
        add(builder,
            (Column){.name = param->name,
                     .kind = CELL_PARAM,
                     .param = param,
                     .unit = param->unit,
                     .meaning = param->sentence,
                     .choices = param->type == PARAM_CHOICE ? param->choices : NULL,
                     .levels = levels_of_param(builder->arena, dataset, param->name, param),
                     .type = param->type == PARAM_NUMBER   ? "number"
                             : param->type == PARAM_SWITCH ? "boolean"
                                                           : "text"});
    }
}

// An export always has the default task's columns, and those of any other that was run.
static bool has_task(const Dataset *dataset, const TaskForm *task) {
    for (size_t i = 0; i < dataset->study_count; i++)
        if (dataset->studies[i].task == task) return true;
    return task == task_forms()[0];
}

static bool has_result(const Dataset *dataset, const ResultInfo *result) {
    const TaskForm *const *task = task_forms();
    while (*task && !(has_task(dataset, *task) && result_belongs_to(result, (*task)->name))) task++;
    return *task != NULL;
}

static const char *const *levels_of_response(Arena *arena, const Dataset *dataset) {
    TextList levels = {0};
    for (const TaskForm *const *task = task_forms(); *task; task++)
        for (size_t i = 0; has_task(dataset, *task) && i < task_form_role_count(*task); i++)
            if ((*task)->roles[i].response) add_new_texts(&levels, &(*task)->roles[i].response, 1);
    text_list_add(&levels, RESPONSE_NONE);
    return keep_list(arena, &levels);
}

static void add_results(Builder *builder, const Dataset *dataset) {
    for (size_t i = 0; i < RESULT_TOTAL; i++) {
        const ResultInfo *result = result_at(i);
        if (!has_result(dataset, result)) continue;
        add(builder, (Column){.name = result->name,
                              .kind = CELL_RESULT,
                              .result = result,
                              .unit = result->unit,
                              .meaning = result->sentence,
                              .levels = i == RESULT_AT(response)
                                            ? levels_of_response(builder->arena, dataset)
                                            : result->names,
                              .type = result_type_name(result)});
    }
}

static void add_apparatus(Builder *builder) {
    static const char *const types[] = {
        [FACT_SIZE] = "integer", [FACT_COUNT] = "integer",  [FACT_NUMBER] = "number",
        [FACT_FLAG] = "boolean", [FACT_ANSWER] = "boolean", [FACT_WORDS] = "text"};
    ADD_GROUP(builder, VERSION);
    for (size_t i = 0; i < FACT_TOTAL; i++) {
        const FactInfo *fact = fact_at(i);
        if (i == FACT_AT(rig_json)) ADD_GROUP(builder, CALIBRATION);
        if (fact->in_session == FACT_PRIVATE) continue;
        add(builder, (Column){.name = fact->name,
                              .kind = CELL_FACT,
                              .fact = fact,
                              .unit = fact->unit,
                              .meaning = fact->sentence,
                              .type = types[fact->kind]});
    }
}

static bool has_name(const Column *columns, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (text_same_word(columns[i].name, name)) return true;
    }
    return false;
}

// A researcher's name as a heading that is the same in a table and in its metadata, and that is
// neither another column's nor one that a data standard gives a meaning.
static const char *free_heading(const Builder *builder, Columns later, const char *prefix,
                                const char *name) {
    static const char *const reserved[] = {"row_id",    "onset", "duration", "response_time",
                                           "stim_file", "HED",   NULL};
    char *heading =
        arena_printf(builder->arena, "%s%s", sheet_would_calculate(name) ? "'" : "", name);
    for (char *space = heading; (space = strpbrk(space, "\t\r\n"));) *space = ' ';
    while (text_find_word(heading, reserved) >= 0 ||
           has_name(later.columns, later.count, heading) ||
           has_name(builder->columns, builder->count, heading)) {
        heading = arena_printf(builder->arena, "%s_%s", prefix, heading);
    }
    return heading;
}

static int find_factor(const DatasetStudy *study, const char *name) {
    for (size_t i = 0; i < study->factor_count; i++) {
        if (!study->factors[i].param && strcmp(study->factors[i].name, name) == 0) return (int)i;
    }
    return -1;
}

static void add_factor(Builder *builder, const Dataset *dataset, const DatasetFactor *factor,
                       Columns later) {
    int *places = ARENA_NEW(builder->arena, int, dataset->study_count);
    TextList levels = {0};
    for (size_t i = 0; i < dataset->study_count; i++) {
        places[i] = find_factor(&dataset->studies[i], factor->name);
        if (places[i] < 0) continue;
        const DatasetFactor *same = &dataset->studies[i].factors[places[i]];
        add_new_texts(&levels, same->labels, same->level_count);
    }
    const char *order = strcmp(factor->order, "between") == 0   ? "between subjects"
                        : strcmp(factor->order, "blocked") == 0 ? "from block to block"
                                                                : "from trial to trial";
    add(builder,
        (Column){.name = free_heading(builder, later, "factor", factor->name),
                 .kind = CELL_FACTOR,
                 .type = "text",
                 .meaning = arena_printf(builder->arena,
                                         "The level of a factor of the protocol, varied %s. The "
                                         "parameters' columns show what it set.",
                                         order),
                 .levels = keep_list(builder->arena, &levels),
                 .place_by_study = places});
}

static void add_alias(Builder *builder, const Dataset *dataset, const Setting *named) {
    const ParamAlias *alias = named->alias;
    add(builder,
        (Column){.name = alias->name,
                 .kind = CELL_ALIAS,
                 .param = named->info,
                 .alias = alias,
                 .unit = alias->unit,
                 .meaning = alias->sentence,
                 .levels = levels_of_param(builder->arena, dataset, alias->name, named->info),
                 .type = "number"});
}

static void add_factors(Builder *builder, const Dataset *dataset, Columns later) {
    for (size_t i = 0; i < dataset->study_count; i++) {
        for (size_t j = 0; j < dataset->studies[i].factor_count; j++) {
            const DatasetFactor *factor = &dataset->studies[i].factors[j];
            size_t first = 0;
            while (first < i && find_factor(&dataset->studies[first], factor->name) < 0) first++;
            if (factor->param || first < i) continue;
            Setting named;
            if (setting_named(&named, factor->name) && named.alias)
                add_alias(builder, dataset, &named);
            else
                add_factor(builder, dataset, factor, later);
        }
    }
}

static int find_row_label(const DatasetStudy *study, const char *name) {
    for (size_t i = 0; i < study->row_label_count; i++)
        if (strcmp(study->row_labels[i].name, name) == 0) return (int)i;
    return -1;
}

static void add_row_labels(Builder *builder, const Dataset *dataset, Columns later) {
    for (size_t i = 0; i < dataset->study_count; i++) {
        for (size_t j = 0; j < dataset->studies[i].row_label_count; j++) {
            const char *name = dataset->studies[i].row_labels[j].name;
            int *places = ARENA_NEW(builder->arena, int, dataset->study_count);
            bool is_new = true;
            for (size_t k = 0; k < dataset->study_count; k++) {
                places[k] = find_row_label(&dataset->studies[k], name);
                is_new &= k >= i || places[k] < 0;
            }
            if (!is_new) continue;
            add(builder,
                (Column){.name = free_heading(builder, later, "condition", name),
                         .kind = CELL_ROW_LABEL,
                         .type = "text",
                         .meaning = "A label of the trial's row in the table of conditions.",
                         .place_by_study = places});
        }
    }
}

Columns columns_of_trials(Arena *arena, const Dataset *dataset, ExportFormat format) {
    Builder rest = {.arena = arena};
    add_params(&rest, dataset);
    add_results(&rest, dataset);
    ADD_GROUP(&rest, DRAWN);
    ADD_GROUP(&rest, SITTING_NUMBER);
    ADD_GROUP(&rest, PROTOCOL_NAME);
    ADD_GROUP(&rest, EXCLUDED);
    if (format == FORMAT_BIDS) ADD_GROUP(&rest, BIDS_RESPONSE_TIME);
    Columns later = finish(&rest);

    Builder builder = {.arena = arena};
    ADD_GROUP(&builder, WHO);
    ADD_GROUP(&builder, PLACE);
    add_factors(&builder, dataset, later);
    add_row_labels(&builder, dataset, later);
    add_all(&builder, later);
    return finish(&builder);
}

static int find_question(const DatasetStudy *study, const Question *question) {
    for (size_t i = 0; i < study->question_count; i++) {
        const Question *other = &study->questions[i];
        if (other->kind == question->kind && strcmp(other->id, question->id) == 0) return (int)i;
    }
    return -1;
}

static void add_question(Builder *builder, const Dataset *dataset, const Question *question) {
    int *places = ARENA_NEW(builder->arena, int, dataset->study_count);
    TextList levels = {0};
    for (size_t i = 0; i < dataset->study_count; i++) {
        places[i] = find_question(&dataset->studies[i], question);
        if (places[i] < 0) continue;
        const Question *same = &dataset->studies[i].questions[places[i]];
        add_new_texts(&levels, same->choices, same->choice_count);
    }
    const char *meaning = arena_printf(builder->arena, "The answer to: %s", question->text);
    if (!dataset->keeps_ids && dataset_question_tells_age(question)) {
        meaning =
            arena_printf(builder->arena, "%s (Anyone older than %d is given as %d years old.)",
                         meaning, DATASET_OLDEST_AGE, DATASET_OLDEST_AGE);
    }
    const char *name = arena_printf(builder->arena, "answer_%s", question->id);
    add(builder, (Column){.name = free_heading(builder, (Columns){0}, "other", name),
                          .kind = CELL_ANSWER,
                          .type = question->kind == QUESTION_NUMBER ? "number" : "text",
                          .meaning = meaning,
                          .levels = keep_list(builder->arena, &levels),
                          .place_by_study = places});
}

static void add_key(Builder *builder, const Dataset *dataset, const char *role) {
    const char *name = arena_printf(builder->arena, "%s_key", role);
    if (has_name(builder->columns, builder->count, name)) return;
    int *places = ARENA_NEW(builder->arena, int, dataset->study_count);
    for (size_t i = 0; i < dataset->study_count; i++) {
        const TaskForm *task = dataset->studies[i].task;
        places[i] = (int)task_form_role_count(task) - 1;
        while (places[i] >= 0 && strcmp(task->roles[places[i]].name, role) != 0) places[i]--;
    }
    add(builder,
        (Column){.name = name,
                 .kind = CELL_KEY,
                 .meaning = arena_printf(builder->arena, "What this subject pressed for %s.", role),
                 .place_by_study = places});
}

static void add_saved_values(Builder *builder, const Dataset *dataset, bool are_results) {
    TextList names = {0};
    for (size_t i = 0; i < dataset->session_count; i++) {
        const DatasetSession *session = &dataset->sessions[i];
        for (size_t j = 0; j < (are_results ? session->result_count : session->used_count); j++)
            text_list_add(&names, (are_results ? session->results : session->used)[j].name);
    }
    text_list_sort_unique(&names);
    for (size_t i = 0; i < names.count; i++) {
        const char *name =
            arena_printf(builder->arena, "%s_%s", are_results ? "saved" : "used", names.texts[i]);
        add(builder,
            (Column){
                .name = free_heading(builder, (Columns){0}, "other", name),
                .kind = are_results ? CELL_SAVED_RESULT : CELL_SAVED_USED,
                .type = "number",
                .meaning =
                    are_results
                        ? "The subject's mean setting, kept for their later sessions."
                        : "The value that the session took from an earlier one of the subject's.",
                .saved_name = names.texts[i]});
    }
    text_list_release(&names);
}

Columns columns_of_sessions(Arena *arena, const Dataset *dataset, ExportFormat format) {
    Builder builder = {.arena = arena};
    if (format == FORMAT_BIDS) ADD_GROUP(&builder, BIDS_SESSION_ID);
    ADD_GROUP(&builder, WHO);
    ADD_GROUP(&builder, PROTOCOL_NAME);
    ADD_GROUP(&builder, SESSION_FACTS);
    for (const TaskForm *const *task = task_forms(); *task; task++)
        for (size_t i = 0; has_task(dataset, *task) && i < task_form_role_count(*task); i++)
            add_key(&builder, dataset, (*task)->roles[i].name);
    ADD_GROUP(&builder, SESSION_CIRCUMSTANCES);
    ADD_GROUP(&builder, EXCLUDED);
    ADD_GROUP(&builder, EXCLUSION_REASON);
    if (dataset->keeps_ids) ADD_GROUP(&builder, PRIVATE_NOTES);
    add_apparatus(&builder);
    add_saved_values(&builder, dataset, true);
    add_saved_values(&builder, dataset, false);
    for (size_t i = 0; i < dataset->study_count; i++) {
        for (size_t j = 0; j < dataset->studies[i].question_count; j++) {
            const Question *question = &dataset->studies[i].questions[j];
            size_t first = 0;
            while (first < i && find_question(&dataset->studies[first], question) < 0) first++;
            if (first == i) add_question(&builder, dataset, question);
        }
    }
    return finish(&builder);
}

Columns columns_of_sittings(Arena *arena) {
    Builder builder = {.arena = arena};
    ADD_GROUP(&builder, WHO);
    ADD_GROUP(&builder, SITTING_NUMBER);
    add_apparatus(&builder);
    return finish(&builder);
}

Columns columns_of_series(Arena *arena, const Dataset *dataset, SeriesKind kind) {
    size_t parts = 0;
    for (size_t i = 0; i < dataset->session_count; i++) parts += dataset->sessions[i].series_parts;
    if (!parts) return (Columns){0};
    Builder builder = {.arena = arena};
    const Column key[SERIES_KEY_COLUMNS] = {WHO[0], WHO[1], PLACE[2], PLACE[3]};
    ADD_GROUP(&builder, key);
    if (kind == SERIES_TELEMETRY) ADD_GROUP(&builder, TICK_TIME);
    const SeriesInfo *info = series_info(kind);
    for (const SeriesField *field = info->fields; field < info->fields + info->field_count;
         field++) {
        if (!field->sentence) continue;
        add(&builder, (Column){.name = field->name,
                               .unit = field->unit,
                               .meaning = field->sentence,
                               .type = field->type == SERIES_BOOL ? "boolean" : "number"});
    }
    add(&builder, WHO[2]);
    return finish(&builder);
}
