#include "store/sessions/records.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/members.h"
#include "store/sessions/series.h"
#include "store/sessions/values.h"

static void add_changed_params(Buffer *out, const Params *params, const Params *base) {
    buffer_add_char(out, '{');
    for (size_t i = 0; i < param_count(); i++) {
        const ParamInfo *info = param_at(i);
        if (value_is_same(params, base, info)) continue;
        if (out->length > 1) buffer_add_char(out, ',');
        buffer_add_json_text(out, info->name);
        buffer_add_char(out, ':');
        param_add_json(out, params, info);
    }
    buffer_add_char(out, '}');
}

static void add_levels(Buffer *out, const uint32_t *levels, size_t count) {
    buffer_add_char(out, '[');
    for (size_t i = 0; i < count; i++) buffer_printf(out, "%s%u", i ? "," : "", levels[i]);
    buffer_add_char(out, ']');
}

void record_read_series(Store *store, int64_t trial, Arena *arena, TrialRecord *record) {
    Rows rows =
        sql_rows(store, "SELECT frame_times FROM trials WHERE id = ?", VALUES(INTEGER(trial)));
    size_t size = 0;
    const void *bytes = rows_next(&rows) ? row_blob(&rows, &size) : NULL;
    SeriesRows frames = size ? series_decode(bytes, size, SERIES_FRAMES, arena)
                             : series_read(store, trial, SERIES_FRAMES, arena);
    record->frame_time_count = frames.count;
    record->frame_times_s = frames.rows;
    record->telemetry = series_read_telemetry(store, trial, arena);
}

static SqlValue value_of_result(const TrialRecord *record, size_t index) {
    const ResultInfo *info = result_at(index);
    if (result_is_text(info)) return TEXT(result_text(record, info));
    double number = result_number(record, info);
    return info->type == RESULT_NUMBER ? REAL(number) : INTEGER(number);
}

#define AS_MARK(name) [RESULT_AT(name)] = true,
static const bool HAS_A_COLUMN[RESULT_TOTAL] = {RESULTS_IN_COLUMNS(AS_MARK)};

// Only those that were measured, since most belong to other tasks.
static const char *other_results(Buffer *out, const TrialRecord *record) {
    const TrialRecord blank = record_blank();
    for (size_t i = 0; i < RESULT_TOTAL; i++) {
        const ResultInfo *info = result_at(i);
        if (HAS_A_COLUMN[i]) continue;
        if (result_is_text(info) && result_text(record, info) != result_text(&blank, info))
            members_add_text(out, info->name, result_text(record, info));
        if (!result_is_text(info) && result_number(record, info) != result_number(&blank, info))
            members_add_number(out, info->name, result_number(record, info));
    }
    return members_finish(out);
}

#define AS_BLANK(name) ", ?"
#define AS_VALUE(name) value_of_result(record, RESULT_AT(name)),
#define WRITTEN_COLUMNS "(session, " RECORD_COLUMNS ", frame_times)"
#define WRITTEN_BLANKS "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?" RESULTS_IN_COLUMNS(AS_BLANK) ", ?, ?)"

int64_t record_write(Store *store, const RecordPlace *place, const TrialRecord *record) {
    const Trial *trial = &record->trial;
    Buffer levels = {0}, params = {0}, results = {0}, times = {0};
    add_levels(&levels, trial->levels, place->factor_count);
    add_changed_params(&params, &trial->params, place->sitting_params);
    series_encode(&times, SERIES_FRAMES, series_of_record(record, SERIES_FRAMES));
    int64_t id =
        sql_integer(store,
                    "SELECT id FROM trials WHERE session = ? AND trial = ? AND attempt = ? "
                    "AND sitting = ? AND interruption = '" CUT_SHORT "'",
                    VALUES(INTEGER(place->session), INTEGER(trial->number),
                           INTEGER(record->attempt), INTEGER(place->sitting)));
    // clang-format off
    sql_run(store,
            id ? "UPDATE trials SET " WRITTEN_COLUMNS " = " WRITTEN_BLANKS " WHERE id = ?"
               : "INSERT INTO trials " WRITTEN_COLUMNS " VALUES " WRITTEN_BLANKS,
            VALUES(INTEGER(place->session), INTEGER(place->sitting),
                   TEXT(phase_name(trial->phase)), INTEGER(trial->block), INTEGER(trial->number),
                   INTEGER(record->attempt), INTEGER(trial->seed), INTEGER(trial->track),
                   TEXT(buffer_text(&levels)), TEXT(buffer_text(&params)),
                   RESULTS_IN_COLUMNS(AS_VALUE)
                   TEXT(other_results(&results, record)), BLOB(times.bytes, times.length),
                   INTEGER(id)));
    // clang-format on
    buffer_release(&levels);
    buffer_release(&params);
    buffer_release(&results);
    buffer_release(&times);
    return id ? id : sqlite3_last_insert_rowid(store->db);
}

// Defines a function that reads a column of names back into their enumeration.
#define DEFINE_NAME_READER(function, Type, name_of, last)                                          \
    Type function(Rows *rows) {                                                                    \
        const char *name = row_text(rows);                                                         \
        for (int value = 0; value <= (last); value++) {                                            \
            if (strcmp(name, name_of((Type)value)) == 0) return (Type)value;                       \
        }                                                                                          \
        sql_found_damage(rows->store, "it has an unknown " #Type);                                 \
        return (Type)0;                                                                            \
    }

// clang-format off
static DEFINE_NAME_READER(phase_read, Phase, phase_name, PHASE_MAIN)
DEFINE_NAME_READER(source_read, DataSource, data_source_name, SOURCE_SIMULATED)

void levels_read(const char *text, uint32_t levels[LIMIT_FACTORS]) {
    // clang-format on
    for (size_t i = 0; i < LIMIT_FACTORS && (*text == '[' || *text == ','); i++) {
        char *end;
        levels[i] = (uint32_t)strtoul(text + 1, &end, 10);
        text = end;
    }
}

static bool read_params(Store *store, Arena *arena, const char *json, Params *params,
                        Error *error) {
    if (params_from_json(params, arena, json, error)) return true;
    Error cause = *error;
    return FAIL(error, ERROR_INPUT,
                "%s holds a trial that this version of plowlab cannot read, probably from a newer "
                "one. Update plowlab. (%s)",
                store->path, cause.message);
}

// A parameter that came after the sitting takes its default, which keeps the earlier behaviour.
static bool enter_sitting(RecordReader *reader, Store *store, int sitting, Error *error) {
    if (sitting == reader->sitting) return true;
    reader->sitting = sitting;
    reader->sitting_params = params_default();
    Rows rows = sql_rows(store, "SELECT params FROM sittings WHERE session = ? AND number = ?",
                         VALUES(INTEGER(reader->session), INTEGER(sitting)));
    const char *json = rows_next(&rows) ? row_text(&rows) : "";
    if (!*json) sql_found_damage(store, "a trial has no sitting");
    return read_params(store, reader->arena, json, &reader->sitting_params, error);
}

static void read_result(Rows *rows, Arena *arena, TrialRecord *record, size_t index) {
    const ResultInfo *info = result_at(index);
    if (!result_is_text(info))
        result_set_number(record, info, row_real(rows));
    else if (!result_set_text(record, info, row_copy_or_null(rows, arena)))
        sql_found_damage(rows->store, "a trial has an unknown result");
}

static void read_other_results(Rows *rows, Arena *arena, TrialRecord *record) {
    const Json *results = row_members(rows, arena);
    for (size_t i = 0; results && i < RESULT_TOTAL; i++) {
        const ResultInfo *info = result_at(i);
        if (HAS_A_COLUMN[i]) continue;
        const char *text = result_is_text(info) ? members_text(results, info->name) : NULL;
        if (!result_is_text(info))
            result_set_number(record, info, members_number(results, info->name));
        else if (text && !result_set_text(record, info, text))
            sql_found_damage(rows->store, "a trial has an unknown result");
    }
}

#define AS_READING(name) read_result(rows, reader->arena, record, RESULT_AT(name));

bool record_read(RecordReader *reader, Rows *rows, TrialRecord *record, Error *error) {
    if (!enter_sitting(reader, rows->store, row_int(rows), error)) return false;
    *record = record_blank();
    record->trial.params = reader->sitting_params;
    Trial *trial = &record->trial;
    trial->phase = phase_read(rows);
    trial->block = row_int(rows);
    trial->number = row_int(rows);
    record->attempt = row_int(rows);
    trial->seed = (uint32_t)row_integer(rows);
    trial->track = row_int(rows);
    levels_read(row_text(rows), trial->levels);
    const char *params = row_text(rows);
    RESULTS_IN_COLUMNS(AS_READING)
    read_other_results(rows, reader->arena, record);
    return read_params(rows->store, reader->arena, params, &trial->params, error);
}
